"""Laws whose front moves rarely, and laws at the edge of what any method reaches."""

import math

import pytest
from audit import exact, random_laws
from audit.families import FAMILIES
from scipy import stats

import maxgrowth as mg


def meets(result, low, high):
    """Within one and a half intervals, which an honest one misses once in 300 times."""
    value, (bottom, top) = result.value, result.interval
    return value - 1.5 * (value - bottom) <= high and low <= value + 1.5 * (top - value)


@pytest.mark.parametrize(
    ("law", "vertex_law", "rtol", "bounds"),
    [
        ("Diluted(TwoPoint(1e-8, 0), 0.01)", None, 2e-2, exact.rare_edge_bounds(1e-10, 0.01)),
        ("Diluted(TwoPoint(1e-8, 0), 0.01)", None, 2e-3, exact.rare_edge_bounds(1e-10, 0.01)),
        # Charges below 0 are as good as missing, so the odds of 1 and 0 are about 1e-6/e and 1/e.
        (
            "scipy.skellam(1e-6, 1)",
            None,
            3e-3,
            exact.rare_edge_bounds(*stats.skellam(1e-6, 1).pmf([1, 0])),
        ),
        ("Diluted(0, 0.01)", "Discrete([0, 1], [1 - 1e-8, 1e-8])", 2e-2, (0.99999e-8, 1e-8)),
        ("Diluted(0, 0.01)", "Discrete([0, 1], [1 - 1e-8, 1e-8])", 5e-3, (0.99999e-8, 1e-8)),
        ("0", "Discrete([0, 1], [1 - 1e-6, 1e-6])", 2e-2, (1e-6, 1e-6)),
        ("0", "Uniform(-9999, 1)", 2e-2, (5e-5, 5e-5)),
        ("TwoPoint(1e-6, 1e-9)", None, 2e-2, exact.rare_edge_bounds(1e-6, 1 - 1e-6)),
    ],
)
def test_auto_is_right_and_takes_the_hybrid_method(law, vertex_law, rtol, bounds):
    result = mg.estimate(law, vertex_law=vertex_law, rtol=rtol, rng=1)
    assert (result.method, result.converged) == ("hybrid", True)
    assert meets(result, *bounds)


def test_a_small_population_is_right_too():
    """A few dozen particles make this front, so the noise of their births matters."""
    law = "TwoPoint(0.01, -1)"
    truth = mg.estimate(law, method="bracket", rtol=1e-6).interval
    assert meets(mg.estimate(law, method="hybrid", rtol=2e-3, rng=1), *truth)


def test_a_far_rare_charge_is_not_overlooked():
    """The rare vertices add their mean of 1e-6 to a constant that is under e p without them."""
    vertices = "Discrete([0, 1e24], [1, 1e-30])"
    try:
        result = mg.estimate("Diluted(1, 1e-9)", vertex_law=vertices, method="hybrid", rtol=0.1)
    except mg.LawError as refusal:
        assert "such different sizes" in str(refusal)  # noqa: PT017
    else:
        assert result.interval[1] > 1e-6


def test_a_law_whose_usual_charges_are_tiny_is_answered():
    # The path takes nearly every vertex that has any charge, since half of the edges are there.
    result = mg.estimate("Diluted(0, 0.5)", vertex_law="Gamma(1e-5)", rng=1)
    assert result.interval[1] < 1.3e-5
    assert meets(result, 0.999e-5, 1e-5)


@pytest.mark.parametrize(
    ("shape", "is_on_the_vertices"), [(1e-5, False), (0.01, False), (0.01, True)]
)
def test_sparse_gamma_laws_are_a_little_below_the_speed_of_their_walk(shape, is_on_the_vertices):
    """Phi is p (1 - theta)^-shape, whose ratio to theta is least at 1 / (1 + shape)."""
    gamma, p = mg.Gamma(shape), 1e-6
    law, vertex_law = (0, gamma) if is_on_the_vertices else (gamma, None)
    result = mg.estimate(mg.Diluted(law, p), vertex_law=vertex_law, rtol=0.05, rng=1)
    speed = p * (1 + shape) * (shape / (1 + shape)) ** -shape
    assert result.method == "hybrid"
    assert 0.2 * speed < result.interval[0] < result.interval[1] < speed


@pytest.mark.parametrize(
    ("law", "vertex_law", "cause"),
    [
        ("Gumbel(-600, 1)", None, "too rare for single steps.* too small for a float$"),
        ("Diluted(0, 1e-8)", "LogNormal(0, 0.5)", "about 1e\\+10 steps.* this one is heavier$"),
        ("Gamma(1e-5)", None, "takes about \\d+ minutes.* just behind the front$"),
    ],
)
def test_a_refusal_gives_the_true_reason(law, vertex_law, cause):
    with pytest.raises(mg.WorkLimitError, match=cause) as caught:
        mg.estimate(law, vertex_law=vertex_law)
    assert "supremum" not in str(caught.value)


def test_a_gamma_tail_is_not_called_heavy():
    with pytest.raises(mg.LawError, match="such different sizes"):
        mg.estimate("Diluted(0, 0.5)", vertex_law="Gamma(1e-5)", method="hybrid")


def test_the_audits_bounds_hold_a_bracket():
    low, high = exact.rare_edge_bounds(1e-3, 0.5)
    law = mg.Discrete([1, 0, -math.inf], [1e-3, 0.5, 0.499])
    assert low < mg.estimate(law, method="bracket", rtol=1e-5).value < high < 1.1 * low


@pytest.mark.slow
def test_a_share_of_the_audit_of_random_laws():
    laws = [law for name in FAMILIES for law in random_laws.survey(name, range(3))]
    outcomes = [each for law in laws for each in law]
    held, count = random_laws.coverage(outcomes)
    assert [each.fault for each in outcomes if each.fault] == []
    assert held > 0.9 * count > 60

import logging
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from audit.exact import gumbel_constant
from scipy import stats

import known
import maxgrowth as mg


@pytest.mark.parametrize(("p", "truth"), known.SPARSE.items())
@pytest.mark.slow
def test_the_hybrid_agrees_with_single_steps(p, truth):
    result = mg.estimate(mg.Discrete([3, -math.inf], [p, 1 - p]), method="hybrid", rtol=1e-3, rng=1)
    assert known.agrees(result, 3 * p * truth, 3 * p * 3e-4)
    assert (result.converged, result.unbiased) == (True, False)


def test_it_reaches_the_expansion():
    result = mg.estimate("BarakErdos(1e-30)", rng=1)
    expansion = math.e * (1 - math.pi**2 / (2 * math.log(1e-30) ** 2))
    assert result.method == "hybrid"
    # The next term is positive, and of the order of log log / log^3.
    assert expansion < result.interval[1] / 1e-30 < expansion + 2e-3 < math.e


def test_it_works_with_sweeps_executors_and_checkpoints(tmp_path):
    laws, keywords = ["BarakErdos(1e-9)", "BarakErdos(1e-12)"], {"n": 3000, "rng": 1}
    with ThreadPoolExecutor(2) as pool:
        far = mg.sweep(laws, executor=pool, checkpoint=tmp_path / "run.json", **keywords)
    assert [r.interval for r in far] == [r.interval for r in mg.sweep(laws, threads=1, **keywords)]
    assert {result.method for result in far} == {"hybrid"}


def hybrid(law, n=3000, **keywords):
    return mg.estimate(law, method="hybrid", n=n, rng=1, **keywords)


def holds(result, value, error=0.0):
    """In twice an interval that is narrow, and for these runs mostly chance."""
    width = result.interval[1] - result.interval[0]
    return abs(result.value - value) <= width + 2 * error and width < 0.08 * value


@pytest.mark.parametrize(("law", "vertex_law", "value", "error"), known.SPARSE_BY_SINGLE_STEPS)
@pytest.mark.slow
def test_its_intervals_hold_the_values_by_single_steps(law, vertex_law, value, error):
    result = mg.estimate(law, vertex_law=vertex_law, method="hybrid", rtol=3e-3, rng=1)
    assert result.converged
    assert result.interval[0] - 2 * error <= value <= result.interval[1] + 2 * error


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        ("TwoPoint(1e-4, 0)", known.theta_constant(1e-4)),
        ("TwoPoint(1e-20, 0)", math.sqrt(2e-20 / math.pi)),  # the limit of that sum
        ("Gumbel(-12, 1)", gumbel_constant(-12)),
        ("Gumbel(-24, 2)", 2 * gumbel_constant(-12)),
    ],
)
def test_closed_forms(law, truth):
    result = hybrid(law, 20_000 if law.startswith("Two") else 3000)
    assert holds(result, truth)
    assert result.interval[1] < 1.06 * result.value


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("TwoPoint(2e-3, -sqrt(2))", None),
        ("Diluted(TwoPoint(0.003, -0.3), 0.2)", None),
        ("Diluted(Normal(1, 2), 0.01)", "Uniform(-3, 1)"),
        ("Diluted(-2, 0.01)", "Discrete([1, 3.5], [0.7, 0.3])"),
        ("Diluted(Uniform(1, 1.01), 0.01)", "Uniform(0, 0.01)"),
        # Phi comes from the rare charge, and the speed mostly from the common one.
        ("Diluted(Discrete([1, 19.7], [0.99999, 1e-5]), 0.01)", None),
    ],
)
def test_awkward_laws_agree_with_single_steps(law, vertex_law):
    steps = mg.estimate(law, vertex_law=vertex_law, method="forward", n=3 * 10**6, rng=1)
    result = hybrid(law, 6000, vertex_law=vertex_law)
    assert holds(result, steps.value, 2 * steps.stderr)
    assert result.interval[1] < 1.04 * result.value


def uniform_cdf(x):
    return np.clip(x, 0, 1)


def draw_sparsely(rng, size):
    return np.where(rng.random(size) < 1e-4, rng.random(size), -np.inf)


UNIFORM_BY_CDF = mg.Callback(lambda rng, size: rng.random(size), supremum=1, cdf=uniform_cdf)
EXPONENTIAL_BY_CDF = mg.Callback(
    lambda rng, size: rng.exponential(size=size), supremum=math.inf, cdf=stats.expon.cdf
)


@pytest.mark.parametrize(
    ("own", "built_in"),
    [
        ((mg.Diluted(UNIFORM_BY_CDF, 1e-20), None), ("Diluted(Uniform, 1e-20)", None)),
        (
            (
                mg.Callback(
                    draw_sparsely, supremum=1, cdf=lambda x: 1 - 1e-4 * (1 - uniform_cdf(x))
                ),
                None,
            ),
            ("Diluted(Uniform, 1e-4)", None),
        ),
        (("Diluted(0, 1e-9)", EXPONENTIAL_BY_CDF), ("Diluted(0, 1e-9)", "Exponential")),
        (("Diluted(0, 1e-9)", "scipy.gamma(2)"), ("Diluted(0, 1e-9)", "Gamma(2)")),
        (("scipy.norm(-7, 1)", None), ("Normal(-7, 1)", None)),
    ],
)
def test_users_laws_give_what_built_in_ones_do(own, built_in):
    """Their lattices are so alike that one seed gives nearly the same waves."""
    result, expected = (hybrid(law, 300, vertex_law=vertex) for law, vertex in (own, built_in))
    assert result.value == pytest.approx(expected.value, abs=3 * expected.stderr)
    assert expected.stderr < 0.02 * expected.value


def test_every_kind_of_law(papers_law):
    """Phi is p e^theta / (1 + theta), and the deficit's leading term is within 0.2% of the rest."""
    p, theta = 1e-30, (1 + math.sqrt(5)) / 2
    spread = 1 + (theta / (1 + theta)) ** 2
    speed = p * math.exp(theta) / (1 + theta) / theta
    expansion = speed * (1 - math.pi**2 * spread / (2 * math.log(p) ** 2))
    assert holds(hybrid(mg.Diluted(papers_law, p), 1000), expansion, 1e-3 * speed)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_any_unit(scale):
    result = hybrid(mg.Diluted(mg.Uniform(0, scale), 1e-4))
    assert holds(result, scale * 1.4508e-4)


def test_the_speed_rises_to_that_of_the_walk():
    """For exponential tasks Phi is p / (1 - theta), so the walk's speed is 4 p."""
    speeds = [hybrid(mg.Diluted(0, p), vertex_law="Exponential").value / p for p in (1e-6, 1e-30)]
    assert 3.8 < speeds[0] < 3.9 < 3.99 < speeds[1] < 4


def test_the_bias_follows_the_target():
    rough, fine = (mg.estimate("Diluted(Uniform, 1e-8)", rtol=rtol, rng=1) for rtol in (1e-2, 6e-4))
    biases = [r.interval[1] - r.value - 2.2 * r.stderr for r in (rough, fine)]
    assert fine.converged
    assert biases[0] > 2 * biases[1] > 0


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("Diluted(0, 1e-5)", "Exponential"),
        ("Diluted(Uniform(0, 1), 1e-5)", None),
        ("Normal(-5, 1)", None),
        ("TwoPoint(1e-6, -1)", None),
    ],
)
def test_auto_takes_it(law, vertex_law):
    result = mg.estimate(law, vertex_law=vertex_law, rtol=0.03, rng=1)
    assert (result.method, result.converged) == ("hybrid", True)


@pytest.mark.parametrize(
    ("law", "vertex_law", "cause"),
    [
        ("TwoPoint(0.1, 0)", None, "a sparse law.* or a single positive charge"),
        ("BarakErdos(0.1)", "Uniform", "a sparse law.* or a single positive charge"),
        ("Diluted(scipy.t(5), 1e-6)", None, "heavier"),
        ("Diluted(0, 1e-6)", "LogNormal", "heavier"),
        (mg.Callback(draw_sparsely, supremum=1), None, "a cdf"),
        ("scipy.norm(-10, 1)", None, "further out than its functions resolve"),
        (
            mg.Diluted(
                mg.Callback(lambda rng, size: rng.random(size) ** 2, supremum=1, cdf=uniform_cdf),
                1e-6,
            ),
            None,
            "disagrees",
        ),
    ],
)
def test_it_refuses_other_laws(law, vertex_law, cause):
    with pytest.raises(mg.LawError, match=cause):
        hybrid(law, vertex_law=vertex_law)


@pytest.mark.parametrize(
    ("law", "vertex_law", "cause"),
    [
        ("Diluted(scipy.lognorm(1), 1e-12)", None, "this one is heavier$"),
        ("scipy.norm(-10)", None, "further out than its functions resolve"),
        (0, "Normal(-5, 1)", "just behind the front$"),
    ],
)
def test_where_nothing_answers_auto_gives_its_reason_too(law, vertex_law, cause):
    with pytest.raises(mg.WorkLimitError, match=cause):
        mg.estimate(law, vertex_law=vertex_law)


def test_other_refusals_leave_it_out():
    with pytest.raises(mg.WorkLimitError, match=r"loosen it, or set a time_limit$"):
        mg.estimate("Uniform", vertex_law="Uniform", atol=1e-12)


def test_auto_goes_on_without_it(caplog):
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        result = mg.estimate("Diluted(0, 0.003)", vertex_law="LogNormal", rtol=0.1, rng=1)
    assert result.method == "forward"
    assert 'is heavier; use method="forward"' in caplog.text

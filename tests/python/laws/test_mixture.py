"""Mixtures, and shifts, scales and reflections, against SciPy's laws."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from audit import exact
from scipy import stats

import maxgrowth as mg

SHARES = np.array([1e-9, 1e-4, 0.013, 0.21, 0.4999, 0.77, 0.983, 1 - 1e-4, 1 - 1e-9])


def random_part(rng):
    """A law's text, and SciPy's cdf of it."""
    scale = float(f"{10 ** rng.uniform(-6, 6):.3g}") * float(rng.choice([-1, 1]))
    shift = float(rng.choice([0, 1, -3.5])) * abs(scale)
    text, law = [
        ("Exponential(2)", stats.expon(scale=0.5)),
        ("ReflectedExponential(2, 3)", stats.weibull_max(1, 3, 0.5)),
        ("Gumbel(1, 2)", stats.gumbel_r(1, 2)),
        ("Normal(1, 2)", stats.norm(1, 2)),
        ("Uniform(-1, 2)", stats.uniform(-1, 3)),
        ("Gamma(2.5, 2)", stats.gamma(2.5, scale=2)),
        ("LogNormal(0, 0.7)", stats.lognorm(0.7)),
        ("Triangular(0, 1, 4)", stats.triang(0.25, 0, 4)),
        ("Pert(1, 2, 9)", stats.beta(1.5, 4.5, 1, 8)),
        ("scipy.pareto(3.5)", stats.pareto(3.5)),
    ][rng.integers(10)]
    side = law.cdf if scale > 0 else law.sf
    return (
        f"{scale} * {text} + {shift}",
        lambda x: side((x - shift) / scale),
        scale * law.mean() + shift,
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_random_law_has_the_functions_and_the_draws_of_its_parts(seed):
    rng = np.random.default_rng(seed)
    texts, cdfs, means = zip(*(random_part(rng) for _ in range(1 + seed % 4)), strict=True)
    weights = 10 ** rng.uniform(-3, 0, len(texts))
    weights /= weights.sum()
    law = mg.as_law(f"Mixture([{', '.join(texts)}], {weights.tolist()})" if seed % 4 else texts[0])

    @np.errstate(over="ignore")
    def cdf(x):
        return sum(weight * own(x) for weight, own in zip(weights, cdfs, strict=True))

    charges = law.quantile(SHARES)
    assert np.all(np.abs(cdf(charges) - SHARES) < 1e-7 + 1e-3 * np.minimum(SHARES, 1 - SHARES))
    assert law.cdf(charges) == pytest.approx(cdf(charges), abs=1e-7)
    assert law._mean() == pytest.approx(weights @ means, rel=1e-5)
    draws = law.sample(20_000, rng=seed)
    assert stats.kstest(draws, cdf).pvalue > 1e-4
    assert draws.max() <= law.supremum
    assert mg.as_law(repr(law)) == law == pickle.loads(pickle.dumps(law))


def test_atoms_and_missing_edges_keep_their_mass():
    law = mg.Mixture([2, "Diluted(Uniform(1, 3), 0.5)", -math.inf], [0.3, 0.6, 0.1])
    assert law.cdf([-1e300, 1.5, 2 - 1e-12, 2, 3]) == pytest.approx([0.4, 0.475, 0.55, 0.85, 1])
    assert law.quantile([0.39, 0.475, 0.56, 0.84, 0.925]) == pytest.approx(
        [-np.inf, 1.5, 2, 2, 2.5]
    )
    mirrored = 1 - law
    assert mirrored.cdf([-1e300, -1 - 1e-12, -1, 0]) == pytest.approx([0.4, 0.55, 0.85, 1])
    draws = mirrored.sample(100_000, rng=1)
    assert [np.mean(draws == -np.inf), np.mean(draws == -1)] == pytest.approx([0.4, 0.3], abs=5e-3)


def test_the_papers_law_is_typed_as_it_is_written():
    assert mg.as_law("1 - Exponential(1)") == 1 - mg.Exponential() == mg.ReflectedExponential()


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("-Uniform(0, 1)", "Uniform(-1, 0)"),
        ("(Gamma(2) + 1) / 2", "0.5 * Gamma(2) + 0.5"),
        ("2 - 3 * (1 - Gamma(2))", "3 * Gamma(2) - 1"),
        ("-(-Gumbel())", "Gumbel()"),
        ("1 + Exponential", "Exponential(1) + 1"),
        ("2 * Diluted(1, 0.5)", "Diluted(2, 0.5)"),
    ],
)
def test_arithmetic_keeps_its_rules(text, same):
    assert mg.as_law(text) == mg.as_law(same)


def test_numpy_numbers_serve_too():
    assert np.float64(2) * mg.Gamma(2) - np.int64(1) == 2 * mg.Gamma(2) - 1


def test_a_mixture_of_atoms_gets_a_bracket():
    law = mg.Mixture(["BarakErdos(0.8) + 1", -1, "3 - 2 * TwoPoint(0.5, 0)"], [0.5, 0.3, 0.2])
    same = mg.Discrete([2, -math.inf, -1, 1, 3], [0.4, 0.1, 0.3, 0.1, 0.1])
    result = mg.estimate(law, method="bracket", atol=1e-4)
    assert result.value == pytest.approx(mg.estimate(same, atol=1e-4).value, abs=2e-4)


@pytest.mark.parametrize("method", ["auto", "perfect", "forward", "smoothed"])
def test_a_law_that_is_cut_in_two_keeps_its_constant(method):
    halves = mg.Mixture(["Uniform(-1, 0)", "Uniform(0, 1)", "Uniform(-1, 1)"], [0.2, 0.2, 0.6])
    whole = mg.estimate("Uniform(-1, 1)", atol=1e-5, rng=1)
    result = mg.estimate(halves, method=method, atol=1e-3, rng=2)
    assert abs(result.value - whole.value) < 4 * result.stderr + 2e-5


def test_the_hybrid_method_takes_them():
    halves = mg.Diluted(mg.Mixture(["-Gamma(1) + 1", "1 - Exponential(1)"]), 1e-6)
    result = mg.estimate(halves, method="hybrid", rtol=0.01, rng=1)
    whole = mg.estimate("Diluted(ReflectedExponential, 1e-6)", rtol=0.01, rng=2)
    assert result.value == pytest.approx(whole.value, rel=0.02)


def test_a_reflected_vertex_law_has_gumbels_closed_form():
    values, weights = exact.points_of(stats.gamma(2))
    truth = 0.3 * exact.gumbel_constant(2) + 0.7 * weights @ exact.gumbel_constant(1 - values)
    vertices = "Mixture([2, 1 - Gamma(2)], [0.3, 0.7])"
    result = mg.estimate("Gumbel", vertex_law=vertices, atol=3e-3, rng=1)
    assert abs(result.value - truth) < 4 * result.stderr


def test_they_are_durations():
    late = mg.Mixture([2, 10 - mg.Triangular(0, 1, 5), 2 * mg.Gamma(3) + 1], [0.5, 0.25, 0.25])
    result = mg.schedule({"a": [], "b": ["a"]}, {"a": late, "b": 1}, size=100_000, rng=1)
    assert result.planned == pytest.approx(1 + 1 + 2 + 1.75)
    assert abs(result.mean - result.planned) < 4 * result.stderr


def test_a_callback_is_reflected_by_its_quantile_function():
    own = mg.Callback(
        lambda rng, size: rng.random(size) ** 2, supremum=1, cdf=np.sqrt, quantile=np.square
    )
    law = 1 - own
    assert law.supremum == 1
    assert law.quantile(0.25) == pytest.approx(1 - 0.75**2)
    same = mg.estimate("scipy.beta(1, 0.5)", atol=1e-3, rng=1)
    assert mg.estimate(law, atol=1e-3, rng=2).value == pytest.approx(same.value, abs=3e-3)


def test_a_mixture_lacks_what_one_of_its_laws_lacks():
    law = mg.Mixture([0, mg.Callback(lambda rng, size: rng.random(size), supremum=1)])
    assert np.mean(law.sample(10_000, rng=1)) == pytest.approx(0.25, abs=0.015)
    with pytest.raises(mg.LawError, match="cdf"):
        law.cdf(0.5)
    with pytest.raises(mg.LawError, match="cannot be reflected"):
        1 - law


def test_labels_win_over_positions():
    law = mg.Mixture({"low": 0, "high": 1}, pd.Series({"high": 0.9, "low": 0.1}))
    assert law.mean() == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mixture([0, 1], [0.5, 0.6])", "must sum to 1, not 1.1"),
        ("Mixture([0, 1], [1])", "2 laws but 1 probabilities"),
        ("Mixture([0, 1], [1.5, -0.5])", "each of the probabilities"),
        ("Mixture([])", "at least one law"),
        ("Mixture(Uniform(0, 1))", "must be a list"),
        ("Mixture([Modulated([0, 1], [[0.5, 0.5], [0.5, 0.5]]), 1])", "Modulated"),
        ("0 * Uniform(0, 1)", "scale of 0"),
        ("Uniform(0, 1) / 0", "divided by 0"),
        ("Uniform(0, 1) + inf", "must be finite"),
        ("Uniform(0, 1) + Uniform(0, 1)", "use Mixture"),
        ("1 / Uniform(1, 2)", "shifted, scaled and reflected"),
        ("Uniform(1, 2) ^ 2", "shifted, scaled and reflected"),
        ("1e300 * Discrete([1e300, 1])", "overflows"),
    ],
)
def test_bad_laws_are_told_why(text, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mg.as_law(text)

import pickle

import mpmath
import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg

LAWS = [(mg.Gamma(a, 3), stats.gamma(a, scale=3)) for a in (0.02, 0.5, 1, 2.5, 99, 101, 3e4)]
LAWS += [
    (mg.LogNormal(mu, s), stats.lognorm(s, scale=np.exp(mu)))
    for mu, s in ((0, 1), (-3, 0.01), (2, 4))
]


@pytest.mark.parametrize(("law", "expected"), LAWS, ids=[repr(law) for law, _ in LAWS])
def test_draws_cdf_and_quantile_are_scipys(law, expected):
    draws = law.sample(400_001, rng=1)
    counts = np.histogram(draws, [0, *expected.ppf(np.linspace(0, 1, 101))[1:]])[0]
    assert counts.sum() == draws.size
    assert stats.chisquare(counts).pvalue > 1e-4
    ranks = stats.rankdata(draws)
    assert abs(np.corrcoef(ranks[1:], ranks[:-1])[0, 1]) < 0.007
    tails = np.array([1e-250, 1e-12, 1e-4, 0.2, 0.4999, 0.5, 0.9, 1 - 1e-5])
    x = expected.isf(tails)
    assert law._native.upper_quantile(tails) == pytest.approx(x, rel=1e-9, abs=0)
    assert law.cdf([-1, 0, *x, 1e308]) == pytest.approx([0, 0, *expected.cdf(x), 1], rel=1e-10)
    assert mg.schedule({"a": []}, law, size=1).planned == pytest.approx(expected.mean())
    assert mg.as_law(repr(law)) == pickle.loads(pickle.dumps(law)) == law


def test_the_extreme_shapes():
    assert mg.Gamma(1e8).cdf(1e8) == pytest.approx(
        0.5 + 1 / (3 * np.sqrt(2 * np.pi * 1e8)), abs=1e-10
    )
    tiny = mg.Gamma(1e-6)._native.upper_quantile(np.array([0.5, 1e-6, 1e-20]))
    assert tiny[0] == 0
    tails = [float(mpmath.gammainc(1e-6, x, regularized=True)) for x in tiny[1:]]
    assert tails == pytest.approx([1e-6, 1e-20], rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("law", "same"),
    [("Gamma(1, 0.5)", "Exponential(2)"), ("LogNormal(0, 0.3)", "scipy.lognorm(0.3)")],
)
@pytest.mark.parametrize("role", ["edges", "vertices"])
def test_they_serve_estimates(law, same, role):
    own, other = (
        mg.estimate(text, rtol=2e-3, rng=1)
        if role == "edges"
        else mg.estimate("Diluted(0, 0.3)", vertex_law=text, rtol=2e-3, rng=1)
        for text in (law, same)
    )
    assert own.value == pytest.approx(other.value, rel=4e-3)


@pytest.mark.parametrize(
    "text", ["Gamma(0)", "Gamma(1e9)", "Gamma(1, -1)", "LogNormal(0, 0)", "LogNormal(800)"]
)
def test_bad_parameters_are_refused(text):
    with pytest.raises(ValueError, match="must be"):
        mg.as_law(text)


@pytest.mark.parametrize("name", ["Gamma", "LogNormal"])
def test_a_users_own_law_keeps_the_name(monkeypatch, name):
    monkeypatch.setattr("maxgrowth._laws.law_text.registry._registered", {})
    mg.register(name, lambda: mg.Uniform(0, 2))
    assert mg.as_law(name) == mg.Uniform(0, 2)

import pickle

import numpy as np
import pytest
from scipy import stats

import known
import maxgrowth as mg

MODES = [2, 2.0001, 2.9, 4, 5.3, 6, 7.7, 9.5, 10]


def scipys(kind, low, mode, high):
    peak = (mode - low) / (high - low)
    if kind is mg.Triangular:
        return stats.triang(peak, low, high - low)
    return stats.beta(1 + 4 * peak, 5 - 4 * peak, low, high - low)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", [mg.Triangular, mg.Pert])
def test_draws_cdf_and_quantile_are_scipys(kind, mode):
    law, expected = kind(2, mode, 10), scipys(kind, 2, mode, 10)
    draws = law.sample(400_001, rng=1)
    counts = np.histogram(draws, expected.ppf(np.linspace(0, 1, 101)))[0]
    assert counts.sum() == draws.size
    assert stats.chisquare(counts).pvalue > 1e-4
    assert abs(np.corrcoef(draws[1:], draws[:-1])[0, 1]) < 0.007
    x, tails = np.linspace(1, 11, 81), np.array([1e-12, 1e-4, 0.2, 0.5, 0.51, 0.9, 1 - 1e-9])
    assert law.cdf(x) == pytest.approx(expected.cdf(x), abs=1e-13)
    assert law._native.upper_quantile(tails) == pytest.approx(expected.isf(tails), abs=1e-8)
    assert mg.schedule({"a": []}, law, size=1).planned == pytest.approx(expected.mean())


@pytest.mark.parametrize("kind", [mg.Triangular, mg.Pert])
def test_they_serve_everywhere(kind):
    law = kind(3, 3.5, 5)  # no skip gains, so C is the mean
    assert mg.as_law(repr(law)) == pickle.loads(pickle.dumps(law)) == law
    for method in ("perfect", "forward", "smoothed"):
        result = mg.estimate(law, method=method, n=20_000, rng=1)
        assert known.agrees(result, scipys(kind, 3, 3.5, 5).mean())
    assert mg.estimate(kind(2, 2, 2)).interval == (2, 2)
    for points in ((1, 0, 2), (1, 3, 2), (0, 1, np.inf)):
        with pytest.raises(ValueError, match="in that order"):
            kind(*points)


def test_a_users_own_law_keeps_the_name(monkeypatch):
    monkeypatch.setattr("maxgrowth._laws.law_text.registry._registered", {})
    mg.register("Triangular", lambda: mg.Uniform(0, 2))
    assert mg.as_law("Triangular") == mg.Uniform(0, 2)

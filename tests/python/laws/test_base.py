import math
import types

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import own_laws

POINTS = np.array([[-math.inf, -1e308, -40, -2.5], [0, 0.7, 1e308, math.inf]])


@pytest.mark.parametrize(
    ("law", "cdf"),
    [
        ("Uniform(-3, 2)", stats.uniform(-3, 5).cdf),
        ("ReflectedExponential(2, 0.5)", stats.weibull_max(1, 0.5, 0.5).cdf),
        ("Exponential(4)", stats.expon(scale=0.25).cdf),
        ("Gumbel(1, 0.2)", stats.gumbel_r(1, 0.2).cdf),
        ("Normal(-1, 0.5)", stats.norm(-1, 0.5).cdf),
        ("scipy.t(3, -1)", stats.t(3, -1).cdf),
        ("scipy.binom(4, 0.3)", stats.binom(4, 0.3).cdf),
        (0.7, lambda x: x >= 0.7),
        ("Diluted(Normal, 0.25)", lambda x: 0.75 + 0.25 * stats.norm.cdf(x)),
        ("Modulated([0, Normal], [[0, 1], [1, 0]])", lambda x: ((x >= 0) + stats.norm.cdf(x)) / 2),
        (own_laws.FULL, stats.weibull_max(1, 1).cdf),
    ],
    ids=lambda value: "" if callable(value) else str(value),
)
def test_the_cdf(law, cdf):
    law = mg.as_law(law)
    with np.errstate(all="ignore"):
        expected = cdf(POINTS).astype(float)
    assert law.cdf(POINTS) == pytest.approx(expected, abs=1e-9)
    assert isinstance(law.cdf(0), float)
    assert math.isnan(law.cdf([math.nan])[0])


def test_a_law_without_a_cdf_says_so():
    for law in (own_laws.BARE, mg.Diluted(own_laws.BARE, 0.5)):
        with pytest.raises(mg.LawError, match="has no cdf"):
            law.cdf(2)


def test_a_notebook_shows_a_long_law_briefly():
    shown = []
    printer = types.SimpleNamespace(text=shown.append)
    long = mg.Discrete(np.arange(5000) / 7)
    for law in (long, mg.Diluted(long, 0.5), mg.Modulated([long, 1], [[0, 1], [1, 0]])):
        vars(type(law))["_repr_pretty_"](law, printer, False)  # where IPython looks for it
        assert len(shown[-1]) < 300 < len(repr(law))

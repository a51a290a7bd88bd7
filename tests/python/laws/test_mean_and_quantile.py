import json
import math
import pickle

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import own_laws

LEVELS = np.array([[1e-6, 0.2], [0.5, 0.999]])


@pytest.mark.parametrize(
    ("law", "same"),
    [
        ("Uniform(-1, 3)", stats.uniform(-1, 4)),
        ("Normal(3, 2)", stats.norm(3, 2)),
        ("Gumbel(1, 2)", stats.gumbel_r(1, 2)),
        ("Gamma(2.5, 3)", stats.gamma(2.5, scale=3)),
        ("LogNormal(1, 0.5)", stats.lognorm(0.5, scale=math.e)),
        ("Pert(0, 1, 4)", stats.beta(2, 4, scale=4)),
        ("scipy.poisson(3)", stats.poisson(3)),
        (
            "Discrete([1, 2, 7], [0.2, 0.3, 0.5])",
            stats.rv_discrete(values=([1, 2, 7], [0.2, 0.3, 0.5])),
        ),
        (own_laws.FULL, stats.weibull_max(1, loc=1)),
    ],
)
def test_they_agree_with_scipy(law, same):
    law = mg.as_law(law)
    assert law.mean() == pytest.approx(same.mean(), rel=1e-7, abs=1e-7)
    assert law.quantile(LEVELS) == pytest.approx(same.ppf(LEVELS), rel=1e-6)
    assert isinstance(law.quantile(0.5), float)
    assert law.quantile(1) == law.supremum


@pytest.mark.parametrize("law", ["BarakErdos(0.25)", "Diluted(Uniform(0.999, 1), 0.25)"])
def test_a_missing_edge_counts_as_minus_infinity(law):
    law = mg.as_law(law)
    assert law.mean() == law.quantile(0.74) == -math.inf
    assert law.quantile(0.76) > 0.99


def test_a_mixture_of_regimes_has_a_mean():
    law = mg.Modulated([1, "Uniform(2, 4)"], [[0.5, 0.5], [1, 0]])
    assert law.mean() == pytest.approx(5 / 3)
    with pytest.raises(mg.LawError, match="no quantile function"):
        law.quantile(0.5)


def test_a_law_that_cannot_say():
    cauchy = mg.Callback(
        lambda rng, size: rng.standard_cauchy(size), supremum=math.inf, quantile=stats.cauchy.ppf
    )
    for call in (own_laws.BARE.mean, cauchy.mean, mg.as_law("scipy.cauchy").mean):
        with pytest.raises(mg.LawError):
            call()
    with pytest.raises(ValueError, match="from 0 to 1"):
        mg.Uniform().quantile(80)


def test_the_parameter_of_a_normal_law_is_still_a_number():
    law = mg.Normal(3, 2)
    assert (law.mean + 1, json.dumps(law.mean), repr(law.mean)) == (4, "3.0", "3.0")
    assert pickle.loads(pickle.dumps((law, law.mean))) == (law, 3)

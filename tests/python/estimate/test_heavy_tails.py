import math

import numpy as np
import pytest
from scipy import special, stats

import known
import maxgrowth as mg


def gumbel_constant(loc):
    """By max-stability."""
    return np.euler_gamma + loc + math.exp(math.exp(loc)) * special.exp1(math.exp(loc))


@pytest.mark.parametrize("method", ["forward", "smoothed"])
@pytest.mark.parametrize(("loc", "scale"), [(0, 1), (-3, 1), (2, 1), (-1e-40, 1e-40)])
def test_the_gumbel_constant(loc, scale, method):
    n = {"forward": 1_000_000, "smoothed": 200_000}[method]
    result = mg.estimate(mg.Gumbel(loc, scale), method=method, n=n, rng=1)
    assert known.agrees(result, scale * gumbel_constant(loc / scale))
    assert result.stderr < scale * {"forward": 2e-3, "smoothed": 3e-5}[method]
    assert not result.unbiased


def test_unbounded_laws_of_every_kind():
    callback = mg.Callback(
        lambda rng, size: rng.gumbel(size=size),
        supremum=math.inf,
        quantile=lambda u: -np.log(-np.log(u)),
    )
    for law in (callback, stats.gumbel_r()):
        assert known.agrees(mg.estimate(law, n=500_000, rng=1), 1.1735630272247275)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mg.sample("Gumbel", 1), "need a finite supremum"),
        (lambda: mg.estimate("Exponential", method="perfect"), "need a finite supremum"),
        (lambda: mg.coupling_times("Normal", 1), "finite positive supremum"),
        (lambda: mg.estimate("scipy.cauchy"), r"too heavy: it falls like x\^-1,"),
        (lambda: mg.estimate("scipy.pareto(2)"), "too heavy"),
        (lambda: mg.estimate("Diluted(scipy.t(2), 0.1)"), "too heavy"),
        (lambda: mg.estimate("Uniform", vertex_law="scipy.cauchy"), "vertex charges is too heavy"),
        (
            lambda: mg.estimate("Uniform", vertex_law="scipy.pareto(0.9)", method="perfect"),
            "too heavy",
        ),
        (lambda: mg.estimate_variance("scipy.pareto(2.5)"), "central limit theorem"),
        (lambda: mg.estimate("Uniform", vertex_law="Uniform", method="smoothed"), "no vertex law"),
        (
            lambda: mg.estimate("BarakErdos(0.5)", vertex_law="Uniform", method="bracket"),
            "no vertex law",
        ),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(call, cause):
    with pytest.raises(mg.LawError, match=cause):
        call()

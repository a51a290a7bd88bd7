import math

import numpy as np
import pytest

import known
import maxgrowth as mg


def on_vertices(draw, call=mg.estimate, supremum=math.inf):
    return call(0, vertex_law=mg.Callback(draw, supremum=supremum), n=10**5, rng=1)


@pytest.mark.parametrize("supremum", [math.inf, 1e200])
@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, size: 1 + rng.pareto(0.9, size),
        lambda rng, size: 1 + rng.pareto(1.1, size),
        lambda rng, size: np.abs(rng.standard_cauchy(size)),
        lambda rng, size: 1000 + 1e-3 * rng.standard_cauchy(size),
        lambda rng, size: rng.zipf(1.8, size),
        lambda rng, size: (rng.random(size) < 0.01) * rng.pareto(0.8, size),
    ],
)
def test_a_mean_that_may_be_infinite_is_refused(draw, supremum):
    with pytest.raises(mg.LawError, match=r"may be infinite.*quantile function"):
        on_vertices(draw, supremum=supremum)


def test_an_infinite_variance_is_warned_of_or_refused():
    def draw(rng, size):
        return rng.pareto(1.7, size)

    with pytest.warns(RuntimeWarning, match="too narrow.*quantile function"):
        on_vertices(draw)
    with pytest.raises(mg.LawError, match="their variance"):
        on_vertices(draw, mg.estimate_variance)
    law = mg.Callback(lambda rng, size: rng.pareto(0.5, size), supremum=math.inf)
    assert mg.passage_times(0, 10, vertex_law=law, rng=1) > 0


@pytest.mark.parametrize(
    ("draw", "mean"),
    [
        (lambda rng, size: rng.exponential(3, size), 3),
        (lambda rng, size: rng.lognormal(0, 1, size), math.exp(0.5)),
        (lambda rng, size: rng.gamma(0.05, 1, size), 0.05),
        (lambda rng, size: rng.poisson(0.01, size), 0.01),
        (lambda rng, size: rng.pareto(4, size), 1 / 3),
        (lambda rng, size: (rng.random(size) < 0.002) * rng.exponential(1, size), 0.002),
        (lambda rng, size: np.ones(size), 1),
    ],
)
def test_lighter_tails_pass_quietly(draw, mean):
    assert known.agrees(on_vertices(draw), mean)

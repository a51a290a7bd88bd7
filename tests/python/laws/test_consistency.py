"""Callbacks that could mislead."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import own_laws
from own_laws import CALLS


@pytest.mark.parametrize("call", CALLS)
def test_a_draw_that_seeds_itself_is_refused(call):
    law = mg.Callback(lambda rng, size: stats.uniform.rvs(size=size, random_state=0), supremum=1)
    with pytest.raises(mg.LawError, match="not seed itself"):
        CALLS[call](law)


def seeded(size):
    return np.random.default_rng(0).random(size)


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda rng, size: np.where(rng.random(size) < 0.5, seeded(size), -np.inf), "seed itself"),
        (lambda rng, size: (rng.random(size) + seeded(size)) / 2, "seed itself"),
        (lambda rng, size: 1.0 * (seeded(size) < 1e-3), "seed itself"),
        (lambda rng, size: np.linspace(0, 1, size), "seed itself"),
        (lambda rng, size: np.repeat(rng.random(size), 2)[:size], "depend on each other"),
        (lambda rng, size: np.full(size, rng.random()), "seed itself|depend on each other"),
    ],
)
def test_so_are_its_cousins(draw, cause):
    with pytest.raises(mg.LawError, match=cause):
        mg.trajectory(mg.Callback(draw, supremum=1), 10)


@pytest.mark.parametrize("p", [0, 1e-5, 1e-3, 0.5])
def test_nearly_constant_laws_are_no_fault(p):
    law = mg.Callback(lambda rng, size: 1 - (rng.random(size) < p) / 4, supremum=1)
    assert mg.estimate(law, n=10**4, rng=1).value == pytest.approx(1 - p / 4, abs=0.01)


@pytest.mark.parametrize("call", CALLS)
def test_a_wrong_quantile_function_is_refused_by_every_method(call):
    law = mg.Callback(own_laws.draw, supremum=1, quantile=lambda u: own_laws.quantile(u**1.1))
    with pytest.raises(mg.LawError, match="quantile function disagrees"):
        CALLS[call](law)


def test_a_generator_of_its_own_is_warned_of_on_an_executor():
    own = np.random.default_rng(0)
    law = mg.Callback(lambda rng, size: own.random(size), supremum=1)
    with ThreadPoolExecutor(1) as pool, pytest.warns(RuntimeWarning, match="from elsewhere"):
        mg.estimate(law, n=1000, executor=pool)

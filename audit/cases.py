"""Awkward laws, each with a truth that no method under audit produced."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import maxgrowth as mg
from audit.exact import gumbel_constant, points_of

RUNS = 200


class Case(NamedTuple):
    law: Callable[[], object]
    truth: Callable[[], float]
    targets: tuple[dict[str, Any], ...]
    """A short run, and ones that meet the law's rare steps about once or a few times."""
    vertex_law: object = None
    is_variance: bool = False
    methods: str = "perfect forward smoothed"
    """Those that must answer, beside "auto"."""
    runs: int = RUNS


def _renewal_tail(p: float) -> Any:
    """For TwoPoint(p, 0) the front is a renewal count (Dutta, arXiv:2005.09922)."""
    n = np.arange(5000)
    return (1 - p) ** (n * (n + 1) / 2)


def two_point_constant(p: float) -> float:
    return float(1 / _renewal_tail(p).sum())


def two_point_variance(p: float) -> float:
    tail = _renewal_tail(p)
    mean, square = tail.sum(), tail @ (2 * np.arange(tail.size) + 1)
    return float((square - mean**2) / mean**3)


def rare_constant(charge: float, p: float, usual: float = 1, variance: float = 0) -> float:
    """To first order in p: a rare edge over j usual steps gains its charge less theirs."""
    gains = charge**2 / (2 * usual) + charge * (variance / usual**2 - 1) / 2
    return usual + p * gains


def _finite_graphs(law: object) -> float:
    """They keep every particle, and have no burn-in, pilot or error bar."""
    return float(mg.passage_times(law, 200_000, size=40, path="from_start", rng=0).mean() / 200_000)


def _opaque(p: float) -> mg.Callback:
    """A lattice law with its atoms hidden, so that "smoothed" must integrate over jumps."""
    return mg.Callback(
        lambda rng, size: 1.0 * (rng.random(size) < p),
        supremum=1,
        cdf=lambda x: np.select([x < 0, x < 1], [0, 1 - p], 1),
    )


def _lengths(*lengths: float) -> tuple[dict[str, Any], ...]:
    return tuple({"n": n} for n in lengths)


def _tolerances(*tolerances: float) -> tuple[dict[str, Any], ...]:
    return tuple({"rtol": rtol} for rtol in tolerances)


def _gumbel_edges(vertex_law: object) -> float:
    values, weights = points_of(vertex_law)
    return float(weights @ gumbel_constant(values))


_OUTLIER = stats.Mixture(
    [stats.Uniform(a=1, b=2), stats.Uniform(a=14.9, b=15.1)], weights=[1 - 5e-6, 5e-6]
)
_FEW = 50  # runs, where each is slow
_USUAL = _lengths(1000, 30_000)

CASES = {
    "the paper's law": Case(
        mg.ReflectedExponential, lambda: 0.44325709, _lengths(1000, 30_000, 500_000)
    ),
    "gumbel": Case(mg.Gumbel, lambda: gumbel_constant(0), _USUAL, methods="forward smoothed"),
    "lattice": Case(
        lambda: mg.TwoPoint(0.5, -1), lambda: 0.57954518738894, _lengths(1000, 300_000)
    ),
    "rare large charge": Case(
        lambda: mg.Discrete([12, 1], [5e-6, 1 - 5e-6]),
        lambda: 1.00032994638839,  # by a bracket
        _lengths(1000, 20_000, 80_000),
    ),
    "continuous outlier": Case(
        lambda: _OUTLIER, lambda: rare_constant(15, 5e-6, 1.5, 1 / 12), _lengths(1000, 80_000)
    ),
    "rare zero": Case(
        lambda: mg.TwoPoint(1 - 1e-4, 0),
        lambda: two_point_constant(1 - 1e-4),
        _lengths(1000, 30_000, 60_000),
    ),
    # Two misses in a row are what a fit has not seen.
    "rare miss": Case(
        lambda: mg.TwoPoint(0.999, -3),
        lambda: 0.99900099700649,  # by a bracket
        _lengths(1000, 100_000, 400_000),
    ),
    "rare one": Case(lambda: mg.TwoPoint(0.01, 0), lambda: two_point_constant(0.01), _USUAL),
    "hidden atoms": Case(lambda: _opaque(0.3), lambda: two_point_constant(0.3), _USUAL),
    # No skip gains where every charge is at least half of the largest.
    "mixed scales": Case(
        lambda: mg.Discrete([1e6, 1e6 + 1, 1.9e6], [0.5, 0.4999, 1e-4]),
        lambda: 1e6 + 0.4999 + 90,
        _USUAL,
    ),
    "mostly negative": Case(
        lambda: mg.Gumbel(-3, 1), lambda: gumbel_constant(-3), _USUAL, methods="forward smoothed"
    ),
    "sparse": Case(
        lambda: mg.BarakErdos(0.1),
        lambda: 0.16572446,
        _USUAL,
        methods="perfect forward smoothed hybrid",
    ),  # by a bracket
    # By a long run of single steps, with a standard error of 4e-8.
    "very sparse": Case(
        lambda: mg.BarakErdos(0.001),
        lambda: 0.002443076,
        _lengths(1000, 10_000),
        methods="forward smoothed hybrid",
    ),
    # By the smoothed estimator, with a standard error of 3e-7.
    "sparse, weighted": Case(
        lambda: mg.Diluted(mg.Uniform(), 0.01),
        lambda: 0.01235693,
        _lengths(1000, 10_000),
        methods="forward hybrid",
    ),
    # By single steps, with a standard error of 5e-6.
    "sparse, tasks": Case(
        lambda: mg.Diluted(0, 0.01),
        lambda: 0.029962,
        _lengths(1000, 10_000),
        "Exponential(1)",
        methods="forward smoothed hybrid",
    ),
    "sparse, two points": Case(
        lambda: mg.TwoPoint(0.01, -1), lambda: 0.03493419, _USUAL, methods="forward hybrid"
    ),  # by a bracket
    "regimes": Case(
        lambda: mg.Modulated(["BarakErdos(0.3)", "BarakErdos(0.8)"], [[0.9, 0.1], [0.2, 0.8]]),
        lambda: 0.531897415,  # by a bracket
        _USUAL,
        methods="perfect forward",
    ),
    # No skip gains here either.
    "rare long regime": Case(
        lambda: mg.Modulated(["Uniform(2, 2.1)", 4], [[1 - 1e-5, 1e-5], [0.01, 0.99]]),
        lambda: (2.05 * 0.01 + 4e-5) / 0.01001,
        _lengths(1000, 100_000),
        methods="perfect forward",
    ),
    "heavy edges": Case(
        lambda: stats.pareto(4),
        lambda: _finite_graphs(stats.pareto(4)),
        _lengths(1000, 10_000),
        methods="forward capped",
        runs=_FEW,
    ),
    # By another program, with caps of 800, 200 and 640 and errors of 3e-3, 1e-3 and 2e-4.
    "Pareto edges, 2.1": Case(
        lambda: stats.pareto(2.1), lambda: 4.4937, _tolerances(1e-2), methods="capped", runs=_FEW
    ),
    "Pareto edges, 2.5": Case(
        lambda: stats.pareto(2.5), lambda: 2.1364, _tolerances(2e-3), methods="capped", runs=_FEW
    ),
    "sparse Pareto edges": Case(
        lambda: mg.Diluted(stats.pareto(2.5), 0.01),
        lambda: 0.0881,
        _tolerances(0.15),
        methods="capped",
        runs=_FEW,
    ),
    "Pareto vertices": Case(
        mg.Gumbel,
        lambda: _gumbel_edges(stats.pareto(1.5)),
        _tolerances(5e-3),
        "scipy.pareto(1.5)",
        methods="capped",
        runs=_FEW,
    ),
    "heavy vertices": Case(
        lambda: mg.Discrete([0]),
        lambda: 2,
        _USUAL,
        "scipy.lomax(1.5)",
        methods="perfect forward capped",
        runs=_FEW,
    ),
    "rare vertex": Case(
        lambda: mg.Discrete([0]),
        lambda: 0.1,
        _USUAL,
        "Discrete([1000, -1], [1e-4, 0.9999])",
        methods="perfect forward",
    ),
    # These callbacks have no quantile function, so their tails are known only from a sample.
    "callback": Case(
        lambda: mg.Callback(lambda rng, size: 1 - rng.exponential(size=size), supremum=1),
        lambda: 0.44325709,
        _USUAL,
        methods="perfect forward",
    ),
    "callback, rare large charge": Case(
        lambda: mg.Callback(lambda rng, size: 1 + 11.0 * (rng.random(size) < 5e-6), supremum=12),
        lambda: 1.00032994638839,
        _lengths(1000, 80_000),
        methods="forward",
    ),
    "callback on the vertices": Case(
        lambda: mg.Discrete([0]),
        lambda: math.exp(0.5),
        _USUAL,
        mg.Callback(lambda rng, size: rng.lognormal(size=size), supremum=math.inf),
        methods="perfect forward",
    ),
    "huge location": Case(lambda: mg.Uniform(1e9, 1e9 + 1), lambda: 1e9 + 0.5, _USUAL),
    "huge location, unbounded": Case(
        lambda: mg.Normal(1e6, 1), lambda: 1e6, _USUAL, methods="forward smoothed"
    ),
    "tiny unit": Case(
        lambda: mg.Gumbel(0, 1e-17),
        lambda: 1e-17 * gumbel_constant(0),
        ({"n": 1000}, {"rtol": 1e-2}),
        methods="forward smoothed",
    ),
    "variance, lattice": Case(
        lambda: mg.BarakErdos(0.5),
        lambda: 0.14291812424,
        _USUAL,
        is_variance=True,
        methods="forward smoothed",
    ),
    "variance, rare one": Case(
        lambda: mg.TwoPoint(0.05, 0),
        lambda: two_point_variance(0.05),
        _USUAL,
        is_variance=True,
        methods="forward smoothed",
    ),
    "variance, rare zero": Case(
        lambda: mg.TwoPoint(1 - 1e-4, 0),
        lambda: two_point_variance(1 - 1e-4),
        _USUAL,
        is_variance=True,
        methods="forward smoothed",
    ),
    "variance, huge location": Case(
        lambda: mg.Normal(1000, 2), lambda: 4, _USUAL, is_variance=True, methods="forward smoothed"
    ),
}


@functools.cache
def prepared(name: str) -> tuple[mg.Law, mg.Law | None, float]:
    case = CASES[name]
    vertex_law = mg.as_law(case.vertex_law) if case.vertex_law else None
    return mg.as_law(case.law()), vertex_law, case.truth()

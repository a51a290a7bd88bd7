"""Closed forms and bounds for the constant, which share nothing with the engine."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats: TypeAlias = NDArray[np.float64]


def points_of(law: Any, count: int = 200_001) -> tuple[Floats, Floats]:
    """A SciPy law as values and weights, evenly spaced in the log-odds to resolve a far tail."""
    odds, step = np.linspace(-40, 160, count, retstep=True)
    below, above = special.expit(odds), special.expit(-odds)
    values = np.concatenate([law.ppf(below[odds < 0]), law.isf(above[odds >= 0])])
    return values, step * below * above


def gumbel_constant(loc: ArrayLike) -> Any:
    """By max-stability, at scale 1: E log(1 + exp(G + loc)), for a standard Gumbel G."""
    loc = np.asarray(loc, float)
    rate = np.exp(np.clip(loc, -700, 6))
    # Far below 0 the terms of the closed form cancel, and far above it they overflow.
    series = -np.polyval(
        [(-1) ** k / (k * math.factorial(k)) for k in range(12, 0, -1)] + [0], rate
    )
    small = np.exp(rate) * series - np.expm1(rate) * (np.euler_gamma + np.maximum(loc, -700))
    inverse = np.exp(-np.maximum(loc, 6))
    rest = np.where(loc < 6, np.exp(rate) * special.exp1(rate), inverse * (1 - inverse))
    return np.where(loc < -3, small, np.euler_gamma + loc + rest)[()]


def _steps_to_a_new_level(opens: Floats, adds: Floats) -> float:
    """With k particles on the top level, a step opens a new one with probability opens[k - 1], and
    adds to this one with adds[k - 1]. The last entries hold for all greater k."""
    reached = np.exp(np.concatenate([[0], -np.cumsum(np.log1p(opens / adds)[:-1])]))
    return float((reached / (opens + adds))[:-1].sum() + reached[-1] / opens[-1])


def rare_vertex_bounds(p: float, q: float) -> tuple[float, float]:
    """For edges of charge 0 with probability p, and vertices of charge 1 with probability q, or
    else 0. A step that misses the top level lands nowhere, or at best one level below."""
    hits = -np.expm1(np.arange(1, 40 / p + 2) * math.log1p(-min(p, 1 - 1e-16)))
    low, high = (
        1 / _steps_to_a_new_level(q * hits, (1 - q) * hits + from_below)
        for from_below in (0, q * (1 - hits))
    )
    return low, high


def rare_edge_bounds(a: float, b: float) -> tuple[float, float]:
    """For edges of charge 1 and 0 with probabilities a and b, where a is far less than b^2.

    The lower bound leaves out the landings from the level below. The upper one is no theorem: it
    gives that level four times as many particles as there are steps between two levels.
    """
    k = np.arange(1, 7 / math.sqrt(a))
    opens = -np.expm1(k * math.log1p(-a))
    misses = np.exp(k * math.log(max(1 - a - b, 1e-300)))
    adds = 1 - opens - misses
    steps = _steps_to_a_new_level(opens, adds)
    return 1 / steps, 1 / _steps_to_a_new_level(opens, adds + min(4 * a * steps, 1) * misses)

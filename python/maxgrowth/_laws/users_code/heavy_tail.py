"""Judges whether a law's tail is too heavy for an estimate.

A sample serves laws that have no quantile function, which would show the tail exactly.
"""

import math

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.users_code.consistency import draws
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

_DRAWS = 2**18
# By how many of the largest draws it rests on: the tail index, in multiples of the moment's order,
# under which the moment may be infinite, and under which its estimate has no finite variance. Each
# has a margin for the index's own noise.
_INFINITE = {1024: 1.2, 128: 1.5, 32: 2.0}
_UNRELIABLE = {128: 2.2, 32: 1.5}
# The largest draws show the tail only if they are at most this share of those above the median.
_TAIL_SHARE = 1 / 8
# A supremum that is this many times the largest draw does not cut the tail short.
_FAR_ABOVE = 1000

# Of the tails at which a quantile function is read; and the error of the last, as 1 less itself.
_TAIL_STEP, _TAIL_ROUNDING = 1000.0, 0.01

_ADVICE = "Give the law a quantile function, which shows its far tail"


def tail_indices(law: _core.Law, workers: Workers) -> dict[int, float]:
    """Hill's estimates of the alpha in x^-alpha, by how many draws each rests on."""
    charges = np.sort(draws(law, _DRAWS, 4, workers))[::-1]
    median = charges[_DRAWS // 2]
    excesses = charges[charges > median] / 2 - median / 2  # halves cannot overflow
    if not excesses.size or (law.supremum / 2 - median / 2) / _FAR_ABOVE < excesses[0]:
        return {}
    logs = np.log(excesses)
    counts = (k for k in _INFINITE if k <= _TAIL_SHARE * excesses.size)
    return {k: 1 / max(float(np.mean(logs[:k] - logs[k])), math.ulp(1)) for k in counts}


def judge(indices: dict[int, float], order: int) -> None:
    """Refuses, or warns of, vertex charges whose moment of this order a run cannot estimate."""
    if not indices:
        return
    seen = f"the tail of the vertex charges falls like x^-{indices[max(indices)]:.2g} in a sample"
    moment = "mean" if order == 1 else "variance"
    if may_be_infinite(indices, order):
        raise LawError(f"{seen}, so their {moment} and the answer may be infinite. {_ADVICE}")
    if is_unreliable(indices, order):
        warn(f"{seen}, so the error bar may be too narrow. {_ADVICE}")


def may_be_infinite(indices: dict[int, float], order: int) -> bool:
    return bool(indices) and all(alpha < order * _INFINITE[k] for k, alpha in indices.items())


def quantiles_show_no_mean(law: _core.Law) -> bool:
    """Whether a far tail falls no faster than 1 / x, twice in a row. One jump is only an atom."""
    tails = _TAIL_STEP ** -np.arange(2.0, 5.0)
    median, *others = law.upper_quantile(np.concatenate([[0.5], tails, 1 - tails]))
    near, middle, far = np.abs(np.reshape(others, (2, 3)) - median).T
    least = _TAIL_STEP * (1 - _TAIL_ROUNDING)
    return bool(((near > 0) & (middle >= least * near) & (far >= least * middle)).any())


def is_unreliable(indices: dict[int, float], order: int) -> bool:
    return any(indices.get(k, math.inf) < order * least for k, least in _UNRELIABLE.items())

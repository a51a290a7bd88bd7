"""Checks that a user's sampler is random, and that the cdf and quantile describe what it draws."""

import math

import numpy as np
from numpy.typing import NDArray

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._support.checks import Floats
from maxgrowth._support.workers import Workers

# A consistent law fails one comparison with probability below exp(-_STRICTNESS).
_STRICTNESS = 28

_BATCH = 4096
# Nominal nanoseconds to spend on the draws for each comparison.
_QUANTILE_BUDGET, _CDF_BUDGET = 1e6, 1e7
_INVERSE_TOLERANCE = 1e-7


def draws(law: _core.Law, size: int, key: int, workers: Workers) -> Floats:
    charges = np.empty(size)
    law.fill(charges, key, workers)
    return charges


def require_sound_sampler(law: _core.Law, workers: Workers) -> None:
    """For every method: all rest on independent draws, and some step by the quantile function."""
    first, second = (draws(law, _BATCH, key, workers) for key in (1, 2))
    ranks = np.unique(np.concatenate([first, second]), return_inverse=True)[1]
    if _are_linked(ranks[:_BATCH], ranks[_BATCH:]) or (
        np.array_equal(first, second) and _repeats_a_rare_charge(law, first[0], workers)
    ):
        raise LawError(
            "the law draws the same charges on different random streams. It must take all of its "
            "randomness from the rng that it is given, and not seed itself"
        )
    if _are_linked(ranks[:-1], ranks[1:]):
        raise LawError("the law's successive draws depend on each other; they must be independent")
    if law.has_quantile:
        _require_quantile_of(draws(law, _affordable(law, _QUANTILE_BUDGET), 3, workers), law)


def is_repeatable(law: _core.Law, workers: Workers) -> bool:
    return np.array_equal(draws(law, _BATCH, 1, workers), draws(law, _BATCH, 1, workers))


def require_consistent_cdf(law: _core.Law, key: int, workers: Workers) -> None:
    require_cdf_of(draws(law, _affordable(law, _CDF_BUDGET), key, workers), law)
    if law.supremum < math.inf:
        top = cdf_around(law, np.array([law.supremum]))[1][0]
        if top < 1 - 1e-9:
            raise LawError(f"the law's cdf must be 1 at its supremum {law.supremum}, not {top}")
    if law.has_quantile:
        _require_inverse(law)


def require_cdf_of(sample: Floats, law: _core.Law) -> None:
    charges = np.sort(sample)
    finite = charges[charges > -math.inf]
    if finite.size == 0:
        return
    points = np.unique(finite[(_levels(finite.size) * finite.size).astype(int)])
    below, above = cdf_around(law, points)
    less, at_most = (np.searchsorted(charges, points, side) for side in ("left", "right"))
    for stated, count, sign in ((below, less, 1), (above, at_most, -1)):
        if (i := _misfit(stated, count / charges.size, sign, charges.size)) is not None:
            raise LawError(
                f"the law's cdf disagrees with its sampler: it gives {stated[i]:.6g} at "
                f"{points[i]:.6g}, where {charges.size} draws give {count[i] / charges.size:.6g}"
            )


def cdf_around(law: _core.Law, points: Floats) -> tuple[Floats, Floats]:
    """The cdf just below and just above."""
    values = law.cdf(np.concatenate(_around(points)))
    if (bad := np.flatnonzero(~(np.abs(values - 0.5) <= 0.5 + 1e-12))).size:
        raise LawError(
            f"the law's cdf gave {values[bad[0]]} near {points[bad[0] % points.size]:.6g}, "
            "which is not a probability"
        )
    values = np.clip(values, 0, 1)
    return values[: points.size], values[points.size :]


def _affordable(law: _core.Law, budget: float) -> int:
    return int(np.clip(budget / law.draw_cost, 2**10, 2**20))


def _around(points: Floats) -> tuple[Floats, Floats]:
    """An atom's position may differ by rounding."""
    sizes = np.where(np.isfinite(points), np.abs(points), 0)
    spread = np.ptp(np.quantile(sizes, [0.25, 0.75]))
    margin = 1e-14 * (sizes + np.median(sizes)) + 1e-10 * spread + 1e-300
    return points - margin, points + margin


def _levels(size: int) -> Floats:
    """Evenly through (0, 1), and as near to both ends as a sample of this size can see."""
    ends = np.geomspace(0.5 / size, 0.5, 40)
    return np.concatenate([(np.arange(400) + 0.5) / 400, ends, 1 - ends])


def _misfit(stated: Floats, seen: Floats, sign: int, size: int) -> int | None:
    """Where a probability is further above (or below) its frequency than Bernstein's bound."""
    spread = 2 * _STRICTNESS * np.maximum(stated * (1 - stated), seen * (1 - seen)) / size
    excess = sign * (stated - seen) - np.sqrt(spread) - _STRICTNESS / size
    return int(excess.argmax()) if excess.max() > 0 else None


def _are_linked(some: NDArray[np.intp], others: NDArray[np.intp]) -> bool:
    """Whether pairs are equal, or on one side of the middle, more or less often than by chance."""
    counts = np.bincount(np.concatenate([some, others]))
    middle = np.abs(np.cumsum(counts) - some.size).argmin()
    for left, right in ((some, others), (some > middle, others > middle)):
        shares = np.bincount(np.concatenate([left, right])) / (2 * some.size)
        chance, seen = np.array([min(shares @ shares, 1)]), np.array([np.mean(left == right)])
        if any(_misfit(chance, seen, sign, some.size) is not None for sign in (1, -1)):
            return True
    return False


def _repeats_a_rare_charge(law: _core.Law, usual: float, workers: Workers) -> bool:
    """Equal batches are no fault in a nearly constant law, unless its exceptions coincide."""
    first, second = (draws(law, 8 * _BATCH, key, workers) for key in (1, 2))
    return np.array_equal(first, second) and 2 < int(np.sum(first != usual)) < first.size - 2


def _require_quantile_of(sample: Floats, law: _core.Law) -> None:
    charges, levels = np.sort(sample), _levels(sample.size)
    quantiles = law.upper_quantile(1 - levels)
    if np.isnan(quantiles).any():
        raise LawError(f"the law's quantile({levels[np.isnan(quantiles)][0]:.6g}) is nan")
    lower, upper = _around(quantiles)
    less, at_most = np.searchsorted(charges, lower), np.searchsorted(charges, upper, "right")
    for count, sign in ((less, -1), (at_most, 1)):
        if (i := _misfit(levels, count / charges.size, sign, charges.size)) is not None:
            raise LawError(
                f"the law's quantile function disagrees with its sampler: "
                f"quantile({levels[i]:.6g}) is {quantiles[i]:.6g}, where {charges.size} draws give "
                f"{charges[int(levels[i] * charges.size)]:.6g}"
            )


def _require_inverse(law: _core.Law) -> None:
    """This needs no sample, so it finds far smaller errors."""
    tails = (np.arange(64) + 0.5) / 64
    charges = law.upper_quantile(tails)
    levels, charges = 1 - tails[np.isfinite(charges)], charges[np.isfinite(charges)]
    if charges.size == 0:
        return
    below, above = cdf_around(law, charges)
    errors = np.maximum(below - levels, levels - above)
    if errors.max() > _INVERSE_TOLERANCE:
        i = errors.argmax()
        raise LawError(
            f"the law's cdf disagrees with its quantile function: quantile({levels[i]:.6g}) is "
            f"{charges[i]:.9g}, where the cdf gives {above[i]:.9g}"
        )

"""Checks that a law's cdf and quantile function describe what its sampler draws."""

import math

import numpy as np

from maxgrowth._checks import Floats
from maxgrowth._errors import LawError
from maxgrowth._laws import builtin
from maxgrowth._laws.base import Law

# A faithful law fails one comparison with probability below exp(-_STRICTNESS).
_STRICTNESS = 28


def require_faithful_cdf(law: Law, seed: int) -> None:
    while isinstance(law, builtin.Diluted):
        law = law.law
    if law._atoms is not None or type(law).__module__ == builtin.__name__:
        return
    size = int(np.clip(1e7 / law._native.draw_cost, 2**10, 2**20))
    charges = np.sort(law.sample(size, rng=seed))
    finite = charges[charges > -math.inf]
    if finite.size == 0:
        return
    # Evenly through the sample, and ever closer to both of its ends.
    ends = np.geomspace(1, finite.size, 40).astype(int) - 1
    ranks = np.concatenate([np.linspace(0, finite.size - 1, 400).astype(int), ends, -1 - ends])
    points = np.unique(finite[ranks])
    below, above = _cdf_around(law, points)
    less, at_most = np.searchsorted(charges, points), np.searchsorted(charges, points, "right")
    for stated, seen, sign in ((below, less / size, 1), (above, at_most / size, -1)):
        spread = 2 * _STRICTNESS * np.maximum(stated * (1 - stated), seen * (1 - seen)) / size
        excess = sign * (stated - seen) - np.sqrt(spread) - _STRICTNESS / size  # Bernstein's bound
        if excess.max() > 0:
            i = excess.argmax()
            raise LawError(
                f"the law's cdf disagrees with its sampler: it gives {stated[i]:.6g} at "
                f"{points[i]:.6g}, where {size} draws give {seen[i]:.6g}"
            )
    if (
        law.supremum < math.inf
        and (top := _cdf_around(law, np.array([law.supremum]))[1][0]) < 1 - 1e-9
    ):
        raise LawError(f"the law's cdf must be 1 at its supremum {law.supremum}, not {top}")
    if law._native.has_quantile:
        _require_inverse(law)


def _cdf_around(law: Law, points: Floats) -> tuple[Floats, Floats]:
    """The cdf just below and just above, since an atom's position may differ by rounding."""
    margin = 1e-10 * (np.abs(points) + np.median(np.abs(points))) + 1e-300
    values = law._native.cdf(np.concatenate([points - margin, points + margin]))
    if (bad := np.flatnonzero(~(np.abs(values - 0.5) <= 0.5 + 1e-12))).size:
        raise LawError(
            f"the law's cdf gave {values[bad[0]]} near {points[bad[0] % points.size]:.6g}, "
            "which is not a probability"
        )
    values = np.clip(values, 0, 1)
    return values[: points.size], values[points.size :]


def _require_inverse(law: Law) -> None:
    """This needs no sample, so it finds far smaller errors."""
    tails = (np.arange(64) + 0.5) / 64
    charges = law._native.upper_quantile(tails)
    levels, charges = 1 - tails[np.isfinite(charges)], charges[np.isfinite(charges)]
    if charges.size == 0:
        return
    below, above = _cdf_around(law, charges)
    errors = np.maximum(below - levels, levels - above)
    if errors.max() > 1e-7:
        i = errors.argmax()
        raise LawError(
            f"the law's cdf disagrees with its quantile function: quantile({levels[i]:.6g}) is "
            f"{charges[i]:.9g}, where the cdf gives {above[i]:.9g}"
        )

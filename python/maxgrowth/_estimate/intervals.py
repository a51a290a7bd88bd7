"""Error bars from a tally, and the run length that a tolerance calls for."""

import math
from statistics import NormalDist

from maxgrowth._checks import LARGEST_COUNT
from maxgrowth._estimate.methods import Method
from maxgrowth._estimate.tally import Tally

# Rounding errors need not average out, so no simulation claims a smaller relative error.
_ROUNDING = 1e-13


def critical_value(confidence: float, units: int) -> float:
    """Student's quantile for a two-sided interval from this many independent values."""
    tail, freedom = (1 - confidence) / 2, units - 1
    z = -NormalDist().inv_cdf(tail)
    if freedom < 1:
        return math.inf
    if freedom < 3.5 * z * z:
        from scipy.special import stdtrit  # slow to import, and the series below fails only here

        return -float(stdtrit(freedom, tail))
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return math.fsum(term / freedom**power for power, term in enumerate(terms))


def _unseen(method: Method, mean: float, n: float, confidence: float) -> float:
    """n^2 times the variance added for steps that the run may have missed.

    As in the Agresti-Coull interval, z^2 / 2 extreme steps of each sign are imagined. That keeps
    the coverage of short and skewed runs, and fades like 1 / n against the sample's own variance.
    """
    return (critical_value(confidence, LARGEST_COUNT) * method.surprise(mean, n)) ** 2 / 2


def standard_error(method: Method, tally: Tally, confidence: float) -> float:
    moments = tally.summary[0]
    unseen = _unseen(method, moments.mean, tally.n, confidence)
    return math.hypot(moments.standard_error, math.sqrt(unseen) / tally.n, _ROUNDING * moments.mean)


def _variance_noise(method: Method, units: int) -> float:
    """The relative variance of a sample variance."""
    return 2 / (units - 1) + method.excess_kurtosis / max(units, 256)


def length_for(method: Method, pilot: Tally, half_width: float, confidence: float) -> float:
    """The n that meets the half-width about 99 times in 100, however the pilot's variance erred."""
    moments = pilot.summary[0]
    if half_width <= max(1e-100, 2 * _ROUNDING * moments.mean):
        return math.inf
    error = standard_error(method, pilot, confidence)
    # The last term is for rare steps, whose variance is no better known than their mean.
    pilot_noise = (
        _variance_noise(method, moments.count) + (error / max(moments.mean, 3 * error)) ** 2
    )
    n, units = 1.0, LARGEST_COUNT
    for _ in range(6):  # the margin and the unseen steps depend on n themselves
        scale = (critical_value(confidence, units) / half_width) ** 2
        margin = math.exp(2.5 * math.sqrt(pilot_noise + _variance_noise(method, units)))
        linear = scale * margin * moments.standard_error**2 * pilot.n
        constant = 1.1 * scale * _unseen(method, moments.mean, max(n, pilot.n), confidence)
        n = max(n, 100, (linear + math.hypot(linear, 2 * math.sqrt(constant))) / 2)
        units = method.layout(math.ceil(min(n, LARGEST_COUNT))).units
    return n

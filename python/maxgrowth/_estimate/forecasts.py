"""What a pilot says of a run's error bar, and the length that a tolerance calls for."""

import math

from maxgrowth import _core
from maxgrowth._estimate.estimator import SMALLEST_PILOT, Estimator
from maxgrowth._estimate.tally import Tally
from maxgrowth._estimate.target import Target
from maxgrowth._support.checks import LARGEST_COUNT
from maxgrowth._support.intervals import normal_quantile

# Standard deviations of a variance's own noise that a plan allows for: 99 runs in 100 succeed.
_MARGIN = 2.5
# The allowance moves a little with the run's own mean.
_ALLOWANCE_MARGIN = 1.1
# Fewer units than this are long chains, whose values are closer to normal.
_SKEWED_UNITS = 256


def critical_value(confidence: float, units: int) -> float:
    """Student's quantile for a two-sided interval from this many independent values."""
    return _core.student_quantile(normal_quantile(confidence), units)


def half_width(estimator: Estimator, pilot: Tally | None, n: float, confidence: float) -> float:
    """About that of a run of n, with its bias and in the user's units. With no pilot it is the
    least possible. Student's quantile is the pilot's, which makes few values count for less."""
    z, profile = normal_quantile(confidence), estimator.profile
    mean, spread = 0.0, 0.0
    if pilot:
        mean, t = pilot.summary[0].mean, critical_value(confidence, pilot.summary[0].count)
        spread = t * math.sqrt(_seen_variance(pilot) / n)
    unseen = z * z * estimator.native.allowance(mean, n).worst / n
    error = math.hypot(spread, unseen, z * _core.LEAST_RELATIVE_ERROR * mean)
    return (error + profile.bias + profile.shortfall) * profile.unit


def room(estimator: Estimator, pilot: Tally, target: Target, *, cautious: bool = False) -> float:
    """The half-width that the tolerance leaves beside the bias, in engine units."""
    profile, error = estimator.profile, _standard_error(estimator, pilot, target.confidence)
    value = max(pilot.summary[0].mean, error)
    if cautious and value > 0:
        value *= math.exp(-_MARGIN * error / value)
    allowed = target.half_width(value * profile.unit) / profile.unit
    return allowed - profile.bias - profile.shortfall


def length_for(estimator: Estimator, pilot: Tally, target: Target, *, cautious: bool) -> float:
    """The n that meets the tolerance. If `cautious`, it does so however the pilot erred."""
    moments, confidence, profile = pilot.summary[0], target.confidence, estimator.profile
    # Where the bias alone misses the target, a much finer error bar is of no use.
    wanted = room(estimator, pilot, target, cautious=cautious)
    wanted = max(wanted, (profile.bias + profile.shortfall) / 4)
    if wanted <= max(1e-100, 2 * _core.LEAST_RELATIVE_ERROR * moments.mean):
        return math.inf
    z, error = normal_quantile(confidence), _standard_error(estimator, pilot, confidence)
    # The last term is for rare steps, whose variance is no better known than their mean.
    pilot_noise = _variance_noise(estimator, moments.count)
    pilot_noise += (error / max(moments.mean, 3 * error, 1e-300)) ** 2

    def is_enough(n: float) -> bool:
        units, variance = estimator.layout(math.ceil(n)).units, _seen_variance(pilot)
        if cautious:
            margin = math.exp(_MARGIN * math.sqrt(pilot_noise + _variance_noise(estimator, units)))
            variance = margin * variance + _hidden_variance(estimator, pilot, n)
        unseen = _ALLOWANCE_MARGIN * z * estimator.native.allowance(moments.mean, n).worst / n
        return critical_value(confidence, units) * math.sqrt(variance / n + unseen**2) <= wanted

    n = max(SMALLEST_PILOT, _seen_variance(pilot) * (z / wanted) ** 2)
    for factor in (4, 2 ** (1 / 2), 2 ** (1 / 16)):  # it ends within 5% of the least n
        while n * factor < LARGEST_COUNT and not is_enough(n * factor):
            n *= factor
    return n * factor


def _standard_error(estimator: Estimator, pilot: Tally, confidence: float) -> float:
    allowance = estimator.native.allowance(pilot.summary[0].mean, pilot.n).worst
    return _core.standard_error(pilot.summary[0], pilot.n, allowance, normal_quantile(confidence))


def _seen_variance(pilot: Tally) -> float:
    """For each step."""
    return pilot.summary[0].standard_error ** 2 * pilot.n


def _hidden_variance(estimator: Estimator, pilot: Tally, n: float) -> float:
    """The same, from steps that are too rare for the pilot but not for a run of n."""
    variance, length = 0.0, float(pilot.n)
    while length < n:
        allowance = estimator.native.allowance(pilot.summary[0].mean, length).worst
        variance = max(variance, allowance**2 / length)
        length *= 4
    return variance


def _variance_noise(estimator: Estimator, units: int) -> float:
    """The relative variance of a sample variance."""
    return 2 / (units - 1) + estimator.design.excess_kurtosis / max(units, _SKEWED_UNITS)

"""What a pilot says of a run's error bar, and the length that a tolerance calls for."""

import math
from typing import NamedTuple

from maxgrowth import _core
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.tally import Tally
from maxgrowth._estimate.target import normal_quantile
from maxgrowth._support.checks import LARGEST_COUNT

# Standard deviations of a variance's own noise that a plan allows for: 99 runs in 100 succeed.
_MARGIN = 2.5
# The allowance moves a little with the run's own mean.
_ALLOWANCE_MARGIN = 1.1
# Fewer units than this are long chains, whose values are closer to normal.
_SKEWED_UNITS = 256
_SHORTEST_RUN = 100


def critical_value(confidence: float, units: int) -> float:
    """Student's quantile for a two-sided interval from this many independent values."""
    return _core.student_quantile(normal_quantile(confidence), units)


def standard_errors(estimator: Estimator, tally: Tally, confidence: float) -> tuple[float, float]:
    """Downwards and upwards. They differ where only one kind of step can have been missed."""
    moments, z = tally.summary[0], normal_quantile(confidence)
    allowance = estimator.native.allowance(moments.mean, tally.n)
    return (
        _core.standard_error(moments, tally.n, allowance.below, z),
        _core.standard_error(moments, tally.n, allowance.above, z),
    )


def seen_variance(pilot: Tally) -> float:
    """For each step."""
    return pilot.summary[0].standard_error ** 2 * pilot.n


def hidden_variance(estimator: Estimator, mean: float, pilot_size: float, n: float) -> float:
    """The same, from steps that are too rare for the pilot but not for a run of n."""
    variance, length = 0.0, pilot_size
    while length < n:
        variance = max(variance, estimator.native.allowance(mean, length).worst ** 2 / length)
        length *= 4
    return variance


class Findings(NamedTuple):
    """What a pilot of this size has shown of a step."""

    size: int
    mean: float = 0.0
    variance: float = 0.0

    @classmethod
    def of(cls, pilot: Tally) -> "Findings":
        """A part of a pilot counts as the whole, or stopping early would widen its forecasts."""
        return cls(pilot.layout.n, pilot.summary[0].mean, seen_variance(pilot))


def half_width(estimator: Estimator, findings: Findings, n: float, confidence: float) -> float:
    """About the half-width that a run of n would have, with its bias and in the user's units."""
    mean, z, profile = findings.mean, normal_quantile(confidence), estimator.profile
    variance = findings.variance + hidden_variance(estimator, mean, findings.size, n)
    unseen = z * estimator.native.allowance(mean, n).worst / n
    error = z * math.hypot(math.sqrt(variance / n), unseen, 4 * _core.LEAST_RELATIVE_ERROR * mean)
    return (error + profile.bias + profile.shortfall) * profile.unit


def _variance_noise(estimator: Estimator, units: int) -> float:
    """The relative variance of a sample variance."""
    return 2 / (units - 1) + estimator.design.excess_kurtosis / max(units, _SKEWED_UNITS)


def length_for(
    estimator: Estimator, pilot: Tally, wanted: float, confidence: float, *, hopeful: bool = False
) -> float:
    """The n that meets the half-width, however the pilot's variance erred. If `hopeful`, the pilot
    is taken to have missed nothing."""
    moments, z = pilot.summary[0], normal_quantile(confidence)
    if wanted <= max(1e-100, 2 * _core.LEAST_RELATIVE_ERROR * moments.mean):
        return math.inf
    # Solves wanted^2 = t^2 (variance / n + (z allowance / n)^2), a quadratic in n.
    error = max(standard_errors(estimator, pilot, confidence))
    # The last term is for rare steps, whose variance is no better known than their mean.
    pilot_noise = (
        _variance_noise(estimator, moments.count)
        + (error / max(moments.mean, 3 * error, 1e-300)) ** 2
    )
    n, units = 1.0, LARGEST_COUNT
    for _ in range(8):  # the margin and the unseen steps depend on n themselves
        scale = (critical_value(confidence, units) / wanted) ** 2
        margin = math.exp(_MARGIN * math.sqrt(pilot_noise + _variance_noise(estimator, units)))
        longest = 0 if hopeful else min(n, LARGEST_COUNT)
        hidden = hidden_variance(estimator, moments.mean, pilot.n, longest)
        linear = scale * (margin * seen_variance(pilot) + hidden)
        unseen = (
            _ALLOWANCE_MARGIN * z * estimator.native.allowance(moments.mean, max(n, pilot.n)).worst
        )
        earlier = n
        n = max(n, _SHORTEST_RUN, (linear + math.hypot(linear, 2 * math.sqrt(scale) * unseen)) / 2)
        units = estimator.layout(math.ceil(min(n, LARGEST_COUNT))).units
        if n < 1.001 * earlier:
            break
    return n

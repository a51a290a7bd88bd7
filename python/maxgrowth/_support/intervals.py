"""Confidence intervals."""

from statistics import NormalDist


def normal_quantile(confidence: float) -> float:
    return -NormalDist().inv_cdf((1 - confidence) / 2)


def half_width(value: float, interval: tuple[float, float]) -> float:
    return max(interval[1] - value, value - interval[0])

"""Skewed laws of positive values, which suit durations and their factors."""

import math

from maxgrowth import _core
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.names import built_in_unless_taken
from maxgrowth._support import checks


@built_in_unless_taken
class LogNormal(Law):
    """Its logarithm is normal, with the mean mu and the standard deviation sigma.

    So its median is exp(mu). It has no highest value.

    >>> print(mg.LogNormal(0, 0.3).cdf(1))
    0.5
    """

    mu: float
    sigma: float

    def __init__(self, mu: float = 0.0, sigma: float = 1.0) -> None:
        mu, sigma = checks.number("mu", mu), checks.positive("sigma", sigma)
        super().__init__(_core.log_normal(mu, sigma), {"mu": mu, "sigma": sigma})

    def _mean(self) -> float:
        return math.exp(self.mu + self.sigma**2 / 2)

    def _least(self) -> float:
        return 0.0


@built_in_unless_taken
class Gamma(Law):
    """Of mean shape * scale, with a density proportional to x^(shape - 1) exp(-x / scale).

    It has no highest value.

    >>> print(mg.Gamma(1, scale=2).cdf(2))
    0.632...
    """

    shape: float
    scale: float

    def __init__(self, shape: float, scale: float = 1.0) -> None:
        shape, scale = checks.positive("shape", shape), checks.positive("scale", scale)
        super().__init__(_core.gamma(shape, scale), {"shape": shape, "scale": scale})

    def _mean(self) -> float:
        return self.shape * self.scale

    def _least(self) -> float:
        return 0.0

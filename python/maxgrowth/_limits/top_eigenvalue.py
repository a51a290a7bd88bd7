"""The law of the top eigenvalue of a GUE matrix, in the scale t = m^(1/6) (lambda - 2 sqrt(m)).

Its cdf is the Fredholm determinant of the Hermite kernel above t, which tends to that of the Airy
kernel, Tracy and Widom's law. Gauss's rule turns either into a small determinant (Bornemann,
arXiv:0804.2543).
"""

import functools
import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev, legendre

from maxgrowth._support.checks import Floats

# With more rows, the two laws differ by under a 400th of their spread.
MOST_EXACT_ROWS = 1000

# For every m, less than 1e-16 of the law lies outside.
_LOWEST, _HIGHEST = -11.0, 9.0
_NODES, _DEGREE = 56, 160
# Determinants are no more precise than this.
_RESOLUTION = 1e-12

# f, f' and f'' / f, for the kernel (f(x) f'(y) - f'(x) f(y)) / (x - y) + slope f(x) f(y).
_Wave: TypeAlias = tuple[Floats, Floats, Floats]


class TopEigenvalue:
    """For a matrix of this many rows. Its cdf is interpolated once, to about 1e-12."""

    def __init__(self, rows: int) -> None:
        wave = _airy if rows > MOST_EXACT_ROWS else functools.partial(_hermite, rows)
        slope = 0 if rows > MOST_EXACT_ROWS else -0.5 / rows ** (1 / 3)
        self._cdf = Chebyshev.interpolate(
            lambda t: _determinants(wave, slope, t), _DEGREE, domain=(_LOWEST, _HIGHEST)
        )
        # By parts, from the integrals of the cdf.
        once = self._cdf.integ(lbnd=_LOWEST)
        below = float(once(_HIGHEST))
        self.mean = _HIGHEST - below
        self.variance = 2 * float(once.integ(lbnd=_LOWEST)(_HIGHEST)) - below**2

    def cdf(self, t: Floats) -> Floats:
        values = self._cdf(np.clip(t, _LOWEST, _HIGHEST))
        return np.where(
            np.minimum(values, 1 - values) < _RESOLUTION, np.abs(values.round()), values
        )

    def pdf(self, t: Floats) -> Floats:
        density = self._cdf.deriv()(np.clip(t, _LOWEST, _HIGHEST))
        return np.where(self.cdf(t) % 1 == 0, 0.0, np.maximum(density, 0))

    def ppf(self, q: Floats) -> Floats:
        low, width = np.full(q.shape, _LOWEST), _HIGHEST - _LOWEST
        while (width := width / 2) > math.ulp(_HIGHEST):
            low = np.where(self.cdf(low + width) < q, low + width, low)
        return np.select([q == 0, q == 1, (q > 0) & (q < 1)], [-math.inf, math.inf, low], math.nan)


@functools.lru_cache(maxsize=16)
def top_eigenvalue(rows: int) -> TopEigenvalue:
    return TopEigenvalue(rows)


def _determinants(wave: Callable[[Floats], _Wave], slope: float, starts: Floats) -> Floats:
    nodes, weights = legendre.leggauss(_NODES)
    halves = (_HIGHEST + 1 - starts[:, None]) / 2
    x, roots = starts[:, None] + halves * (nodes + 1), np.sqrt(halves * weights)
    value, derivative, curvature = wave(x)
    f, g = roots * value, roots * derivative
    crossed = f[:, :, None] * g[:, None, :]
    kernel = (crossed - crossed.swapaxes(1, 2)) / (x[:, :, None] - x[:, None, :] + np.eye(_NODES))
    kernel += np.eye(_NODES) * (g * g - curvature * f * f)[:, :, None]
    kernel += slope * f[:, :, None] * f[:, None, :]
    return np.asarray(np.linalg.det(np.eye(_NODES) - kernel))


def _airy(t: Floats) -> _Wave:
    from scipy import special  # slow to import

    value, derivative, _, _ = special.airy(t)
    return value, derivative, t


def _hermite(m: int, t: Floats) -> _Wave:
    """The m-th Hermite function for the weight exp(-x^2 / 2), scaled to tend to Airy's."""
    scale = m ** (1 / 6)
    x = 2 * math.sqrt(m) + t / scale
    earlier, value = np.zeros_like(x), np.ones_like(x)
    logarithm = -x * x / 4 - math.log(2 * math.pi) / 4  # apart, since its exponential underflows
    for k in range(m):
        earlier, value = value, (x * value - math.sqrt(k) * earlier) / math.sqrt(k + 1)
        size = np.hypot(earlier, value)
        earlier, value, logarithm = earlier / size, value / size, logarithm + np.log(size)
    factor = math.sqrt(scale) * np.exp(logarithm)
    derivative = (math.sqrt(m) * earlier - x / 2 * value) / scale
    return factor * value, factor * derivative, (x * x / 4 - m - 0.5) / scale**2

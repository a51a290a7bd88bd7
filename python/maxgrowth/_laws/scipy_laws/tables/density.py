"""Integrates a density once, from both ends, so that both tails are precise and cheap."""

import itertools
from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from maxgrowth._laws.scipy_laws.tables.quantiles import Frame, Tails
from maxgrowth._laws.scipy_laws.tables.table import LEAST_ABOVE, LEAST_BELOW, Unresolved
from maxgrowth._support.checks import Floats

_ORDER = 20
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_SERIES = legendre.legvander(_NODES, _ORDER - 1) * np.outer(_WEIGHTS, np.arange(_ORDER) + 0.5)

# A panel's last two terms may be this much of the root of its mass.
_TOLERANCE = 1e-12
_MOST_PANELS = 20_000
# Beyond what looks like the end, a lump of mass may still come.
_EMPTY_PANELS = 6


def integrate(density: Callable[[Floats], Floats], frame: Frame) -> tuple[Tails, float]:
    """The tails of the normalised law, and the total mass."""

    def expand(panels: Floats) -> Floats:
        middles, halves = panels.mean(axis=1)[:, None], np.diff(panels) / 2
        values = density((middles + halves * _NODES).ravel()).reshape(-1, _ORDER)
        values = np.where(np.isfinite(values), values, 0)  # the total shows what this loses
        return np.asarray(np.einsum("pn,nk->pk", values * halves, _TO_SERIES))

    pending = np.array([*_first_panels(expand, frame, -1), *_first_panels(expand, frame, 1)])
    kept, count = [], 0
    while pending.size:
        if (count := count + len(pending)) > _MOST_PANELS:
            raise Unresolved
        series = expand(pending)
        error = np.abs(series[:, -2:]).sum(axis=1)
        good = (error <= _TOLERANCE * np.sqrt(np.abs(series[:, 0]))) | (
            np.diff(pending)[:, 0] <= frame.resolution(np.abs(pending).max(axis=1))
        )
        kept.append(np.hstack([pending, series])[good])
        pending = np.repeat(pending[~good], 2, axis=0)
        pending[0::2, 1] = pending[1::2, 0] = pending[::2].mean(axis=1)
    panels = np.concatenate(kept)
    panels = panels[np.argsort(panels[:, 0])]
    total = 2 * float(panels[:, 2].sum())
    if not 0 < total < np.inf:
        raise Unresolved
    lows, highs, series = panels[:, 0], panels[:, 1], panels[:, 2:] / total
    below = _accumulated(lows, highs, series)
    mirrored = _accumulated(-highs[::-1], -lows[::-1], series[::-1] * (-1.0) ** np.arange(_ORDER))
    return Tails(below, lambda x: mirrored(-x), noise=10 * _TOLERANCE), total


def _first_panels(expand: Callable[[Floats], Floats], frame: Frame, sign: int) -> list[list[float]]:
    panels, empty = [], 0
    for ends in itertools.pairwise([frame.centre, *frame.outwards(sign)]):
        panels.append(sorted(ends))
        mass = expand(np.array(panels[-1:]))[0, 0]
        empty = 0 if mass > (LEAST_ABOVE if sign > 0 else LEAST_BELOW) else empty + 1
        if empty == _EMPTY_PANELS:
            break
    return panels


def _accumulated(lows: Floats, highs: Floats, series: Floats) -> Callable[[Floats], Floats]:
    before = np.append(0, np.cumsum(2 * series[:, 0]))
    integrals = legendre.legint(series.T, lbnd=-1)

    def below(x: Floats) -> Floats:
        i = np.minimum(np.searchsorted(highs, x), lows.size - 1)
        t = np.clip(2 * (x - lows[i]) / (highs[i] - lows[i]) - 1, -1, 1)
        inside = before[i] + legendre.legval(t, integrals[:, i], tensor=False)
        return np.where(t > -1, np.clip(inside, before[i], before[i + 1]), before[i])

    return below

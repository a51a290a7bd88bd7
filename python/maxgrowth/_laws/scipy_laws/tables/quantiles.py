"""Fits a continuous law's quantile function in polynomial pieces, from its cdf alone.

A piece takes the log-odds at Chebyshev points of its range of charges, passes a polynomial back
through every other one, and is tested on the rest. So no root is ever sought. The tables of
`scipy.stats.sampling` would not do: they bound the absolute error of a probability, and the
constant of a heavy tail comes from probabilities far below any such bound.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from maxgrowth._laws.scipy_laws.tables.table import (
    LEAST_ABOVE,
    LEAST_BELOW,
    Table,
    Unresolved,
    chance_of_use,
)
from maxgrowth._support.checks import Floats

_DEGREE = 8
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 2 * _DEGREE + 1))) / 2
_LOWEST, _HIGHEST = math.log(LEAST_BELOW), -math.log(LEAST_ABOVE)

# A charge may be out by this share of the law's scale, over the root of its tail probability.
_TOLERANCE = 1e-11
# What a probability loses when it is computed as 1 minus another.
_ROUNDING = 1e-15
# Points that bunch up in log-odds, as round a gap, leave the polynomial untested in between.
_WIDEST_GAP = 0.3
# Beyond these log-odds a tail is not 1 minus a cdf. It is then followed to this share of the scale,
# or in pieces this short, since the constant of a sparse law can come from there.
_PRECISE_FROM, _FAR_TOLERANCE, _SHORTEST_FAR_PIECE = 38, 1e-7, 0.5
_MOST_PIECES = 100_000
_KNOTS_PER_CALL = 4


@dataclass(frozen=True)
class Frame:
    """Where a law lives. The centre and the scale only steer the search."""

    low: float
    high: float
    centre: float
    scale: float

    def outwards(self, sign: int) -> Iterator[float]:
        """Points at doubling distances from the centre, and then ever closer to a finite end."""
        end = self.high if sign > 0 else self.low
        extent, distance = abs(end - self.centre), self.scale / 2
        while distance < min(extent / 2, 1e300):
            yield self.centre + sign * distance
            distance *= 2
        if extent < math.inf:
            while (extent := extent / 2) > self.resolution(end):
                yield end - sign * extent
            yield end

    def resolution(self, x: Floats | float) -> Floats:
        return np.asarray(4 * np.spacing(np.abs(x)) + 1e-14 * self.scale)


@dataclass(frozen=True)
class Tails:
    """P(w <= x) and P(w > x). Each is used on its own side of the centre."""

    below: Callable[[Floats], Floats]
    above: Callable[[Floats], Floats]
    noise: float = 10 * _ROUNDING
    """The most by which they may move the wrong way."""


def fit(tails: Tails, frame: Frame) -> Table:
    def log_odds(x: Floats) -> Floats:
        y = np.empty_like(x)
        for sign, tail in ((1, tails.below), (-1, tails.above)):
            if (side := (x <= frame.centre) == (sign > 0)).any():
                share = np.clip(tail(x[side]), 0, 1)
                y[side] = sign * (np.log(share) - np.log1p(-share))
        return np.clip(y, _LOWEST, _HIGHEST)

    sides = [_knots(log_odds, frame, sign, tails.noise) for sign in (-1, 1)]
    knots = np.concatenate([sides[0][:0:-1], sides[1]])
    pending = np.stack([knots[:-1], knots[1:]], axis=1)  # piece, end, (charge, log-odds)
    kept, count = [], 0
    while (pending := pending[pending[:, 1, 1] > pending[:, 0, 1]]).size:
        if (count := count + len(pending)) > _MOST_PIECES:
            raise Unresolved
        x, y = _sampled(log_odds, pending, tails.noise)
        coefficients, error = _interpolated(x, y)
        good = _is_close(x, y, error, frame)
        kept.append(
            np.column_stack([y[:, 0], y[:, -1], x[:, 0], x[:, -1], error, coefficients])[good]
        )
        middles = np.stack([x[~good, _DEGREE], y[~good, _DEGREE]], axis=1)
        pending = np.repeat(pending[~good], 2, axis=0)
        pending[0::2, 1] = pending[1::2, 0] = middles
    if not kept:
        raise Unresolved
    pieces = np.concatenate(kept)
    pieces = pieces[np.argsort(pieces[:, 0])]
    starts, ends, lows, highs, errors = pieces[:, :5].T
    masses = np.minimum(ends - starts, 1) * _largest_tail(starts, ends)
    masses *= chance_of_use(highs, frame.centre, frame.scale)
    return Table(np.append(starts, ends[-1]), lows, highs, pieces[:, 5:], float(masses @ errors))


def _largest_tail(start: Floats, end: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(np.abs(np.clip(0, start, end)))))


def _knots(log_odds: Callable[[Floats], Floats], frame: Frame, sign: int, noise: float) -> Floats:
    """Rows of (charge, log-odds), from the centre to where the tail ends or is lost in rounding."""
    points = [frame.centre, *frame.outwards(sign)]
    knots: list[tuple[float, float]] = []
    left = 1.0
    for first in range(0, len(points), _KNOTS_PER_CALL):
        batch = points[first : first + _KNOTS_PER_CALL]
        for x, y in zip(batch, log_odds(np.array(batch)), strict=True):
            tail = 1 / (1 + math.exp(sign * y))
            if not tail < left and left <= noise:
                return np.array(knots)
            if not tail <= left + noise:
                raise Unresolved
            knots.append((x, y if tail < left or not knots else knots[-1][1]))
            left = min(left, tail)
            if y == (_HIGHEST if sign > 0 else _LOWEST):
                return np.array(knots)
    if left > noise:
        if not math.isfinite(frame.high if sign > 0 else frame.low):
            raise Unresolved
        knots.append((knots[-1][0], _HIGHEST if sign > 0 else _LOWEST))  # an atom at the end
    return np.array(knots)


def _sampled(
    log_odds: Callable[[Floats], Floats], pieces: Floats, noise: float
) -> tuple[Floats, Floats]:
    (low, start), (high, end) = np.moveaxis(pieces, 0, -1)[..., None]
    inner = low + (high - low) * _SHARES[1:-1]
    raw = np.hstack([start, log_odds(inner.ravel()).reshape(inner.shape), end])
    y = np.minimum(np.fmax.accumulate(raw, axis=1), end)
    moved = np.where(np.isnan(raw), 1, np.minimum(np.abs(y - raw), 1))
    if (moved * _largest_tail(y, y) > noise).any():
        raise Unresolved
    return np.hstack([low, inner, high]), y


def _interpolated(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each piece's coefficients and its error. Where a polynomial fails, they are a line's."""
    width = x[:, -1] - x[:, 0]
    t, rise = (y - y[:, :1]) / (y[:, -1:] - y[:, :1]), x - x[:, :1]
    nodes, differences = t[:, ::2], rise[:, ::2].copy()
    for k in range(1, _DEGREE + 1):
        differences[:, k:] = np.diff(differences[:, k - 1 :]) / (nodes[:, k:] - nodes[:, :-k])
    powers = np.zeros_like(differences)
    for k in range(_DEGREE, -1, -1):  # from Newton's form to powers of t
        shifted = np.hstack([differences[:, k : k + 1], powers[:, :-1]])
        powers = shifted - nodes[:, k : k + 1] * powers
    fitted = np.zeros_like(t)
    for k in range(_DEGREE, 0, -1):
        fitted = (fitted + powers[:, k : k + 1]) * t
    error = np.abs(fitted - rise).max(axis=1)
    usable = (error < width) & (np.diff(t).max(axis=1) <= _WIDEST_GAP)
    line = np.outer(width, np.arange(_DEGREE) == 0)
    return np.where(usable[:, None], powers[:, 1:], line), np.where(usable, error, width)


def _is_close(x: Floats, y: Floats, error: Floats, frame: Frame) -> NDArray[np.bool_]:
    tail = _largest_tail(y[:, 0], y[:, -1])
    scale = frame.scale + np.abs(np.clip(frame.centre, x[:, 0], x[:, -1]) - frame.centre)
    allowed = scale * (_TOLERANCE / np.sqrt(tail) + _ROUNDING / tail)
    is_far = ((y > _PRECISE_FROM) & (y < _HIGHEST)).any(axis=1)
    is_far &= y[:, -1] - y[:, 0] > _SHORTEST_FAR_PIECE
    allowed = np.where(is_far, np.minimum(allowed, _FAR_TOLERANCE * scale), allowed)
    # A narrow piece holds little of the mass, so a kink need not be chased far.
    weighted = error * np.minimum(y[:, -1] - y[:, 0], 1)
    return np.asarray((weighted <= allowed) | (error <= frame.resolution(np.abs(x).max(axis=1))))

"""The caps of a graph's heavy tails, and what the charges above them add to the constant.

"The capped method" in docs/methods.md has the formulas. Nothing here is random.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from maxgrowth._errors import WorkLimitError
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._support.checks import Floats

_RATIO = 4  # of two successive caps, measured from the middle of the gains
_SHARE_ABOVE_THE_FIRST = 0.03  # of the gains
# The tails that are read are exact multiples of 2^-53, so a quantile function that takes 1 less
# the tail loses nothing.
_HALVINGS, _POINTS_IN_A_HALVING = 45, 256
_FEWER_POINTS, _SLOW_QUANTILE = 8, 1e4  # nominal nanoseconds
# Halvings: over which the index is read, and by which a second reading lies nearer.
_SPAN, _NEARER = 4, 10


class Tail:
    """One law's upper tail, as weighted points and a power law beyond them. `order` is that of the
    moment that moves the constant. A charge gains if it is above `least_gain`."""

    def __init__(self, law: Law, order: int, least_gain: float) -> None:
        is_slow = view.quantile_cost(law) > _SLOW_QUANTILE
        self._each, self._order = _FEWER_POINTS if is_slow else _POINTS_IN_A_HALVING, order
        steps = 1 - np.arange(self._each) / (2 * self._each)
        shares = np.append(np.outer(0.5 ** np.arange(_HALVINGS), steps), 0.5**_HALVINGS)[1:]
        self._tails = view.edge_probability(law) * shares
        self._charges = np.maximum.accumulate(view.upper_quantiles(law, self._tails))
        cells = -np.diff(self._tails)
        self._masses = np.append(cells, 2 * self._tails[-1]) / 2 + np.append(0, cells) / 2
        self._above = np.append(np.cumsum(self._masses[::-1])[::-1], 0)
        gains = self._tails[self._charges > least_gain]
        if not gains.size or _SHARE_ABOVE_THE_FIRST * gains[0] < self._tails[-1]:
            raise WorkLimitError("the charges that gain are too rare for the capped method")
        self._middle, first = (
            self._at(gains[0] * share) for share in (0.5, _SHARE_ABOVE_THE_FIRST)
        )
        self._distance = first - self._middle or self._middle - least_gain
        self.levels = next(k for k in itertools.count(1) if not self.cap(k) < self._charges[-1])
        """The cap of this level is above all the points."""
        self.beyond = self._moment_beyond(self._charges.size - 1)
        """What the power law adds to the moment."""
        self.doubt = self._doubt_of_the_moment()

    def cap(self, level: int) -> float:
        return self._middle + self._distance * float(_RATIO) ** level

    def band(self, level: int) -> tuple[Floats, Floats]:
        """The charges between this cap and the next, and their masses. The last is the next cap."""
        first, end = np.searchsorted(self._charges, [self.cap(level), self.cap(level + 1)])
        charges = np.append(self._charges[first:end], self.cap(level + 1))
        return charges, np.append(self._masses[first:end], self._above[end])

    def _at(self, tail: float) -> float:
        return float(self._charges[np.searchsorted(-self._tails, -tail)])

    def _moment_beyond(self, place: int) -> float:
        """Of the excess over one point. Differences give the index, whatever the law's location."""
        near, middle, far = self._charges[place - _SPAN * self._each * np.array([2, 1, 0])].tolist()
        if not 0 < middle - near < far - middle or not math.isfinite(near):
            return 0.0
        growth: float = (far - middle) / (middle - near)
        index = _SPAN * math.log(2) / math.log(growth)
        if index <= self._order:  # a rare atom, since the engine refuses such a tail
            return 0.0
        radius, tail = float(far - middle) / (1 - 1 / growth), float(self._tails[place])
        if self._order == 1:
            return tail * radius / (index - 1)
        return 2 * tail * radius * (radius / (index - 2) + float(far - radius) / (index - 1))

    def _doubt_of_the_moment(self) -> float:
        """From a second reading of the power law, and from jumps between the points."""
        powers = np.maximum(self._charges, max(self.cap(0), 0)) ** self._order
        nearer = self._charges.size - 1 - _NEARER * self._each
        known = float((powers[nearer:] - powers[nearer]) @ self._masses[nearer:]) + self.beyond
        slopes = np.diff(powers) / np.diff(self._tails)
        bends = float(np.abs(np.diff(slopes)) @ self._masses[1:-1] ** 2) / 4
        return abs(known - self._moment_beyond(nearer)) + bends


class Lift(NamedTuple):
    """What the constant of a capped graph gives for the whole one."""

    value: float
    slope: float
    """Of the value, in the capped constant."""
    speeds: Floats
    """The capped constant, and what each further band raises it to."""


class Caps:
    """A rising series of capped graphs. A law that is not heavy stays as it is."""

    def __init__(self, law: Law, vertex_law: Law | None, are_heavy: tuple[bool, bool]) -> None:
        self._laws = law, vertex_law
        self._usual_vertex = _median(vertex_law) if vertex_law else 0.0
        self._edges = Tail(law, 2, max(-self._usual_vertex, 0)) if are_heavy[0] else None
        self.has_edges = are_heavy[0]
        self._vertices = None
        if vertex_law is not None and are_heavy[1]:
            self._vertices = Tail(vertex_law, 1, max(-_median(law), 0))
        self.levels = max(tail.levels for tail in (self._edges, self._vertices) if tail)

    def laws_at(self, level: int) -> tuple[Law, Law | None]:
        law, vertex_law = self._laws
        if self._edges:
            law = view.capped(law, self._edges.cap(level))
        if self._vertices and vertex_law:
            vertex_law = view.capped(vertex_law, self._vertices.cap(level))
        return law, vertex_law

    def lift(self, speed: float, level: int) -> Lift:
        """From the constant of the graph with the caps of this level."""
        value, speeds = self._lifted(speed, level)
        step = value / 1000
        slope = (self._lifted(speed + step, level)[0] - value) / step if step else 1
        return Lift(value, slope, np.array(speeds))

    def doubt(self, value: float) -> float:
        """What the reading of the tails may be out by, in a constant of this size."""
        of_edges = math.hypot(value, math.sqrt(self._edges.doubt)) - value if self._edges else 0
        return of_edges + (self._vertices.doubt if self._vertices else 0)

    def _lifted(self, speed: float, first: int) -> tuple[float, list[float]]:
        speeds = [speed]
        for level in range(first, self.levels):
            if self._vertices:
                charges, masses = self._vertices.band(level)
                speed += float((charges - self._vertices.cap(level)) @ masses)
            if self._edges:
                speed = self._with_a_band_of_edges(self._edges, speed, level)
            speeds.append(speed)
        speed += self._vertices.beyond if self._vertices else 0
        beyond = max(self._edges.beyond, 0) if self._edges else 0
        return math.hypot(speed, math.sqrt(beyond)) if beyond else speed, speeds

    def _with_a_band_of_edges(self, edges: Tail, speed: float, level: int) -> float:
        """An edge is worth taking over as many vertices as its charge outweighs, and at least one.
        That count is found at the mean of the speeds with and without the band."""
        charges, masses = edges.band(level)
        offers = np.append(edges.cap(level), charges) + self._usual_vertex
        raised = math.hypot(speed, math.sqrt(max((offers[1:] ** 2 - offers[0] ** 2) @ masses, 0)))
        for _ in range(3 * (raised > 0)):
            middle = (speed + raised) / 2
            spans = np.maximum(np.floor(offers / middle), 1)
            gains = spans * (offers - middle * (spans + 1) / 2)
            raised = math.hypot(
                speed, math.sqrt(max(2 * middle * (gains[1:] - gains[0]) @ masses, 0))
            )
        return raised


def _median(law: Law) -> float:
    """Given an edge. It is 0 if the law cannot say."""
    if not view.has_quantile(law):
        return 0.0
    median = float(view.upper_quantiles(law, np.array([view.edge_probability(law) / 2]))[0])
    return median if math.isfinite(median) else 0.0

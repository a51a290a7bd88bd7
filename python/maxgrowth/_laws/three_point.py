"""The laws of a three-point estimate."""

import math
from collections.abc import Callable

from maxgrowth import _core
from maxgrowth._laws.base import Law, atomic
from maxgrowth._laws.law_text.names import built_in_unless_taken
from maxgrowth._support import checks


class _ThreePoint(Law):
    """A law from `low` to `high` whose density is greatest at `mode`, or else a constant."""

    low: float
    mode: float
    high: float

    def _set_up(
        self, make: Callable[[float, float, float], _core.Law], low: float, mode: float, high: float
    ) -> None:
        low, mode = checks.number("low", low), checks.number("mode", mode)
        high = checks.number("high", high)
        if not -math.inf < low <= mode <= high < math.inf:
            raise ValueError(
                f"low, mode and high must be finite and in that order, "
                f"not {low:g}, {mode:g}, {high:g}"
            )
        native, atoms = atomic([low], [1]) if low == high else (make(low, mode, high), None)
        Law.__init__(self, native, {"low": low, "mode": mode, "high": high}, atoms)

    def _common_range(self) -> tuple[float, float]:
        return self.low, self.high


@built_in_unless_taken
class Triangular(_ThreePoint):
    """From low to high, with a density that rises straight to the mode and falls straight again.

    >>> print(mg.Triangular(0, 1, 4).cdf(1))
    0.25
    """

    def __init__(self, low: float, mode: float, high: float) -> None:
        self._set_up(_core.triangular, low, mode, high)

    def _mean(self) -> float:
        return (self.low + self.mode + self.high) / 3


@built_in_unless_taken
class Pert(_ThreePoint):
    """From low to high and likeliest at the mode: a beta law of mean (low + 4 mode + high) / 6.

    Planners use it for an optimistic, a most likely and a pessimistic duration.

    >>> print(mg.Pert(2, 5, 8).cdf(5).round(6))
    0.5
    """

    def __init__(self, low: float, mode: float, high: float) -> None:
        self._set_up(_core.pert, low, mode, high)

    def _mean(self) -> float:
        return (self.low + 4 * self.mode + self.high) / 6

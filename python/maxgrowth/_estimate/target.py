"""What the user asked for: a length, a precision, a time, or none of them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from maxgrowth._support import checks
from maxgrowth._support.intervals import normal_quantile

DEFAULT_COST = 1e9
"""Nominal nanoseconds of work when there is no target."""

# What a method may count on for each second of a time limit. It is low, so that on a slow machine
# too its own pilot leaves most of the time.
_COST_PER_SECOND = 2.5e8


class Goal(NamedTuple):
    """What a method's own pilot may know of the run, to spend no more than that is worth."""

    steps: float = math.inf
    cost: float = math.inf
    absolute_error: float = 0
    relative_error: float = 0


ROUGH = Goal(cost=0)


@dataclass(frozen=True)
class Target:
    """When a run ends. With a tolerance, `n` is only a limit."""

    n: int | None
    atol: float | None
    rtol: float | None
    time_limit: float | None
    confidence: float

    @classmethod
    def checked(
        cls, n: object, atol: object, rtol: object, time_limit: object, confidence: object
    ) -> "Target":
        level = checks.number("confidence", confidence)
        if not 0 < level < 1:
            raise ValueError(f"confidence must be between 0 and 1, such as 0.95; not {level}")
        return cls(
            None if n is None else checks.count("n", n, least=1),
            None if atol is None else checks.positive("atol", atol),
            None if rtol is None else checks.positive("rtol", rtol),
            None if time_limit is None else checks.positive("time_limit", time_limit),
            level,
        )

    @property
    def has_tolerance(self) -> bool:
        return self.atol is not None or self.rtol is not None

    @property
    def is_absent(self) -> bool:
        return not self.has_an_end and self.time_limit is None

    @property
    def has_an_end(self) -> bool:
        """Whether several sittings could work towards it."""
        return self.has_tolerance or self.n is not None

    def half_width(self, value: float) -> float:
        """The widest half-width that meets both tolerances."""
        relative = math.inf if self.rtol is None else self.rtol * abs(value)
        return min(self.atol or math.inf, relative)

    def goal(self, *, resumable: bool) -> Goal:
        """A later sitting may have another time limit, and must still make the same plan."""
        cost = math.inf if self.has_an_end else DEFAULT_COST
        if self.time_limit is not None and not (resumable and self.has_an_end):
            # With a tolerance, a pilot that is too sparing would make the run miss it.
            cost = (DEFAULT_COST if self.has_tolerance else _COST_PER_SECOND) * self.time_limit
        z = normal_quantile(self.confidence)
        return Goal(self.n or math.inf, cost, (self.atol or 0) / z, (self.rtol or 0) / z)

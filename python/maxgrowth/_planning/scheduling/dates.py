"""The days on which a schedule's times fall."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from maxgrowth._planning.calendar import Calendar
from maxgrowth._support.checks import Floats

Day: TypeAlias = datetime.date | None
"""None is after the year 9999."""


class Instants(NamedTuple):
    """Times on the clock. Friday evening and Monday morning are one working time, and a task may
    work when the main calendar does not, so only these give exact days."""

    planned: float
    scenarios: Floats
    starts: Sequence[float] = ()
    ends: Sequence[float] = ()
    """Of the tasks. A milestone has neither."""


class Dates(NamedTuple):
    """Of one schedule. A table's has no instants, and its days follow from its times."""

    calendar: Calendar
    instants: Instants | None
    planned: float
    times: Floats

    def of_time(self, time: float) -> Day:
        """If the plan ends at that time, it is the plan's day; or else that of a scenario."""
        if self.instants is not None:
            rounding = self.calendar.working_time.rounding
            if abs(time - self.planned) <= rounding:
                return self.calendar.day_of(self.instants.planned)
            if (ends := self.instants.scenarios[np.abs(self.times - time) <= rounding]).size:
                return self.calendar.day_of(float(ends.max()))
        return self.calendar.dates([time])[0]

    def of_quantile(self, q: float) -> Day:
        ends = self.times if self.instants is None else self.instants.scenarios
        end = float(np.quantile(ends, q, method="inverted_cdf"))
        return self.of_time(end) if self.instants is None else self.calendar.day_of(end)

    def of_tasks(self, starts: list[float], ends: list[float]) -> tuple[list[Day], list[Day]]:
        if self.instants is not None:
            day_of = self.calendar.day_of
            return list(map(day_of, self.instants.starts)), list(map(day_of, self.instants.ends))
        firsts, lasts = self.calendar.dates(starts, of_starts=True), self.calendar.dates(ends)
        # A milestone at the end of a day stays on that day.
        return [a and b and min(a, b) for a, b in zip(firsts, lasts, strict=True)], lasts

    def shares_by(self, days: list[datetime.date]) -> Floats:
        """Of the scenarios that have ended by the end of each day."""
        if self.instants is None:
            ends, limits = self.times, map(self.calendar.last_time_of, days)
        else:
            ends, limits = self.instants.scenarios, map(self.calendar.last_instant_of, days)
        return np.searchsorted(np.sort(ends), list(limits), side="right") / ends.size

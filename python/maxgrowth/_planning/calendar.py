"""Between dates and working time. An instant is a time on the clock, in days from the origin."""

import datetime
import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core

Hours: TypeAlias = Sequence[Sequence[float]]
"""The working periods of a day, each from one minute after midnight to another."""

MINUTES_A_DAY = 24 * 60

_A_DAY = datetime.timedelta(days=1)
# An instant this near to midnight, in days, differs from it only by rounding.
_ROUNDING = 1e-8


@dataclass(frozen=True)
class Calendar:
    """Counts working time from `origin`, in units of `unit_minutes`. It raises ValueError, when it
    is first used, if no day of its week has working hours. The bindings read it by name."""

    origin: datetime.datetime
    week: Sequence[Hours]
    """From Monday."""
    unit_minutes: float
    description: str
    exceptions: Mapping[datetime.date, Hours] = field(default_factory=dict)
    known_end: datetime.datetime | None = None
    """Only in pickles of release 0.4.0, which kept no instants: the day of this moment's time."""
    name: str = ""
    days_per_week: float | None = None
    """In a duration of one week."""

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def start_hour(self) -> float:
        return -24 * self.instant_of(_midnight(self.origin.date()))

    @property
    def week_from_origin(self) -> list[Hours]:
        return [self.week[(self.origin.weekday() + day) % 7] for day in range(7)]

    @property
    def exceptions_by_day(self) -> dict[int, Hours]:
        first = self.origin.date()
        return {(day - first).days: hours for day, hours in self.exceptions.items() if day >= first}

    @functools.cached_property
    def working_time(self) -> _core.WorkingTime:
        return _core.WorkingTime(self)

    def instant_of(self, moment: datetime.datetime) -> float:
        return (moment - self.origin) / _A_DAY

    def midnight_before(self, day: datetime.date) -> float:
        return self.instant_of(_midnight(day))

    def day_of(self, instant: float) -> datetime.date | None:
        """Midnight starts a day. A day outside the years 1 to 9999 is None."""
        try:
            days = math.floor(instant + self.start_hour / 24 + _ROUNDING)
            return self.origin.date() + datetime.timedelta(days)
        except OverflowError:
            return None

    def last_instant_of(self, day: datetime.date) -> float:
        return self.midnight_before(day) + 1 - _ROUNDING

    def time_at(self, moment: datetime.datetime) -> float:
        return self.working_time.work_at(self.instant_of(moment))

    def start_of(self, day: datetime.date) -> float:
        return self.working_time.work_at(self.midnight_before(day))

    def end_of(self, day: datetime.date) -> float:
        return self.working_time.work_at(self.midnight_before(day) + 1)

    def last_time_of(self, day: datetime.date) -> float:
        """The last time whose date is not after this day. It is its end, but for rounding."""
        time, margin = self.end_of(day), self.working_time.rounding
        (found,) = self.dates([time])
        return time + margin if found is None or found <= day else time - margin

    def dates(self, times: ArrayLike, *, of_starts: bool = False) -> list[datetime.date | None]:
        """The days on which work up to these times ends, or on which work from them starts."""
        rounding = self.working_time.rounding
        known = math.nan if self.known_end is None or of_starts else self.time_at(self.known_end)

        def day_of(time: float) -> datetime.date | None:
            if self.known_end is not None and abs(time - known) < rounding / 2:
                return self.known_end.date()
            if of_starts or time <= rounding:
                return self.day_of(self.working_time.instant_at(max(time, 0), True))
            # Work that ends at midnight belongs to the day before.
            return self.day_of(self.working_time.instant_at(time, False) - 2 * _ROUNDING)

        return list(map(day_of, np.asarray(times, np.float64).tolist()))


def _midnight(day: datetime.date) -> datetime.datetime:
    return datetime.datetime.combine(day, datetime.time.min)


def as_date(value: object) -> datetime.date | None:
    """The day of a date, a moment or ISO text such as 2027-03-01; and None for anything else."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]").item()
    if isinstance(value, str) and "-" in value:
        try:
            value = datetime.datetime.fromisoformat(value.strip())
        except ValueError:
            return None
    if isinstance(value, datetime.datetime):
        return value.date()
    return value if isinstance(value, datetime.date) else None

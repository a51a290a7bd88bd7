"""Between dates and working time."""

import datetime
import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maxgrowth._support.checks import Floats

Hours: TypeAlias = Sequence[Sequence[float]]
"""The working periods of a day, each from one minute after midnight to another."""

# A time this many minutes from the end of a day differs from it only by rounding.
_ROUNDING = 1e-4
_LAST_DAY = datetime.date.max.toordinal()


@dataclass(frozen=True)
class Calendar:
    """Counts working time from `origin`, in units of `unit_minutes`. Some day of the week must have
    working hours."""

    origin: datetime.datetime
    week: Sequence[Hours]
    """From Monday."""
    unit_minutes: float
    description: str
    exceptions: Mapping[datetime.date, Hours] = field(default_factory=dict)
    known_end: datetime.datetime | None = None
    """Friday evening and Monday morning are one working time. A tool puts a final milestone on
    either, so the time of this moment keeps its day."""

    def time_at(self, moment: datetime.datetime) -> float:
        return (self._minutes_at(moment) - self._minutes_at_origin) / self.unit_minutes

    def start_of(self, day: datetime.date) -> float:
        return self.time_at(datetime.datetime.combine(day, datetime.time.min))

    def end_of(self, day: datetime.date) -> float:
        return self.time_at(datetime.datetime.combine(day, datetime.time.max))

    def last_time_of(self, day: datetime.date) -> float:
        """The last time whose date is not after this day. It is its end, but for rounding."""
        time = self.end_of(day)
        (found,) = self.dates([time])
        margin = _ROUNDING / self.unit_minutes
        return time + margin if found is None or found <= day else time - margin

    def dates(self, times: ArrayLike, *, of_starts: bool = False) -> list[datetime.date | None]:
        """The days on which work up to these times ends, or on which work from them starts. A day
        after the year 9999 is None."""
        minutes = np.asarray(times, np.float64) * self.unit_minutes
        reached = np.maximum(minutes + (_ROUNDING if of_starts else -_ROUNDING), _ROUNDING)
        first = self.origin.toordinal()
        weeks = float(reached.max(initial=0)) / sum(map(_length, self.week))
        last = math.ceil(min(first + 7 * (weeks + len(self.exceptions) + 2), _LAST_DAY))
        ends = self._minutes_before(np.arange(first, last + 1) + 1) - self._minutes_at_origin
        days = first + np.searchsorted(ends, reached)
        if self.known_end is not None and not of_starts:
            known = self.time_at(self.known_end) * self.unit_minutes
            days[np.abs(minutes - known) < _ROUNDING / 2] = self.known_end.toordinal()
        return [datetime.date.fromordinal(day) if day <= last else None for day in days.tolist()]

    def _minutes_at(self, moment: datetime.datetime) -> float:
        hours = self.exceptions.get(moment.date(), self.week[moment.weekday()])
        minute = (
            60 * moment.hour + moment.minute + round(moment.second + moment.microsecond / 1e6) / 60
        )
        today = sum(min(max(minute, start), end) - start for start, end in hours)
        return float(self._minutes_before(np.array(moment.toordinal()))) + today

    @functools.cached_property
    def _minutes_at_origin(self) -> float:
        return self._minutes_at(self.origin)

    def _minutes_before(self, days: NDArray[np.int64]) -> Floats:
        """Since the day 1, which was a Monday."""
        in_week, odd_days, gains = self._sums
        weeks, weekday = np.divmod(days - 1, 7)
        found: Floats = (
            weeks * in_week[7] + in_week[weekday] + gains[np.searchsorted(odd_days, days)]
        )
        return found

    @functools.cached_property
    def _sums(self) -> tuple[Floats, NDArray[np.int64], Floats]:
        """Of the minutes through the week; the exceptions' days; and of what those add."""
        usual, days = list(map(_length, self.week)), sorted(self.exceptions)
        gains = [_length(self.exceptions[day]) - usual[day.weekday()] for day in days]
        ordinals = np.array([day.toordinal() for day in days], np.int64)
        return np.cumsum([0.0, *usual]), ordinals, np.cumsum([0.0, *gains])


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


def _length(hours: Hours) -> float:
    return sum(end - start for start, end in hours)

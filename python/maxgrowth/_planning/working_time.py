"""The working week, which turns one unit of time into another."""

import datetime
import math
from typing import NamedTuple

from maxgrowth._planning.calendar import Calendar, as_date
from maxgrowth._planning.units import UNITS
from maxgrowth._support import checks
from maxgrowth._wording import sentence, setting, together

_USUAL_HOURS, _USUAL_DAYS = 8, 5
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class WorkingTime(NamedTuple):
    """What is known of it."""

    start: datetime.date | None
    hours_per_day: float | None
    days_per_week: float | None

    @classmethod
    def of(cls, start: object, hours: float | None, days: float | None) -> "WorkingTime":
        hours, days = _up_to("hours_per_day", hours, 24), _up_to("days_per_week", days, 7)
        if start is None:
            return cls(None, hours, days)
        if (day := as_date(start)) is None:
            raise ValueError(
                sentence(setting("start"), f" must be a date such as 2027-03-01, not {start!r}")
            )
        if days is not None and not days.is_integer():
            raise ValueError(sentence("with dates, ", setting("days_per_week"), " must be whole"))
        return cls(day, hours, days)

    def completed(self, *, is_elapsed: bool) -> "WorkingTime":
        """With what the user has left out, for a table whose durations are elapsed time or not."""
        start, hours, days = self
        days = days or (7 if is_elapsed else _USUAL_DAYS if start else None)
        return WorkingTime(start, hours or (_USUAL_HOURS if start else None), days)

    def has_no_time_off(self, unit: str) -> bool:
        """Whether elapsed time in one of UNITS is working time too."""
        counts_hours = UNITS.index(unit) < UNITS.index("days")
        return self.days_per_week == 7 and not (counts_hours and (self.hours_per_day or 24) < 24)

    def ratio(self, short: str, long: str) -> float | None:
        """How many of one of UNITS make a longer one, if that is known."""
        steps = self._steps(short, long)
        return None if None in steps else math.prod(filter(None, steps))

    def advice(self, short: str, long: str) -> str:
        """What would make `ratio` known."""
        between = UNITS[UNITS.index(short) : UNITS.index(long)]
        if "weeks" in between:
            return "a month has no fixed working time, so convert them"
        lacking = [setting("hours_per_day", _USUAL_HOURS)] * (
            "hours" in between and self.hours_per_day is None
        ) + [setting("days_per_week", _USUAL_DAYS)] * ("days" in between and not self.days_per_week)
        return sentence("say how they compare, as with ", together(lacking))

    def calendar(self, unit: str) -> Calendar | None:
        if self.start is None or self.hours_per_day is None or self.days_per_week is None:
            return None
        minutes = 1 / 60 if unit == "seconds" else unit in UNITS and self.ratio("minutes", unit)
        if not minutes:
            raise ValueError(
                sentence(
                    f"its times are in {unit!r}; ", setting("start"), " needs hours, days or weeks"
                )
            )
        days = int(self.days_per_week)
        return Calendar(
            origin=datetime.datetime.combine(self.start, datetime.time.min),
            week=[[(0, 60 * self.hours_per_day)] if day < days else [] for day in range(7)],
            unit_minutes=minutes,
            description=f"working {unit}, Monday to {_WEEKDAYS[days - 1]}, "
            f"{self.hours_per_day:g} hours a day, with no holidays",
        )

    def _steps(self, short: str, long: str) -> list[float | None]:
        to_the_next = [60, 60, self.hours_per_day, self.days_per_week, None, 12]
        return to_the_next[UNITS.index(short) : UNITS.index(long)]


def _up_to(name: str, value: float | None, most: int) -> float | None:
    if value is not None and not 0 < (value := checks.number(name, value)) <= most:
        raise ValueError(
            sentence(setting(name), f" must be above 0 and at most {most}, not {value:g}")
        )
    return value

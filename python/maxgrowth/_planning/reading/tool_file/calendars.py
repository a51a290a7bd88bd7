"""The calendar on which each task and each lag counts."""

import datetime
import functools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from maxgrowth._planning.calendar import MINUTES_A_DAY, Calendar, Hours
from maxgrowth._planning.plan import CLOCK, MAIN
from maxgrowth._planning.reading.tool_file.outline import Outline
from maxgrowth._planning.reading.tool_file.records import Length, Record, Span, Task

_Periods: TypeAlias = tuple[tuple[float, float], ...]
_Days: TypeAlias = dict[datetime.date, _Periods]

# A calendar's exceptions are kept for this long after the plan's own dates.
_MARGIN = datetime.timedelta(days=25 * 365)


class _WorkingHours(NamedTuple):
    week: tuple[_Periods, ...]
    work_weeks: _Days
    exceptions: _Days
    """They count before the work weeks do."""

    def on(self, day: datetime.date) -> _Periods:
        return self.exceptions.get(day, self.work_weeks.get(day, self.week[day.weekday()]))

    def odd_days(self) -> _Days:
        days = self.work_weeks | self.exceptions
        return {day: hours for day, hours in days.items() if hours != self.week[day.weekday()]}


class Calendars:
    """Those of one project. `all` has each once, and the methods give places in it.

    Time 0 is the project's start, or that of a task which starts before it. The main calendar is
    the one that most tasks name. It raises ValueError for one that is used and has no working time.
    """

    def __init__(self, record: Record, outline: Outline) -> None:
        self._record, work = record, outline.work.values()
        starts = [record.start, *(task.actual_start or task.start for task in work)]
        self._origin = min(filter(None, starts))
        last = max(filter(None, [record.start, *(task.finish for task in work)])).date()
        self._last_day = min(last, datetime.date.max - _MARGIN) + _MARGIN
        self._hours: dict[str, _WorkingHours] = {}
        self._places: dict[object, int] = {}
        self.all: list[Calendar] = []
        ((main, _),) = Counter(map(self._named_by, work)).most_common(1)
        self._place(main)
        always = [[(0, MINUTES_A_DAY)]] * 7
        self.all.append(Calendar(self._origin, always, MINUTES_A_DAY, "", days_per_week=7))
        self.of_tasks = [
            self._of_open_task(task) if place in outline.open else MAIN
            for place, task in enumerate(outline.tasks)
        ]

    def instant_of(self, moment: datetime.datetime) -> float:
        return self.all[CLOCK].instant_of(moment)

    def work_between(self, first: float, last: float, place: int) -> float:
        """From one instant to another."""
        time = self.all[place].working_time
        return time.work_at(last) - time.work_at(first)

    def moved(self, instant: float, days: float, place: int) -> float:
        """The instant that is so many working days later."""
        time = self.all[place].working_time
        return time.instant_at(time.work_at(instant) + days, days < 0) if days else instant

    def days(self, length: Length, place: int) -> float:
        return length.amount / self.all[place].unit_minutes

    def half_an_hour(self, place: int) -> float:
        """In working days. Tools round their dates, so less is no difference."""
        return self.days(Length(30), place)

    def of_lag(self, lag: Length, predecessor: Task, task: Task) -> int:
        option = self._record.lag_calendar if self._record.is_primavera else "SUCCESSOR"
        if lag.kind == "elapsed" or option == "TWENTY_FOUR_HOUR":
            return CLOCK
        if option == "PROJECT_DEFAULT":
            return self._place(self._record.calendar)
        return self._place(self._named_by(task if option == "SUCCESSOR" else predecessor))

    def _named_by(self, task: Task) -> str:
        return task.calendar or self._record.calendar

    def _of_open_task(self, task: Task) -> int:
        if task.duration is not None and task.duration.kind == "elapsed":
            return CLOCK
        named = self._named_by(task)
        if task.is_manual:
            return self._with_days_worked(named, (task.start, task.finish))
        if not self._record.is_microsoft or (task.calendar and task.ignores_resource_calendars):
            return self._place(named)
        usable = [key for key in task.resource_calendars if any(self._hours_of(key).week)]
        if not usable:
            return self._place(named)
        distinct = {self._place(key): self._hours_of(key) for key in usable}
        if len(distinct) == 1 and task.calendar is None:
            theirs = self._place(usable[0])
        else:
            hours = functools.reduce(functools.partial(_combined, _either), distinct.values())
            hours = _combined(_both, hours, self._hours_of(named)) if task.calendar else hours
            theirs = self._place(named, hours if any(hours.week) else None)
        # Where resources differ, the task goes on while any of them works, but each has a share.
        choices = (theirs, self._place(named))[:: 1 if len(distinct) == 1 else -1]
        return next((place for place in choices if self._fits(task, place)), choices[0])

    def _fits(self, task: Task, place: int) -> bool:
        """Whether its stored finish is its duration after its stored start."""
        if not (task.start and task.finish and task.duration):
            return False
        end = self.moved(self.instant_of(task.start), self.days(task.duration, place), place)
        return abs(end - self.instant_of(task.finish)) < self.half_an_hour(CLOCK)

    def _with_days_worked(self, key: str, moments: Iterable[datetime.datetime | None]) -> int:
        """A manual task works on the days of its start and its finish, even on days off."""
        hours = self._hours_of(key)
        days_off = [each.date() for each in moments if each and not hours.on(each.date())]
        if not days_off:
            return self._place(key)
        worked = dict.fromkeys(days_off, max(hours.week, key=_length))
        return self._place(key, hours._replace(exceptions=hours.exceptions | worked))

    def _place(self, key: str, hours: _WorkingHours | None = None) -> int:
        """Of the file's calendar with this key, or of one like it that has these hours."""
        if hours is None:
            if key not in self._places:
                self._places[key] = self._place(key, self._hours_of(key))
            return self._places[key]
        stored, odd_days = self._record.calendars[key], hours.odd_days()
        if not any(hours.week):
            raise ValueError(f"its calendar {stored.name!r} has no working time in its usual week")
        minutes = stored.minutes_per_day or max(map(_length, hours.week))
        place = self._places.setdefault(
            (hours.week, frozenset(odd_days.items()), minutes), len(self.all)
        )
        if place == len(self.all):
            description = f"working days of {minutes / 60:g} hours on the calendar {stored.name!r}"
            days_per_week = stored.minutes_per_week / minutes or None
            self.all.append(
                Calendar(
                    self._origin,
                    hours.week,
                    minutes,
                    description,
                    odd_days,
                    name=stored.name,
                    days_per_week=days_per_week,
                )
            )
        return place

    def _hours_of(self, key: str) -> _WorkingHours:
        if key not in self._hours:
            stored = self._record.calendars[key]
            self._hours[key] = base = _WorkingHours(
                ((),) * 7, {}, {}
            )  # it ends a circle of parents
            base = base if stored.parent is None else self._hours_of(stored.parent)
            pairs = zip(stored.week, base.week, strict=True)
            inherited = {
                day: hours
                for day, hours in base.work_weeks.items()
                if stored.week[day.weekday()] is None
            }
            self._hours[key] = _WorkingHours(
                tuple(usual if given is None else _periods(given) for given, usual in pairs),
                inherited | dict(self._days_in(stored.work_weeks)),
                base.exceptions | dict(self._days_in(stored.exceptions)),
            )
        return self._hours[key]

    def _days_in(self, spans: Iterable[Span]) -> Iterator[tuple[datetime.date, _Periods]]:
        first_day = self._origin.date()
        for first, last, given in spans:
            week = [None if hours is None else _periods(hours) for hours in given]
            start = max(first or first_day, first_day).toordinal()
            stop = min(last or self._last_day, self._last_day).toordinal() + 1
            for day in map(datetime.date.fromordinal, range(start, stop)):
                if (hours := week[day.weekday()]) is not None:
                    yield day, hours


def _periods(hours: Hours) -> _Periods:
    return tuple(sorted((start, end) for start, end in hours))


def _length(hours: _Periods) -> float:
    return sum(end - start for start, end in hours)


def _both(one: _Periods, other: _Periods) -> _Periods:
    pairs = ((max(a, c), min(b, d)) for a, b in one for c, d in other)
    return tuple((start, end) for start, end in pairs if start < end)


def _either(one: _Periods, other: _Periods) -> _Periods:
    """They may overlap, which the engine allows."""
    return tuple(sorted({*one, *other}))


def _combined(
    combine: Callable[[_Periods, _Periods], _Periods], one: _WorkingHours, other: _WorkingHours
) -> _WorkingHours:
    days = one.odd_days().keys() | other.odd_days().keys()
    week = tuple(map(combine, one.week, other.week))
    return _WorkingHours(week, {}, {day: combine(one.on(day), other.on(day)) for day in days})

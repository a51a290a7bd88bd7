"""What a planning tool's file says, as mpxj_script.py copies it. Texts in capitals are MPXJ's."""

import dataclasses
import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from maxgrowth._planning.calendar import Hours

Moment: TypeAlias = datetime.datetime | None
Week: TypeAlias = Sequence[Hours | None]
"""From Monday. A day that it leaves to another week is None."""

_MOMENTS = (
    "start",
    "finish",
    "actual_start",
    "actual_finish",
    "resume",
    "early_start",
    "remaining_start",
    "external_start",
)


class Length(NamedTuple):
    amount: float
    kind: str = "working"
    """The amount is in minutes that are "working" or "elapsed", or else in "percent"."""


class StoredLink(NamedTuple):
    predecessor: str
    kind: str = "FS"
    lag: Length = Length(0)


@dataclass(frozen=True, kw_only=True)
class Task:
    key: str
    """By which other records name it."""
    id: str | None = None
    name: str | None = None
    parent: str | None = None
    level: str | None = None
    type: str | None = None
    """Only Primavera's activities have one."""
    is_summary: bool = False
    is_active: bool = True
    is_manual: bool = False
    is_external: bool = False
    is_levelled: bool = False
    start: Moment = None
    finish: Moment = None
    actual_start: Moment = None
    actual_finish: Moment = None
    resume: Moment = None
    early_start: Moment = None
    remaining_start: Moment = None
    """Primavera's, after any levelling."""
    external_start: Moment = None
    """The earliest that links from other projects allow."""
    duration: Length | None = None
    remaining: Length | None = None
    percent_done: float = 0
    calendar: str | None = None
    resource_calendars: Sequence[str] = ()
    ignores_resource_calendars: bool = False
    constraints: Sequence[tuple[str, Moment]] = ()
    links: Sequence[StoredLink] = ()


class Span(NamedTuple):
    """Days that differ from a calendar's usual week. Both ends count, and None is no end."""

    first: datetime.date | None
    last: datetime.date | None
    week: Week


@dataclass(frozen=True, kw_only=True)
class StoredCalendar:
    """What it does not say is as in its parent."""

    name: str
    parent: str | None = None
    minutes_per_day: int = 0
    minutes_per_week: int = 0
    week: Week = (None,) * 7
    work_weeks: Sequence[Span] = ()
    exceptions: Sequence[Span] = ()


@dataclass(frozen=True, kw_only=True)
class Record:
    """One project."""

    application: str | None
    start: datetime.datetime
    tasks: list[Task]
    calendars: dict[str, StoredCalendar]
    calendar: str
    """The project's own."""
    data_date: Moment = None
    lag_calendar: str | None = None
    progress_rule: str | None = None
    lags_from_remaining_start: bool = True
    has_times_of_day: bool = True
    faults: list[str] = field(default_factory=list)

    @property
    def is_primavera(self) -> bool:
        return self.application in ("Primavera", "P3", "SureTrak")

    @property
    def is_microsoft(self) -> bool:
        return self.application == "Microsoft"


def record_of(copied: dict[str, Any]) -> Record:
    """From JSON values."""
    typed: dict[str, Any] = {
        "start": _moment(copied["start"]),
        "data_date": _moment(copied["data_date"]),
        "tasks": list(map(_task, copied["tasks"])),
        "calendars": {key: _calendar(given) for key, given in copied["calendars"].items()},
    }
    return Record(**copied | typed)


def completed(record: Record) -> Record:
    """With what simpler formats leave unsaid: the hour of a finish, and progress as dates."""
    moments = [each for task in record.tasks for each in (task.start, task.finish) if each]
    days = record.calendars[record.calendar].week
    works_at_midnight = any(period[0] == 0 for hours in days for period in hours or ())
    if moments and not works_at_midnight and not any(each.hour or each.minute for each in moments):
        tasks = list(map(_ending_in_the_evening, record.tasks))
        record = dataclasses.replace(record, tasks=tasks, has_times_of_day=False)
    tasks = list(map(_with_both_actual_dates, record.tasks))
    if not record.is_primavera:  # its percentages may be of cost or of physical work
        tasks = list(map(_with_progress, tasks))
    return dataclasses.replace(record, tasks=tasks)


def _with_both_actual_dates(task: Task) -> Task:
    """A finished milestone may have only one."""
    if task.actual_finish and not task.actual_start:
        start = min(task.start or task.actual_finish, task.actual_finish)
        return dataclasses.replace(task, actual_start=start)
    if task.type == "START_MILESTONE" and task.actual_start and not task.actual_finish:
        return dataclasses.replace(task, actual_finish=task.actual_start)
    return task


def _ending_in_the_evening(task: Task) -> Task:
    def evening(moment: Moment) -> Moment:
        return moment and moment.replace(hour=23, minute=59)

    if task.duration is not None and task.duration.amount == 0:
        return task
    return dataclasses.replace(
        task,
        finish=evening(task.finish),
        actual_finish=evening(task.actual_finish),
        constraints=[
            (kind, evening(at) if "FINISH" in kind else at) for kind, at in task.constraints
        ],
    )


def _with_progress(task: Task) -> Task:
    if not task.percent_done > 0 or task.actual_finish or not (task.actual_start or task.start):
        return task
    task = dataclasses.replace(task, actual_start=task.actual_start or task.start)
    if task.percent_done >= 100 and task.finish:
        return dataclasses.replace(task, actual_finish=task.finish)
    if task.duration is None or (
        task.remaining and 0 < task.remaining.amount < task.duration.amount
    ):
        return task
    left = task.duration.amount * max(1 - task.percent_done / 100, 0)
    return dataclasses.replace(task, remaining=task.duration._replace(amount=left))


def _moment(text: str | None) -> Moment:
    return None if text is None else datetime.datetime.fromisoformat(text)


def _task(given: dict[str, Any]) -> Task:
    typed: dict[str, Any] = {name: _moment(given[name]) for name in _MOMENTS}
    typed |= {name: given[name] and Length(*given[name]) for name in ("duration", "remaining")}
    typed["constraints"] = [(kind, _moment(at)) for kind, at in given["constraints"]]
    typed["links"] = [
        StoredLink(earlier, kind, Length(*lag or [0])) for earlier, kind, lag in given["links"]
    ]
    return Task(**given | typed)


def _calendar(given: dict[str, Any]) -> StoredCalendar:
    def day(text: str | None) -> datetime.date | None:
        return None if text is None else datetime.date.fromisoformat(text)

    typed: dict[str, Any] = {
        name: [Span(day(first), day(last), week) for first, last, week in given[name]]
        for name in ("work_weeks", "exceptions")
    }
    return StoredCalendar(**given | typed)

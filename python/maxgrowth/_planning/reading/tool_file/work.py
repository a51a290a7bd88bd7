"""How long each task is, how much of it remains, and when that is stored to start."""

from typing import NamedTuple

from maxgrowth._planning.reading.tool_file.calendars import Calendars
from maxgrowth._planning.reading.tool_file.records import Record, Task


class Work(NamedTuple):
    """Of one task. Lengths are in working days of its calendar."""

    duration: float = 0.0
    remaining: float = 0.0
    stored_start: float | None = None
    """The instant at which what remains starts in the file."""
    stored_length: float | None = None
    """What the stored dates of that span, if it is not `remaining`."""

    def as_stored(self) -> "Work":
        if (length := self.stored_length) is None:
            return self
        return self._replace(duration=self.duration - self.remaining + length, remaining=length)


def work_of(task: Task, calendar: int, record: Record, calendars: Calendars) -> Work:
    start, finish, began, ended, restart = (
        None if moment is None else calendars.instant_of(moment)
        for moment in (
            task.start,
            task.finish,
            task.actual_start,
            task.actual_finish,
            task.remaining_start,
        )
    )

    def between(first: float, last: float) -> float:
        return calendars.work_between(first, last, calendar)

    if began is not None and ended is not None:
        return Work(max(between(began, ended), 0), 0, ended)
    duration = 0 if task.duration is None else max(calendars.days(task.duration, calendar), 0)
    is_dated = task.is_manual or task.is_external or task.duration is None
    if is_dated and start is not None and finish is not None:
        duration = max(between(start, finish), 0)
    remaining = duration
    if began is not None:
        if task.remaining is not None:
            remaining = max(calendars.days(task.remaining, calendar), 0)
            duration = max(duration, remaining)
        if record.is_primavera and restart is not None:
            start = restart
        elif finish is not None:
            return Work(duration, remaining, calendars.moved(finish, -remaining, calendar))
        else:
            return Work(duration, remaining, calendars.moved(began, duration - remaining, calendar))
    if start is None or finish is None:
        return Work(duration, remaining, start)
    if finish < start:  # some programs put a milestone's start on the morning after its finish
        return Work(duration, remaining, None if remaining else finish)
    excess = between(start, finish) - remaining
    if record.has_times_of_day:
        differs = abs(excess) > calendars.half_an_hour(calendar)
    else:  # a task may take only a part of its first day and of its last
        differs = remaining > 0 and not -calendars.half_an_hour(calendar) < excess < 2
    return Work(duration, remaining, start, between(start, finish) if differs else None)

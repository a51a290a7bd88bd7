"""A project as a reader gives it, in terms that belong to no format."""

import datetime
import functools
import numbers
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from maxgrowth._laws.base import Law
from maxgrowth._planning.calendar import Calendar
from maxgrowth._planning.check import Check
from maxgrowth._planning.risk import Risk
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._support import labels

MAIN, CLOCK = 0, 1
"""Places in `Plan.calendars`. The second always works, so its times are instants."""

_UNKNOWN = WorkingTime(None, None, None)


class PlanLink(NamedTuple):
    predecessor: int
    task: int
    kind: str = "FS"
    lag: Any = 0.0
    """A number; from a graph, anything that may stand for a duration."""
    share: float = 0.0
    calendar: int | None = None
    """Of the lag; by default that of `task`."""
    from_remaining: bool = False
    """Whether the start of a predecessor that has begun is that of what remains."""


class NotBefore(NamedTuple):
    task: int
    time: float
    holds_finish: bool = False
    calendar: int = MAIN
    """On which the time counts."""


class Progress(NamedTuple):
    """The task began at `start`, and the share `remaining` of its duration is still to be done."""

    task: int
    start: float
    remaining: float
    calendar: int = MAIN
    """On which the start counts."""


class StoredEnd(NamedTuple):
    """Only in pickles of release 0.4.0: where a tool's own file says that the plan ends."""

    day: datetime.date
    causes: list[str]
    """What the file has that could put the end elsewhere."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Plan:
    """A project that `read_plan` has read, for `schedule` to simulate.

    Its public fields are `tasks`, `ids`, `names`, `unit` and `note`. The lists are by task, in the
    file's order, and the other fields name a task by its place in them.
    """

    ids: list[str] = field(default_factory=list)
    """Empty texts, if the file has no ids."""
    names: list[str] = field(default_factory=list)
    keys: list[Hashable] | None = None
    """Of a graph in Python, which has these in place of ids and names."""
    durations: list[Any]
    """Numbers and laws, or what stands for them. A group has 0."""
    links: list[PlanLink]
    groups: dict[int, list[int]]
    unit: str = ""
    """Of all its times, such as "days"; empty if the file names none."""
    working_time: WorkingTime = _UNKNOWN
    estimates: dict[int, float | Law] = field(default_factory=dict)
    """Durations from another table, which replace its own."""
    uncertainty: dict[int, float | Law] = field(default_factory=dict)
    """The factors of the tasks and groups whose estimates are percentages."""
    risks: list[Risk] = field(default_factory=list)
    not_before: list[NotBefore] = field(default_factory=list)
    progress: list[Progress] = field(default_factory=list)
    calendar: Calendar | None = None
    """The main one, in whose working time the results are."""
    calendars: Sequence[Calendar] = ()
    """Of a tool's file. A table has only the main one, which the engine does not need."""
    task_calendars: Sequence[int] = ()
    ending_at_a_start: Sequence[int] = ()
    """The end of these tasks moves on to the next working time, as a start milestone's does."""
    check: Check | None = None
    stored_end: StoredEnd | None = None
    stored_lengths: dict[int, float] = field(default_factory=dict)
    """The durations that a table gives its groups."""
    source: str = ""
    lines: list[int] = field(default_factory=list)
    """Where a table has each task."""
    note: str = ""
    """What was read, and what was not. It has a line for each file."""

    def __setstate__(self, stored: dict[str, Any]) -> None:
        # Release 0.4.0 stored no uncertainty. The other new fields have plain defaults.
        vars(self).update({"uncertainty": {}} | stored)

    @functools.cached_property
    def tasks(self) -> list[Any]:
        """What a `Schedule` calls each task: its name, with its id if that is needed, or its id."""
        if self.keys is not None:
            return self.keys
        counts = Counter(self.names)
        texts = [
            name if name and counts[name] == 1 else f"{name} ({code})" if name else code
            for code, name in zip(self.ids, self.names, strict=True)
        ]
        return texts if len(set(texts)) == len(texts) else self.ids

    def working_time_of(self, task: int) -> WorkingTime:
        """What a day and a week of this task are."""
        if not self.calendars:
            return self.working_time
        calendar = self.calendars[self.task_calendars[task]]
        return WorkingTime(None, calendar.unit_minutes / 60, calendar.days_per_week)

    def members_of(self, places: Iterable[int]) -> set[int]:
        """Those of them that are tasks, and every task below those that are groups."""
        found = set(places)
        while groups := found & self.groups.keys():
            found = (found - groups).union(*(self.groups[group] for group in groups))
        return found

    def place_of(self, task: object) -> int:
        """Of the one task that has this id, or else this name. Otherwise it raises ValueError."""
        is_a_number = self.keys is None and isinstance(task, numbers.Integral)
        try:
            return self._places[str(task) if is_a_number else task]
        except (KeyError, TypeError):
            cause = "no task of the project" if self.keys else "not the id or the name of one task"
            raise ValueError(f"{reprlib.repr(task)} is {cause}") from None

    def by_place(self, name: str, given: Any) -> dict[int, Any]:
        """The values of a mapping by task, which is the argument of this name."""
        if (by_task := labels.by_label(name, given)) is None:
            raise TypeError(f"{name} must be a mapping by task, not {reprlib.repr(given)}")
        found = {}
        for task, value in by_task.items():
            try:
                place = self.place_of(task)
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
            if place in found:
                raise ValueError(f"{name} has {self.tasks[place]!r} twice, by id and by name")
            found[place] = value
        return found

    @functools.cached_property
    def _places(self) -> dict[object, int]:
        if self.keys is not None:
            return {key: i for i, key in enumerate(self.keys)}
        return {text: i for texts in (self.tasks, self.ids) for i, text in enumerate(texts) if text}

    def __repr__(self) -> str:
        return f"<Plan {self.note}>"

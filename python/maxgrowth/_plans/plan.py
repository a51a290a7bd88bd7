"""A project as a file gave it, in terms that belong to no format."""

import datetime
import functools
import numbers
import reprlib
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from maxgrowth._laws.base import Law
from maxgrowth._plans.calendar import Calendar
from maxgrowth._plans.risk import Risk
from maxgrowth._plans.working_time import WorkingTime


class PlanLink(NamedTuple):
    predecessor: int
    task: int
    kind: str = "FS"
    lag: float = 0.0
    share: float = 0.0


class NotBefore(NamedTuple):
    task: int
    time: float
    holds_finish: bool = False


class Progress(NamedTuple):
    """The task began at `start`, and the share `remaining` of its duration is still to be done."""

    task: int
    start: float
    remaining: float


class StoredEnd(NamedTuple):
    """Where a tool's own file says that the plan ends."""

    day: datetime.date
    causes: list[str]
    """What the file has that could put the end elsewhere."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Plan:
    """A project that `read_plan` has read, for `schedule` to simulate.

    Its public fields are `tasks`, `ids`, `names`, `unit` and `note`. The lists are by task, in the
    file's order, and the other fields name a task by its place in them.
    """

    ids: list[str]
    """Empty texts, if the file has no ids."""
    names: list[str]
    durations: list[float | Law]
    """A group has 0."""
    links: list[PlanLink]
    groups: dict[int, list[int]]
    unit: str
    """Of all its times, such as "days"; empty if the file names none."""
    working_time: WorkingTime
    estimates: dict[int, float | Law] = field(default_factory=dict)
    """Durations from another table, which replace its own."""
    risks: list[Risk] = field(default_factory=list)
    not_before: list[NotBefore] = field(default_factory=list)
    progress: list[Progress] = field(default_factory=list)
    calendar: Calendar | None = None
    stored_end: StoredEnd | None = None
    stored_lengths: dict[int, float] = field(default_factory=dict)
    """The durations that a table gives its groups."""
    source: str = ""
    lines: list[int] = field(default_factory=list)
    """Where a table has each task."""
    note: str = ""
    """What was read, and what was not. It has a line for each file."""

    @functools.cached_property
    def tasks(self) -> list[str]:
        """What a `Schedule` calls each task: its name, with its id if that is needed, or its id."""
        counts = Counter(self.names)
        labels = [
            name if name and counts[name] == 1 else f"{name} ({own})" if name else own
            for own, name in zip(self.ids, self.names, strict=True)
        ]
        return labels if len(set(labels)) == len(labels) else self.ids

    def place_of(self, task: object) -> int:
        """Of the one task that has this id, or else this name. Otherwise it raises ValueError."""
        text = str(task) if isinstance(task, numbers.Integral) else task
        if isinstance(text, str) and text in self._places:
            return self._places[text]
        raise ValueError(f"{reprlib.repr(task)} is not the id or the name of one task")

    @functools.cached_property
    def _places(self) -> dict[str, int]:
        return {text: i for texts in (self.tasks, self.ids) for i, text in enumerate(texts) if text}

    def __repr__(self) -> str:
        return f"<Plan {self.note}>"

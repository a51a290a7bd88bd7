"""A project as the engine takes it, from a Plan or from a graph."""

import math
import reprlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._plans.calendar import Calendar, as_date
from maxgrowth._plans.plan import NotBefore, Plan, Progress
from maxgrowth._schedule import lengths
from maxgrowth._schedule.lengths import Length
from maxgrowth._schedule.link import KINDS
from maxgrowth._schedule.network import Network, network_of
from maxgrowth._support import checks, labels
from maxgrowth._support.machine import without_garbage_collection
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

_MOST_NAMED = 8
_SHORT_NAME = 28  # reprlib would leave it whole, at ten times the cost


class Uncertainty(NamedTuple):
    factor: Length
    task: int | None
    """None for all."""


class EngineRisk(NamedTuple):
    name: Hashable
    label: str
    """For errors."""
    tasks: list[int] | None
    probability: float
    factor: Length
    delay: Length


@dataclass(frozen=True, kw_only=True)
class Project:
    """The bindings read its fields by name. A task is a place in `network.tasks`."""

    network: Network
    durations: list[Length]
    lags: list[Length]
    place_of: Callable[[Any], int]
    """Of a task as the user names it. It raises ValueError for any other name."""
    target: int | None = None
    not_before: list[NotBefore] = field(default_factory=list)
    progress: list[Progress] = field(default_factory=list)
    uncertainty: list[Uncertainty] = field(default_factory=list)
    risks: list[EngineRisk] = field(default_factory=list)
    plan: Plan | None = None

    @property
    def names(self) -> list[str]:
        return [
            repr(task) if type(task) is str and len(task) < _SHORT_NAME else reprlib.repr(task)
            for task in self.network.tasks
        ]

    @property
    def calendar(self) -> Calendar | None:
        return self.plan.calendar if self.plan else None

    def job(self) -> _core.ProjectJob:
        job = _core.ProjectJob(self, Workers())
        if cycle := job.cycle:
            raise ValueError(self._complaint(cycle))
        return job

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
                raise ValueError(
                    f"{name} has {self.network.tasks[place]!r} twice, by id and by name"
                )
            found[place] = value
        return found

    def _complaint(self, cycle: list[int]) -> str:
        names = [reprlib.repr(self.network.tasks[task]) for task in [*cycle, cycle[0]]]
        text = " -> ".join(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "..."])
        if self.network.groups.keys() & set(cycle):
            text += "; a group starts and ends with its members"
        if self.plan is None:
            return f"the project has a cycle: {text}"
        line = f"line {self.plan.lines[cycle[0]]}: " if self.plan.lines else ""
        return f"{self.plan.source}: {line}the tasks wait for each other in a cycle: {text}"


def of_graph(graph: Any, durations: Any, lags: Any, groups: Any) -> Project:
    network = network_of(graph, groups)
    places = {task: place for place, task in enumerate(network.tasks)}

    def place_of(task: Hashable) -> int:
        try:
            return places[task]
        except (KeyError, TypeError):
            raise ValueError(f"{reprlib.repr(task)} is no task of the project") from None

    return Project(
        network=network,
        durations=lengths.of_tasks(graph, network, durations),
        lags=lengths.of_links(graph, network, lags),
        place_of=place_of,
    )


@without_garbage_collection()
def of_plan(plan: Plan) -> Project:
    links, tasks = plan.links, plan.tasks
    network = Network(
        tasks=list(tasks),
        tails=np.array([link.predecessor for link in links], np.intp),
        heads=np.array([link.task for link in links], np.intp),
        kinds=np.array([KINDS.index(link.kind) for link in links], np.intp),
        shares=np.array([link.share for link in links], np.float64),
        own_lags={},
        groups=plan.groups,
        listed=len(tasks),
    )
    return Project(
        network=network,
        durations=lengths.read(
            plan.durations, lambda k: f"{plan.source}: the duration of {tasks[k]!r}"
        ),
        lags=lengths.read([link.lag for link in links], lambda k: f"{plan.source}: a lag"),
        place_of=plan.place_of,
        not_before=plan.not_before,
        progress=plan.progress,
        plan=plan,
    )


def replaced_durations(project: Project, by_place: dict[int, Any]) -> list[Length]:
    """Of a Plan, some of whose tasks get other durations."""
    tasks = project.network.tasks
    for group in project.network.groups.keys() & by_place.keys():
        lengths.require_no_duration(tasks[group], by_place.pop(group))
    places, found = list(by_place), list(project.durations)
    own = lengths.read(list(by_place.values()), lambda k: f"the duration of {tasks[places[k]]!r}")
    for place, length in zip(places, own, strict=True):
        found[place] = length
    if done := [own.task for own in project.progress if own.task in by_place and not own.remaining]:
        warn(f"{tasks[done[0]]!r} is finished, so it keeps its actual dates whatever its duration")
    return found


def not_before_of(project: Project, given: Any) -> list[NotBefore]:
    found = []
    for place, value in project.by_place("not_before", given).items():
        name = f"not_before of {project.network.tasks[place]!r}"
        if (day := as_date(value)) is None:
            time = checks.number(name, value)
        elif project.calendar is None:
            raise ValueError(f"{name} is a date, but the project has none; give a time from 0")
        else:
            time = project.calendar.start_of(day)
        if not math.isfinite(time):
            raise ValueError(f"{name} must be finite, not {time}")
        found.append(NotBefore(place, time))
    return found

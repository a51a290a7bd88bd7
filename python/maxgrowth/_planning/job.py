"""A Plan as the engine takes it, with what one call of `schedule` adds."""

import math
import reprlib
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from maxgrowth import _core
from maxgrowth._planning.calendar import as_date
from maxgrowth._planning.durations import Duration, prepared, require_no_duration
from maxgrowth._planning.plan import CLOCK, MAIN, NotBefore, Plan
from maxgrowth._support import checks
from maxgrowth._support.machine import without_garbage_collection
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

_MOST_NAMED = 8
_SHORT_NAME = 28  # reprlib would leave it whole, at ten times the cost


class Uncertainty(NamedTuple):
    factor: Duration
    task: int | None
    """None for all."""


class PreparedRisk(NamedTuple):
    name: Hashable
    label: str
    """For errors. With the seed it decides the draws, so no two names may share one."""
    tasks: list[int] | None
    probability: float
    factor: Duration
    delay: Duration


@dataclass(kw_only=True)
class Job:
    """The bindings read its fields, and its plan's, by name. A task is a place in the plan."""

    plan: Plan
    durations: list[Duration]
    lags: list[Duration]
    not_before: list[NotBefore]
    target: int | None = None
    milestones: list[int] = field(default_factory=list)
    uncertainty: list[Uncertainty] = field(default_factory=list)
    risks: list[PreparedRisk] = field(default_factory=list)

    @classmethod
    @without_garbage_collection()
    def of(cls, plan: Plan) -> "Job":
        tasks, links, source = plan.tasks, plan.links, f"{plan.source}: " * bool(plan.source)

        def lag_name(k: int) -> str:
            return f"{source}the lag of {(tasks[links[k].predecessor], tasks[links[k].task])!r}"

        return cls(
            plan=plan,
            durations=prepared(plan.durations, lambda k: f"{source}the duration of {tasks[k]!r}"),
            lags=prepared([link.lag for link in links], lag_name),
            not_before=list(plan.not_before),
        )

    @property
    def names(self) -> list[str]:
        return [
            repr(task) if type(task) is str and len(task) < _SHORT_NAME else reprlib.repr(task)
            for task in self.plan.tasks
        ]

    def replace_durations(self, by_place: dict[int, Any]) -> None:
        plan, tasks = self.plan, self.plan.tasks
        for group in plan.groups.keys() & by_place.keys():
            require_no_duration(tasks[group], by_place[group])
        places = [place for place in by_place if place not in plan.groups]
        values = [by_place[place] for place in places]
        durations = prepared(values, lambda k: f"the duration of {tasks[places[k]]!r}")
        for place, duration in zip(places, durations, strict=True):
            self.durations[place] = duration
        if done := [p.task for p in plan.progress if p.task in by_place and not p.remaining]:
            warn(
                f"{tasks[done[0]]!r} is finished, so it keeps its actual dates whatever its "
                "duration"
            )

    def add_not_before(self, given: Any) -> None:
        for place, value in self.plan.by_place("not_before", given).items():
            name, calendar = f"not_before of {self.plan.tasks[place]!r}", MAIN
            if (day := as_date(value)) is None:
                time = checks.number(name, value)
            elif self.plan.calendar is None:
                raise ValueError(f"{name} is a date, but the project has none; give a time from 0")
            elif self.plan.calendars:
                time, calendar = self.plan.calendar.midnight_before(day), CLOCK
            else:
                time = self.plan.calendar.start_of(day)
            if not math.isfinite(time):
                raise ValueError(f"{name} must be finite, not {time}")
            self.not_before.append(NotBefore(place, time, calendar=calendar))

    def scenarios(self) -> _core.Scenarios:
        scenarios = _core.Scenarios(self, Workers())
        if cycle := scenarios.cycle:
            raise ValueError(_complaint(self.plan, cycle))
        return scenarios


def _complaint(plan: Plan, cycle: list[int]) -> str:
    names = [reprlib.repr(plan.tasks[task]) for task in [*cycle, cycle[0]]]
    text = " -> ".join(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "..."])
    if plan.groups.keys() & set(cycle):
        text += "; a group starts and ends with its members"
    if plan.keys is not None:
        return f"the project has a cycle: {text}"
    line = f"line {plan.lines[cycle[0]]}: " if plan.lines else ""
    return f"{plan.source}: {line}the tasks wait for each other in a cycle: {text}"

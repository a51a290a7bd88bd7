"""Compares a plan with the dates that its tool stored, task by task."""

import datetime
import math
from collections import defaultdict
from dataclasses import dataclass

from maxgrowth import _core
from maxgrowth._planning.check import Check, Difference
from maxgrowth._planning.job import Job
from maxgrowth._planning.plan import CLOCK, NotBefore, Plan
from maxgrowth._planning.reading.tool_file.calendars import Calendars
from maxgrowth._planning.reading.tool_file.outline import Outline
from maxgrowth._planning.reading.tool_file.records import Record, Task
from maxgrowth._planning.reading.tool_file.work import Work
from maxgrowth._support.workers import Workers

_OVERRIDES_LINKS = {
    "MUST_START_ON": "a must-start date",
    "MUST_FINISH_ON": "a must-finish date",
    "START_NO_LATER_THAN": "a latest start",
    "FINISH_NO_LATER_THAN": "a latest finish",
}
_UNEXPLAINED = "levelling, or a change that was not rescheduled"


@dataclass(frozen=True)
class Stored:
    """What one file stored. Its methods take a plan that was made from the same file."""

    record: Record
    outline: Outline
    calendars: Calendars
    work: list[Work]

    def holds(self, plan: Plan) -> list[NotBefore]:
        """Of the tasks stored later than their links explain, once those before them are held."""
        starts = [
            work.stored_start if place in self.outline.open and work.stored_start else math.nan
            for place, work in enumerate(self.work)
        ]
        held = _core.held_tasks(Job.of(plan), starts, Workers())
        return [NotBefore(place, starts[place], calendar=CLOCK) for place in held]

    def check(self, plan: Plan, held: list[int], *, logic_only: bool) -> Check | None:
        """There is none if the plan has a cycle, which `schedule` names."""
        scenarios = _core.Scenarios(Job.of(plan), Workers())
        if scenarios.cycle:
            return None
        outline, ends = self.outline, scenarios.plan.end_instant
        stored = [task.actual_finish or task.finish for task in outline.tasks]
        days = [moment and moment.date() for moment in stored]
        dated = {place: moment for place in outline.open if (moment := stored[place])}
        day_of = self.calendars.all[CLOCK].day_of
        differing = {i for i in dated if day_of(ends[i]) not in _days_of_end(outline.tasks[i])}
        off = differing | {i for i, moment in dated.items() if self._is_off(i, ends[i], moment)}
        firsts = sorted(self._first_of(plan, differing, off), key=lambda i: (dated[i], i))
        causes = {place: self._cause_of_lateness(place) or _UNEXPLAINED for place in held}
        first_held = min(held, key=lambda place: self.work[place].stored_start or 0, default=None)
        leading = {link.predecessor for link in plan.links}
        lengths = sum(work.stored_length is not None for work in self.work)
        return Check(
            stored_ends=days,
            open_tasks=len(outline.open),
            matching=len(dated) - len(differing),
            undated=len(outline.open) - len(dated),
            first_differences=[
                self._difference(plan, place, ends[place], dated[place], logic_only=logic_only)
                for place in firsts
            ],
            held=causes,
            first_held=""
            if first_held is None
            else f"{plan.tasks[first_held]!r} ({causes[first_held]})",
            lengths_from_dates=0 if logic_only else lengths,
            without_successor=sum(
                leading.isdisjoint(outline.with_its_groups(i)) for i in outline.open
            ),
        )

    def _is_off(self, place: int, end: float, stored: datetime.datetime) -> bool:
        """A task that is off by hours may put a later one on another day."""
        calendars, calendar = self.calendars, self.calendars.of_tasks[place]
        gap = calendars.work_between(end, calendars.instant_of(stored), calendar)
        return self.record.has_times_of_day and abs(gap) > calendars.half_an_hour(calendar)

    def _first_of(self, plan: Plan, differing: set[int], off: set[int]) -> set[int]:
        """Goes back from the tasks that differ, through predecessors that are off."""
        members, predecessors = defaultdict(list), defaultdict(set)
        for place in off:
            for each in self.outline.with_its_groups(place):
                members[each].append(place)
        for link in plan.links:
            predecessors[link.task].add(link.predecessor)
        firsts, seen, waiting = set(), set(differing), list(differing)
        while waiting:
            place = waiting.pop()
            earlier = {
                member
                for each in self.outline.with_its_groups(place)
                for predecessor in predecessors[each]
                for member in members[predecessor]
            }
            if not earlier:
                firsts.add(place)
            waiting += earlier - seen
            seen |= earlier
        return firsts

    def _difference(
        self, plan: Plan, place: int, end: float, stored: datetime.datetime, *, logic_only: bool
    ) -> Difference:
        clock = self.calendars.all[CLOCK]
        if logic_only and self.work[place].stored_length is not None:
            cause = "its dates span another length than its duration, as a split task's do"
        elif end < clock.instant_of(stored):
            cause = self._cause_of_lateness(place)
        else:
            cause = self._cause_of_earliness(place)
        shown = str(clock.day_of(end) or "no date"), str(stored.date())
        if shown[0] == shown[1]:
            moment = clock.origin + datetime.timedelta(minutes=round(end * clock.unit_minutes))
            shown = f"{moment:%Y-%m-%d %H:%M}", f"{stored:%Y-%m-%d %H:%M}"
        return Difference(plan.tasks[place], *shown, cause)

    def _cause_of_lateness(self, place: int) -> str:
        task = self.outline.tasks[place]
        if task.is_levelled:
            return "levelling"
        if any(kind == "AS_LATE_AS_POSSIBLE" for kind, _ in task.constraints):
            return "as late as possible"
        early, levelled = task.early_start, task.remaining_start
        return "levelling" if early and levelled and levelled > early else ""

    def _cause_of_earliness(self, place: int) -> str:
        task = self.outline.tasks[place]
        if task.is_manual or task.is_external:
            kind = "manual task" if task.is_manual else "task of another file"
            return f"it is a {kind} that breaks its links"
        for kind, _ in task.constraints:
            if kind in _OVERRIDES_LINKS:
                return f"in the file, {_OVERRIDES_LINKS[kind]} overrides its links"
        return ""


def _days_of_end(task: Task) -> list[datetime.date]:
    """A milestone that is stored to start after its finish may be on either day."""
    moments = [task.actual_finish or task.finish]
    if task.start and task.finish and task.start > task.finish:
        moments.append(task.start)
    return [moment.date() for moment in moments if moment]

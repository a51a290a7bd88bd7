"""Makes a Plan of what mpxj_script.py copied from a planning tool's file."""

import dataclasses
import datetime
from collections import Counter
from collections.abc import Iterator
from typing import Any, TypeAlias

from maxgrowth._data.account import Account
from maxgrowth._planning.calendar import Calendar
from maxgrowth._planning.plan import NotBefore, Plan, PlanLink, Progress, StoredEnd
from maxgrowth._planning.working_time import WorkingTime

Task: TypeAlias = dict[str, Any]

# In these tools nothing that remains starts before the data date, and each activity has a type.
_PRIMAVERA = ("Primavera", "P3", "SureTrak")
# They take their length from other tasks, and so hold nothing up.
_WITHOUT_WORK = ("LEVEL_OF_EFFORT", "WBS_SUMMARY", "HAMMOCK")
_HOLDS_START = ("START_NO_EARLIER_THAN", "MUST_START_ON", "START_ON")
_HOLDS_FINISH = ("FINISH_NO_EARLIER_THAN", "MUST_FINISH_ON", "FINISH_ON")
_OVERRIDES_LINKS = (
    "MUST_START_ON",
    "MUST_FINISH_ON",
    "START_NO_LATER_THAN",
    "FINISH_NO_LATER_THAN",
)
_ROUNDING = 1e-6  # of days


def plan_of(record: dict[str, Any], account: Account) -> Plan:
    tasks, groups = _outline(record, account)
    rules = _Rules(record, tasks, groups)
    account.count, account.noun = len(tasks) - len(groups), "task"
    account.source = f"a file of {record['application'] or 'a planning tool'}"
    account.remarks.append(f"summary tasks: {len(groups):,}; resources and costs are not read")
    if record["projects"] > 1:
        account.doubt(
            f"it has {record['projects']} projects, and only {record['name']!r} was read, without "
            "its links to the others; export the one that you mean by itself"
        )
    if external := [task["name"] for task in tasks if task["is_external"]]:
        account.doubt(
            f"tasks such as {external[0]!r} stand for work in other files, which are not opened; "
            "they keep their stored dates"
        )
    if record["application"] == "GanttProject" and groups:
        account.doubt(
            "MPXJ misses GanttProject's links from the members of a summary task, so delays do not "
            "pass along those; export the plan as MS Project XML or as CSV"
        )
    if faults := record["faults"]:
        account.doubt(f"some of its values are faulty, and were passed over: {faults[0][:100]!r}")
    return rules.plan()


def _outline(record: dict[str, Any], account: Account) -> tuple[list[Task], dict[int, list[int]]]:
    """The tasks that count, and by place the members of each group among them."""
    by_key = {task["key"]: task for task in record["tasks"]}
    parents = {task["parent"] for task in record["tasks"]}
    kept, left_out = set[str](), Counter[str]()
    for task in record["tasks"]:
        if task["key"] in parents or _is_empty_summary(task, record["application"]):
            continue
        line = [task]
        while (parent := by_key.get(line[-1]["parent"])) and len(line) <= len(by_key):
            line.append(parent)
        if not all(own["is_active"] for own in line):
            left_out["inactive"] += 1
        elif task["type"] in _WITHOUT_WORK:
            left_out["level of effort"] += 1
        else:
            kept.update(own["key"] for own in line)
    if not kept:
        raise ValueError("it has no active tasks")
    account.left_out = [f"{n:,} task{'s' * (n > 1)} ({why})" for why, n in left_out.items()]
    tasks = [task for task in by_key.values() if task["key"] in kept]
    places = {task["key"]: place for place, task in enumerate(tasks)}
    groups: dict[int, list[int]] = {}
    for place, task in enumerate(tasks):
        if task["parent"] in places:
            groups.setdefault(places[task["parent"]], []).append(place)
    return tasks, groups


def _is_empty_summary(task: Task, application: str) -> bool:
    if application == "Primavera":
        return task["type"] is None and not task["links"]
    is_the_project = application == "Microsoft" and task["id"] == task["level"] == "0"
    return (task["is_summary"] or is_the_project) and not task["is_external"]


class _Rules:
    """Turns the dates of one project into working days, on the calendar that most tasks use."""

    def __init__(
        self, record: dict[str, Any], tasks: list[Task], groups: dict[int, list[int]]
    ) -> None:
        self._record, self._tasks, self._groups = record, tasks, groups
        self._work = {i: task for i, task in enumerate(tasks) if i not in groups}
        self._is_primavera = record["application"] in _PRIMAVERA
        # In the simpler tools, a task with no predecessor stays where it was put.
        self._moves_loose_tasks = self._is_primavera or record["application"] == "Microsoft"
        self._calendar = _calendar(record, list(self._work.values()))
        self._causes = ["several calendars"] * record["has_other_calendars"]

    def plan(self) -> Plan:
        durations = [
            0.0 if i in self._groups else self._duration(t) for i, t in enumerate(self._tasks)
        ]
        progress = [
            Progress(
                i, self._time(task["actual_start"]), self._remaining(task) / (durations[i] or 1)
            )
            for i, task in self._work.items()
            if task["actual_start"]
        ]
        not_before = [own for i in range(len(self._tasks)) for own in self._not_before(i)]
        links = list(self._links())
        end = self._calendar.known_end
        day, week = self._calendar.unit_minutes, self._record["calendar"]["minutes_per_week"]
        return Plan(
            ids=_distinct_ids(self._tasks, self._groups),
            names=[(task["name"] or "").strip() for task in self._tasks],
            durations=list(durations),
            links=links,
            groups=self._groups,
            unit="days",
            working_time=WorkingTime(None, day / 60, week / day or None),
            not_before=[own for own in not_before if own.time > 0],
            progress=progress,
            calendar=self._calendar,
            stored_end=StoredEnd(end.date(), self._all_causes()) if end else None,
        )

    def _time(self, moment: str, later_by: float = 0) -> float:
        return self._calendar.time_at(_moment(moment) + datetime.timedelta(minutes=later_by))

    def _days(self, length: list[Any] | None, since: str | None) -> float:
        """An elapsed length counts the working time that it spans, from that moment."""
        minutes, kind = length or (0, "working")
        if kind == "elapsed":
            since = since or self._record["start"]
            return self._time(since, minutes) - self._time(since)
        return float(minutes / self._calendar.unit_minutes)

    def _duration(self, task: Task) -> float:
        if task["actual_start"] and task["actual_finish"]:
            return max(self._time(task["actual_finish"]) - self._time(task["actual_start"]), 0)
        is_dated = task["is_manual"] or task["is_external"] or task["duration"] is None
        if is_dated and task["start"] and task["finish"]:
            return max(self._time(task["finish"]) - self._time(task["start"]), 0)
        own = self._days(task["duration"], task["start"])
        return max(own, self._stored_remaining(task) or 0) if task["actual_start"] else max(own, 0)

    def _stored_remaining(self, task: Task) -> float | None:
        if task["remaining"] is None:
            return None
        minutes, kind = task["remaining"]
        if kind == "elapsed" and task["finish"]:
            return -self._days([-minutes, kind], task["finish"])
        return self._days(task["remaining"], task["start"])

    def _remaining(self, task: Task) -> float:
        """Of a task that has started."""
        if task["actual_finish"]:
            return 0
        stored, whole = self._stored_remaining(task), self._duration(task)
        return whole if stored is None else min(max(stored, 0), whole)

    def _stored_start_of_rest(self, task: Task) -> float:
        if finish := task["actual_finish"] or task["finish"]:
            return self._time(finish) - self._remaining(task)
        return self._time(task["actual_start"]) + self._duration(task) - self._remaining(task)

    def _not_before(self, place: int) -> Iterator[NotBefore]:
        task, is_work = self._tasks[place], place in self._work
        has_started = is_work and task["actual_start"]
        if has_started and (task["actual_finish"] or not self._is_primavera):
            yield NotBefore(place, self._stored_start_of_rest(task))
            return
        starts = [task["external_start"]] * (not has_started)
        if is_work and self._is_primavera:
            starts += [self._record["data_date"], task["resume"]]
        if task["is_manual"] or task["is_external"]:
            starts.append(self._manual_start(place))
        elif is_work and not (has_started or task["links"] or self._moves_loose_tasks):
            starts.append(task["start"])
        elif is_work and not has_started:
            # A tool lets a task start before the project, if a date or a link puts it there.
            starts.append(min(self._record["start"], task["start"] or self._record["start"]))
        for kind, moment in [] if task["is_manual"] else task["constraints"]:
            if kind in _HOLDS_START and not has_started:
                starts.append(moment)
            elif kind in _HOLDS_FINISH and moment:
                yield NotBefore(place, self._time(moment), holds_finish=True)
        if latest := max(filter(None, starts), default=None):
            yield NotBefore(place, self._time(latest))

    def _manual_start(self, place: int) -> str | None:
        """A manual summary does not hold back the members that start before it."""
        below, starts = [place], list[str | None]()
        while below:
            starts.append(self._tasks[own := below.pop()]["start"])
            below += self._groups.get(own, [])
        return starts[0] and min(filter(None, starts))

    def _links(self) -> Iterator[PlanLink]:
        places = {task["key"]: place for place, task in enumerate(self._tasks)}
        for place, task in enumerate(self._tasks):
            for given in task["links"]:
                if (earlier := places.get(given["predecessor"])) is None:
                    continue
                link = self._link(earlier, place, given["kind"], given["lag"] or [0, "working"])
                has_started = place in self._work and task["actual_start"]
                if has_started and (task["actual_finish"] or self._is_broken(link)):
                    continue  # work that has begun out of order does not wait
                if task["is_manual"] and self._is_broken(link):
                    self._causes.append("manual tasks that break their links")
                yield link

    def _link(self, earlier: int, place: int, kind: str, lag: list[Any]) -> PlanLink:
        if lag[1] == "percent":
            return PlanLink(earlier, place, kind, share=lag[0] / 100)
        if self._is_primavera and self._record["lag_calendar"] == "TWENTY_FOUR_HOUR":
            lag = [lag[0], "elapsed"]
        since = self._tasks[earlier]["finish" if kind[0] == "F" else "start"]
        return PlanLink(earlier, place, kind, self._days(lag, since))

    def _is_broken(self, link: PlanLink) -> bool:
        """Whether the stored dates break it. Of a started task, only what remains counts."""
        earlier, task = self._tasks[link.predecessor], self._tasks[link.task]
        if not all(own[end] for own in (earlier, task) for end in ("start", "finish")):
            return bool(task["actual_start"])
        start, finish = self._time(earlier["start"]), self._time(earlier["finish"])
        bound: float = (
            (finish if link.kind[0] == "F" else start) + link.lag + link.share * (finish - start)
        )
        if link.kind[1] == "S" and link.task in self._work and task["actual_start"]:
            return self._stored_start_of_rest(task) < bound - _ROUNDING
        return self._time(task["finish" if link.kind[1] == "F" else "start"]) < bound - _ROUNDING

    def _all_causes(self) -> list[str]:
        causes = list(self._causes)
        for task in self._work.values():
            causes += ["levelling"] * task["is_levelled"]
            causes += ["work in other files"] * task["is_external"]
            if any(kind in _OVERRIDES_LINKS for kind, _ in task["constraints"]):
                causes.append("must-start or must-finish dates")
        return list(dict.fromkeys(causes))


def _moment(text: str) -> datetime.datetime:
    return datetime.datetime.fromisoformat(text)


def _calendar(record: dict[str, Any], work: list[Task]) -> Calendar:
    """Time 0 is the project's start, or that of a task which starts before it."""
    given = record["calendar"]
    days = [sum(end - start for start, end in hours) for hours in given["week"]]
    if not any(days):
        raise ValueError(f"its calendar {given['name']!r} has no working hours in its usual week")
    starts = [record["start"], *(task["actual_start"] or task["start"] for task in work)]
    ends = [task["actual_finish"] or task["finish"] for task in work]
    minutes = given["minutes_per_day"] or max(days)
    calendar = Calendar(
        origin=_moment(min(filter(None, starts))),
        week=given["week"],
        unit_minutes=minutes,
        description=f"working days of {minutes / 60:g} hours on the calendar {given['name']!r}",
        exceptions={
            datetime.date.fromisoformat(day): hours for day, hours in given["exceptions"].items()
        },
    )
    last = max(filter(None, ends), default=None)
    return dataclasses.replace(calendar, known_end=_moment(last) if last else None)


def _distinct_ids(tasks: list[Task], groups: dict[int, list[int]]) -> list[str]:
    """A summary's id may repeat a task's, since Primavera keeps the two kinds apart."""
    ids, seen = [""] * len(tasks), set()
    for place in sorted(range(len(tasks)), key=groups.__contains__):
        own = tasks[place]["id"] or f"#{tasks[place]['key']}"
        ids[place] = f"{own} #{tasks[place]['key']}" if own in seen else own
        seen.add(ids[place])
    return ids

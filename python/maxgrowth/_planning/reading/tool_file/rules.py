"""Makes a Plan of a tool's record, as that tool would schedule it."""

import dataclasses
import datetime
from collections.abc import Iterator

from maxgrowth._data.account import Account
from maxgrowth._planning.calendar import Calendar
from maxgrowth._planning.plan import CLOCK, MAIN, NotBefore, Plan, PlanLink, Progress
from maxgrowth._planning.reading.tool_file import comparison
from maxgrowth._planning.reading.tool_file.calendars import Calendars
from maxgrowth._planning.reading.tool_file.links import Links
from maxgrowth._planning.reading.tool_file.outline import Outline
from maxgrowth._planning.reading.tool_file.records import Moment, Record, Task, completed
from maxgrowth._planning.reading.tool_file.work import Work, work_of
from maxgrowth._planning.working_time import WorkingTime

_HOLDS_START = ("START_NO_EARLIER_THAN", "MUST_START_ON", "START_ON")
_HOLDS_FINISH = ("FINISH_NO_EARLIER_THAN", "MUST_FINISH_ON", "FINISH_ON")


def plan_of(record: Record, account: Account, *, logic_only: bool = False) -> Plan:
    record = completed(record)
    outline = Outline(record)
    _account_for(record, outline, account)
    calendars = Calendars(record, outline)
    work = [
        work_of(task, calendars.of_tasks[place], record, calendars)
        if place in outline.work
        else Work()
        for place, task in enumerate(outline.tasks)
    ]
    used = work if logic_only else [each.as_stored() for each in work]
    links, main = list(Links(record, outline, calendars, work).all()), calendars.all[MAIN]
    bounds = _not_before(record, outline, calendars, work, links)
    plan = Plan(
        ids=outline.ids(),
        names=[(task.name or "").strip() for task in outline.tasks],
        durations=[float(each.duration) for each in used],
        links=links,
        groups=outline.groups,
        unit="days",
        working_time=WorkingTime(None, main.unit_minutes / 60, main.days_per_week),
        not_before=[bound for bound in bounds if bound.time > 0],
        progress=list(_progress(outline, calendars, used)),
        calendar=main,
        calendars=calendars.all,
        task_calendars=calendars.of_tasks,
        ending_at_a_start=[
            place
            for place, task in outline.open.items()
            if _ends_at_a_start(task, used[place], calendars.all[calendars.of_tasks[place]])
        ],
    )
    stored = comparison.Stored(record, outline, calendars, work)
    holds = [] if logic_only else stored.holds(plan)
    plan = dataclasses.replace(plan, not_before=plan.not_before + holds)
    check = stored.check(plan, [hold.task for hold in holds], logic_only=logic_only)
    return dataclasses.replace(plan, check=check)


def _account_for(record: Record, outline: Outline, account: Account) -> None:
    account.count, account.noun = len(outline.work), "task"
    account.source = f"a file of {record.application or 'a planning tool'}"
    account.left_out = [f"{n:,} task{'s' * (n > 1)} ({why})" for why, n in outline.left_out.items()]
    account.remarks.append(
        f"summary tasks: {len(outline.groups):,}; resources and costs are not read, but for the "
        "resources' calendars"
    )
    if external := [task.name for task in outline.tasks if task.is_external]:
        account.doubt(
            f"tasks such as {external[0]!r} stand for work in other files, which are not opened; "
            "they keep their stored dates"
        )
    if record.application == "GanttProject":
        account.doubt(
            "MPXJ misses GanttProject's links from the members of a summary task and its yearly "
            "holidays, and obeys an earliest start that is switched off. It also works out the "
            "dates that the check sees; export the plan as MS Project XML or as CSV"
        )
    if record.faults:
        account.doubt(
            f"some of its values are faulty, and were passed over: {record.faults[0][:100]!r}"
        )


def _ends_at_a_start(task: Task, work: Work, calendar: Calendar) -> bool:
    """A link from a start, or from another calendar, can put a finish on Monday morning, though the
    task's own work would end on Friday."""
    if task.type == "START_MILESTONE" and not work.duration:
        return True
    if task.finish is None or not (work.duration or task.type == "FINISH_MILESTONE"):
        return False
    time, stored = calendar.time_at(task.finish), task.finish.date()
    evening, morning = (
        calendar.day_of(calendar.working_time.instant_at(time, is_a_start))
        for is_a_start in (False, True)
    )
    return evening != morning == stored


def _progress(outline: Outline, calendars: Calendars, work: list[Work]) -> Iterator[Progress]:
    for place, task in outline.work.items():
        if task.actual_start:
            share = work[place].remaining / (work[place].duration or 1)
            yield Progress(place, calendars.instant_of(task.actual_start), min(share, 1), CLOCK)


def _not_before(
    record: Record, outline: Outline, calendars: Calendars, work: list[Work], links: list[PlanLink]
) -> Iterator[NotBefore]:
    # These cannot start before the rest do. A milestone that is spared a date runs faster.
    following = {
        link.task
        for link in links
        if link.kind == "FS" and link.lag >= 0 <= link.share and link.predecessor in outline.open
    }
    for place, task in enumerate(outline.tasks):
        has_started = place in outline.work and task.actual_start is not None
        if has_started and (place not in outline.open or not record.is_primavera):
            yield NotBefore(place, work[place].stored_start or 0, calendar=CLOCK)
            continue
        starts = [] if has_started else [task.external_start]
        if place in outline.work:
            starts += _earliest_of_work(record, outline, place, follows=place in following)
        if task.is_manual or task.is_external:
            starts.append(_manual_start(outline, place))
        for kind, moment in [] if task.is_manual else task.constraints:
            if kind in _HOLDS_START and not has_started:
                starts.append(moment)
            elif kind in _HOLDS_FINISH and moment:
                yield NotBefore(place, calendars.instant_of(moment), True, CLOCK)
        if latest := max(filter(None, starts), default=None):
            yield NotBefore(place, calendars.instant_of(latest), calendar=CLOCK)


def _earliest_of_work(
    record: Record, outline: Outline, place: int, *, follows: bool
) -> list[Moment]:
    task = outline.tasks[place]
    starts = [task.resume, None if follows else record.data_date] if record.is_primavera else []
    if task.actual_start or follows or task.is_manual or task.is_external:
        return starts
    if not (task.links or record.is_primavera or record.is_microsoft):
        return [task.start]  # in the simpler tools, it stays where it was put
    # A tool lets a task start before the project, if a date or a link puts it there.
    return [*starts, min(record.start, task.start or record.start)]


def _manual_start(outline: Outline, place: int) -> Moment:
    """A manual summary does not hold back the members that start before it."""
    below, starts = [place], list[datetime.datetime | None]()
    while below:
        starts.append(outline.tasks[member := below.pop()].start)
        below += outline.groups.get(member, [])
    return starts[0] and min(filter(None, starts))

"""Reads a table of estimates for the tasks of a plan."""

import dataclasses
import functools
from collections.abc import Callable

from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.columns import key
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Table
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.table import selection, unread
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.estimates import Estimates, Shape
from maxgrowth._planning.reading.table.predecessors import Directory
from maxgrowth._planning.reading.table.roles import PLAN_NAMES, TASK_NAMES, THREE_POINTS
from maxgrowth._planning.reading.table.spans import Spans, Value
from maxgrowth._planning.working_time import WorkingTime

NAMES = TASK_NAMES | {
    "id": f"{TASK_NAMES['id']} wbs wbscode",
    "name": f"{TASK_NAMES['name']} group workpackage wbsname summarytask phase",
    "unit": PLAN_NAMES["unit"],
}
NEEDS = {"duration", "likely"}


def with_estimates(
    plan: Plan, table: Table, options: Options, shape: Shape, account: Account
) -> Plan:
    """Times replace the durations, and percentages are their uncertainty."""
    body = Body.of(table, {}, NAMES, account)
    body = body.without(*selection.misfits(body))
    points = len(body.roles.keys() & set(THREE_POINTS))
    is_whole = points == 3 or ("duration" in body.roles and not points)
    require(body, is_whole, "optimistic, most likely and pessimistic, or else duration")
    require(body, bool(body.roles.keys() & {"id", "name"}), "id or name")
    body.require_rows()
    spans = spans_for(plan)
    estimates, rows, finder = Estimates(body, spans, shape), dict[int, int](), _Finder(plan)
    for row, line in enumerate(body.lines):
        if not body.is_timed[row]:
            account.skip("no estimate", line)
            continue
        task = finder.task_of(body.cells("id")[row], body.cells("name")[row], line, account)
        estimates.add(row, is_a_group=task in plan.groups)
        if row not in estimates.times and row not in estimates.percentages:
            if task not in plan.groups:
                raise ValueError(f"line {line}: a duration is missing")
            account.skip("a summary", line)
            account.doubt(
                f"line {line}: {plan.tasks[task]!r} is a summary, whose estimates can only be "
                "percentages"
            )
        elif rows.setdefault(task, row) != row:
            raise ValueError(
                f"line {line}: {plan.tasks[task]!r} has an estimate on line "
                f"{body.lines[rows[task]]} too"
            )
    if not rows:
        raise ValueError("it has no estimates")
    values = values_for(plan, spans, body, options, account)
    account_for(body, [body.lines[row] for row in rows.values()], "estimate", account)
    times = {
        task: estimates.number(row, values(plan.working_time_of(task)))
        for task, row in rows.items()
        if row in estimates.times
    }
    factors = {
        task: estimates.factor(row, values(plan.working_time))
        for task, row in rows.items()
        if row in estimates.percentages
    }
    # A task's own row is nearer than its group's.
    below = plan.members_of(factors) - factors.keys()
    fixed = {task: 1.0 for task in below if isinstance(times.get(task), float)}
    return dataclasses.replace(
        plan, estimates=times, uncertainty=plan.uncertainty | fixed | factors
    )


def require(body: Body, holds: bool, names: str) -> None:
    if not holds:
        raise ValueError(
            f"line {body.head.line}: the header needs {names}, but has only {body.shown_header}"
        )


def spans_for(plan: Plan) -> Spans:
    return Spans(plan.working_time, plan.unit, has_holidays=bool(plan.calendars))


def values_for(
    plan: Plan, spans: Spans, body: Body, options: Options, account: Account
) -> Callable[[WorkingTime], list[Value]]:
    """The table's spans, for a task that has this working time."""
    values = spans.values(options, body.delimiter, account)
    if spans.unit != plan.unit:
        account.doubt(f"its times are in {spans.unit}, so the plan's were taken to be too")

    @functools.cache
    def on(work: WorkingTime) -> list[Value]:
        if work == plan.working_time:
            return values
        return spans.on(work).values(options, body.delimiter, Account())

    return on


def account_for(body: Body, lines: list[int], noun: str, account: Account) -> None:
    account.count, account.noun, account.source = len(lines), noun, lines_text(sorted(lines))
    unread.account_for(body, None, account)


class _Finder:
    """Finds a task by its id, or if the row or the plan has none by its name."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._has_ids = plan, any(plan.ids)
        self._by_id = Directory(plan.ids if self._has_ids else plan.tasks)
        self._by_name = Directory(plan.tasks, plan.names, plan.ids)

    def task_of(self, own_id: str, name: str, line: int, account: Account) -> int:
        plan, by_id = self._plan, bool(own_id) and (self._has_ids or not name)
        try:
            task = self._by_id.find(own_id) if by_id else self._by_name.find(name)
            task = self._by_name.find(own_id) if task is None and not name else task
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
        if task is None:
            raise ValueError(
                f"line {line}: {(own_id if by_id else name)[:60]!r} is no task of the plan"
            )
        known = map(key, (plan.names[task], plan.tasks[task]))
        if by_id and name and plan.names[task] and key(name) not in known:
            account.doubt(
                f"line {line}: the plan calls task {own_id!r} {plan.names[task]!r}, not {name!r}"
            )
        return task

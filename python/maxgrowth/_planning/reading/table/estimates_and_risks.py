"""Tables that add to a plan: of estimates for its tasks, and of risks."""

import functools
import re
from collections.abc import Callable
from typing import TypeAlias

from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import is_number, to_numbers
from maxgrowth._data.columns import key
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Table
from maxgrowth._laws.base import Law
from maxgrowth._planning.durations import is_law_text
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.table import unread
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.estimates import Estimates, Shape
from maxgrowth._planning.reading.table.predecessors import Directory, NoTask
from maxgrowth._planning.reading.table.roles import TASK_NAMES, THREE_POINTS
from maxgrowth._planning.reading.table.spans import Spans
from maxgrowth._planning.risk import Risk
from maxgrowth._planning.working_time import WorkingTime, unit_in_header
from maxgrowth._wording import message_of, sentence

ESTIMATE_NAMES = TASK_NAMES | {"unit": "durationunit timeunit unit units"}
RISK_NAMES = {
    "name": "name riskname risk title description riskid id",
    "probability": "probability likelihood chance prob p",
    "factor": "factor multiplier",
    "delay": "delay",
    "tasks": "tasks task taskids taskid activities activity affectedtasks affectedactivities",
}
_Values: TypeAlias = Callable[[WorkingTime], list[float | str]]
"""A table's spans of time, for a task that has this working time."""

_EVERY_TASK = ("all", "*")
_PERCENT = re.compile(r"\s*%$")


def read_estimates(
    table: Table, plan: Plan, options: Options, shape: Shape, account: Account
) -> dict[int, float | Law]:
    """By task, its new duration."""
    body = Body(table, {}, account, ESTIMATE_NAMES)
    has_points = body.roles.keys() >= set(THREE_POINTS)
    is_whole = has_points or (
        "duration" in body.roles and not body.roles.keys() & set(THREE_POINTS)
    )
    _require(body, is_whole, "optimistic, most likely and pessimistic, or else duration")
    _require(body, bool(body.roles.keys() & {"id", "name"}), "id or name")
    body.require_rows()
    spans = Spans(plan.working_time, plan.unit)
    estimates, rows = Estimates(body, spans, shape), dict[int, int]()
    has_ids = any(plan.ids)
    directories = (
        Directory(plan.ids if has_ids else plan.tasks),
        Directory(plan.tasks, plan.names, plan.ids),
    )
    for row, line in enumerate(body.lines):
        if not body.is_timed[row]:
            account.skip("no estimate", line)
            continue
        task = _task_of(body, row, plan, directories, account, has_ids=has_ids)
        if task in plan.groups:
            account.skip("a summary", line)
            account.doubt(f"line {line}: {plan.tasks[task]!r} is a summary, which has no estimate")
        elif rows.setdefault(task, row) != row:
            raise ValueError(
                f"line {line}: {plan.tasks[task]!r} has an estimate on line "
                f"{body.lines[rows[task]]} too"
            )
        else:
            estimates.add(row)
    if not rows:
        raise ValueError("it has no estimates")
    values = _values(spans, body, plan, options, account)
    _account_for(body, [body.lines[row] for row in rows.values()], "estimate", account)
    return {
        task: estimates.duration(row, values(plan.working_time_of(task)))
        for task, row in rows.items()
    }


def read_risks(table: Table, plan: Plan, options: Options, account: Account) -> list[Risk]:
    """They name their tasks as the plan's results do."""
    body = Body(table, {}, account, RISK_NAMES)
    _require(body, "name" in body.roles, "name")
    _require(body, bool(body.roles.keys() & {"factor", "delay"}), "factor or delay")
    body.require_rows("risks")
    spans, unit = Spans(plan.working_time, plan.unit), unit_in_header(body.name("delay"))
    places = [
        spans.add(cell, line, unit) if cell not in ("", "-") else None
        for cell, line in zip(body.cells("delay"), body.lines, strict=True)
    ]
    values = _values(spans, body, plan, options, account)
    directory = Directory(plan.ids, plan.tasks, plan.names, zero_is_none=False)
    probabilities, factors = (_numbers(body, role, options) for role in ("probability", "factor"))
    risks: dict[str, Risk] = {}
    for row, (name, place) in enumerate(zip(body.cells("name"), places, strict=True)):
        try:
            if not name or name in risks:
                raise ValueError(
                    f"the risk {name!r} is repeated" if name else "the risk has no name"
                )
            tasks = _tasks_in(body.cells("tasks")[row], name, plan, directory)
            risks[name] = Risk(
                name,
                tasks,
                probability=probabilities[row],  # type: ignore[arg-type]  # Risk refuses law text
                factor=factors[row],
                delay=0.0 if place is None else _delay(name, tasks, plan, values, place),
            )
        except (TypeError, ValueError) as error:
            raise ValueError(sentence(f"line {body.lines[row]}: ", message_of(error))) from None
    if "tasks" not in body.roles:
        account.doubt("it has no column of tasks, so each risk strikes them all")
    _account_for(body, body.lines, "risk", account)
    return list(risks.values())


def _require(body: Body, holds: bool, names: str) -> None:
    if not holds:
        raise ValueError(
            f"line {body.head.line}: the header needs {names}, but has only {body.shown_header}"
        )


def _task_of(
    body: Body,
    row: int,
    plan: Plan,
    directories: tuple[Directory, Directory],
    account: Account,
    *,
    has_ids: bool,
) -> int:
    """By its id, or if it has none by its name."""
    own_id, name = (body.cells(role)[row] for role in ("id", "name"))
    by_id, line = bool(own_id) and (has_ids or not name), body.lines[row]
    try:
        task = directories[0].find(own_id) if by_id else directories[1].find(name)
    except ValueError as error:
        raise ValueError(f"line {line}: {error}") from None
    if task is None:
        raise ValueError(
            f"line {line}: {(own_id if by_id else name)[:60]!r} is no task of the plan"
        )
    if (
        by_id
        and name
        and plan.names[task]
        and key(name) not in map(key, (plan.names[task], plan.tasks[task]))
    ):
        account.doubt(
            f"line {line}: the plan calls task {own_id!r} {plan.names[task]!r}, not {name!r}"
        )
    return task


def _values(spans: Spans, body: Body, plan: Plan, options: Options, account: Account) -> _Values:
    values = spans.values(options, body.delimiter, account)
    if spans.unit != plan.unit:
        account.doubt(f"its times are in {spans.unit}, so the plan's were taken to be too")

    @functools.cache
    def on(work: WorkingTime) -> list[float | str]:
        if work == plan.working_time:
            return values
        return spans.on(work).values(options, body.delimiter, Account())

    return on


def _delay(
    risk: str, tasks: list[str] | None, plan: Plan, values: _Values, place: int
) -> float | str:
    """It is one number of days for all of its tasks, whatever their calendars."""
    if not plan.calendars:
        return values(plan.working_time)[place]
    struck = set(range(len(plan.tasks))) if tasks is None else set(map(plan.place_of, tasks))
    while groups := struck & plan.groups.keys():
        struck = (struck - groups).union(*(plan.groups[group] for group in groups))
    struck -= {progress.task for progress in plan.progress if not progress.remaining}
    found = {values(work)[place] for work in set(map(plan.working_time_of, struck))}
    if len(found) > 1:
        raise ValueError(
            f"the risk {risk!r} strikes tasks whose working days or weeks differ in length; give "
            "its delay in days"
        )
    return found.pop() if found else values(plan.working_time)[place]


def _numbers(body: Body, role: str, options: Options) -> list[float | str]:
    """An empty cell is 1, and law text comes back as it is. A probability may be in percent."""
    cells = body.cells(role)
    is_in_percent = role == "probability" and "%" in body.name(role)
    rows = [
        row for row, cell in enumerate(cells) if cell not in ("", "-") and not is_law_text(cell)
    ]
    texts = [_PERCENT.sub("", cells[row]) if role == "probability" else cells[row] for row in rows]
    for row, text in zip(rows, texts, strict=True):
        if not is_number(text):
            example = "0.3 or 30%" if role == "probability" else "1.2 or Triangular(1, 1.1, 1.5)"
            raise ValueError(
                f"line {body.lines[row]}: {cells[row][:40]!r} is no {role}, such as {example}"
            )
    numbers = to_numbers(texts, [body.lines[row] for row in rows], options, body.delimiter).tolist()
    found: list[float | str] = [cell if is_law_text(cell) else 1.0 for cell in cells]
    for row, number in zip(rows, numbers, strict=True):
        found[row] = number / 100 if is_in_percent or cells[row].endswith("%") else number
    return found


def _tasks_in(cell: str, risk: str, plan: Plan, directory: Directory) -> list[str] | None:
    if not cell or (cell.casefold() in _EVERY_TASK and not directory.has(cell)):
        return None
    try:
        references = directory.references(cell)
    except NoTask as word:
        raise ValueError(f"the risk {risk!r}: {word} is no task of the plan") from None
    if not references or any(reference.kind or reference.lag for reference in references):
        raise ValueError(f"the risk {risk!r}: {cell[:60]!r} is no list of the plan's tasks")
    return [plan.ids[reference.row] or plan.tasks[reference.row] for reference in references]


def _account_for(body: Body, lines: list[int], noun: str, account: Account) -> None:
    account.count, account.noun, account.source = len(lines), noun, lines_text(sorted(lines))
    unread.account_for(body, None, account)

"""Reads a risk register: a table with a row for each risk."""

import dataclasses
from collections.abc import Callable

from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import is_missing, is_number
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Table
from maxgrowth._laws.base import Law
from maxgrowth._planning.durations import is_law_text
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.estimates import account_for, require, spans_for, values_for
from maxgrowth._planning.reading.table import selection
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.estimates import Estimates, Shape
from maxgrowth._planning.reading.table.predecessors import Directory, NoTask
from maxgrowth._planning.reading.table.roles import PLAN_NAMES, THREE_POINTS, three_points
from maxgrowth._planning.reading.table.spans import Percent, Spans, Value
from maxgrowth._planning.risk import Risk
from maxgrowth._planning.units import PERCENT, split, unit_in_header
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._wording import message_of, sentence

# An impact may be a score or a cost, so it is a delay only if nothing else is.
_NOUNS = {
    "factor": "factor multiplier",
    "delay": "delay scheduledelay",
    "impact": "scheduleimpact timeimpact impact",
}


def _names_of_points(effect: str) -> dict[str, str]:
    """Such as "Min delay" and "Delay (min)". Those of an impact may lack the noun."""
    nouns = _NOUNS[effect].split() + [""] * (effect == "impact")
    found = {}
    for role, point in zip(three_points(effect), THREE_POINTS, strict=True):
        words = [word for word in PLAN_NAMES[point].split() if len(word) > 2 or word == "ml"]
        found[role] = " ".join(f"{noun}{word} {word}{noun}" for noun in nouns for word in words)
    return found


NAMES = {
    "name": "name riskname risk title description riskid id risktitle riskdescription riskevent",
    "probability": "probability likelihood chance prob p riskprobability probabilityofoccurrence",
    **{role: names for effect in _NOUNS for role, names in _names_of_points(effect).items()},
    **_NOUNS,
    "tasks": "tasks task taskids taskid activities activity affectedtasks affectedactivities "
    "activityids activityid affectedtask affectedactivity linkedactivities impactedactivities "
    "impactedtasks appliesto workpackage",
    "unit": PLAN_NAMES["unit"],
}
NEEDS = {role for effect in _NOUNS for role in (effect, *three_points(effect))}

_EMPTY, _EVERY_TASK = ("", "-", "\N{EM DASH}"), ("all", "*")


def with_risks(plan: Plan, table: Table, options: Options, shape: Shape, account: Account) -> Plan:
    """They name their tasks as the plan's results do."""
    body = _settled(Body.of(table, {}, NAMES, account), account)
    spans, ratios = spans_for(plan), Spans(plan.working_time)
    delays = Estimates(body, spans, shape, "delay")
    factors = Estimates(body.without("unit"), ratios, shape, "factor")
    rows = _rows_of_risks(body, options, account)
    for row in rows:
        delays.add(row)
        factors.add(row)
    values = values_for(plan, spans, body, options, account)
    numbers = ratios.values(options, body.delimiter, account)
    probabilities = _probabilities(body, options, account)
    directory = Directory(plan.ids, plan.tasks, plan.names, zero_is_none=False)
    risks: dict[str, Risk] = {}
    for row in rows:
        name, line = body.cells("name")[row], body.lines[row]
        factor = _factor(row, line, factors, numbers, delays, values(plan.working_time))
        delay = delays.number(row, values(plan.working_time)) if row in delays.times else 0.0
        try:
            if not name or name in risks:
                raise ValueError(
                    f"the risk {name!r} is repeated" if name else "the risk has no name"
                )
            tasks = _tasks_in(body.cells("tasks")[row], name, plan, directory)
            if row in delays.times and plan.calendars:
                work = _working_time(name, tasks, plan, values, delays.times[row])
                delay = delays.number(row, values(work))
            risks[name] = Risk(
                name, tasks, probability=probabilities[row], factor=factor, delay=delay
            )
        except (TypeError, ValueError) as error:
            raise ValueError(sentence(f"line {line}: ", message_of(error))) from None
    _doubt_empty_cells(body, rows, account)
    account_for(body, [body.lines[row] for row in rows], "risk", account)
    return dataclasses.replace(plan, risks=list(risks.values()))


def _settled(body: Body, account: Account) -> Body:
    """With any impact as its delay. Every cell of a delay or a factor is then fit to be read."""
    require(body, "name" in body.roles, "name")
    body, delays = body.without(*selection.misfits(body)), ("delay", *three_points("delay"))
    impacts = dict(zip(("impact", *three_points("impact")), delays, strict=True))
    if not body.roles.keys() & set(delays):
        is_three = three_points("impact")[0] in body.roles
        for role in three_points("impact") if is_three else body.roles.keys() & {"impact"}:
            units = {split(cell, unit_in_header(body.name(role)))[1] for cell in body.cells(role)}
            if is_three or units - {""}:
                body = body.with_role(impacts[role], body.roles[role])
            if role == "likely impact" and not (units - {"", PERCENT} or "unit" in body.roles):
                account.doubt(
                    f"{body.name(role)!r} and its two neighbours were read as a delay; to confirm "
                    'that, or to make them a factor, name them as in "Min delay" or "Min factor"'
                )
    body = body.without(*impacts)
    require(body, bool(body.roles.keys() & NEEDS), "factor or delay, in one column or in three")
    body.require_rows("risks")
    for role in body.roles.keys() & {"probability", "factor", *three_points("factor")}:
        for cell, line in zip(body.cells(role), body.lines, strict=True):
            text, unit = split(cell)
            is_fit = is_number(text) or (role == "factor" and is_law_text(text))
            if cell not in _EMPTY and not (is_fit and unit in ("", PERCENT)):
                example = "0.3 or 30%" if role == "probability" else "1.2, 120% or Uniform(1, 1.5)"
                raise ValueError(f"line {line}: {cell[:40]!r} is no {role}, such as {example}")
    for role in body.roles.keys() & set(delays):
        for cell, line in zip(body.cells(role), body.lines, strict=True):
            if is_missing(cell) and cell not in _EMPTY:
                raise ValueError(
                    f"line {line}: {cell[:40]!r} is not a delay; fill it in, or clear it"
                )
    return body


def _rows_of_risks(body: Body, options: Options, account: Account) -> list[int]:
    """A row with nothing but a title is a heading."""
    read = [body.cells(role) for role in body.roles.keys() - {"name"}]
    found = []
    for row, line in enumerate(body.lines):
        if any(cells[row] for cells in read) or sum(map(bool, body.rows[row].cells)) > 1:
            found.append(row)
        else:
            account.skip("heading", line)
    if not found:
        raise ValueError("it has no risks")
    if not options.keep_totals:
        selection.require_no_total(body, body.cells("name"), found, "risk")
    return found


def _probabilities(body: Body, options: Options, account: Account) -> list[float]:
    spans = Spans(WorkingTime(None, None, None))
    unit = PERCENT * (unit_in_header(body.name("probability")) == PERCENT)
    pairs = zip(body.cells("probability"), body.lines, strict=True)
    places = [spans.add("100%" if cell in _EMPTY else cell, line, unit) for cell, line in pairs]
    values = map(spans.values(options, body.delimiter, account).__getitem__, places)
    return [each.number / 100 if isinstance(each, Percent) else float(each) for each in values]


def _factor(
    row: int,
    line: int,
    factors: Estimates,
    numbers: list[Value],
    delays: Estimates,
    times: list[Value],
) -> float | Law:
    """A delay in per cent is a factor too."""
    found: float | Law = 1.0
    if row in factors.percentages:
        found = factors.factor(row, numbers)
    elif row in factors.times:
        found = factors.number(row, numbers)
    if row not in delays.percentages or (by_delay := delays.factor(row, times)) == 1:
        return found
    if found != 1:
        raise ValueError(f"line {line}: a delay in per cent is a factor; give only one of the two")
    return by_delay


def _working_time(
    risk: str,
    tasks: list[str] | None,
    plan: Plan,
    values: Callable[[WorkingTime], list[Value]],
    places: list[int],
) -> WorkingTime:
    """A delay is one number of days for all of its tasks, whatever their calendars."""
    struck = plan.members_of(range(len(plan.tasks)) if tasks is None else map(plan.place_of, tasks))
    struck -= {progress.task for progress in plan.progress if not progress.remaining}
    works = set(map(plan.working_time_of, struck))
    if len({tuple(values(work)[place] for place in places) for work in works}) > 1:
        raise ValueError(
            f"the risk {risk!r} strikes tasks whose working days or weeks differ in length; give "
            "its delay in days"
        )
    return works.pop() if works else plan.working_time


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


def _doubt_empty_cells(body: Body, rows: list[int], account: Account) -> None:
    if "tasks" not in body.roles:
        account.doubt("it has no column of tasks, so each risk strikes them all")
    for role, meaning in (
        ("probability", "always happens; write 100%"),
        ("tasks", 'strikes every task; write "all"'),
    ):
        lines = [body.lines[row] for row in rows if body.cells(role)[row] in _EMPTY]
        if lines and any(body.cells(role)):
            account.doubt(f"{lines_text(lines)}: with no {role}, a risk {meaning} if that is meant")

"""Reads a table that has a row for each task."""

import contextlib
import dataclasses
from collections.abc import Mapping

from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Table
from maxgrowth._laws.three_point import Pert
from maxgrowth._planning.job import Job
from maxgrowth._planning.plan import Plan, PlanLink
from maxgrowth._planning.reading.table import columns, constraints, selection, unread
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.estimates import Estimates, Shape
from maxgrowth._planning.reading.table.links import Link
from maxgrowth._planning.reading.table.roles import PLAN_NAMES
from maxgrowth._planning.reading.table.spans import Percent, Spans, Value
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._support.machine import without_garbage_collection


@without_garbage_collection()
def read_tasks(
    table: Table,
    options: Options,
    chosen: Mapping[str, str],
    work: WorkingTime,
    shape: Shape,
    account: Account,
) -> Plan:
    every_row, blank = list(table.rows), account.skipped.get("blank", [])

    def body_with(more: dict[str, str], account: Account) -> Body:
        return Body.of(
            table._replace(rows=iter(every_row)), {**chosen, **more}, PLAN_NAMES, account
        )

    def reads_with(more: dict[str, str]) -> bool:
        trial = Account(skipped={"blank": blank})
        try:
            Job.of(_plan(body_with(more, trial), options, work, shape, trial)).scenarios()
        except (TypeError, ValueError):
            return False
        return True

    body = dataclasses.replace(body_with({}, account), reads_with=reads_with)
    return _plan(body, options, work, shape, account)


def _plan(named: Body, options: Options, work: WorkingTime, shape: Shape, account: Account) -> Plan:
    body, keys, every_link, parents, rows = columns.settled(
        named, options, account, has_dates=work.start is not None
    )
    places = {row: place for place, row in enumerate(rows)}
    groups: dict[int, list[int]] = {}
    for row in rows:
        if row in parents:
            groups.setdefault(places[parents[row]], []).append(places[row])
    kept = [link for link in every_link if link.predecessor in places and link.task in places]
    own_ids, names = ([cells[row] for row in rows] for cells in (keys.ids, body.cells("name")))
    lines = [body.lines[row] for row in rows]
    selection.require_distinct(
        own_ids if any(own_ids) else names, lines, "id" if any(own_ids) else "name"
    )
    if not options.keep_totals:
        used = selection.ends_of(kept) | set(parents.values())
        selection.require_no_total(body, keys.ids, [row for row in rows if row not in used])

    spans = Spans(work)
    estimates = Estimates(body, spans, shape)
    for row in rows:
        estimates.add(row, is_a_group=places[row] in groups)
        if places[row] not in groups and row not in estimates.times:
            cause = ", of which to take a percentage" * (row in estimates.percentages)
            raise ValueError(f"line {body.lines[row]}: a duration is missing{cause}")
    lags = {
        link: spans.add(link.lag, link.line, link.unit or estimates.units[link.task], is_lag=True)
        for link in kept
        if link.lag
    }
    values = spans.values(options, body.delimiter, account)
    unit, work = spans.unit or ("days" if work.start else ""), spans.work
    calendar = work.calendar(unit)
    plan = Plan(
        ids=own_ids,
        names=names,
        durations=[0.0 if places[r] in groups else estimates.number(r, values) for r in rows],
        uncertainty={places[row]: estimates.factor(row, values) for row in estimates.percentages},
        links=[_link(link, places, values[lags[link]] if link.lag else 0.0) for link in kept],
        groups=groups,
        unit=unit,
        working_time=work,
        not_before=list(constraints.read(body, places, calendar)) if calendar else [],
        calendar=calendar,
        stored_lengths=_stored_lengths(
            body, {g: rows[g] for g in groups}, Spans(work, unit), options
        ),
        lines=lines,
    )
    account.count, account.noun, account.source = len(rows) - len(groups), "task", lines_text(lines)
    if groups:
        summary_lines = lines_text([lines[group] for group in sorted(groups)])
        account.remarks.append(f"summary rows, whose own durations are not used: {summary_lines}")
    unread.account_for(body, keys.directory, account)
    return plan


def _link(link: Link, places: dict[int, int], lag: Value) -> PlanLink:
    ends = places[link.predecessor], places[link.task]
    if isinstance(lag, Percent):
        return PlanLink(*ends, link.kind, share=lag.number / 100)
    return PlanLink(*ends, link.kind, float(lag))


def _stored_lengths(
    body: Body, rows: dict[int, int], spans: Spans, options: Options
) -> dict[int, float]:
    """By group, the duration in its row. They only check the plan, so faulty ones are left."""
    estimates = Estimates(body, spans, Pert)
    for row in rows.values():
        with contextlib.suppress(ValueError):
            estimates.add(row)
    with contextlib.suppress(ValueError):
        values = spans.values(options, body.delimiter, Account())
        lengths = {g: estimates.number(r, values) for g, r in rows.items() if r in estimates.times}
        return {
            group: days for group, days in lengths.items() if isinstance(days, float) and days > 0
        }
    return {}

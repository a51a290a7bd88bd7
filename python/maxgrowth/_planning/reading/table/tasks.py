"""Reads a table that has a row for each task."""

import contextlib
import re
from collections.abc import Mapping

from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Table
from maxgrowth._laws.three_point import Pert
from maxgrowth._planning.durations import is_law_text
from maxgrowth._planning.plan import Plan, PlanLink
from maxgrowth._planning.reading.table import (
    advice,
    constraints,
    ids,
    links,
    outline,
    selection,
    unread,
)
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.estimates import Estimates, Shape
from maxgrowth._planning.reading.table.links import Link
from maxgrowth._planning.reading.table.roles import THREE_POINTS
from maxgrowth._planning.reading.table.spans import Spans
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._support.machine import without_garbage_collection
from maxgrowth._wording import sentence, setting


@without_garbage_collection()
def read_tasks(
    table: Table,
    options: Options,
    chosen: Mapping[str, str],
    work: WorkingTime,
    shape: Shape,
    account: Account,
) -> Plan:
    body = Body(table, chosen, account)
    advice.require_roles(body)
    body.require_rows()
    has_commas = _has_decimal_commas(body, options)
    keys = ids.find(body, links.main_role(body), account, has_decimal_commas=has_commas)
    if not any(keys.ids) and "name" not in body.roles:
        _take_a_column_for_ids(body)
        keys = keys._replace(ids=body.cells("id"))
    every_link = links.read(body, keys, account)
    linked, last = selection.ends_of(every_link), len(body.rows) - 1
    if not options.keep_totals and body.is_timed[last] and keys.ids[last] and last not in linked:
        selection.require_no_total(body, keys.ids, [last])  # before it can spoil the outline
    parents = outline.read(body, every_link, account)
    rows = selection.rows_that_count(body, parents, linked, account)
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
        used = (linked if len(kept) == len(every_link) else selection.ends_of(kept)) | set(
            parents.values()
        )
        selection.require_no_total(body, keys.ids, [row for row in rows if row not in used])

    spans = Spans(work)
    estimates = Estimates(body, spans, shape)
    for row in rows:
        if places[row] not in groups:
            estimates.add(row)
    lags = {link: _add_lag(link, spans, estimates) for link in kept if link.lag}
    values = spans.values(options, body.delimiter, account)
    unit = spans.unit or ("days" if work.start else "")
    calendar = work.calendar(unit)
    plan = Plan(
        ids=own_ids,
        names=names,
        durations=[0.0 if places[r] in groups else estimates.duration(r, values) for r in rows],
        links=[
            PlanLink(places[link.predecessor], places[link.task], link.kind)
            if not link.lag
            else _with_lag(link, places, values[place] if (place := lags[link]) is not None else 0)
            for link in kept
        ],
        groups=groups,
        unit=unit,
        working_time=work,
        not_before=constraints.read(body, places, calendar),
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
    _doubt_elapsed_time(body, work, account)
    unread.account_for(body, keys.directory, account)
    return plan


def _has_decimal_commas(body: Body, options: Options) -> bool:
    if options.decimal is not None:
        return options.decimal == ","
    cells = (cell for role in ("duration", *THREE_POINTS) for cell in body.cells(role))
    return body.delimiter == ";" or any("," in cell and not is_law_text(cell) for cell in cells)


def _take_a_column_for_ids(body: Body) -> None:
    """For a table with no links that would show which it is."""
    fitting = [index for index in body.free_columns() if ids.could_be_ids(body, index)]
    fitting = body.roles.get("code") or fitting
    if len(fitting) != 1:
        raise advice.lack(body, ["name"])
    body.roles["id"] = fitting


def _add_lag(link: Link, spans: Spans, estimates: Estimates) -> int | None:
    """Its place among the spans, if it is a time."""
    if link.share is not None:
        return None
    return spans.add(link.lag, link.line, link.unit or estimates.unit_of(link.task), is_lag=True)


def _with_lag(link: Link, places: dict[int, int], lag: float | str) -> PlanLink:
    ends = places[link.predecessor], places[link.task]
    return PlanLink(*ends, link.kind, float(lag), link.share or 0.0)


def _stored_lengths(
    body: Body, rows: dict[int, int], spans: Spans, options: Options
) -> dict[int, float]:
    """By group, the duration in its row. They only check the plan, so faulty ones are left."""
    estimates, found = Estimates(body, spans, Pert), {}
    for group, row in rows.items():
        with contextlib.suppress(ValueError):
            estimates.add(row)
            found[group] = row
    with contextlib.suppress(ValueError):
        values = spans.values(options, body.delimiter, Account())
        lengths = {group: estimates.duration(row, values) for group, row in found.items()}
        return {
            group: days for group, days in lengths.items() if isinstance(days, float) and days > 0
        }
    return {}


def _doubt_elapsed_time(body: Body, work: WorkingTime, account: Account) -> None:
    for role in body.roles.keys() & {"duration", "likely", "lag"}:
        if (
            work.start
            and work.days_per_week != 7
            and re.search("(?i)calendar|elapsed", body.name(role))
        ):
            account.doubt(
                sentence(
                    f"{body.name(role)!r} was read as working time; if every day counts, pass ",
                    setting("days_per_week", 7),
                )
            )

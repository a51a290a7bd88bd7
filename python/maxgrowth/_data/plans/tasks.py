"""Reads a table that has a row for each task."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from maxgrowth._data import columns, delimiters, header, rows, summaries
from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import is_missing
from maxgrowth._data.options import Options
from maxgrowth._data.plans import roles
from maxgrowth._data.plans.predecessors import Directory
from maxgrowth._data.plans.spans import Spans
from maxgrowth._data.rows import Row

Estimate: TypeAlias = float | str | tuple[float, float, float]
"""A number, law text, or three points in order."""


class Plan(NamedTuple):
    """The lists are by task, and a task is a place in them."""

    labels: list[str]
    """Distinct: the name, with the id where that is needed, or else the id."""
    ids: list[str]
    names: list[str]
    lines: list[int]
    durations: list[Estimate]
    lags: dict[tuple[int, int], float]
    """For every link, by predecessor and task."""
    unit: str


def read_tasks(text: str, options: Options, chosen: Mapping[str, str], account: Account) -> Plan:
    delimiter = delimiters.find(text, options)
    comments: list[Row] = []
    table = list(rows.split(text, delimiter, options, account, comments))
    if not table:
        raise ValueError("it has no data")
    # A header may start with #, as a comment or as the name of the ids.
    hashed = [
        row._replace(cells=[row.cells[0] or "#", *row.cells[1:]]) for row in comments if row.cells
    ]
    head, column_of = roles.find(sorted(table[: rows.LONGEST_PREAMBLE] + hashed), chosen)
    body = [row for row in table if row.line > head.line]
    for row in table[: len(table) - len(body)]:
        account.skip("header" if row is head else "title", row.line)
    cells = _cells(head, body, column_of)
    lines = [row.line for row in body]
    ids, names = (cells.get(role, [""] * len(body)) for role in ("id", "name"))
    _require_distinct(ids if "id" in cells else names, lines, "id" if "id" in cells else "name")

    spans = Spans()
    for role in column_of.keys() & {"duration", *roles.THREE_POINTS}:
        spans.add_header(head.cells[column_of[role]], head.line)
    estimates = [_estimate(cells, i, line, spans) for i, line in enumerate(lines)]
    has_commas = options.decimal == "," or (
        options.decimal is None and (spans.has_commas() or delimiter == ";")
    )
    links = _links(
        cells["predecessors"], lines, Directory(ids, names), spans, has_commas=has_commas
    )
    values = spans.values(options, delimiter)
    lags: dict[tuple[int, int], float] = {}
    for link, lag in links:
        own = 0.0 if lag is None else values[lag]
        lags[link] = max(own, lags.get(link, own))  # a repeated link makes the task wait for both
    if not options.keep_totals:
        _require_no_total(ids, lines, lags)
        _require_no_total(names, lines, lags)
    durations = [_checked(each, values, line) for each, line in zip(estimates, lines, strict=True)]

    account.count, account.noun = len(body), "task"
    used = (columns.label(i, header.names_in(head)) for i in sorted(column_of.values()))
    account.source = f"{lines_text(lines)}, {', '.join(used)}"
    if hidden := [row.line for row in comments if row.line > head.line and row.width == head.width]:
        account.doubt(
            f"skipped {lines_text(hidden)} for starting with #, though the form is a task's"
        )
    return Plan(_labels(ids, names), ids, names, lines, durations, lags, spans.unit)


def _cells(head: Row, body: list[Row], column_of: Mapping[str, int]) -> dict[str, list[str]]:
    if not body:
        raise ValueError(f"line {head.line} is a header, and no tasks follow it")
    last = max(column for role, column in column_of.items() if role != "predecessors")
    for row in body:
        if len(row.cells) > len(head.cells) or row.width <= last:
            advice = "; put a list of predecessors in quotes" * (row.width > last)
            raise ValueError(
                f"line {row.line}: it has {row.width} cells, but the header has "
                f"{len(head.cells)}{advice}"
            )
    return {
        role: [row.cells[column] if column < len(row.cells) else "" for row in body]
        for role, column in column_of.items()
    }


def _require_distinct(keys: list[str], lines: list[int], kind: str) -> None:
    seen: dict[str, int] = {}
    for text, line in zip(keys, lines, strict=True):
        if not text:
            raise ValueError(
                f"line {line}: the task has no {kind}; remove any row of totals or units"
            )
        if seen.setdefault(text, line) != line:
            raise ValueError(f"line {line}: the task {text!r} is repeated from line {seen[text]}")


def _estimate(cells: Mapping[str, list[str]], i: int, line: int, spans: Spans) -> list[int | str]:
    """Three points if the row has any, and otherwise its duration."""
    points = [cells[role][i] for role in roles.THREE_POINTS if role in cells]
    given = (
        points
        if not all(map(is_missing, points)) or "duration" not in cells
        else [cells["duration"][i]]
    )
    if any(map(is_missing, given)):
        what = "a duration" if len(given) == 1 else "one of the three estimates"
        raise ValueError(f"line {line}: {what} is missing")
    return [spans.add(cell, line) for cell in given]


def _links(
    cells: list[str], lines: list[int], directory: Directory, spans: Spans, *, has_commas: bool
) -> list[tuple[tuple[int, int], int | None]]:
    """Each with the place of its lag among the spans, if it has one."""
    found: list[tuple[tuple[int, int], int | None]] = []
    for task, (cell, line) in enumerate(zip(cells, lines, strict=True)):
        try:
            links = list(directory.links(cell, has_decimal_commas=has_commas))
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
        for predecessor, lag in links:
            found.append(
                ((predecessor, task), int(spans.add(lag, line, is_lag=True)) if lag else None)
            )
    return found


def _require_no_total(
    names: list[str], lines: list[int], links: Mapping[tuple[int, int], float]
) -> None:
    linked = {task for link in links for task in link}
    for task, name in enumerate(names):
        if task not in linked and summaries.is_total(name):
            raise ValueError(
                f"line {lines[task]}: {name!r} looks like a summary, not a task; remove the row, "
                "or pass --keep-totals to read it"
            )


def _checked(estimate: list[int | str], values: list[float], line: int) -> Estimate:
    if len(estimate) == 1 and isinstance(estimate[0], str):
        return estimate[0]
    numbers = [values[each] if isinstance(each, int) else math.nan for each in estimate]
    if not all(number >= 0 for number in numbers):
        raise ValueError(f"line {line}: a duration must be a number that is not negative")
    if numbers != sorted(numbers):
        listed = ", ".join(f"{number:g}" for number in numbers)
        raise ValueError(
            f"line {line}: the estimates {listed} are out of order; optimistic, most likely and "
            "pessimistic must not decrease"
        )
    return numbers[0] if len(numbers) == 1 else (numbers[0], numbers[1], numbers[2])


def _labels(ids: list[str], names: list[str]) -> list[str]:
    counts = Counter(names)
    labels = [
        name if name and counts[name] == 1 else f"{name} ({own})" if name else own
        for own, name in zip(ids, names, strict=True)
    ]
    return labels if len(set(labels)) == len(labels) else ids

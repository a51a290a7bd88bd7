"""The links of a table, from its columns of predecessors, successors, kinds and lags."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from maxgrowth._data.account import Account
from maxgrowth._data.cells import is_missing
from maxgrowth._planning.durations import is_law_text
from maxgrowth._planning.reading.table import ids, roles
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.predecessors import Reference, kind_named
from maxgrowth._planning.reading.table.spans import is_span
from maxgrowth._planning.units import unit_in_header
from maxgrowth._wording import sentence, setting


class Link(NamedTuple):
    """Between two rows."""

    predecessor: int
    task: int
    kind: str
    lag: str
    """Its text, which may be empty."""
    unit: str
    """Of the lag's column."""
    line: int


def main_role(body: Body) -> str:
    """The one whose columns must be read. The other only adds to it."""
    given = [role for role in roles.LINKS if role in body.chosen]
    return next(role for role in (*given, *roles.LINKS) if role in body.roles)


def read(body: Body, keys: ids.Keys, account: Account) -> tuple[Body, list[Link]]:
    """The nth column of kinds, or of lags, goes with the nth column of links."""
    role, listed = main_role(body), list(keys.references.values())
    for field in ("kind", "lag"):
        indices = body.roles.get(field, [])
        filled = [
            _filled(link, body.column(i), field) for link, i in zip(listed, indices, strict=False)
        ]
        if len(indices) == len(listed) and None not in filled:
            listed = [link for link in filled if link is not None]
        else:
            body = body.without(field)
    found = []
    for n, column in enumerate(listed):
        unit = unit_in_header(body.names[body.roles["lag"][n]]) if "lag" in body.roles else ""
        found += _links(body, role, column, unit)
    _doubt_direction(body, role, account)
    account.doubt(next(_lags_that_may_be_tasks(body, keys), ""))
    if (other := next(each for each in roles.LINKS if each != role)) in body.roles:
        pairs = {link[:2] for link in found}
        try:
            for index in body.roles[other]:
                column = ids.references_in(body, index, keys.directory, other.removesuffix("s"))
                found += [link for link in _links(body, other, column) if link[:2] not in pairs]
        except ValueError:
            if other in body.chosen:
                raise
            body = body.without(other)
    return body, found


def _links(body: Body, role: str, column: ids.Column, unit: str = "") -> list[Link]:
    found = [
        Link(other, row, kind or "FS", lag, unit, line)
        for row, (references, line) in enumerate(zip(column, body.lines, strict=True))
        for other, kind, lag in references
    ]
    if role == "predecessors":
        return found
    return [link._replace(predecessor=link.task, task=link.predecessor) for link in found]


def _filled(column: ids.Column, cells: list[str], field: str) -> ids.Column | None:
    """The links with this field from the cells, each of which has one value for all of its row's
    links, or one for each. It is None if the cells are not of that form."""
    found = []
    for references, cell in zip(column, cells, strict=True):
        if is_missing(cell) or not cell.strip("0"):
            found.append(references)
            continue
        parts = re.split(r"\s*;\s*" if ";" in cell else r"\s*,\s*", cell)
        if len(references) > 1 and len(parts) == len(references):
            values = [_value(part, field) for part in parts]
        else:
            values = [_value(cell, field) if references or field == "kind" else _idle(cell)]
            # "2,5" is a list, unless there is one link.
            if len(parts) > 1 and len(references) > 1:
                return None
        if None in values:
            return None
        filled = [
            _merged(link, field, values[n % len(values)] or "") for n, link in enumerate(references)
        ]
        if None in filled:
            return None
        found.append(list(filter(None, filled)))
    return found


def _value(text: str, field: str) -> str | None:
    if is_missing(text):
        return ""
    if field == "kind":
        return kind_named(text)
    return text if is_span(text) and not is_law_text(text) else None


def _idle(lag: str) -> str | None:
    """A lag in a row that has no link must be 0."""
    return None if re.search("[1-9]", lag) else ""


def _merged(link: Reference, field: str, value: str) -> Reference | None:
    """None if the link's own cell says otherwise."""
    stated = link.kind if field == "kind" else link.lag
    if stated and value and stated.lstrip("+") != value.replace(" ", "").lstrip("+"):
        return None
    return (
        link._replace(kind=stated or value)
        if field == "kind"
        else link._replace(lag=stated or value)
    )


def _doubt_direction(body: Body, role: str, account: Account) -> None:
    other = next(each for each in roles.LINKS if each != role)
    name = roles.bare(body.name(role))
    if role in body.chosen and (name in roles.PLAN_NAMES[other].split() or other[:4] in name):
        account.doubt(
            sentence(
                f"the column {body.name(role)!r} was read as {role}, which may reverse the plan; ",
                "its name suggests ",
                setting(f"{other}_column", body.name(role)),
            )
        )


def _lags_that_may_be_tasks(body: Body, keys: ids.Keys) -> Iterator[str]:
    """Such as the 2 of "1+2", and of "1FS+1,2"."""
    directory = keys.directory
    for column in keys.references.values():
        for references, line in zip(column, body.lines, strict=True):
            for _, kind, lag in references:
                if lag and lag[0] == "+" and not kind and directory.has(lag[1:]):
                    yield (
                        f"line {line}: {lag!r} was read as a lag, but {lag[1:]!r} is a task too; "
                        "write FS before a lag, or a semicolon between two tasks"
                    )
                whole, _, rest = lag.lstrip("+").partition(",")
                if rest and directory.decimal_marks != "," and directory.has(rest):
                    yield sentence(
                        f"line {line}: {lag!r} was read as a lag of {whole}.{rest}, but may be a "
                        f"lag of {whole} and then the task {rest!r}; write a semicolon between "
                        "two tasks, or confirm the lag with ",
                        setting("decimal", ","),
                    )

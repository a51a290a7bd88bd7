"""Which rows of a table are summaries of which others."""

import itertools
import re
from typing import TypeAlias

from maxgrowth._data.account import Account
from maxgrowth._data.columns import key
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.links import Link
from maxgrowth._wording import sentence

Parents: TypeAlias = dict[int, int]
"""By row, the row of its summary, if it has one."""

_CODE = re.compile(r"\w+(?:\.\w+)*\.?")


def read(body: Body, links: list[Link], account: Account) -> tuple[Body, Parents]:
    """A column that the user chose must serve. Any other is used only if nothing speaks against it,
    since a row that is taken for a summary loses its duration."""
    if "level" in body.chosen:
        return body, _pruned(_of_the_chosen_column(body), body, links)
    for role in ("level", "code"):
        if role not in body.roles:
            continue
        cells = body.cells(role)
        parents = (_by_level(body, cells) if role == "level" else None) or _by_code(cells)
        parents = _pruned(parents or {}, body, links)
        if parents and (doubt := _against(body, parents, links, role)):
            account.doubt(_not_read(body, body.roles[role][0], f"was not read, since {doubt}"))
            return body.without(role, with_a_warning=True), {}
        if parents:
            differs = role == "level" and _by_code(body.cells("code")) != parents
            return body.without(*["code"] * differs), parents
        if _by_code(cells) is None and _by_code(list(dict.fromkeys(cells))):
            account.doubt(
                f"the outline in {body.name(role)!r} was not read, since two rows have one code; a "
                "spreadsheet makes 1.1 of 1.10 unless the column is text"
            )
            body = body.without(role, with_a_warning=True)
        elif _by_code(cells) is None or not all(map(_is_flat, cells)):
            body = body.without(role)
    return body, _of_ids_or_names(body, links, account)


def _of_the_chosen_column(body: Body) -> Parents:
    cells = body.cells("level")
    if body.roles["level"] == body.roles.get("name"):
        return _nested(_indents(body))
    is_of_codes = body.roles["level"] in (body.roles.get("id"), body.roles.get("code"))
    if not is_of_codes and (parents := _by_level(body, cells)) is not None:
        return parents
    for cell, line, is_timed in zip(cells, body.lines, body.is_timed, strict=True):
        if (cell or is_timed) and not (_CODE.fullmatch(cell) and any(map(str.isdigit, cell))):
            raise ValueError(f"line {line}: {cell!r} is no level such as 2, nor a code such as 1.2")
    if (parents := _by_code(cells)) is None:
        raise ValueError(f"the column {body.name('level')!r} gives two rows the same code")
    return parents


def _of_ids_or_names(body: Body, links: list[Link], account: Account) -> Parents:
    """Ids such as 1.2 and indented names show an outline, if the rows above have no durations."""
    is_timed = body.is_timed
    for role, found in (("id", _by_code(body.cells("id"))), ("name", _nested(_indents(body)))):
        if not (parents := _pruned(found or {}, body, links)):
            continue
        if not any(is_timed[row] for row in parents.values()) and not _against(
            body, parents, links
        ):
            return parents
        doubt = "looks like an outline, but every row with a duration was read as a task"
        account.doubt(_not_read(body, body.roles[role][0], doubt))
        break
    return {}


def _pruned(parents: Parents, body: Body, links: list[Link]) -> Parents:
    """Without remarks: rows with no duration, link or member. They make no summary of a task."""
    linked = {row for link in links for row in link[:2]} if parents else set()
    kept: Parents = {}
    for row in parents:
        if body.is_timed[row] or row in linked:
            below = row
            while below in parents and below not in kept:
                kept[below] = parents[below]
                below = parents[below]
    return kept


def _not_read(body: Body, index: int, what: str) -> str:
    option = body.tried({"level": index})
    advice = ("; to read summary rows from it, pass ", option) if option else ()
    return sentence(f"the column {body.names[index]!r} {what}", *advice)


def _against(body: Body, parents: Parents, links: list[Link], role: str = "") -> str:
    """What suggests that the outline's summary rows are gone, or that it is no outline."""
    for link in links:
        if parents.get(link.task) == link.predecessor:
            return f"the task on line {body.lines[link.task]} would wait for its own summary"
    if role != "level":
        return ""
    numbers, levels = (list(map(_whole, body.cells(role))) for role in ("id", "level"))
    steps = [b - a for a, b in itertools.pairwise(numbers) if a is not None and b is not None]
    usual = min(steps, default=0)
    for row, is_timed in enumerate(body.is_timed):
        if is_timed and parents.get(row + 1) == row:
            skips_an_id = len(steps) == len(numbers) - 1 and 0 < usual < steps[row]
            if skips_an_id or (levels[row + 1] or 0) > (levels[row] or 0) + 1:
                return f"a summary row seems to be missing above line {body.lines[row + 1]}"
    return ""


def _whole(cell: str) -> int | None:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return None
    return int(number) if number.is_integer() else None


def _is_flat(cell: str) -> bool:
    return not cell or bool(_CODE.fullmatch(cell))


def _by_level(body: Body, cells: list[str]) -> Parents | None:
    """None if the cells are no levels."""
    levels = list(map(_whole, cells))
    lacking = [row for row, level in enumerate(levels) if level is None and body.is_timed[row]]
    if not lacking:
        return _nested(levels)
    if len(set(levels) - {None}) > 1 and not any("." in cells[row] for row in lacking):
        raise ValueError(
            f"line {body.lines[lacking[0]]}: {cells[lacking[0]][:40]!r} is no outline level"
        )
    return None


def _nested(levels: list[int | None]) -> Parents:
    parents: Parents = {}
    above: list[tuple[int, int]] = []
    for row, level in enumerate(levels):
        if level is None:
            continue
        while above and above[-1][0] >= level:
            above.pop()
        if above:
            parents[row] = above[-1][1]
        above.append((level, row))
    return parents


def _by_code(cells: list[str]) -> Parents | None:
    """1.2 is the summary of 1.2.3, and 1 or 1.0 that of 1.2. None if a code is repeated."""
    if not any("." in cell or "\N{FULLWIDTH FULL STOP}" in cell for cell in cells):
        return {}
    codes = [re.sub(r"(?:\.0)*\.?$", "", key(cell[:200])) for cell in cells]
    rows = {code: row for row, code in enumerate(codes) if code}
    if len(rows) < sum(map(bool, codes)):
        return None
    parents = {}
    for code, row in rows.items():
        above = code.rpartition(".")[0]
        while above and above not in rows:
            above = above.rpartition(".")[0]
        if above:
            parents[row] = rows[above]
    return parents


def _indents(body: Body) -> list[int | None]:
    """Of the names. One space may be a slip, or follow a comma."""
    found: list[int | None] = []
    for row, name in zip(body.rows, body.cells("name"), strict=True):
        before = row.text.partition(f"  {name.partition(chr(10))[0]}") if name else ("", "", "")
        spaces = 2 + len(before[0]) - len(before[0].rstrip(" ")) if before[1] else 0
        found.append(spaces if name else None)
    return found

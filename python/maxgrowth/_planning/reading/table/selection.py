"""Which rows of a table are tasks, and which are headings, inactive, or faulty."""

import re
from collections.abc import Iterator

from maxgrowth._data import summaries
from maxgrowth._data.account import Account, lines_text
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.links import Link
from maxgrowth._planning.reading.table.outline import Parents
from maxgrowth._planning.units import is_a_unit, unit_named
from maxgrowth._wording import sentence, setting

_YES = re.compile(r"|y|yes|true|1|1\.0|x|sí|si|sim|ja|oui|да", re.IGNORECASE)
_NO = re.compile(r"n|no|false|0|0\.0|não|nein|nee|non|нет", re.IGNORECASE)


def misfits(body: Body) -> Iterator[str]:
    """Of the roles whose cells can only be a few words, those that have others."""
    if not all(_YES.fullmatch(cell) or _NO.fullmatch(cell) for cell in set(body.cells("active"))):
        yield "active"
    if not all(is_a_unit(unit_named(cell)) for cell in set(body.cells("unit")) - {""}):
        yield "unit"


def ends_of(links: list[Link]) -> set[int]:
    return {link.predecessor for link in links} | {link.task for link in links}


def rows_that_count(body: Body, parents: Parents, linked: set[int], account: Account) -> list[int]:
    """Active tasks, and the summaries above them. A heading has no duration, link or member."""
    is_inactive = [bool(_NO.fullmatch(cell)) for cell in body.cells("active")]
    summary_rows = set(parents.values())
    kept, reasons, doubted = set[int](), dict[int, str](), list[int]()
    for row, is_timed in enumerate(body.is_timed):
        if row in summary_rows:
            continue
        line = [row]
        while line[-1] in parents and line[-1] not in kept:
            line.append(parents[line[-1]])
        if any(is_inactive[above] for above in line):
            reasons |= dict.fromkeys(line, "inactive")
        elif is_timed or row in linked:
            kept.update(line)
        elif sum(map(bool, body.rows[row].cells)) > 1:
            doubted.append(body.lines[row])
    for row in sorted(set(range(len(body.rows))) - kept):
        if row in linked and row not in reasons:
            raise ValueError(
                f"line {body.lines[row]}: it is the summary of no task with a duration"
            )
        account.skip(reasons.get(row, "heading"), body.lines[row])
    if not kept:
        raise ValueError(
            "no task is active" if reasons else f"line {body.lines[0]}: a duration is missing"
        )
    if doubted:
        account.doubt(f"skipped {lines_text(doubted)} as a heading, for having no duration")
    return sorted(kept)


def require_distinct(keys: list[str], lines: list[int], kind: str) -> None:
    seen: dict[str, int] = {}
    for text, line in zip(keys, lines, strict=True):
        if not text:
            raise ValueError(
                f"line {line}: the task has no {kind}; remove any row of totals or units"
            )
        if seen.setdefault(text, line) != line:
            raise ValueError(f"line {line}: the task {text!r} is repeated from line {seen[text]}")


def require_no_total(
    body: Body, own_ids: list[str], unlinked: list[int], noun: str = "task"
) -> None:
    for cells in (own_ids, body.cells("name")):
        for row in unlinked:
            if summaries.is_total(cells[row]):
                raise ValueError(
                    sentence(
                        f"line {body.lines[row]}: {cells[row]!r} looks like a summary, not a ",
                        f"{noun}; remove the row, or pass ",
                        setting("keep_totals"),
                        " to read it",
                    )
                )

"""Accounts for the columns that were not read."""

import re

from maxgrowth._data import columns
from maxgrowth._data.account import Account
from maxgrowth._data.cells import is_date_or_time, is_failed_formula, is_missing, is_value
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.predecessors import Directory, kind_named
from maxgrowth._planning.units import is_a_unit, unit_named
from maxgrowth._wording import sentence, setting

# Words in a header. An earlier list wins: "Critical predecessor" matters, "Actual cost" does not.
_OF_LINKS = re.compile(
    r"\b(?:lag|wait|pred|succ|depend|block|after|preced|prerequi|follows)(?!.*cost)"
)
_HARMLESS = re.compile(
    r"cost|budget|price|baseline|slack|float|owner|resource|assign|notes?\b|comment|priority|crash"
    r"|\b(?:early|late|latest) |created|updated|critical|milestone"
)
_MAY_MATTER = re.compile(
    r"\b(?:lead|delay|offset|link|relation|before|constraint|requir|needs|earlier"
    r"|start|begin|earliest|complet|progress|done|actual|remaining|active|inactive|std|stdev|sd\b"
    r"|sigma|varian|deviation|uncertain|distribution|optimis|pessimis|likel|best|worst|min\b|max\b"
    r"|risk|probab|impact|parent|level|outline|indent|calendar|elapsed|duration)"
)
# Numbers and dates under these names describe a task, or follow from the plan.
_DESCRIPTIVE = re.compile(
    r"\b(?:\w*id|key|index|no|nr|number|row|wbs|code|finish|end|due|deadline|[el][sf]|work|effort"
    r"|quantity|qty|amount|rate|crew|people|workers|points|phase|sprint|unnamed: 0)\b|#"
)
_SAYS_NOTHING = re.compile(
    r"[0.,\s]+(?:%|[^\W\d]+\??)?|no|false|as soon as possible|not started|to ?do|open",
    re.IGNORECASE,
)
_CELL_THAT_MATTERS = re.compile(
    r"yes|true|done|completed?|closed|finished|in progress|cancell?ed|inactive|summary|FS|SS|FF|SF",
    re.IGNORECASE,
)
_MOST_LISTED, _SAMPLED_CELLS = 100, 1000


def account_for(body: Body, directory: Directory | None, account: Account) -> None:
    """It lists them all, and doubts those that could change the answer. Only a column of plain
    words, or one whose name is known to be harmless, could not."""
    account.source += f", {_listed(body, sorted(set[int]().union(*body.roles.values())))}"
    if unread := body.free_columns:
        account.remarks.append(f"not read: {_listed(body, unread)}")
    if doubted := [
        i for i in unread if i not in body.doubted and _could_matter(body, i, directory)
    ]:
        verb = "was" if len(doubted) == 1 else "were"
        account.doubt(
            sentence(
                f"{_listed(body, doubted)} {verb} not read, and could change the answer",
                *_advice(body, doubted),
            )
        )


def _listed(body: Body, indices: list[int]) -> str:
    labels = [columns.label(i, body.names) for i in indices[:_MOST_LISTED]]
    return ", ".join(
        labels + [f"and {len(indices) - _MOST_LISTED:,} more"] * (len(indices) > _MOST_LISTED)
    )


def _words(name: str) -> str:
    return columns.key(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name))


def _could_matter(body: Body, index: int, directory: Directory | None) -> bool:
    name = _words(body.names[index])
    name = name.removeprefix("risk ") if "tasks" in body.roles else name  # as in "Risk ID"
    is_harmless = _HARMLESS.search(name) and not _OF_LINKS.search(name)
    may_matter = _OF_LINKS.search(name) or _MAY_MATTER.search(name)
    cells = {
        cell: row
        for row, cell in enumerate(body.column(index))
        if (not is_missing(cell) or (may_matter and is_failed_formula(cell)))
        and not _SAYS_NOTHING.fullmatch(cell)
    }
    if not cells or is_harmless or may_matter:
        return bool(cells and not is_harmless)
    sample = dict(list(cells.items())[:_SAMPLED_CELLS])
    # A column of links has a task with none, as one of ids has not.
    has_a_gap = len(cells) < len(body.rows) and not body.counts_rows(index)
    if (
        directory
        and has_a_gap
        and all(_names_others(c, row, directory) for c, row in sample.items())
    ):
        return True
    if _DESCRIPTIVE.search(name) or (not name and body.counts_rows(index)):
        return False
    if any(_CELL_THAT_MATTERS.fullmatch(cell) or _is_a_unit(cell) for cell in sample):
        return True
    return 2 * sum(map(_is_no_word, sample)) > len(sample)


def _is_a_unit(cell: str) -> bool:
    return len(cell) > 1 and is_a_unit(unit_named(cell))


def _is_no_word(cell: str) -> bool:
    return is_value(cell) or is_date_or_time(cell) or kind_named(cell) is not None


def _names_others(cell: str, row: int, directory: Directory) -> bool:
    try:
        return any(reference.row != row for reference in directory.references(cell))
    except ValueError:
        return False


def _advice(body: Body, doubted: list[int]) -> list[str]:
    found: list[str] = []
    names = {i: _words(body.names[i]) for i in doubted}
    if any(re.search("constraint|not before|no earlier", name) for name in names.values()):
        found += [
            ". Dates that hold tasks back are read if they are like 2027-03-01, and with ",
            setting("start"),
        ]
    levels = [i for i, name in names.items() if "level" in name and "level" not in body.roles]
    if levels and (option := body.tried({"level": levels[0]})):
        found += [". For an outline, pass ", option]
    return found

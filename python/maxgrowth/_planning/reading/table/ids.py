"""Finds the column by which the tasks refer to each other."""

import bisect
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from maxgrowth._data import columns
from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._planning.durations import is_law_text
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.predecessors import Directory, NoTask, Reference
from maxgrowth._wording import sentence, setting

Column: TypeAlias = list[list[Reference]]
"""The links in each row of one column."""


class Keys(NamedTuple):
    """One way to read the references of a table."""

    ids: list[str]
    directory: Directory
    references: dict[int, Column]
    """By column, of the role that was asked for."""


class _Misfit(ValueError):
    """Some ids serve the references up to this line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line = line


def find(body: Body, role: str, options: Options, account: Account) -> tuple[Body, Keys]:
    """The ids and names that the header gives, if they hold every reference. Or else the one column
    whose distinct values do, which then gets the role of ids. Or else the numbers of the rows."""
    search = _Search(body, role, options.decimal)
    if "id" not in body.chosen and (column := search.column_in_the_header()) is not None:
        body = body.with_role("id", [column])
    try:
        return body, search.by(body.cells("id"))
    except _Misfit as error:
        if "id" in body.chosen:
            raise
        failure = error
    found = dict(search.by_other_columns())
    by_rows = None if "id" in body.roles else search.by_rows(account)
    if not found:
        if by_rows is None:  # the ids that served longest are the likeliest, and show the slip
            raise max([failure, *search.misfits], key=lambda misfit: misfit.line)
        account.remarks.append("the tasks have no ids, so they are numbered by row, from 1")
        if body.lines[-1] > min(search.blank_lines(account), default=body.lines[-1]):
            account.doubt("the tasks were numbered by row, and the blank rows among them count too")
        return body, by_rows
    (index, keys), *others = found.items()
    if rivals := [i for i, other in others if other.references != keys.references]:
        raise ValueError(
            sentence(
                f"line {body.head.line}: several columns could be the ids; choose with ",
                setting("id_column", body.handle(index)),
                " or ",
                setting("id_column", body.handle(rivals[0])),
            )
        )
    label = columns.label(index, body.names)
    if "id" in body.roles:
        account.doubt(f"{label} gives the ids, since with {body.name('id')!r}, {failure}")
    elif by_rows is not None and by_rows.references != keys.references:
        account.doubt(f"{label} gives the ids, though the {role} could be numbers of rows too")
    return body.with_role("id", [index]), keys


def could_be_ids(body: Body, index: int) -> bool:
    cells = [c for c, timed in zip(body.column(index), body.is_timed, strict=True) if timed]
    return all(cells) and len(set(cells)) == len(cells)


def references_in(body: Body, index: int, directory: Directory, noun: str) -> Column:
    found = []
    for cell, line in zip(body.column(index), body.lines, strict=True):
        try:
            found.append(directory.references(cell))
        except NoTask as word:
            raise _Misfit(line, f"the {noun} {word} is no task of this file") from None
        except ValueError as error:
            raise _Misfit(line, str(error)) from None
    return found


class _Search:
    def __init__(self, body: Body, role: str, decimal: str | None) -> None:
        cells = (cell for role in ("duration", *roles.THREE_POINTS) for cell in body.cells(role))
        has_commas = body.delimiter == ";" or any("," in c and not is_law_text(c) for c in cells)
        self._body, self._role = body, role
        self._marks = decimal or ".," * has_commas or "."
        self.misfits: list[_Misfit] = []

    def by(self, ids: list[str], *, zero_is_none: bool = True) -> Keys:
        keys = [
            self._without_headings(cells) for cells in (ids, self._body.cells("name")) if any(cells)
        ]
        directory = Directory(*keys or [ids], decimal_marks=self._marks, zero_is_none=zero_is_none)
        references = {
            index: references_in(self._body, index, directory, self._role.removesuffix("s"))
            for index in self._body.roles[self._role]
        }
        return Keys(ids, directory, references)

    def column_in_the_header(self) -> int | None:
        """The one that a header such as "Unique ID Predecessors" names."""
        named = roles.bare(self._body.name(self._role)).removesuffix(self._role)
        return next(
            (i for i in self._candidates() if roles.bare(self._body.names[i]) == named != ""), None
        )

    def by_other_columns(self) -> Iterator[tuple[int, Keys]]:
        for index in self._candidates():
            if could_be_ids(self._body, index) and (keys := self._tried(self._body.column(index))):
                yield index, keys

    def by_rows(self, account: Account) -> Keys | None:
        """Blank rows count, as they do in the tools that number their rows."""
        body, blanks = self._body, self.blank_lines(account)
        ids = [str(i + 1 + bisect.bisect(blanks, line)) for i, line in enumerate(body.lines)]
        # Beside empty cells, a 0 would show that the rows are counted from 0.
        has_empty_cells = any(cell in ("", "[]") for cell in body.cells(self._role))
        return self._tried(ids, zero_is_none=not has_empty_cells)

    def blank_lines(self, account: Account) -> list[int]:
        return [line for line in account.skipped.get("blank", []) if line > self._body.head.line]

    def _tried(self, ids: list[str], *, zero_is_none: bool = True) -> Keys | None:
        try:
            return self.by(ids, zero_is_none=zero_is_none)
        except _Misfit as misfit:
            self.misfits.append(misfit)
            return None

    def _candidates(self) -> list[int]:
        body = self._body
        levels = body.roles["level"] if "level" in body.chosen else []
        return sorted({*body.free_columns, *body.roles.get("code", []), *levels})

    def _without_headings(self, keys: list[str]) -> list[str]:
        """A heading gives way to a task of the same name."""
        taken = {key for key, is_timed in zip(keys, self._body.is_timed, strict=True) if is_timed}
        pairs = zip(keys, self._body.is_timed, strict=True)
        return [key if is_timed or key not in taken else "" for key, is_timed in pairs]

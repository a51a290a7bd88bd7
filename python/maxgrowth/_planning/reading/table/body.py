"""The rows below a header, as columns."""

import dataclasses
import functools
from collections.abc import Callable, Mapping
from typing import Self

from maxgrowth._data import rows
from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import about_failed_formula, is_failed_formula, is_number
from maxgrowth._data.rows import Row, Table
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.roles import THREE_POINTS, Roles
from maxgrowth._wording import Wording, setting, together


@dataclasses.dataclass(frozen=True)
class Body:
    """A table's cells by column. The columns in `roles` are read, and the rest are told of."""

    head: Row
    names: list[str]
    rows: list[Row]
    roles: Roles
    chosen: Mapping[str, str]
    """The user's own names of columns, by role."""
    delimiter: str
    reads_with: Callable[[dict[str, str]], bool] = lambda _: False
    """Whether the table gives a plan if these columns are chosen too."""
    doubted: frozenset[int] = frozenset()
    """The columns that are not read, and have had a warning of their own."""
    _columns: dict[int, list[str]] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(
        cls, table: Table, chosen: Mapping[str, str], usual: Mapping[str, str], account: Account
    ) -> Self:
        """With the roles that its header names."""
        if not (every := list(table.rows)):
            raise ValueError("it has no data")
        # A header may start with #, as a comment or as the name of the ids.
        comments = [row for row in table.comments if row.cells]
        hashed = [row._replace(cells=[row.cells[0] or "#", *row.cells[1:]]) for row in comments]
        head, names, named = roles.find(
            sorted(every[: rows.LONGEST_PREAMBLE] + hashed), chosen, usual
        )
        below = [row for row in every if row.line > head.line]
        for row in every[: len(every) - len(below)]:
            account.skip("header" if row is head else "title", row.line)
        if hidden := [r.line for r in comments if r.line > head.line and r.width == head.width]:
            account.doubt(
                f"skipped {lines_text(hidden)} for starting with #, though the form is a task's"
            )
        body = cls(head, names, below, named, chosen, table.delimiter)
        if is_number(body.name("duration")):
            account.doubt(f"line {head.line} was taken for the header, but may be a task")
        if failure := body._first_failed_formula():
            if table.is_a_sheet:
                raise ValueError(failure)
            account.doubt(f"{failure}. It was taken to be empty")
        return dataclasses.replace(
            body, roles=roles.without_rivals(named, body.column, head.line, usual)
        )

    def with_role(self, role: str, columns: list[int]) -> Self:
        return dataclasses.replace(self, roles={**self.roles, role: columns})

    def without(self, *unread: str, with_a_warning: bool = False) -> Self:
        doubted = {index for role in unread * with_a_warning for index in self.roles[role]}
        kept = {role: columns for role, columns in self.roles.items() if role not in unread}
        return dataclasses.replace(self, roles=kept, doubted=self.doubted | doubted)

    def column(self, index: int) -> list[str]:
        if index not in self._columns:
            self._columns[index] = [
                row.cells[index] if 0 <= index < len(row.cells) else "" for row in self.rows
            ]
        return self._columns[index]

    def cells(self, role: str) -> list[str]:
        """Empty ones, if no column has the role."""
        return self.column(self.roles.get(role, [-1])[0])

    def name(self, role: str) -> str:
        return self.names[self.roles[role][0]] if role in self.roles else ""

    def handle(self, index: int) -> str:
        """What names the column in an option."""
        name = self.names[index]
        return (
            name
            if name and self.head.cells.count(name) == 1 and "\n" not in name
            else str(index + 1)
        )

    def tried(self, choice: dict[str, int]) -> Wording | None:
        """The options that give the columns these roles, if the table is then read."""
        handles = {role: self.handle(index) for role, index in choice.items()}
        options = [setting(f"{role}_column", handle) for role, handle in handles.items()]
        return together(options) if self.reads_with(handles) else None

    @property
    def shown_header(self) -> list[str]:
        """As much of it as a message has room for."""
        return [name[:40] for name in self.head.cells[:12]]

    def counts_rows(self, index: int) -> bool:
        numbers = list(map(str, range(len(self.rows) + 1)))
        return self.column(index) in (numbers[:-1], numbers[1:])

    @functools.cached_property
    def free_columns(self) -> list[int]:
        """Those that have no role, but have a name or a value."""
        used = {i for row in (self.head, *self.rows) for i, cell in enumerate(row.cells) if cell}
        return sorted(used.intersection(range(len(self.names))).difference(*self.roles.values()))

    @functools.cached_property
    def lines(self) -> list[int]:
        return [row.line for row in self.rows]

    @functools.cached_property
    def is_timed(self) -> list[bool]:
        """By row, whether it has anything in a column of durations."""
        columns = [self.cells(role) for role in ("duration", *THREE_POINTS) if role in self.roles]
        return list(map(any, zip(*columns, strict=True))) if columns else [True] * len(self.rows)

    def require_rows(self, noun: str = "tasks") -> None:
        if not self.rows:
            raise ValueError(f"line {self.head.line} is a header, and no {noun} follow it")
        needed = [columns[0] for role, columns in self.roles.items() if role in roles.TASK_NAMES]
        last, width = max(needed, default=0), len(self.names)
        for row, is_timed in zip(self.rows, self.is_timed, strict=True):
            if len(row.cells) > width or (is_timed and row.width <= last):
                advice = f"; a cell that holds {self.delimiter!r} must be in quotes"
                raise ValueError(
                    f"line {row.line}: it has {row.width} cells, but the header has "
                    f"{width}{advice * (row.width > width)}"
                )

    def _first_failed_formula(self) -> str:
        cells = [(cell, self.head.line, index) for index, cell in enumerate(self.head.cells)]
        for index in sorted(set[int]().union(*self.roles.values())):
            pairs = zip(self.column(index), self.lines, strict=True)
            cells += [(cell, line, index) for cell, line in pairs if "#" in cell or ":" in cell]
        return next(
            (about_failed_formula(*each) for each in cells if is_failed_formula(each[0])), ""
        )

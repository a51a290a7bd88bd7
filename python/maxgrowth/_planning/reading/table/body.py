"""The rows below a header, as columns."""

import functools
from collections.abc import Mapping

from maxgrowth._data import header, rows
from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import is_number
from maxgrowth._data.rows import Table
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.roles import THREE_POINTS


class Body:
    """A table's cells by column. A column counts as read while it is in `roles`, so a reader that
    cannot use one gives it up, and the user is then told that it was not read."""

    def __init__(
        self,
        table: Table,
        chosen: Mapping[str, str],
        account: Account,
        usual: Mapping[str, str] = roles.PLAN_NAMES,
    ) -> None:
        every = list(table.rows)
        if not every:
            raise ValueError("it has no data")
        # A header may start with #, as a comment or as the name of the ids.
        hashed = [
            row._replace(cells=[row.cells[0] or "#", *row.cells[1:]])
            for row in table.comments
            if row.cells
        ]
        top = sorted(every[: rows.LONGEST_PREAMBLE] + hashed)
        self.head, self.roles = roles.find(top, chosen, usual)
        self.chosen, self.delimiter = chosen, table.delimiter
        self.rows = [row for row in every if row.line > self.head.line]
        self.lines = [row.line for row in self.rows]
        self.width = max(self.head.width, 1)
        self.names = [*header.names_in(self.head), *[""] * (self.width - len(self.head.cells))]
        for row in every[: len(every) - len(self.rows)]:
            account.skip("header" if row is self.head else "title", row.line)
        self.doubted: set[int] = set()
        """The columns that were given up with a warning of their own."""
        self._columns: dict[int, list[str]] = {}
        self._empty_column = [""] * len(self.rows)
        self._doubt_skipped_rows(table, account)

    def column(self, index: int) -> list[str]:
        if index not in self._columns:
            self._columns[index] = [
                row.cells[index] if index < len(row.cells) else "" for row in self.rows
            ]
        return self._columns[index]

    def cells(self, role: str) -> list[str]:
        """Empty ones, if no column has the role."""
        return self.column(self.roles[role][0]) if role in self.roles else self._empty_column

    def name(self, role: str) -> str:
        return self.names[self.roles[role][0]] if role in self.roles else ""

    def handle(self, index: int) -> str:
        """What names the column in an option."""
        name = self.names[index]
        return name if name and self.names.count(name) == 1 and "\n" not in name else str(index + 1)

    @property
    def shown_header(self) -> list[str]:
        """As much of it as a message has room for."""
        return [name[:40] for name in self.head.cells[:12]]

    def counts_rows(self, index: int) -> bool:
        numbers = list(map(str, range(len(self.rows) + 1)))
        return self.column(index) in (numbers[:-1], numbers[1:])

    def give_up(self, *given_up: str, with_a_warning: bool = False) -> None:
        for role in given_up:
            columns = self.roles.pop(role, [])
            if with_a_warning:
                self.doubted.update(columns)

    def free_columns(self) -> list[int]:
        taken = {index for columns in self.roles.values() for index in columns}
        return [index for index in range(self.width) if index not in taken]

    @functools.cached_property
    def is_timed(self) -> list[bool]:
        """By row, whether it has anything in a column of durations."""
        columns = [self.cells(role) for role in ("duration", *THREE_POINTS) if role in self.roles]
        return list(map(any, zip(*columns, strict=True))) if columns else [True] * len(self.rows)

    def require_rows(self, noun: str = "tasks") -> None:
        if not self.rows:
            raise ValueError(f"line {self.head.line} is a header, and no {noun} follow it")
        needed = [columns[0] for role, columns in self.roles.items() if role in roles.TASK_NAMES]
        last = max(needed, default=0)
        for row, is_timed in zip(self.rows, self.is_timed, strict=True):
            if len(row.cells) > self.width or (is_timed and row.width <= last):
                advice = f"; a cell that holds {self.delimiter!r} must be in quotes"
                raise ValueError(
                    f"line {row.line}: it has {row.width} cells, but the header has "
                    f"{self.width}{advice * (row.width > self.width)}"
                )

    def _doubt_skipped_rows(self, table: Table, account: Account) -> None:
        below = (row for row in table.comments if row.line > self.head.line)
        if hidden := [row.line for row in below if row.width == self.head.width]:
            account.doubt(
                f"skipped {lines_text(hidden)} for starting with #, though the form is a task's"
            )
        if "duration" in self.roles and is_number(self.name("duration")):
            account.doubt(f"line {self.head.line} was taken for the header, but may be a task")

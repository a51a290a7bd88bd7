"""From a planner's file to a Plan."""

import contextlib
import dataclasses
import datetime
import os
import reprlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from maxgrowth._data import delimiters, files, formats, rows, sheets
from maxgrowth._data.account import Account
from maxgrowth._data.decoding import decode_names
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Row, Table
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading import estimates as estimate_table
from maxgrowth._planning.reading import register, tool_file
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.estimates import shape_named
from maxgrowth._planning.reading.table.tasks import read_tasks
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._support import labels
from maxgrowth._support.notices import log
from maxgrowth._wording import sentence, setting


def read_plan(
    source: Any,
    *,
    estimates: Any = None,
    risks: Any = None,
    project: str | None = None,
    logic_only: bool = False,
    start: datetime.date | str | None = None,
    hours_per_day: float | None = None,
    days_per_week: float | None = None,
    three_point: str = "pert",
    sheet: str | int | None = None,
    estimates_sheet: str | int | None = None,
    risks_sheet: str | int | None = None,
    id_column: str | int | None = None,
    name_column: str | int | None = None,
    predecessors_column: str | int | None = None,
    successors_column: str | int | None = None,
    level_column: str | int | None = None,
    duration_column: str | int | None = None,
    optimistic_column: str | int | None = None,
    likely_column: str | int | None = None,
    pessimistic_column: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    keep_totals: bool = False,
) -> Plan:
    """Reads a project from a planning tool's own file, or from a table with a row for each task.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plan.csv")
    ...     _ = path.write_text("task,days,predecessors\\ndig,4,\\npump,3,dig SS+2")
    ...     result = mg.schedule(mg.read_plan(path, start="2027-03-01"))
    >>> print(result.planned, result.date(result.planned))
    5.0 2027-03-05

    Args:
        source: a DataFrame, or the path of a text table, a spreadsheet, or a file of MS Project,
            Primavera or another tool. The last two kinds need the extra `plans`, and a tool's file
            needs Java. A tool's file states its own dates, working time and columns.
        estimates: a table of three estimates by id or name, which replace the plan's durations. If
            they are percentages of those, a row may name a group, and the nearest row counts.
        risks: a table with the columns name, probability, factor, delay and tasks. See `Risk`. A
            factor or a delay may be three columns, and a percentage.
        project: one project of a tool's file, or one plan of an archive, by name. By default it is
            the one with the most tasks.
        logic_only: whether a tool's plan is only what its links, durations and constraints give.
            Otherwise a task that is stored later is held there, and one whose stored dates span
            another length takes that.
        start: the day on which work starts, which gives the times dates.
        hours_per_day, days_per_week: the working time, for a table that mixes units. With `start`
            they are 8 and 5 unless given, and the week starts on Monday.
        three_point: the law of three estimates, "pert" or "triangular".
        sheet, estimates_sheet, risks_sheet: of each spreadsheet, by name or by number from 1.
        id_column, name_column, predecessors_column, successors_column, level_column: a column that
            has no usual name, by name or by number from 1.
        duration_column, optimistic_column, likely_column, pessimistic_column: likewise.
        encoding: of a file that is not Unicode, such as "cp1251".
        delimiter, decimal: the marks between cells and before decimals, where they are ambiguous.
        keep_totals: whether to read rows that look like totals.

    Returns:
        A `Plan`, whose `note` lists the rows and columns that were not read. Any that could change
        the answer are warned of.

    Raises:
        ValueError: the file is no plan, or a faulty one. The message names the line or the cause.
        ImportError: the format needs something that is not installed.
    """
    named = {
        "id": id_column,
        "name": name_column,
        "predecessors": predecessors_column,
        "successors": successors_column,
        "level": level_column,
        "duration": duration_column,
        "optimistic": optimistic_column,
        "likely": likely_column,
        "pessimistic": pessimistic_column,
    }
    chosen = {role: str(column) for role, column in named.items() if column not in (None, "")}
    work, shape = WorkingTime.of(start, hours_per_day, days_per_week), shape_named(three_point)
    options = Options(
        decimal=decimal,
        delimiter=delimiter,
        keep_totals=keep_totals,
        sheet=None if sheet is None else str(sheet),
        if_missing="fill it in",
    )
    for kind, table, its_sheet in (
        ("estimates", estimates, estimates_sheet),
        ("risks", risks, risks_sheet),
    ):
        if table is None and its_sheet is not None:
            raise ValueError(
                sentence(setting(f"{kind}_sheet"), " needs a file, from ", setting(kind))
            )
    opener = _Opener(options, encoding)
    needs = (set(roles.LINKS), {"duration", "likely"})
    with opener.reading(source, chosen, roles.PLAN_NAMES, needs) as (found, account):
        if isinstance(found, Table):
            if project is not None:
                raise ValueError(
                    sentence("it is a table, and ", setting("project"), " is for a tool's own file")
                )
            plan = read_tasks(found, options, chosen, work, shape, account)
        else:
            given: dict[str, Any] = {f"{role}_column": column for role, column in chosen.items()}
            given |= {
                "start": start,
                "hours_per_day": hours_per_day,
                "days_per_week": days_per_week,
            }
            if estimates is None and risks is None:  # otherwise these are for those tables
                given |= {"delimiter": delimiter, "decimal": decimal}
                given |= (
                    {} if found.format in tool_file.MAY_NEED_A_CODE_PAGE else {"encoding": encoding}
                )
            _require_none(given, found.format)
            plan = tool_file.read(
                *found, account, encoding=encoding, project=project, logic_only=logic_only
            )
    if estimates is not None:
        with opener.table(estimates, "estimates", estimates_sheet, estimate_table) as (
            table,
            account,
        ):
            plan = estimate_table.with_estimates(plan, table, options, shape, account)
    if risks is not None:
        with opener.table(risks, "risks", risks_sheet, register) as (table, account):
            plan = register.with_risks(plan, table, options, shape, account)
    log.info("%s", note := "\n".join(opener.notes))
    return dataclasses.replace(plan, source=_name_of(source), note=note)


class _File(NamedTuple):
    """One that is no table."""

    content: bytes
    format: formats.Format


class _Opener:
    """Opens the files of one plan, and keeps a note on each. Errors in reading one get its name."""

    def __init__(self, options: Options, encoding: str | None) -> None:
        self._options, self._encoding = options, encoding
        self.notes: list[str] = []

    @contextlib.contextmanager
    def reading(
        self,
        source: Any,
        chosen: Mapping[str, str],
        usual: Mapping[str, str],
        needs: tuple[set[str], ...],
    ) -> Iterator[tuple[Table | _File, Account]]:
        """A table, or else the file as it is. The last three arguments serve to find a sheet."""
        name = _name_of(source)
        with (
            files.reading(name, self._options, self.notes.append) as account,
            rows.with_long_cells(),
        ):
            yield (
                self._opened(
                    source, account, lambda top: roles.has_header(top, chosen, usual, *needs)
                ),
                account,
            )

    @contextlib.contextmanager
    def table(
        self, source: Any, kind: str, sheet: str | int | None, reader: ModuleType
    ) -> Iterator[tuple[Table, Account]]:
        """`reader` has the usual names of its columns, and the roles of which it needs one."""
        self._options = self._options._replace(
            sheet=None if sheet is None else str(sheet), sheet_option=f"{kind}_sheet"
        )
        with self.reading(source, {}, reader.NAMES, (reader.NEEDS,)) as (found, account):
            if not isinstance(found, Table):
                raise ValueError(f"it is {found.format.name}, and not a table")
            yield found, account

    def _opened(
        self, source: Any, account: Account, could_be_meant: Callable[[list[Row]], bool]
    ) -> Table | _File:
        options = self._options
        if labels.is_frame(source):
            sheets.require_no_sheet(options)
            return sheets.of_frame(source, options, account)
        content = files.content_of(Path(source))
        if (found := formats.of(content)).spreadsheet:
            return sheets.read(content, found, options, account, could_be_meant)
        sheets.require_no_sheet(options)
        # Text in some encodings looks like a binary file.
        if found != formats.TEXT and not (found == formats.BINARY and self._encoding):
            return _File(content, found)
        text = decode_names(content, self._encoding, account)
        return rows.split(text, delimiters.find(text, options), options, account)


def _name_of(source: Any) -> str:
    if labels.is_frame(source):
        return "the DataFrame (whose header is line 1)"
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"expected a path or a DataFrame, not {reprlib.repr(source)}")
    return files.name_of(Path(source))


def _require_none(given: dict[str, Any], found: formats.Format) -> None:
    for name, value in given.items():
        if value is not None:
            raise ValueError(
                sentence(
                    f"it is {found.name}, and ",
                    setting(name),
                    " is for tables; a tool's own file states its dates and working time",
                )
            )

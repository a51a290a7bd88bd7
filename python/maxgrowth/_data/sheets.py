"""Turns a spreadsheet or a DataFrame into the rows that a text file would give."""

import itertools
import math
import numbers
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from maxgrowth._data import child, formats, merging, number_formats, rows
from maxgrowth._data.account import Account
from maxgrowth._data.decoding import plain
from maxgrowth._data.merging import Grid
from maxgrowth._data.number_formats import NumberFormat
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Row, Table
from maxgrowth._support import labels
from maxgrowth._wording import sentence, setting

_SCRIPT = Path(__file__).with_name("sheets_script.py")
_LIBRARIES = {"xlsx": "openpyxl", "xls": "xlrd", "ods": "odfdo"}
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_MOST_NAMED = 12

_Cell: TypeAlias = tuple[int, int, Any, str]
"""As the script gives it."""


def read(
    content: bytes,
    found: formats.Format,
    options: Options,
    account: Account,
    could_be_meant: Callable[[list[Row]], bool] = bool,
) -> Table:
    """The sheet that the options name, or else the only one whose first rows could be meant."""
    needs = ["python_calamine", _LIBRARIES[found.spreadsheet]]
    lack = (
        f"it is a spreadsheet, and reading one needs {' and '.join(needs)}. {child.HOW_TO_INSTALL}"
    )
    book = child.run(_SCRIPT, [content], needs, lack, kind=found.spreadsheet, sheet=options.sheet)
    format_of = number_formats.of_text if found.spreadsheet == "ods" else number_formats.of_code
    grids = {
        name: grid
        for name, (cells, merged) in book["sheets"].items()
        if (grid := merging.spread(_grid(cells, format_of, options), merged))
    }
    meant = list(grids)
    if len(meant) > 1:
        tops = {n: dict(itertools.islice(g.items(), rows.SAMPLED_ROWS)) for n, g in grids.items()}
        meant = [name for name in meant if could_be_meant(list(_rows(tops[name], Account())))]
    if not grids and book["sheets"]:
        raise ValueError("it has no data")
    if len(meant) != 1:
        listed = ", ".join(map(repr, (list(grids) or book["names"])[:_MOST_NAMED]))
        cause = "it has several sheets" if grids else f"it has no sheet {options.sheet!r}"
        raise ValueError(
            sentence(f"{cause}; choose one of {listed} with ", setting(options.sheet_option))
        )
    others = [repr(name) for name in book["names"] if name != meant[0]][:_MOST_NAMED]
    account.remarks.append(
        f"that is the sheet {meant[0]!r}" + (f", and not {', '.join(others)}" if others else "")
    )
    if not book["has_formats"]:
        account.doubt(
            "only its bare values could be read, so a cell that shows 40% counts as 0.4, and "
            "merged cells and failed formulas as empty; open it, and save it as xlsx"
        )
    return Table(_rows(grids[meant[0]], account), [], "\t", is_a_sheet=True)


def require_no_sheet(options: Options) -> None:
    if options.sheet is not None:
        raise ValueError(
            sentence("it is no spreadsheet; leave out ", setting(options.sheet_option))
        )


def of_frame(frame: Any, options: Options, account: Account) -> Table:
    """Its header is line 1. Its index is a first column, unless that only counts the rows."""
    if frame.index.names != [None] or not labels.are_positions(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    values = [list(frame.columns), *frame.astype(object).where(frame.notna(), "").to_numpy()]
    cells = ((i, j, value, "") for i, row in enumerate(values) for j, value in enumerate(row))
    grid = _grid(cells, None, options)
    return Table(_rows(grid, account, width=len(values[0])), [], "\t")


def _grid(
    cells: Iterable[_Cell], format_of: Callable[[str, float], NumberFormat] | None, options: Options
) -> Grid:
    decimal, grid = options.decimal or ".", defaultdict[int, dict[int, str]](dict)
    with_units = defaultdict[int, dict[int, tuple[str, str]]](dict)
    for row, column, value, code in cells:
        if format_of is None or type(value) not in (int, float) or not math.isfinite(value):
            text = _text(value, decimal)
        else:
            look = format_of(code, value)
            text = plain(look.before + _marked(look.digits_of(value), decimal) + look.after)
            if options.wants_bare_numbers:
                if unit := re.sub(r"\W|s\b", "", look.before + look.after):
                    with_units[column][row] = unit, text
                text = _text(value, decimal)
        if text.strip():
            grid[row][column] = text
    # Numbers in several units must not pass for bare ones.
    for column, shown in with_units.items():
        if len({unit for unit, _ in shown.values()}) > 1:
            for row, (_, text) in shown.items():
                grid[row][column] = text
    return dict(sorted(grid.items()))


def _rows(grid: Grid, account: Account, width: int = 0) -> Iterator[Row]:
    width, last = max([width, *(max(cells) + 1 for cells in grid.values())]), -1
    for row, cells in grid.items():
        for blank in range(last + 1, row):
            account.skip("blank", blank + 1)
        texts, last = [cells.get(column, "") for column in range(max(cells) + 1)], row
        yield Row(
            row + 1, rows.trimmed(texts), "\t".join(texts) + "\t" * (len(texts) < width), width
        )


def _text(value: object, decimal: str) -> str:
    if isinstance(value, str):
        return plain(value).replace("\r\n", "\n")
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        return f"[{', '.join(repr(_text(item, decimal)) for item in value)}]"
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Real):
        return str(value)
    if not math.isfinite(number := float(value)):
        return str(number)
    return _marked(repr(number).removesuffix(".0"), decimal)


def _marked(digits: str, decimal: str) -> str:
    """A number in a cell has no thousands separator, and a further 0 shows that."""
    return (digits + "0" * bool(_LIKE_THOUSANDS.fullmatch(digits))).replace(".", decimal)

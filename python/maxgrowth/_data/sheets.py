"""Turns a spreadsheet or a DataFrame into the rows that a text file would give."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from maxgrowth._data import child, formats, rows
from maxgrowth._data.account import Account
from maxgrowth._data.decoding import plain
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Row, Table
from maxgrowth._support import labels
from maxgrowth._wording import sentence, setting

_SCRIPT = Path(__file__).with_name("calamine_script.py")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
# As xlsx and ods mark a formula that failed.
_ERROR_CELL = re.compile(rb'<c [^<>]{0,80}\bt="e"|value-type="error"')
_MOST_NAMED = 12


def read(
    content: bytes,
    options: Options,
    account: Account,
    could_be_meant: Callable[[list[Row]], bool] = bool,
) -> Table:
    """The sheet that the options name, or else the only one whose first rows could be meant."""
    lack = f"it is a spreadsheet, and reading one needs python-calamine. {child.HOW_TO_INSTALL}"
    found = child.run(_SCRIPT, [content], ["python_calamine"], lack, sheet=options.sheet)
    filled = {name: cells for name, cells in found["cells"].items() if any(map(any, cells))}
    meant = list(filled)
    if len(meant) > 1:
        tops = {name: cells[: rows.SAMPLED_ROWS] for name, cells in filled.items()}
        meant = [n for n in meant if could_be_meant(list(_rows(tops[n], options, Account())))]
    if not filled and found["cells"]:
        raise ValueError("it has no data")
    if len(meant) != 1:
        listed = ", ".join(map(repr, (list(filled) or found["names"])[:_MOST_NAMED]))
        cause = "it has several sheets" if filled else f"it has no sheet {options.sheet!r}"
        raise ValueError(sentence(f"{cause}; choose one of {listed} with ", setting("sheet")))
    others = [repr(name) for name in found["names"] if name != meant[0]][:_MOST_NAMED]
    account.remarks.append(
        f"that is the sheet {meant[0]!r}" + (f", and not {', '.join(others)}" if others else "")
    )
    if any(map(_ERROR_CELL.search, formats.pieces_of(content))):
        account.doubt("some of its formulas give errors, such as #REF!; those cells count as empty")
    return Table(_rows(filled[meant[0]], options, account), [], "\t")


def require_no_sheet(options: Options) -> None:
    if options.sheet is not None:
        raise ValueError(sentence("it is no spreadsheet; leave out ", setting("sheet")))


def of_frame(frame: Any, options: Options, account: Account) -> Table:
    """Its header is line 1. Its index is a first column, unless that only counts the rows."""
    if frame.index.names != [None] or not labels.are_positions(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return Table(_rows([list(frame.columns), *cells], options, account), [], "\t")


def _rows(grid: Iterable[list[object]], options: Options, account: Account) -> Iterator[Row]:
    for line, values in enumerate(grid, 1):
        texts = [_text(value, options.decimal or ".") for value in values]
        if cells := rows.trimmed(texts):
            yield Row(line, cells, "\t".join(texts), len(texts))
        else:
            account.skip("blank", line)


def _text(value: object, decimal: str) -> str:
    if isinstance(value, str):
        return plain(value).replace("\r\n", "\n")
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        return f"[{', '.join(repr(_text(item, decimal)) for item in value)}]"
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Real):
        return str(value)
    if not math.isfinite(number := float(value)):
        return str(number)
    text = repr(number).removesuffix(".0")
    # A number in a cell has no thousands separator, and a further 0 shows that.
    return (text + "0" * bool(_LIKE_THOUSANDS.fullmatch(text))).replace(".", decimal)

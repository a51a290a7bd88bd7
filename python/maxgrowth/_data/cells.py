"""What the text of a cell means."""

import math
import re

import numpy as np

from maxgrowth._data.options import Options
from maxgrowth._support.checks import Floats
from maxgrowth._wording import sentence, setting

_NO_EDGE = re.compile(r"-\s*(?:inf|infinity|\N{INFINITY})", re.IGNORECASE)
_MISSING = re.compile(
    r"[-+]?nan|n/?a|<na>|pd\.na|null|none|missing|tb[acd]|todo|pending|unknown|#[\w/]+[!?]|#n/a"
    r"|[-?.\N{EM DASH}]+",
    re.IGNORECASE,
)
# A formula's error, in any language; or what sheets_script.py puts for one with no value.
_FAILED = re.compile(r"#[¡¿]?[A-ZÀ-ÞА-Я][A-ZÀ-ÞА-Я_/0]*[!?]|#N/?[ADV]|Err:\d{3}")
_UNSAVED = "#UNSAVED!"
_NUMBER_LIKE = re.compile(r"[^\w#]{0,3}(?:\d.*|inf|infinity|\N{INFINITY})", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{4}")
_DATE_OR_TIME = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[T ].*)?|\d\d?:\d\d.*|\d+\W[a-z]{3,}\W.*", re.I
)
_CLOCK_TIME = re.compile(r"\d+:\d\d(?::\d\d)?(?:[.,]\d+)?")
_WITH_A_UNIT = re.compile(
    r"[\d.,]+ *(?:sec(?:ond)?|min(?:ute)?|hour|day|week|month|year)s?\b.*", re.I
)
_PLAIN_NUMBERS = {mark: re.compile(rf"[-+{mark}0-9e]*+") for mark in ".,"}
_FORTRAN = re.compile(r"\.\d*d[-+]\d|d[-+]\d\d", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """Whether the cell is, or is meant to be, a measurement. A name or a date is not."""
    if _MISSING.fullmatch(cell):
        return True
    return bool(_NUMBER_LIKE.fullmatch(cell)) and not _DATE_OR_TIME.fullmatch(cell)


def is_name(cell: str) -> bool:
    """Whether it could head a column. "3pt estimate" could, but not a mistyped "1.5x"."""
    return not is_value(cell) or (bool(_WORD.search(cell)) and not _is_special(cell))


def is_missing(cell: str) -> bool:
    return not cell or (not cell[0].isdigit() and bool(_MISSING.fullmatch(cell)))


def is_failed_formula(cell: str) -> bool:
    return cell.startswith(("#", "Err:")) and bool(_FAILED.fullmatch(cell))


def about_failed_formula(cell: str, line: int, column: int) -> str:
    """It names the cell as a spreadsheet does. `column` counts from 0."""
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(ord("A") + column % 26) + letters
    if cell == _UNSAVED:
        return (
            f"line {line}: the formula in cell {letters}{line} has no stored value; open the file "
            "in a spreadsheet program, and save it"
        )
    return f"line {line}: cell {letters}{line} has the error {cell}; mend or clear it"


def is_span_of_time(cell: str) -> bool:
    """Such as "1:30" or "3 days"."""
    return bool(_CLOCK_TIME.fullmatch(cell) or _WITH_A_UNIT.fullmatch(cell))


def is_date_or_time(cell: str) -> bool:
    return bool(_DATE_OR_TIME.fullmatch(cell))


def _is_special(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell)) or cell.lstrip("+- ").casefold() == "infinity"


def _number_pattern(decimal: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{'.' if decimal == ',' else ','} ']\d{{3}})+"
    whole = rf"(?:\d++|{grouped})"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}]\d*+)?|[{decimal}]\d++)(?:[eEdD][-+]?\d++)?", re.ASCII
    )


_NUMBER = {mark: _number_pattern(mark) for mark in ".,"}


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (*_NUMBER.values(), _NO_EDGE))


def to_numbers(cells: list[str], lines: list[int], options: Options, delimiter: str) -> Floats:
    decimal = options.decimal or _decimal_mark(cells, lines, delimiter)
    if (plain := _plain_numbers(cells, decimal)) is not None:
        return plain
    pattern = _NUMBER[decimal]
    ungroup = str.maketrans({" ": "", "'": "", ".": "", ",": "", "d": "e", "D": "e", decimal: "."})
    values = np.empty(len(cells))
    _require_true_exponents(cells, lines)
    for i, cell in enumerate(cells):
        if pattern.fullmatch(cell) and math.isfinite(value := float(cell.translate(ungroup))):
            values[i] = value
        elif _NO_EDGE.fullmatch(cell):
            values[i] = -math.inf
        else:
            raise ValueError(f"line {lines[i]}: {_complaint(cell, decimal, options)}")
    return values


def _plain_numbers(cells: list[str], decimal: str) -> Floats | None:
    """All at once, if Python's `float` reads each as it is meant."""
    pieces = "".join(cells).lower().split("-inf")
    if not _PLAIN_NUMBERS[decimal].fullmatch("".join(pieces)):
        return None
    pointed = cells if decimal == "." else (cell.replace(",", ".") for cell in cells)
    try:
        values = np.fromiter(map(float, pointed), np.float64, len(cells))
    except ValueError:
        return None
    has_overflowed = np.count_nonzero(np.isinf(values)) >= len(pieces)
    return None if has_overflowed else values


def _require_true_exponents(cells: list[str], lines: list[int]) -> None:
    """Fortran writes D for E. Elsewhere "1d4" is a slip, a die, or a day and four hours."""
    with_d = [i for i, cell in enumerate(cells) if ("d" in cell or "D" in cell) and is_number(cell)]
    is_throughout = len(with_d) == len(cells) and all("." in cell for cell in cells)
    if with_d and not is_throughout and not any(_FORTRAN.search(cells[i]) for i in with_d):
        raise ValueError(
            f"line {lines[with_d[0]]}: {cells[with_d[0]]!r} is not a number; write an exponent "
            "with e, or as Fortran does in 1.0D+04"
        )


def _decimal_mark(cells: list[str], lines: list[int], delimiter: str) -> str:
    """The first cell that reads in only one way settles it for the column."""
    doubtful = None
    for cell, line in zip(cells, lines, strict=True):
        if "." in cell or "," in cell:
            readings = [mark for mark in ".," if _NUMBER[mark].fullmatch(cell)]
            if len(readings) == 1:
                return readings[0]
            # Semicolons are what spreadsheets write where the comma is the decimal mark.
            if readings and ("," in cell) != (delimiter == ";"):
                doubtful = doubtful or (line, cell)
    if doubtful:
        raise ValueError(
            sentence(
                f"line {doubtful[0]}: {doubtful[1]!r} may have a decimal mark or a thousands ",
                "separator; name the decimal mark with ",
                setting("decimal", "."),
                " or ",
                setting("decimal", ","),
            )
        )
    return "," if delimiter == ";" else "."


def _complaint(cell: str, decimal: str, options: Options) -> str:
    if is_missing(cell):
        found = f"{cell!r} is a missing value" if cell else "the cell is empty"
        return f"{found}; {options.if_missing}"
    if is_number(cell) and not _NUMBER[decimal].fullmatch(cell):
        return f"{cell[:40]!r} does not fit the column's decimal mark {decimal!r}"
    if is_span_of_time(cell):
        return f"{cell[:40]!r} is not a plain number; give every time as a number, in one unit"
    return f"{cell[:40]!r} is not a finite number or -inf"

"""Splits text into rows of cells."""

import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from maxgrowth._data.account import Account
from maxgrowth._data.cells import is_number, is_value
from maxgrowth._data.options import Options

SAMPLED_ROWS = 2000
LONGEST_PREAMBLE = 30
_LONGEST_CELL = 20_000_000

# A spreadsheet's error values start with # too.
_HASH = re.compile(r"[ \t]*+#(?![\w/]+[!?]|[nN]/[aA]|#+$)")
_MARKDOWN = re.compile(r" *(?:(?:```|~~~)\w*|\|?(?: *:?-{2,}:? *\|)+(?: *:?-{2,}:?)?)\s*")
# Without these, no line is a comment, Markdown, or the rest of a quoted cell.
_SIGNS_OF_SPECIAL_LINES = ('"', "#", "sep=", "--", "```", "~~~")
_T = TypeVar("_T")


class Row(NamedTuple):
    """A row of the table, which starts on this line of the file."""

    line: int
    cells: list[str]
    """Without the empty ones at the end."""
    text: str
    """Its first line, as it is written."""
    width: int
    """How many cells it has, with the empty ones."""


class Table(NamedTuple):
    """The rows that are neither blank nor comments, from text or from a spreadsheet."""

    rows: Iterator[Row]
    comments: list[Row]
    """The first ones that start with #. It fills as the rows are read."""
    delimiter: str


def past_any_preamble(sample: list[_T]) -> list[_T]:
    return sample[min(len(sample) // 2, LONGEST_PREAMBLE) :]


def has_hash(line: str) -> bool:
    return "#" in line and _HASH.match(line) is not None


def _is_comment(line: str, delimiter: str) -> bool:
    """A line such as "#101,1.5" may be a row instead, and is left for the table to judge."""
    if not has_hash(line):
        return line.startswith("sep=") and len(line.rstrip("\n")) == len("sep=,")
    first, mark, rest = line.lstrip().partition(delimiter)
    if delimiter == " ":
        return first.strip("#") == "" or not any(map(is_value, rest.split()))
    has_a_stray_quote = line.count('"') % 2 == 1 and f'{delimiter}"' not in line
    return not mark or first[1:2] in ("", " ", "\t", "#") or has_a_stray_quote


def split(text: str, delimiter: str, options: Options, account: Account) -> Table:
    comments: list[Row] = []
    if not any(sign in text for sign in _SIGNS_OF_SPECIAL_LINES):
        return Table(_plain_rows(text, delimiter, account), comments, delimiter)
    return Table(_rows(text, delimiter, options, account, comments), comments, delimiter)


@contextlib.contextmanager
def with_long_cells() -> Iterator[None]:
    """The csv module limits a cell's length, for the whole process."""
    before = csv.field_size_limit(_LONGEST_CELL)
    try:
        yield
    finally:
        if before != _LONGEST_CELL:  # or else another thread is in here, and restores it
            csv.field_size_limit(before)


def _lines(text: str, delimiter: str) -> Iterator[str]:
    return io.StringIO(text.replace("\t", " ") if delimiter == " " else text)


def _plain_rows(text: str, delimiter: str, account: Account) -> Iterator[Row]:
    """Each line is a row, which takes a third of the time."""
    lines, written = itertools.tee(_lines(text, delimiter))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for number, raw, line in zip(itertools.count(1), reader, written):
            cells = [*map(str.strip, raw)]
            if (cells and cells[-1]) or (cells := trimmed(cells)):
                yield tuple.__new__(Row, (number, cells, line, len(raw)))  # Row() is a Python call
            else:
                account.skip("blank", number)
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}") from None


def _rows(
    text: str, delimiter: str, options: Options, account: Account, comments: list[Row]
) -> Iterator[Row]:
    number = 0
    taken: list[str] = []  # the lines of the row that is being read

    def lines() -> Iterator[str]:
        nonlocal number
        for line in _lines(text, delimiter):
            number += 1
            if not taken and _MARKDOWN.fullmatch(line):
                raise ValueError(
                    f"line {number}: {line.strip()[:20]!r} is Markdown, a code fence or a table's "
                    "rule; remove such lines"
                )
            if taken or not _is_comment(line, delimiter):
                taken.append(line)
                yield line
                continue
            account.skip("comment", number)
            if len(comments) < SAMPLED_ROWS and has_hash(line):
                cells = _cells(line.lstrip("# \t"), delimiter)
                comments.append(Row(number, cells, line, line.count(delimiter) + 1))

    try:
        for raw in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            line = number + 1 - len(taken)
            if len(taken) > 1:
                _judge_long_row(taken, line, delimiter, account)
            if cells := trimmed(raw):
                yield Row(line, cells, taken[0], len(raw))
            elif taken[0].strip() == '""':  # a single column's empty cell
                raise ValueError(f"line {line}: the cell is empty; {options.if_missing}")
            else:
                account.skip("blank", line)
            taken.clear()
    except csv.Error as error:
        line = number + 1 - len(taken)
        raise ValueError(f"line {line}: {error}; is a quote left open?") from None


def trimmed(raw: list[str]) -> list[str]:
    cells = [cell.strip() for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip()[: csv.field_size_limit()]
    return trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))


def _judge_long_row(lines: list[str], first: int, delimiter: str, account: Account) -> None:
    """A quoted cell may hold line breaks, but a stray quote swallows rows in the same way."""
    try:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise ValueError(f"line {first}: a quote is left open, and takes in later lines") from None
    for offset in range(1, len(lines)):
        account.skip("the rest of a quoted cell's row", first + offset)
    if not account.doubts and any(map(is_number, lines[0].strip().split(delimiter)[-1:])):
        account.doubts.append(
            f"a quote joins the {len(lines)} lines from line {first} into one row"
        )

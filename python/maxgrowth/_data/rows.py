"""Splits text into rows of cells."""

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
SINGLE_COLUMN = "\0"
"""A delimiter that no text holds."""

# A spreadsheet's error values start with # too.
_HASH = re.compile(r"[ \t]*+#(?![\w/]+[!?]|[nN]/[aA]|#+$)")
_T = TypeVar("_T")


class Row(NamedTuple):
    """A row of the table, which starts on this line of the file."""

    line: int
    cells: list[str]
    """Without the empty ones at the end."""
    text: str
    """Its first line, as it is written."""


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
    return not mark or first[1:2] in ("", " ", "\t", "#") or line.count('"') % 2 == 1


def split(
    text: str, delimiter: str, options: Options, account: Account, comments: list[Row]
) -> Iterator[Row]:
    """The rows that are neither blank nor comments. The first comments go to `comments`."""
    number = 0
    taken: list[str] = []  # the lines of the row that is being read

    def lines() -> Iterator[str]:
        nonlocal number
        for line in io.StringIO(text.replace("\t", " ") if delimiter == " " else text):
            number += 1
            if taken or not _is_comment(line, delimiter):
                taken.append(line)
                yield line
                continue
            account.skip("comment", number)
            if len(comments) < SAMPLED_ROWS and has_hash(line):
                comments.append(Row(number, _cells(line.lstrip("# \t"), delimiter), line))

    try:
        for raw in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            line = number + 1 - len(taken)
            if len(taken) > 1:
                _judge_long_row(taken, line, delimiter, account)
            if cells := _trimmed(raw):
                yield Row(line, cells, taken[0])
            elif taken[0].strip() == '""':  # a single column's empty cell
                raise ValueError(f"line {line}: the cell is empty; {options.if_missing}")
            else:
                account.skip("blank", line)
            taken.clear()
    except csv.Error as error:
        line = number + 1 - len(taken)
        raise ValueError(f"line {line}: {error}; is a quote left open?") from None


def _trimmed(raw: list[str]) -> list[str]:
    cells = [cell.strip() for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip()[: csv.field_size_limit()]
    return _trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))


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


def _is_remark(line: str) -> bool:
    """Whether it is a comment, as far as can be told without the delimiter."""
    if line.startswith("sep="):
        return True
    if not has_hash(line):
        return False
    cells = re.split(r"[,;| \t]", line.strip())
    return cells[0].strip("#") == "" or not any(is_value(cell.strip('"')) for cell in cells[1:])


def find_delimiter(text: str, decimal: str | None) -> str:
    filled = (line.strip(" \n") for line in io.StringIO(text) if line.strip(" \t\n,;"))
    possible = (line for line in filled if not _is_remark(line))
    sample = list(itertools.islice(possible, SAMPLED_ROWS))
    body = [re.sub(r'"[^"]*"', "0", line) for line in past_any_preamble(sample)]

    def is_common(mark: str) -> bool:
        return 2 * sum(mark in line.strip() for line in body) > len(body)

    for mark in "\t;|":
        if is_common(mark):
            return mark
    if any("," in line for line in body) and all(is_number(line.strip()) for line in body):
        # "1,5" is one number or two. The header tells which, or else a row without a comma.
        header = [line for line in sample[:LONGEST_PREAMBLE] if not is_value(line)][-1:]
        single = any("," not in re.sub(r'"[^"]*"', "", line) for line in header or body)
        if decimal == "," or (single and decimal is None):
            return SINGLE_COLUMN
    if is_common(","):
        return ","
    return " " if is_common(" ") or is_common("\t") else SINGLE_COLUMN

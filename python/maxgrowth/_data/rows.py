"""Splits text into rows of cells."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from maxgrowth._data.cells import WAY_OUT, is_number, is_value

SAMPLED_ROWS = 2000
LONGEST_PREAMBLE = 30
SINGLE_COLUMN = "\0"
"""A delimiter that no text holds."""

_COMMENT = re.compile(r"^[ \t]*+(?:#(?![\w/]+[!?]|[nN]/[aA]|#+$)|sep=.$).*", re.MULTILINE)
_T = TypeVar("_T")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Without the empty ones at the end."""


def past_any_preamble(sample: list[_T]) -> list[_T]:
    return sample[min(len(sample) // 2, LONGEST_PREAMBLE) :]


def without_comments(text: str) -> tuple[str, str]:
    """The text with its comment lines left blank, and the last comment near its top."""
    if "#" not in text and "sep=" not in text[:9]:
        return text, ""
    comments = ["", *_COMMENT.findall(text[:10_000])]
    return _COMMENT.sub("", text), comments[-1].strip("# \t")


def split(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank."""
    if match := re.search(r'^""$', text, re.MULTILINE):  # a single column's empty cell
        line = text.count("\n", 0, match.start()) + 1
        raise ValueError(f"line {line}: the cell is empty; {WAY_OUT}")
    text = text.replace("\t", " ") if delimiter == " " else text
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}; is a quote left open?") from None


def find_delimiter(text: str, decimal: str | None) -> str:
    filled = (line.strip(" \n") for line in io.StringIO(text) if line.strip(" \t\n,;"))
    sample = list(itertools.islice(filled, SAMPLED_ROWS))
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

"""Finds what parts the cells of a table, and refuses where two marks could."""

import io
import itertools
import re

from maxgrowth._data import rows
from maxgrowth._data.cells import is_number, is_value
from maxgrowth._data.options import Options
from maxgrowth._wording import sentence, setting

SINGLE_COLUMN = "\0"
"""A delimiter that no text holds."""

_MARKS = "\t;|,"
"""The less likely a mark is to stand inside a cell, the earlier it comes."""
_BY_NAME = {"tab": "\t", r"\t": "\t", "space": " ", "none": SINGLE_COLUMN}
_BY_NAME |= {"comma": ",", "semicolon": ";", "bar": "|"}
_DECLARED = re.compile(r"sep=(.)\n")
_SAMPLED_CHARACTERS = 2_000_000
# A whole comment line is matched first, so that a quote in it opens no cell.
_QUOTED = re.compile(r'(^# .*)|(?<![^\n\t;|, ])"(?:[^"]++|"")*+"(?![^\n\t;|, ])', re.MULTILINE)


def find(text: str, options: Options) -> str:
    if options.delimiter is not None:
        return _named(options.delimiter)
    if declared := _DECLARED.match(text):
        return _named(declared[1])
    sample = _sample(text)
    header = _last_line_of_words(sample)
    body = rows.past_any_preamble(sample)
    if _is_one_column_with_commas(sample, body, options.decimal):
        return SINGLE_COLUMN
    marks = [mark for mark in _MARKS if _is_common(mark, header, body)]
    if not marks:
        return " " if _is_common(" ", "", body) or _is_common("\t", "", body) else SINGLE_COLUMN
    if not any(mark in header for mark in marks) and _is_headed_by_words(header, body):
        return " "
    return marks[0] if len(marks) == 1 else _one_of(marks, header, body)


def _named(name: str) -> str:
    mark = _BY_NAME.get(name.casefold(), name)
    if len(mark) != 1 or mark in '"\n\r':
        raise ValueError(
            sentence(
                setting("delimiter"), f" must be one character, tab, space or none, not {name!r}"
            )
        )
    return mark


def _sample(text: str) -> list[str]:
    """The first rows, a line for each, with every quoted cell made a plain word or number."""

    def masked(found: re.Match[str]) -> str:
        return found[1] or ("0" if is_value(found[0][1:-1]) else "x")

    lines = io.StringIO(_QUOTED.sub(masked, text[:_SAMPLED_CHARACTERS]))
    filled = (line.strip(" \n") for line in lines if line.strip(" \t\n,;"))
    return list(itertools.islice(itertools.filterfalse(_is_remark, filled), rows.SAMPLED_ROWS))


def _is_remark(line: str) -> bool:
    """Whether it is a comment, as far as can be told without the delimiter."""
    if not rows.has_hash(line):
        return line.startswith("sep=")
    first, *others = re.split(r"[,;| \t]", line.strip())
    return first.strip("#") == "" or not any(map(is_value, others))


def _last_line_of_words(sample: list[str]) -> str:
    """The header, if there is one, or else a title or ""."""

    def is_words(line: str) -> bool:
        return not any(is_number(cell.strip()) for cell in re.split(f"[{_MARKS}]", line))

    return ["", *itertools.takewhile(is_words, sample[: rows.LONGEST_PREAMBLE])][-1]


def _is_common(mark: str, header: str, body: list[str]) -> bool:
    # A tab at either end of a line is only white space, unless the header has columns.
    lines = body if mark in header.strip() else map(str.strip, body)
    return 2 * sum(mark in line for line in lines) > len(body)


def _is_one_column_with_commas(sample: list[str], body: list[str], decimal: str | None) -> bool:
    """ "1,5" is one number or two. The header tells which, or else a row without a comma."""
    if not any("," in line for line in body) or not all(is_number(line.strip()) for line in body):
        return False
    header = [line for line in sample[: rows.LONGEST_PREAMBLE] if not is_value(line)][-1:]
    return decimal == "," or (decimal is None and any("," not in line for line in header or body))


def _is_headed_by_words(header: str, body: list[str]) -> bool:
    """Whether spaces part the header, and the rows, into as many cells."""
    table, width = [line.split() for line in body], len(header.split())
    return width > 1 and all(len(row) == width and any(map(is_number, row)) for row in table)


def _one_of(marks: list[str], header: str, body: list[str]) -> str:
    """Several marks are in most rows: all but one stand inside cells."""
    for mark in marks:
        if not any(f"{mark} " in line for line in body):  # then the header's is punctuation
            header = header.replace(f"{mark} ", " ")
    in_header = [mark for mark in marks if mark in header]
    if len(in_header) == 1:
        return in_header[0]
    if not in_header and (marks[0] == "\t" or not _hides_numbers(marks, body)):
        return marks[0]
    lines = [header, *body] if in_header else body
    steady = [mark for mark in in_header or marks if len({x.count(mark) for x in lines}) == 1]
    if len(steady) == 1 or steady[:1] == ["\t"]:
        return steady[0]
    if steady and not _hides_numbers(steady, body) and not _hides_numbers(steady[::-1], body):
        return steady[0]
    listed = " or by ".join(map(repr, in_header or marks))
    raise ValueError(
        sentence(f"its cells may be parted by {listed}; say which with ", setting("delimiter"))
    )


def _hides_numbers(marks: list[str], body: list[str]) -> bool:
    """Whether the first mark leaves a cell, such as "3,5,x", in which the others find a number."""
    first, others = marks[0], f"[{''.join(marks[1:])}]"
    cells = (cell.strip() for line in body for cell in line.split(first))
    unread = (cell for cell in cells if not is_number(cell))
    return any(is_number(part.strip()) for cell in unread for part in re.split(others, cell))

"""Splits text into rows of cells."""

import contextlib
import csv
import itertools
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from maxgrowth._data.account import Account
from maxgrowth._data.cells import is_number, is_value
from maxgrowth._data.options import Options

SAMPLED_ROWS = 2000
ROWS_IN_A_BATCH = 1000
LONGEST_PREAMBLE = 30
_LONGEST_CELL = 20_000_000

# A spreadsheet's error values start with # too.
_HASH = re.compile(r"[ \t]*+#(?![\w/]+[!?]|[nN]/[aA]|#+$)")
_MARKDOWN = re.compile(r" *(?:(?:```|~~~)\w*|\|?(?: *:?-{2,}:? *\|)+(?: *:?-{2,}:?)?)\s*")
# Without these, no line is a comment or Markdown.
_SIGNS_OF_SPECIAL_LINES = ("#", "sep=", "--", "```", "~~~")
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


class Batch(NamedTuple):
    """Successive rows. Each field has an entry for each of them."""

    lines: Sequence[int]
    texts: list[str]
    cells: list[list[str]]
    """They may still have spaces around them."""
    column: list[str]
    """The cell that is to be read, without those."""


class Table(NamedTuple):
    """The rows that are neither blank nor comments, from text or from a spreadsheet."""

    rows: Iterator[Row]
    comments: list[Row]
    """The first ones that start with #. It fills as the rows are read."""
    delimiter: str
    batch: Callable[[int, int], Batch | None] = lambda width, index: None
    """Takes the next lines at once, which is far quicker, if each is empty, a comment, or a row of
    this width with a filled cell at this index. Otherwise it takes none."""
    is_a_sheet: bool = False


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
    splitter = _Splitter(text, delimiter, account)
    return Table(splitter.rows(options), splitter.comments, delimiter, splitter.batch)


@contextlib.contextmanager
def with_long_cells() -> Iterator[None]:
    """The csv module limits a cell's length, for the whole process."""
    before = csv.field_size_limit(_LONGEST_CELL)
    try:
        yield
    finally:
        if before != _LONGEST_CELL:  # or else another thread is in here, and restores it
            csv.field_size_limit(before)


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


class _Splitter:
    """It gives each line once, in a row or in a batch. Between two rows one may ask for batches."""

    def __init__(self, text: str, delimiter: str, account: Account) -> None:
        text = text.replace("\t", " ") if delimiter == " " else text
        self._lines = text.removesuffix("\n").split("\n")
        self._done = 0
        self._delimiter = delimiter
        self._account = account
        self.comments: list[Row] = []

    def batch(self, width: int, index: int) -> Batch | None:
        texts = self._lines[self._done : self._done + ROWS_IN_A_BATCH]
        span = range(self._done + 1, self._done + 1 + len(texts))
        whole, comments = "\n".join(texts), {}
        if any(sign in whole for sign in _SIGNS_OF_SPECIAL_LINES):
            for number, text in zip(span, texts, strict=True):
                if _is_comment(text, self._delimiter):
                    comments[number] = text
                    texts[number - span.start] = ""
                elif has_hash(text) or _MARKDOWN.fullmatch(text):
                    return None
        numbers, filled = list(itertools.compress(span, texts)), list(filter(None, texts))
        if not (cells := self._plain_cells(filled, width)):
            return None
        column = list(map(str.strip, map(operator.itemgetter(index), cells)))
        if not all(column):  # the row may be blank
            return None
        for number in itertools.compress(span, map(operator.not_, texts)):
            if number in comments:
                self._skip_comment(comments[number] + "\n", number)
            else:
                self._account.skip("blank", number)
        self._done += len(span)
        return Batch(numbers, filled, cells, column)

    def _plain_cells(self, texts: list[str], width: int) -> list[list[str]] | None:
        """If each line is a row of this width, but for delimiters at its end."""
        # Between spaces, one at the end of a line would count as a further cell.
        lines = map(str.rstrip, texts) if self._delimiter == " " else texts
        try:
            cells = list(_reader(lines, self._delimiter, strict=True))
        except csv.Error:
            return None
        widths = set(map(len, cells))
        if len(cells) < len(texts) or min(widths, default=0) < width:
            return None
        if max(widths) > width and any(any(row[width:]) for row in cells):
            return None
        return cells

    def rows(self, options: Options) -> Iterator[Row]:
        taken: list[str] = []  # the lines of the row that is being read
        try:
            for raw in _reader(self._lines_of_rows(taken), self._delimiter):
                line = self._done + 1 - len(taken)
                if len(taken) > 1:
                    _judge_long_row(taken, line, self._delimiter, self._account)
                if cells := trimmed(raw):
                    yield Row(line, cells, taken[0], len(raw))
                elif taken[0].strip() == '""':  # a single column's empty cell
                    raise ValueError(f"line {line}: the cell is empty; {options.if_missing}")
                else:
                    self._account.skip("blank", line)
                taken.clear()
        except csv.Error as error:
            hint = "; is a quote left open?" if '"' in taken[0] else ""
            raise ValueError(f"line {self._done + 1 - len(taken)}: {error}{hint}") from None

    def _lines_of_rows(self, taken: list[str]) -> Iterator[str]:
        while self._done < len(self._lines):
            line = self._lines[self._done] + "\n"
            self._done = number = self._done + 1
            if not taken and _MARKDOWN.fullmatch(line):
                raise ValueError(
                    f"line {number}: {line.strip()[:20]!r} is Markdown, a code fence or a table's "
                    "rule; remove such lines"
                )
            if taken or not _is_comment(line, self._delimiter):
                taken.append(line)
                yield line
            else:
                self._skip_comment(line, number)

    def _skip_comment(self, line: str, number: int) -> None:
        self._account.skip("comment", number)
        if len(self.comments) < SAMPLED_ROWS and has_hash(line):
            cells = _cells(line.lstrip("# \t"), self._delimiter)
            self.comments.append(Row(number, cells, line, line.count(self._delimiter) + 1))


def trimmed(raw: list[str]) -> list[str]:
    cells = [cell.strip() for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip()[: csv.field_size_limit()]
    return trimmed(next(_reader([line], delimiter), []))


def _judge_long_row(lines: list[str], first: int, delimiter: str, account: Account) -> None:
    """A quoted cell may hold line breaks, but a stray quote swallows rows in the same way."""
    try:
        list(_reader(lines, delimiter, strict=True))
    except csv.Error:
        raise ValueError(f"line {first}: a quote is left open, and takes in later lines") from None
    for offset in range(1, len(lines)):
        account.skip("the rest of a quoted cell's row", first + offset)
    if not account.doubts and any(map(is_number, lines[0].strip().split(delimiter)[-1:])):
        account.doubts.append(
            f"a quote joins the {len(lines)} lines from line {first} into one row"
        )

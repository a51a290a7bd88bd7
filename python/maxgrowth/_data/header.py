"""Tells a table's titles and header from its first rows of data.

The rows before the data are its preamble: any titles, and then a header if there is one.

    Site A, spring         a title
    task,hours             the header
    survey,3               data

What marks a row as preamble is words in the columns where later rows have numbers.
"""

from typing import NamedTuple

from maxgrowth._data import columns, rows
from maxgrowth._data.cells import is_date_or_time, is_name, is_number, is_span_of_time, is_value
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Row

SETTLE = "--header or --no-header settles it"
_YEARS = range(1900, 2101)


class Shape(NamedTuple):
    """What the rows of data look like, judged from rows that are too far down to be preamble."""

    width: int
    numeric: list[int]
    """The columns that hold numbers."""

    @classmethod
    def of(cls, sample: list[Row]) -> "Shape":
        body = rows.past_any_preamble(sample)
        numeric = {i for row in body for i, cell in enumerate(row.cells) if is_value(cell)}
        return cls(max(len(row.cells) for row in body), sorted(numeric))

    def numeric_cells(self, row: Row) -> list[str]:
        return [row.cells[i] for i in self.numeric if i < len(row.cells)]


def preamble_length(sample: list[Row], shape: Shape, options: Options) -> int:
    """How many rows come before the data. The last of them is the header, if there is one."""
    if options.header is False:
        return 0
    words = _leading_rows_of_words(sample, shape)
    if named := _through_the_named_column(sample, shape, words, options.column):
        return named
    last_width = len(sample[words - 1].cells) if words else 0
    if words == len(sample) or (words and last_width >= shape.width):
        return words
    # No row of words is as wide as the table, so the header would be the next row, of numbers.
    lacks_one_name = words > 0 and last_width == shape.width - 1  # as R writes a header
    is_asked_for = options.header and not lacks_one_name
    return words + 1 if is_asked_for or _is_default_of_pandas(sample, words) else words


def has_name(row: Row, column: str | None) -> bool:
    return column is not None and columns.key(column) in map(columns.key, names_in(row))


def names_in(row: Row) -> list[str]:
    """Without the # that NumPy puts before a header."""
    return [row.cells[0].lstrip("#").strip() or row.cells[0], *row.cells[1:]] if row.cells else []


def _leading_rows_of_words(sample: list[Row], shape: Shape) -> int:
    for count, row in enumerate(sample[: rows.LONGEST_PREAMBLE]):
        is_words = _has_words_for_numbers(row, sample[count + 1 :], shape)
        if not is_words or (count > 0 and _is_header_of(sample[count - 1], row, shape)):
            return count
    return min(len(sample), rows.LONGEST_PREAMBLE)


def _through_the_named_column(
    sample: list[Row], shape: Shape, words: int, column: str | None
) -> int:
    """The count of rows up to one that holds the name that the user gave, or 0. That row may be
    the first after the rows of words, since a name can be a number, such as a year."""
    if column is None:
        return 0
    is_a_position = column.isdecimal() and 1 <= int(column) <= shape.width
    for index, row in enumerate(sample[: min(words + 1, rows.LONGEST_PREAMBLE)]):
        # In a row of data, a 2 is a charge and not the name of column 2.
        is_below_a_header = 0 < index == words and len(sample[index - 1].cells) >= shape.width
        is_data = is_below_a_header or all(map(is_value, shape.numeric_cells(row)))
        is_chance = is_a_position and is_data and not _is_default_of_pandas(sample, index)
        if has_name(row, column) and not is_chance:
            return index + 1
    # A title with a number in it, such as "Run, 2024", looks like data.
    if words == 0 and len(sample) > 1 and has_name(sample[1], column):
        return 0 if any(map(is_value, shape.numeric_cells(sample[1]))) else 2
    return 0


def _has_words_for_numbers(row: Row, below: list[Row], shape: Shape) -> bool:
    cells = shape.numeric_cells(row)
    if not cells:  # a title, or else a row of data that lacks its number
        return len(row.cells) < shape.width and _comes_before_a_header(below, shape)
    if not any(map(is_value, cells)):
        return any(cells) or _heads_row_numbers(row, below, shape)
    # Above plain numbers, a name may start with a digit ("3pt estimate"), and years may follow it.
    is_above_numbers = bool(below) and all(map(is_number, shape.numeric_cells(below[0])))
    if not is_above_numbers or not is_name(cells[0]):
        return False
    return all(map(is_name, cells)) or (bool(cells[0]) and all(map(_is_year, cells[1:])))


def _heads_row_numbers(row: Row, below: list[Row], shape: Shape) -> bool:
    """pandas and R leave the corner above their row numbers empty."""
    numbers = [each.cells[0] for each in below[:2]]
    return shape.numeric == [0] and all(row.cells[1:]) and numbers in (["0", "1"], ["1", "2"])


def _comes_before_a_header(below: list[Row], shape: Shape) -> bool:
    for row in below[: rows.LONGEST_PREAMBLE]:
        if cells := shape.numeric_cells(row):
            return any(cells) and all(map(is_name, cells))
    return False


def _is_header_of(above: Row, row: Row, shape: Shape) -> bool:
    """Of two rows of words: whether the first is the header, and so the second is faulty data.
    Otherwise the first is a title."""
    if len(above.cells) < shape.width or not any(shape.numeric_cells(above)):
        return False
    if len(above.cells) > shape.width or row.line > above.line + 1:
        # It is too wide, or set apart by a blank line, so it is a title unless the two match.
        is_alike = shape.width > 1 and len(above.cells) == len(row.cells)
        return len(row.cells) > len(above.cells) or (is_alike and " " not in above.cells[0])
    # In a narrow table, a title such as "Site A, spring" is as wide as a header.
    is_prose = " " in above.text.strip() if shape.width == 1 else ", " in above.text
    has_a_unit = "(" in above.text
    return not (is_prose and shape.width <= 2 and ", " not in row.text and not has_a_unit)


def _is_default_of_pandas(sample: list[Row], index: int) -> bool:
    """An empty corner, then 0, 1, 2 and so on, above a column of row labels."""
    cells = sample[index].cells
    is_numbered = len(cells) > 1 and cells == ["", *map(str, range(len(cells) - 1))]
    return is_numbered and all(row.cells[0] for row in sample[index + 1 :])


def doubt_of_first_row(sample: list[Row], shape: Shape, index: int) -> str:
    """For a table that seems to have no header: why its first row, which is of whole numbers, may
    be one all the same. It is empty if there is no doubt, and raises if a header is likelier."""
    first = sample[0]
    cell = first.cells[index] if index < len(first.cells) else ""
    later = [row.cells[index] for row in sample[1:] if index < len(row.cells)]
    numbers = shape.numeric_cells(first)
    if not later or not cell.isdecimal() or not all(n.isdecimal() for n in numbers if n):
        return ""
    if _is_year(cell) and not any(_is_about_as_long(other, cell) for other in later):
        raise ValueError(
            f"line {first.line}: {cell!r} looks like a year that heads its column; {SETTLE}"
        )
    counts_the_columns = numbers == [str(i) for i in range(len(numbers))] and cell not in later
    alone_is_whole = all("." in other or "," in other for other in later)
    if counts_the_columns or alone_is_whole:
        return f"line {first.line} was read as the charge {cell}, but may be a header; {SETTLE}"
    return ""


def doubt_of_header(header: Row, index: int) -> str:
    """For a row that seems to be a header: why it may be data all the same. It is empty if there
    is no doubt, and raises if data is likelier."""
    cell = header.cells[index] if index < len(header.cells) else ""
    if is_span_of_time(cell):
        raise ValueError(
            f"line {header.line}: {cell[:40]!r} is not a plain number. If it is a header, pass "
            "--header"
        )
    if is_date_or_time(cell):  # spreadsheets turn a number such as 1.5 into a date
        return f"line {header.line} was skipped as a header, but {cell!r} may be data; {SETTLE}"
    return ""


def require_data(sample: list[Row], preamble: int, shape: Shape) -> None:
    *titles, last = sample
    is_a_header = not any(map(is_span_of_time, last.cells)) and not shape.numeric
    if preamble == len(sample) or (is_a_header and all(t.width < last.width for t in titles)):
        raise ValueError(f"line {last.line} is a header, and no data follow it")


def _is_year(cell: str) -> bool:
    return cell.isdecimal() and len(cell) == 4 and int(cell) in _YEARS


def _is_about_as_long(cell: str, whole_number: str) -> bool:
    return cell.isdecimal() and abs(len(cell) - len(whole_number)) <= 1

"""Finds the header and the chosen column of a table."""

import itertools
import unicodedata

from maxgrowth._checks import Floats
from maxgrowth._data import rows
from maxgrowth._data.cells import is_number, is_value, to_numbers
from maxgrowth._data.decoding import plain

_SUMMARIES = {"total", "totals", "grand total", "sum", "mean", "average"}


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", plain(name)).casefold().split())


def column_index(wanted: str | None, names: list[str], numeric: list[int], width: int) -> int:
    labels = [repr(names[i]) if i < len(names) and names[i] else str(i + 1) for i in numeric[:12]]
    if wanted is None:
        if len(numeric) == 1:
            return numeric[0]
        if not numeric:
            raise ValueError("it has no column of numbers")
        raise ValueError(
            f"there are several numeric columns ({', '.join(labels)}); choose one with --column"
        )
    matches = [i for i, name in enumerate(names) if name == wanted]
    matches = matches or [i for i, name in enumerate(names) if _key(name) == _key(wanted)]
    if len(matches) > 1:
        raise ValueError(f"several columns are named {wanted!r}; give --column a number instead")
    if matches:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    raise ValueError(
        f"there is no column {wanted!r}; the numeric ones are {', '.join(labels) or 'none'}"
    )


def read_column(text: str, column: str | None, decimal: str | None) -> Floats:
    text, comment = rows.without_comments(text)
    delimiter = rows.find_delimiter(text, decimal)
    table = rows.split(text, delimiter)
    sample = list(itertools.islice(table, rows.SAMPLED_ROWS))
    body = rows.past_any_preamble(sample)
    numeric = sorted({i for row in body for i, cell in enumerate(row.cells) if is_value(cell)})
    skipped = _preamble_length(sample, numeric, column)
    if skipped == len(sample):
        raise ValueError("it has no data")
    width = max(len(row.cells) for row in body)
    # NumPy writes its header as a comment.
    preamble = sample[:skipped] or list(rows.split(comment, delimiter))
    names = _header([row.cells for row in preamble], width, column)
    if (delimiter == " " or not skipped) and len(names) != width:
        names = []  # a title, or names with spaces, cannot be matched to columns
    width = len(names) if len(names) > 1 else width
    try:
        index = column_index(column, names, numeric, width)
    except ValueError as error:
        two_halves = delimiter == "," and not names and is_number(",".join(body[0].cells))
        hint = ", or pass --decimal , if these are decimal commas" if two_halves else ""
        raise ValueError(f"line {sample[max(skipped - 1, 0)].line}: {error}{hint}") from None

    cells, lines = [], []
    for line, row in itertools.chain(sample[skipped:], table):
        # Between spaces an empty cell leaves no trace, and shifts the others.
        if len(row) > width or (delimiter == " " and len(row) < width):
            raise ValueError(f"line {line}: it has {len(row)} cells, but the table has {width}")
        if row[0].rstrip(":").casefold() in _SUMMARIES:
            raise ValueError(f"line {line}: {row[0]!r} is a summary, not a charge; remove the row")
        cells.append(row[index] if index < len(row) else "")
        lines.append(line)
    return to_numbers(cells, lines, decimal, delimiter)


def _names_column(cells: list[str], column: str | None) -> bool:
    return column is not None and _key(column) in map(_key, cells)


def _preamble_length(sample: list[rows.Row], numeric: list[int], column: str | None) -> int:
    """Titles and headers come first: rows with words, and no values, in the numeric columns."""
    length, data_began = 0, False
    for count, (_, cells) in enumerate(sample[: rows.LONGEST_PREAMBLE], start=1):
        under = [cells[i] for i in numeric if i < len(cells)]
        values = sum(map(is_value, under))
        # Below a row of numbers, or among numbers, only the wanted name itself marks a header.
        if _names_column(cells, column) and values < len(under):
            if count <= length + 2 and (count == length + 1 or not values):
                return count
        elif any(under) and not values and not data_began:
            length = count
        data_began = data_began or values > 0
    return length


def _header(candidates: list[list[str]], width: int, column: str | None) -> list[str]:
    """The last row that has the wanted name, or else that is as wide as the data."""
    named = [cells for cells in candidates if _names_column(cells, column)]
    wide = [cells for cells in candidates if len(cells) >= width]
    return (named or wide or candidates or [[]])[-1]

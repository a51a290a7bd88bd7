"""Reads the chosen column of a table of text."""

import itertools
from collections.abc import Iterable

from maxgrowth._data import columns, header, rows, summaries
from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import is_number, is_value, to_numbers
from maxgrowth._data.header import Shape
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Row
from maxgrowth._support.checks import Floats


def read_column(text: str, options: Options, account: Account) -> Floats:
    delimiter = rows.find_delimiter(text, options.decimal)
    comments: list[Row] = []
    table = rows.split(text, delimiter, options, account, comments)
    sample = list(itertools.islice(table, rows.SAMPLED_ROWS))
    sample = _without_leading_comments(sample, comments, account)
    if not sample:
        raise ValueError("it has no data")
    shape = Shape.of(sample)
    skipped = header.preamble_length(sample, shape, options)
    if skipped == len(sample):
        raise ValueError("it has no data" if shape.numeric else "it has no column of numbers")
    for row in sample[:skipped]:
        account.skip("header" if row is sample[skipped - 1] else "title", row.line)
    body = sample[skipped:]
    above = [row for row in comments if row.line < body[0].line]
    names, shape = _names(sample[:skipped], above, body, shape, delimiter, options)
    try:
        index = columns.column_index(options, names, shape.numeric, shape.width)
    except ValueError as error:
        two_halves = delimiter == "," and not names and is_number(",".join(body[-1].cells))
        hint = ", or pass --decimal , if these are decimal commas" if two_halves else ""
        raise ValueError(f"line {sample[max(skipped - 1, 0)].line}: {error}{hint}") from None
    has_doubt = options.header is None and not skipped and not names
    if has_doubt and (doubt := header.doubt_of_first_row(body, shape, index)):
        account.doubts.append(doubt)

    cells, lines, labels = _gather(itertools.chain(body, table), shape, index, delimiter, account)
    if not cells:
        raise ValueError("it has no data")
    try:
        values = to_numbers(cells, lines, options, delimiter)
    except ValueError as error:
        is_first = has_doubt and str(error).startswith(f"line {lines[0]}:")
        raise ValueError(f"{error}{'. If it is a header, pass --header' * is_first}") from None
    summaries.require_none(values, cells, lines, labels, account)
    account.count = values.size
    account.source = f"{lines_text(lines)}, {columns.label(index, names)}"
    return values


def _without_leading_comments(
    sample: list[Row], comments: list[Row], account: Account
) -> list[Row]:
    """Lines with # at the top are rows only if they have the table's shape, as "#101,1.5" has."""
    shape = Shape.of(sample) if sample else Shape(0, [])
    while sample and rows.has_hash(sample[0].text):
        row, measured = sample[0], [i for i in shape.numeric if i > 0]
        if len(row.cells) == shape.width and any(is_value(row.cells[i]) for i in measured):
            break
        if len(row.cells) == shape.width and len(sample) > 1 and _looks_like_an_id(row.cells[0]):
            break
        account.skip("comment", row.line)
        comments.append(row._replace(cells=header.names_in(row)))
        sample = sample[1:]
    comments.sort()
    return sample


def _looks_like_an_id(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and " " not in cell


def _names(
    preamble: list[Row],
    comments: list[Row],
    body: list[Row],
    shape: Shape,
    delimiter: str,
    options: Options,
) -> tuple[list[str], Shape]:
    """The names, where they can be matched to the columns, and the shape that they give."""
    if not preamble:  # NumPy writes its header as a comment
        fitting = [row.cells for row in comments[-1:] if len(row.cells) == shape.width]
        return (fitting[0] if fitting else []), shape
    row = preamble[-1]
    names = header.names_in(row)
    is_short = len(names) == len(body[0].cells) - 1 == shape.width - 1
    if is_short and not row.text.rstrip(" \n").endswith(delimiter):
        # R names the rows, in a first column that has no name itself.
        is_from_r = all(each.text.lstrip().startswith('"') for each in (row, *body))
        if is_from_r or (len(names) == 1 and shape.numeric == [1]):
            return ["", *names], shape._replace(numeric=[i for i in shape.numeric if i > 0])
        if header.has_name(row, options.column):
            raise ValueError(
                f"line {row.line}: the header has {len(names)} names for {shape.width} columns; "
                f"give {options.column_option} a number"
            )
        if options.column is not None:
            return [], shape
    if len(names) != shape.width and (delimiter == " " or len(names) == 1):
        return [], shape  # a title, or names with spaces
    if row.text.rstrip(" \n").endswith(delimiter):
        return names, shape._replace(width=max(len(names), shape.width))
    return names, shape._replace(width=len(names))


def _gather(
    table: Iterable[Row], shape: Shape, index: int, delimiter: str, account: Account
) -> tuple[list[str], list[int], dict[int, str]]:
    """The column's cells, their lines, and the labels that may mark summaries."""
    cells: list[str] = []
    lines, labels, hashed = [], {}, []
    previous = row = [""]
    for line, current, text in table:
        if rows.has_hash(text):
            if index == 0 or not _could_be_data(current, shape, index):
                account.skip("comment", line)
                continue
            hashed.append(line)
        previous, row = row, current
        # Between spaces an empty cell leaves no trace, and shifts the others.
        if len(row) > shape.width or (delimiter == " " and len(row) < shape.width):
            raise ValueError(
                f"line {line}: it has {len(row)} cells, but the table has {shape.width}"
            )
        if shape.width > 1 and summaries.LABEL.search(text):
            labels[len(cells)] = next(filter(summaries.LABEL.search, row), text)
        cells.append(row[index] if index < len(row) else "")
        lines.append(line)
    if index > 0 and previous[0] and not any(row[:index]):
        labels.setdefault(len(cells) - 1, "")
    if hashed:
        account.remarks.append(f"{lines_text(hashed)} began with #, but had the form of data")
    return cells, lines, labels


def _could_be_data(cells: list[str], shape: Shape, index: int) -> bool:
    has_value = index < len(cells) and is_value(cells[index])
    return (has_value and len(cells) <= shape.width) or _looks_like_an_id(cells[0])

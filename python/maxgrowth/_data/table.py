"""Reads the chosen column of a table."""

import itertools
from collections.abc import Iterator

from maxgrowth._data import columns, header, rows, summaries
from maxgrowth._data.account import Account, lines_text
from maxgrowth._data.cells import (
    about_failed_formula,
    is_failed_formula,
    is_number,
    is_span_of_time,
    is_value,
    to_numbers,
)
from maxgrowth._data.header import Shape
from maxgrowth._data.options import Options
from maxgrowth._data.rows import Batch, Row, Table
from maxgrowth._support.checks import Floats
from maxgrowth._wording import message_of, sentence


def read_column(table: Table, options: Options, account: Account) -> Floats:
    comments, delimiter = table.comments, table.delimiter
    sample = list(itertools.islice(table.rows, rows.SAMPLED_ROWS))
    sample = _without_leading_comments(sample, comments, account)
    if not sample:
        raise ValueError("it has no data")
    shape = Shape.of(sample)
    skipped = header.preamble_length(sample, shape, options)
    header.require_data(sample, skipped, shape)
    for row in sample[:skipped]:
        account.skip("header" if row is sample[skipped - 1] else "title", row.line)
    body = sample[skipped:]
    above = [row for row in comments if row.line < body[0].line]
    names, shape = _names(sample[:skipped], above, body, shape, delimiter, options)
    try:
        index = columns.column_index(options, names, shape.numeric, shape.width)
    except ValueError as error:
        hint = _hint_for_a_column(body, names, delimiter)
        raise ValueError(f"line {sample[max(skipped - 1, 0)].line}: {error}{hint}") from None
    try:
        columns.require_measurements(options, names, index, [row.cells for row in body])
    except ValueError as error:
        raise ValueError(f"line {body[0].line}: {error}") from None
    is_headless = options.header is None and not skipped and not names
    if is_headless:
        account.doubt(header.doubt_of_first_row(body, shape, index))
    elif (
        skipped and not options.header and not header.has_name(sample[skipped - 1], options.column)
    ):
        account.doubt(header.doubt_of_header(sample[skipped - 1], index))

    with_numbers = {i for row in body for i, cell in enumerate(row.cells) if is_number(cell)}
    shape = shape._replace(numeric=sorted(with_numbers))
    cells, lines, labels = _gather(body, table, shape, index, account)
    if not cells:
        raise ValueError("it has no data")
    for cell, line in zip(cells, lines, strict=True) if table.is_a_sheet else ():
        if is_failed_formula(cell):
            raise ValueError(about_failed_formula(cell, line, index))
    if delimiter != " ":  # where any remark may have the form of a row
        account.doubt(_doubt_of_comments(comments, shape, index))
    try:
        values = to_numbers(cells, lines, options, delimiter)
    except ValueError as error:
        is_first = str(error).startswith(f"line {body[0].line}:")
        hint = _hint_for_the_first_row(body[0], is_headless) if is_first else ""
        raise ValueError(sentence(message_of(error), hint)) from None
    if not options.keep_totals:
        summaries.require_none(values, cells, lines, labels, account)
    account.count = values.size
    account.source = f"{lines_text(lines)}, {columns.label(index, names)}"
    return values


def _hint_for_a_column(body: list[Row], names: list[str], delimiter: str) -> str:
    if delimiter == "," and not names and is_number(",".join(body[-1].cells)):
        return ", or pass --decimal , if these are decimal commas"
    if span := next(filter(is_span_of_time, body[-1].cells), None):
        return f". A time such as {span!r} must be written as a plain number"
    return ""


def _hint_for_the_first_row(row: Row, is_headless: bool) -> str:
    if is_headless:
        return ". If it is a header, pass --header"
    return "" if any(map(str.isdigit, row.text)) else ". If this is a row of units, remove it"


def _doubt_of_comments(comments: list[Row], shape: Shape, index: int) -> str:
    """Such as "# of bolts,12", which is a row or a row that someone has taken out."""
    alike = [row for row in comments if 0 < index < len(row.cells) <= shape.width <= row.width]
    if lines := [row.line for row in alike if is_number(row.cells[index])]:
        return (
            f"skipped {lines_text(lines)} for starting with #, though the form is a row's; to read "
            "such a row, put its first cell in quotes"
        )
    return ""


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
    body: list[Row], table: Table, shape: Shape, index: int, account: Account
) -> tuple[list[str], list[int], dict[int, str]]:
    """The column's cells, their lines, and the labels that may mark summaries. `body` has the rows
    that were already taken from the table."""
    cells: list[str] = []
    lines: list[int] = []
    hashed: list[int] = []
    labels: dict[int, str] = {}
    last_two = [[""], [""]]

    def batches() -> Iterator[Batch]:
        some = body
        while some:
            yield _checked(some, shape, index, table.delimiter, account, hashed)
            yield from iter(lambda: table.batch(shape.width, index), None)
            some = list(itertools.islice(table.rows, rows.ROWS_IN_A_BATCH))

    for batch in batches():
        if shape.width > 1:
            labels |= summaries.labels_in(batch.texts, batch.cells, len(cells))
        cells += batch.column
        lines += batch.lines
        last_two = (last_two + batch.cells[-2:])[-2:]
    previous, last = last_two
    if index > 0 and previous[0].strip() and not rows.trimmed(last[:index]):
        labels.setdefault(len(cells) - 1, "")
    if hashed:
        account.remarks.append(f"{lines_text(hashed)} began with #, but had the form of data")
    return cells, lines, labels


def _checked(
    some: list[Row], shape: Shape, index: int, delimiter: str, account: Account, hashed: list[int]
) -> Batch:
    """Those of the rows that are data. `hashed` gains the lines of the ones that start with #."""
    kept = []
    for row in some:
        if rows.has_hash(row.text):
            if index == 0 or not _could_be_data(row.cells, shape, index):
                account.skip("comment", row.line)
                continue
            hashed.append(row.line)
        if len(row.cells) != shape.width:
            _require_whole(row, shape, delimiter)
        kept.append(row)
    cells = [row.cells for row in kept]
    column = [own[index] if index < len(own) else "" for own in cells]
    return Batch([row.line for row in kept], [row.text for row in kept], cells, column)


def _require_whole(row: Row, shape: Shape, delimiter: str) -> None:
    """For a row with more or fewer filled cells than the table."""
    # Between spaces an empty cell leaves no trace, and shifts the others.
    is_misfit = len(row.cells) > shape.width or delimiter == " "
    if is_misfit or (row.width < shape.width and _may_be_shifted(row.cells, shape)):
        count = len(row.cells) if is_misfit else row.width
        raise ValueError(f"line {row.line}: it has {count} cells, but the table has {shape.width}")


def _may_be_shifted(short_row: list[str], shape: Shape) -> bool:
    """A row may leave out its last cells, such as notes, if all its numbers are in place."""
    return not all(i < len(short_row) and is_value(short_row[i]) for i in shape.numeric)


def _could_be_data(cells: list[str], shape: Shape, index: int) -> bool:
    has_value = index < len(cells) and is_value(cells[index])
    return (has_value and len(cells) <= shape.width) or _looks_like_an_id(cells[0])

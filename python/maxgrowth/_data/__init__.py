"""Reads files and tables. It accounts for every line, and never guesses in silence."""

from collections.abc import Callable
from pathlib import Path

from maxgrowth._data import delimiters, files, formats, rows, sheets
from maxgrowth._data.account import Account
from maxgrowth._data.arrays import read_array
from maxgrowth._data.decoding import decode
from maxgrowth._data.options import Options
from maxgrowth._data.table import read_column
from maxgrowth._support.checks import Floats
from maxgrowth._support.machine import without_garbage_collection
from maxgrowth._wording import for_the_shell

_LONGEST_LINE = 5_000_000  # characters; splitting a longer one takes seconds


def read_charges(
    path: Path, options: Options, tell: Callable[[str], object] = lambda _: None
) -> Floats:
    """The path "-" is standard input. `tell` gets a sentence on what was read and skipped."""
    try:
        with (
            files.reading(files.name_of(path), options, tell) as account,
            without_garbage_collection(),
        ):
            return _charges(files.content_of(path), options, account)
    except ValueError as error:  # only the command reads charges
        raise ValueError(for_the_shell(error)) from None


def _charges(content: bytes, options: Options, account: Account) -> Floats:
    found = formats.of(content)
    if found.spreadsheet:
        table = sheets.read(content, found, options._replace(wants_bare_numbers=True), account)
        return read_column(table, options, account)
    if found.is_archive:
        raise ValueError(f"it is {found.name}; save or unpack it as CSV")
    if not content.startswith(b"\x93NUMPY"):
        text = decode(content, options.column)
        _require_short_lines(text)
        table = rows.split(text, delimiters.find(text, options), options, account)
        return read_column(table, options, account)
    if options.header:
        raise ValueError("a .npy file has no header line; leave out --header")
    return read_array(content, options, account)


def _require_short_lines(text: str) -> None:
    start = 0
    while len(text) - start > _LONGEST_LINE:
        if (end := text.rfind("\n", start, start + _LONGEST_LINE + 1)) < 0:
            line = text.count("\n", 0, start) + 1
            raise ValueError(
                f"line {line} has over {_LONGEST_LINE:,} characters; put each value on a line"
            )
        start = end + 1

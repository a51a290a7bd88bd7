"""Reads a column of measured charges from a file. It accounts for every line, and never guesses
in silence."""

import sys
from collections.abc import Callable
from pathlib import Path

from maxgrowth._data.account import Account
from maxgrowth._data.arrays import read_array
from maxgrowth._data.decoding import decode
from maxgrowth._data.options import Options
from maxgrowth._data.packing import unpacked
from maxgrowth._data.table import read_column
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

LARGEST_FILE = 200_000_000


def read_charges(
    path: Path, options: Options, tell: Callable[[str], object] = lambda _: None
) -> Floats:
    """The path "-" is standard input. `tell` gets a sentence on what was read and skipped."""
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {options.decimal!r}")
    name = "standard input" if str(path) == "-" else str(path)
    account = Account()
    try:
        content = _limited(unpacked(_limited(_content(path)), LARGEST_FILE + 1))
        if content.startswith(b"\x93NUMPY"):
            if options.header:
                raise ValueError("a .npy file has no header line; leave out --header")
            values = read_array(content, options, account)
        else:
            values = read_column(decode(content, options.column), options, account)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}: {error}") from None
    tell(f"{name}: {account}")
    for doubt in account.doubts:
        warn(f"{name}: {doubt}")
    return values


def _limited(content: bytes) -> bytes:
    if len(content) > LARGEST_FILE:
        raise ValueError(f"data files are limited to {LARGEST_FILE // 10**6} MB, unpacked")
    return content


def _content(path: Path) -> bytes:
    if str(path) == "-":
        if sys.stdin is None:
            raise ValueError("it is closed")
        return sys.stdin.buffer.read(LARGEST_FILE + 1)
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise type(error)(f"cannot read {path}: {error.strerror}") from None

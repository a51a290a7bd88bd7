"""Reads measured charges, or a table of tasks, from a file. It accounts for every line, and never
guesses in silence."""

import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from maxgrowth._data.account import Account
from maxgrowth._data.arrays import read_array
from maxgrowth._data.decoding import decode, decode_names
from maxgrowth._data.options import Options
from maxgrowth._data.packing import unpacked
from maxgrowth._data.plans.tasks import Plan, read_tasks
from maxgrowth._data.table import read_column
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

LARGEST_FILE = 200_000_000

_T = TypeVar("_T")


def read_charges(
    path: Path, options: Options, tell: Callable[[str], object] = lambda _: None
) -> Floats:
    """The path "-" is standard input. `tell` gets a sentence on what was read and skipped."""

    def read(content: bytes, account: Account) -> Floats:
        if not content.startswith(b"\x93NUMPY"):
            return read_column(decode(content, options.column), options, account)
        if options.header:
            raise ValueError("a .npy file has no header line; leave out --header")
        return read_array(content, options, account)

    return _read(path, options, read, tell)


def read_plan(
    path: Path,
    options: Options,
    columns: Mapping[str, str],
    encoding: str | None = None,
    tell: Callable[[str], object] = lambda _: None,
) -> Plan:
    """A table of tasks. `columns` has the user's own names for any of its columns, by role."""

    def read(content: bytes, account: Account) -> Plan:
        return read_tasks(decode_names(content, encoding, account), options, columns, account)

    return _read(path, options, read, tell)


def _read(
    path: Path,
    options: Options,
    read: Callable[[bytes, Account], _T],
    tell: Callable[[str], object],
) -> _T:
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {options.decimal!r}")
    name = "standard input" if str(path) == "-" else str(path)
    account = Account()
    try:
        found = read(_limited(unpacked(_limited(_content(path)), LARGEST_FILE + 1)), account)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}: {error}") from None
    tell(f"{name}: {account}")
    for doubt in account.doubts:
        warn(f"{name}: {doubt}")
    return found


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

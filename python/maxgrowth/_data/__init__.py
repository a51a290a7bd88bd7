"""Reads a column of measured charges from a file, and never guesses."""

import io
import math
from pathlib import Path

import numpy as np

from maxgrowth import _checks
from maxgrowth._checks import Floats
from maxgrowth._data.decoding import decode
from maxgrowth._data.table import column_index, read_column

LARGEST_FILE = 200_000_000


def read_charges(path: Path, column: str | None = None, decimal: str | None = None) -> Floats:
    if decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {decimal!r}")
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise type(error)(f"cannot read {path}: {error.strerror}") from None
    try:
        if len(content) > LARGEST_FILE:
            raise ValueError(f"data files are limited to {LARGEST_FILE // 10**6} MB")
        if content.startswith(b"\x93NUMPY"):
            return _from_array(content, column)
        return read_column(decode(content, column), column, decimal)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path}: {error}") from None


def _from_array(content: bytes, column: str | None) -> Floats:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, SyntaxError) as error:
        raise ValueError(f"it is not a whole .npy file of numbers ({error})") from None
    names = list(array.dtype.names or ())
    if array.ndim != 1 and (names or array.ndim != 2):
        raise ValueError(f"the array must have one or two dimensions, not the shape {array.shape}")
    columns = [array[name] for name in names] or np.atleast_2d(array.T)
    numeric = [i for i, values in enumerate(columns[:1000]) if values.dtype.kind in "iuf"]
    index = column_index(column, names, numeric, len(columns))
    values = _checks.floats("the column", columns[index], ndim=1)
    if (bad := np.flatnonzero(~(values < math.inf))).size:
        raise ValueError(f"row {bad[0] + 1} is {values[bad[0]]}; write -inf for no edge")
    return values

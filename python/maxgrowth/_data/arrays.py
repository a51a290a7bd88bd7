"""Reads a column of a .npy file."""

import io
import math

import numpy as np

from maxgrowth._data import columns
from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._data.rows import SAMPLED_ROWS
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import ignoring


def read_array(content: bytes, options: Options, account: Account) -> Floats:
    file = io.BytesIO(content)
    try:
        with ignoring(UserWarning), ignoring(SyntaxWarning), ignoring(DeprecationWarning):
            array = np.load(file, allow_pickle=False)
    except Exception as error:  # NumPy parses the header as Python, which can fail in any way
        raise ValueError(f"it is not a whole .npy file of numbers ({str(error)[:100]})") from None
    if file.read(1):
        raise ValueError("more follows its first array; save one array to a file")
    names = list(array.dtype.names or ())
    if array.ndim != 1 and (names or array.ndim != 2):
        raise ValueError(f"the array must have one or two dimensions, not the shape {array.shape}")
    table = [array[name] for name in names] or np.atleast_2d(array.T)
    numeric = [i for i, values in enumerate(table[:1000]) if values.dtype.kind in "iuf"]
    index = columns.column_index(options, names, numeric, len(table))
    if names:
        first_rows = [list(map(str, row)) for row in array[:SAMPLED_ROWS]]
        columns.require_measurements(options, names, index, first_rows)
    values = checks.floats("the column", table[index], ndim=1)
    if (bad := np.flatnonzero(~(values < math.inf))).size:
        raise ValueError(f"row {bad[0] + 1} is {values[bad[0]]}; {options.if_missing}")
    account.count, account.source = values.size, f"all the rows of {columns.label(index, names)}"
    return values

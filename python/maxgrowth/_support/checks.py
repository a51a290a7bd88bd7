"""Validation of arguments, so that a mistake is named before any work starts."""

import contextlib
import datetime
import math
import numbers
import reprlib
from collections.abc import Collection
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]

LARGEST_COUNT = 2**62

SUM_TOLERANCE = 1e-9
"""How far from 1 the probabilities that a law stores may sum."""
# What a probability loses when it is printed to six places, and the most for all of a law's.
_PRINTED_ROUNDING, _MOST_ROUNDING = 4.9e-7, 1e-5
# What it loses as 1 less the others.
_SUBTRACTED_ROUNDING = 1e-12


def is_missing(value: object) -> bool:
    """None, or the NaN that pandas leaves in an empty cell."""
    return value is None or (isinstance(value, float) and math.isnan(value))


def number(name: str, value: object) -> float:
    """Any real number but NaN."""
    if type(value) is float and not math.isnan(value):  # a plan has hundreds of thousands
        return value
    _require_no_time(name, value[()] if isinstance(value, np.ndarray) else value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {reprlib.repr(value)}")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a floating-point number") from None
    if math.isnan(result):
        raise ValueError(f"{name} must be a number, not NaN")
    return result


def positive(name: str, value: object) -> float:
    result = number(name, value)
    if not 0 < result < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {result}")
    return result


def probability(name: str, value: object) -> float:
    result = number(name, value)
    if not 0 <= result <= 1:
        raise ValueError(f"{name} must be a probability in [0, 1], not {result}")
    return result


def count(name: str, value: object, *, least: int = 0, most: int = LARGEST_COUNT) -> int:
    """A whole number. Floats such as 1e6 are welcome."""
    real = number(name, value)
    if not real.is_integer():
        raise ValueError(f"{name} must be a whole number, not {real}")
    result = int(value) if isinstance(value, numbers.Integral) else int(real)
    if result < least:
        raise ValueError(f"{name} must be at least {least}, not {result}")
    if result > most:
        raise ValueError(f"{name} must be at most {most:.3g}, not {real:.3g}")
    return result


def choice(name: str, value: object, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(options)}; not {reprlib.repr(value)}")
    return value


def reals(name: str, values: ArrayLike) -> Floats:
    """An array of any shape."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        advice = (
            "drop them with .compressed()"
            if values.ndim == 1
            else "fill them, with -inf for no edge"
        )
        raise ValueError(f"{name} has masked entries; {advice}")
    try:
        array = np.asarray(values)
    except (TypeError, ValueError, OverflowError):  # it is ragged
        array = np.asarray("")
    if array.dtype.kind in "mMO":
        for example in dict(zip(map(type, array.flat), array.flat, strict=True)).values():
            _require_no_time(name, example)
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if array.dtype.kind in "biufO":
            return np.asarray(array, dtype=np.float64)
    raise TypeError(
        f"{name} must be a rectangular array of real numbers, not {reprlib.repr(values)}"
    )


def quantile_levels(q: ArrayLike) -> Floats:
    levels = reals("q", q)
    if not np.all((levels >= 0) & (levels <= 1)):
        raise ValueError(f"q must be from 0 to 1, such as 0.8; not {q!r}")
    return levels


def _require_no_time(name: str, value: object) -> None:
    """NumPy would turn 2 days and 2 hours alike into the number 2."""
    if isinstance(value, np.timedelta64 | np.datetime64 | datetime.timedelta | datetime.date):
        raise TypeError(
            f"{name} must be plain numbers in one unit, but there is {value!r}; convert times "
            'first, as in duration / numpy.timedelta64(1, "h")'
        )


def floats(name: str, values: ArrayLike, *, ndim: int) -> Floats:
    array = reals(name, values)
    if array.ndim != ndim or array.size == 0:
        raise ValueError(f"{name} must be a non-empty {ndim}-d array, not of shape {array.shape}")
    return array


def distribution(given: ArrayLike, count: int, noun: str) -> Floats:
    """The argument `probabilities`, for so many things."""
    found = probabilities("probabilities", given, ndim=1)
    if found.size != count:
        raise ValueError(f"there are {count} {noun} but {found.size} probabilities")
    for extreme in (found.min(), found.max()):
        probability("each of the probabilities", extreme)
    if abs(found.sum() - 1) > SUM_TOLERANCE:
        raise ValueError(f"probabilities must sum to 1, not {found.sum():.12g}")
    return found


def probabilities(name: str, values: ArrayLike, *, ndim: int) -> Floats:
    """Laws along the last axis, with the rounding of their entries taken out. A law that is further
    out than rounding is left as it is, for the caller to refuse."""
    given = floats(name, values, ndim=ndim)
    kind = np.asarray(values).dtype
    if kind.kind == "f" and kind.itemsize < 8:
        rounding = math.sqrt(np.finfo(kind).eps)  # NumPy's rule
    else:
        rounding = min(_PRINTED_ROUNDING * given.shape[-1], _MOST_ROUNDING)
    given = np.where((given < 0) & (given > -_SUBTRACTED_ROUNDING), 0.0, given)
    totals = given.sum(axis=-1, keepdims=True)
    # A sum that is already close is kept, so that a law's text and pickle give the same law.
    is_rounded = (np.abs(totals - 1) > SUM_TOLERANCE) | (given.max(axis=-1, keepdims=True) > 1)
    return given / np.where(is_rounded & (np.abs(totals - 1) <= rounding), totals, 1)


def charges(name: str, values: ArrayLike, *, ndim: int, supremum: float = math.inf) -> Floats:
    """Finite numbers up to the supremum, and -inf."""
    array = floats(name, values, ndim=ndim)
    highest = array.max()
    if not highest < math.inf:
        found = "NaN" if math.isnan(highest) else "+inf"
        raise ValueError(f"{name} must be finite, or -inf for no edge; found {found}")
    if highest > supremum:
        raise ValueError(f"{name} hold {highest}, above the supremum {supremum}")
    return array

"""The operations and functions of law text."""

import math
import operator
import reprlib
from collections.abc import Callable
from typing import Any

from maxgrowth._laws.base import Law

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
FUNCTIONS = {"sqrt": math.sqrt, "exp": math.exp, "log": math.log}
CONSTANTS = {"pi": math.pi}
_LARGEST_EXACT = 2**53


class FromExp(float):
    """A number that was made with exp(...). Where a law is due, an exponential law was meant."""


def call(name: str, arguments: list[object]) -> float:
    if len(arguments) != 1:
        raise TypeError(f"law text: {name} takes one number")
    x = _operand(arguments[0])
    try:
        result = FUNCTIONS[name](x)
    except (ValueError, OverflowError):
        raise ValueError(f"law text: {name}({x}) is not a finite number") from None
    return FromExp(result) if name == "exp" else result


def apply(left: object, mark: str, right: object) -> object:
    """Whole numbers stay whole, as some of SciPy's parameters must be, while a float is exact."""
    if isinstance(left, Law) or isinstance(right, Law):
        if mark == "^" or (mark == "/" and not isinstance(left, Law)):
            raise TypeError("law text: a law can be shifted, scaled and reflected, and no more")
        return _OPERATIONS[mark](left, right)
    a, b = _operand(left), _operand(right)
    if mark == "/" and b == 0:
        raise ValueError(f"law text: division by zero in {a} / {b}")
    try:
        result = _OPERATIONS[mark](float(a), float(b))
    except OverflowError:
        result = math.inf
    except ValueError:  # such as the root of a negative number
        result = math.nan
    if math.isnan(result):
        raise ValueError(f"law text: {a} {mark} {b} is not a number")
    if math.isinf(result) and math.isfinite(a) and math.isfinite(b):
        raise ValueError(f"law text: {a} {mark} {b} overflows a float")
    if isinstance(a, FromExp) or isinstance(b, FromExp):
        return FromExp(result)
    is_whole = isinstance(a, int) and isinstance(b, int) and mark != "/" and result.is_integer()
    return int(result) if is_whole and abs(result) < _LARGEST_EXACT else result


def _operand(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"law text: arithmetic takes numbers, not {reprlib.repr(value)}")
    return value

"""The four operations of law text."""

import math
import operator
import reprlib

_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LARGEST_EXACT = 2**53


def apply(left: object, mark: str, right: object) -> float:
    """Whole numbers stay whole, as some of SciPy's parameters must be, while a float is exact."""
    a, b = _operand(left), _operand(right)
    if mark == "/" and b == 0:
        raise ValueError(f"law text: division by zero in {a} / {b}")
    result = float(_OPERATIONS[mark](float(a), float(b)))
    if math.isnan(result):
        raise ValueError(f"law text: {a} {mark} {b} is not a number")
    if math.isinf(result) and math.isfinite(a) and math.isfinite(b):
        raise ValueError(f"law text: {a} {mark} {b} overflows a float")
    is_whole = isinstance(a, int) and isinstance(b, int) and mark != "/"
    return int(result) if is_whole and abs(result) < _LARGEST_EXACT else result


def _operand(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"law text: arithmetic takes numbers, not {reprlib.repr(value)}")
    return value

"""The engine's form of a law whose functions are written in Python."""

import reprlib
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.users_code.slowness import Stopwatch
from maxgrowth._support.checks import Floats

DrawFunction: TypeAlias = Callable[[np.random.Generator, int], ArrayLike]
Function: TypeAlias = Callable[[Floats], ArrayLike]


class Costs(NamedTuple):
    """Nominal nanoseconds a value."""

    draw: float
    quantile: float
    cdf: float


def batch(role: str, result: object, size: int) -> Floats:
    try:
        array = np.asarray(result)
    except ValueError:  # a ragged list
        array = np.empty(0, dtype=object)
    if array.dtype.kind not in "iufb" or np.ma.is_masked(result):
        raise LawError(f"{role} must return an array of real numbers, not {reprlib.repr(result)}")
    if array.shape != (size,):
        raise LawError(
            f"{role} must return an array of shape ({size},), but returned one of shape "
            f"{array.shape}: {reprlib.repr(result)}"
        )
    return np.ascontiguousarray(array, dtype=np.float64)


def native(
    draw: DrawFunction,
    cdf: Function | None,
    upper_quantile: Function | None,
    supremum: float,
    costs: Costs,
) -> _core.Law:
    watch = Stopwatch("A vectorised formula takes under 0.001 ms")

    def fill(seed: list[int], size: int) -> Floats:
        rng = np.random.Generator(np.random.SFC64(seed))
        return watch.timed("sampler", size, lambda: batch("draw", draw(rng, size), size))

    def checked(role: str, function: Function | None) -> Callable[[Floats], Floats] | None:
        if function is None:
            return None
        return watch.elementwise(role, lambda at: batch(role, function(at), at.size))

    return _core.python_law(
        fill, checked("cdf", cdf), checked("quantile", upper_quantile), supremum, *costs
    )

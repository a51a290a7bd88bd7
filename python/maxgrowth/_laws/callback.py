"""Laws given by vectorised Python functions."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _checks, _core
from maxgrowth._checks import Floats
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Law
from maxgrowth._laws.portable import Portable

DrawFunction: TypeAlias = Callable[[np.random.Generator, int], ArrayLike]
Function: TypeAlias = Callable[[Floats], ArrayLike]


def _batch(role: str, result: object, size: int) -> Floats:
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
    return np.asarray(array, dtype=np.float64)


def native_law(
    draw: DrawFunction,
    cdf: Function | None,
    upper_quantile: Function | None,
    supremum: float,
    costs: tuple[float, float],
) -> _core.Law:
    """`costs` are nominal nanoseconds for a draw, and for a value of either function."""

    def fill(seed: list[int], size: int) -> Floats:
        return _batch("draw", draw(np.random.Generator(np.random.SFC64(seed)), size), size)

    def checked(role: str, function: Function | None) -> Callable[[Floats], Floats] | None:
        return None if function is None else lambda at: _batch(role, function(at), at.size)

    return _core.python_law(
        fill, checked("cdf", cdf), checked("quantile", upper_quantile), supremum, *costs
    )


class Callback(Law):
    """A law from `draw(rng, size)`, which returns `size` charges made with the Generator `rng`.

    `supremum` is the least upper bound of the charges, or inf. The optional `cdf(x)` and
    `quantile(u)` take and return arrays, and unlock faster methods. The functions are called
    from several threads, and results repeat only if `rng` is their sole source of randomness.
    """

    draw: DrawFunction
    cdf: Function | None
    quantile: Function | None
    _text: str | None = None

    def __init__(
        self,
        draw: DrawFunction,
        *,
        supremum: float,
        cdf: Function | None = None,
        quantile: Function | None = None,
    ) -> None:
        functions = {"draw": draw, "cdf": cdf, "quantile": quantile}
        for name, function in functions.items():
            if not callable(function) and (function is not None or name == "draw"):
                raise TypeError(f"{name} must be a function, not {reprlib.repr(function)}")
        supremum = _checks.number("supremum", supremum)
        if supremum == -math.inf:
            raise LawError("a supremum of -inf leaves no finite charge at all")
        upper = None if quantile is None else lambda s: quantile(np.minimum(1 - s, 1 - 2**-53))
        native = native_law(draw, cdf, upper, supremum, costs=(7, 15))
        super().__init__(native, {**functions, "supremum": supremum})

    def _named(self, text: str) -> Callback:
        return restore(self._arguments, text)

    def _fingerprint(self) -> str:
        return self._fingerprint_by_draws()

    def __repr__(self) -> str:
        name = getattr(self.draw, "__name__", type(self.draw).__name__)
        return self._text or f"Callback({name}, supremum={self.supremum!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (Portable(self._arguments), self._text)


def restore(arguments: dict[str, Any], text: str | None) -> Callback:
    """Stored pickles name this function."""
    law = Callback(**arguments)
    law.__dict__["_text"] = text
    return law

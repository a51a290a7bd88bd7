"""Laws given by vectorised Python functions."""

from __future__ import annotations

import math
import reprlib
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Law
from maxgrowth._laws.identity.code_digest import CodeDigest, code_digest
from maxgrowth._laws.identity.portable import Portable
from maxgrowth._laws.users_code import python_law
from maxgrowth._laws.users_code.python_law import DrawFunction, Function
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats

_COSTS = python_law.Costs(
    *(_core.COSTS[f"callback_{role}"] for role in ("draw", "function", "function"))
)
_LONG_DRAWS, _EXTREME_DRAWS = 2**20, 2**15
# A uniform's log-odds reach about this far.
_WIDEST_LOG_ODDS = 36


class _Extremes(np.random.Generator):
    """Its uniforms crowd towards 0 and 1, and so bring out events of any rarity."""

    def random(self, *args: Any, **keywords: Any) -> Any:
        log_odds = _WIDEST_LOG_ODDS * (2 * super().random(*args, **keywords) - 1)
        return 1 / (1 + np.exp(log_odds))


class Callback(Law):
    """A law from a Python function that draws its charges.

    The functions are called from several threads (with `threads=1`, from the calling one).

    >>> best_of_two = mg.Callback(lambda rng, size: rng.random((size, 2)).max(axis=1), supremum=1)
    >>> best_of_two.sample(3, rng=1).shape
    (3,)

    Args:
        draw: `draw(rng, size)` returns `size` independent charges. It must take all its randomness
            from `rng`, a NumPy Generator.
        supremum: the least upper bound of the charges, or inf.
        cdf: `cdf(x)` is the probability that a charge is at most x, for an array x. It allows the
            far quicker method "smoothed".
        quantile: the inverse of the cdf, likewise on arrays. Edges with no upper bound need it.
    """

    draw: DrawFunction
    _text: str | None = None
    _runs_users_code = True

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
        supremum = checks.number("supremum", supremum)
        if supremum == -math.inf:
            raise LawError("a supremum of -inf leaves no finite charge at all")
        upper = None if quantile is None else lambda s: quantile(np.minimum(1 - s, 1 - 2**-53))
        native = python_law.native(draw, cdf, upper, supremum, _COSTS)
        super().__init__(native, {**functions, "supremum": supremum})

    def _named(self, text: str) -> Callback:
        return restore(self._arguments, text)

    def _least(self) -> float:
        with np.errstate(all="ignore"):
            least = float(self._native.upper_quantile(np.ones(1))[0])
        return least if least <= self.quantile(0) else -math.inf

    def _fingerprint(self) -> str:
        return self._fingerprint_by_draws()

    def _code_digest(self) -> CodeDigest:
        return code_digest(self.draw, self._arguments["cdf"], self._arguments["quantile"])

    def _long_draws(self) -> Floats:
        with np.errstate(all="ignore"):
            extreme = self.draw(_Extremes(np.random.SFC64(0)), _EXTREME_DRAWS)
        return np.append(
            self.sample(_LONG_DRAWS, rng=0), python_law.batch("draw", extreme, _EXTREME_DRAWS)
        )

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

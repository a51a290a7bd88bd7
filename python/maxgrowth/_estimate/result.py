"""The result of an estimate."""

import math
import re
from dataclasses import dataclass, fields
from typing import Any

from maxgrowth._compat import pickles
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._support.display import html_table, with_error, with_range
from maxgrowth._support.intervals import half_width

# What `n` counts, for the methods in which it is not steps.
_WORK = {"perfect": "draws", "bracket": "states", "hybrid": "units of time"}
# An interval is shown by its ends if one side is this many times as long as the other.
_LOPSIDED = 3


@dataclass(frozen=True)
class Answer:
    """What a method found, in the user's units."""

    method: str
    value: float
    stderr: float
    interval: tuple[float, float]
    confidence: float
    n: int
    unbiased: bool
    finished: bool = True
    """False if a limit ended the work that was asked for."""
    cut_short: bool = False
    """True if the clock ended the run before its planned length."""
    can_improve: bool = False
    """True if a later call with more time would narrow it, so that it is not to be stored."""
    obstacle: str = ""
    """What stood in the way of the tolerance, to end a sentence with."""

    @property
    def half_width(self) -> float:
        return half_width(self.value, self.interval)

    def to_fields(self) -> dict[str, Any]:
        """What an Estimate takes from it, as strict JSON values."""
        dropped = "finished", "can_improve", "obstacle", *(() if self.cut_short else ("cut_short",))
        return {name: _plain(value) for name, value in vars(self).items() if name not in dropped}


@dataclass(frozen=True, repr=False, kw_only=True)
class Estimate:
    """A value with its error bar, and what it takes to repeat it."""

    value: float
    stderr: float
    """The standard error of the value; 0 for a bracket."""
    interval: tuple[float, float]
    confidence: float
    """The probability that such an interval holds the true value; 1 for a bracket."""
    method: str
    """The method that was used."""
    n: int
    """Draws for "perfect", steps for chains, units of time for "hybrid", or states."""
    unbiased: bool
    """For a simulation: the expected value is exactly the true one. Always true of a bracket."""
    converged: bool
    """The target, if there was one, was met."""
    seed: int
    """The same call with `rng=seed` gives the same bits."""
    law: Law
    vertex_law: Law | None = None
    seconds: float
    quantity: str = "constant"
    """It is "constant" for C, or "variance" for sigma^2."""
    cut_short: bool = False
    """The time limit ended the run before its planned length."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(pickles.estimate_fields(state))

    def to_dict(self) -> dict[str, Any]:
        """The fields as strict JSON values: laws as text, and None for what is infinite."""
        return {field.name: _plain(getattr(self, field.name)) for field in fields(self)}

    def __float__(self) -> float:
        return self.value

    def __round__(self, ndigits: int | None = None) -> float:
        return round(self.value, ndigits)

    def _repr_html_(self) -> str:
        return Estimates([self])._repr_html_()

    def __format__(self, spec: str) -> str:
        """A format for numbers, such as ".3f", shows the value alone."""
        is_for_text = re.fullmatch(r"(?:.?[<^>])?(?:[1-9]\d*)?s?", spec)
        return format(str(self) if is_for_text else self.value, spec)

    def __repr__(self) -> str:
        error = half_width(self.value, self.interval)
        if self.method == "bracket":
            notes = ["exact" if error == 0 else "guaranteed", "bracket"]
        else:
            notes = [f"{100 * self.confidence:.10g}% confidence", self.method]
        if self.quantity == Quantity.VARIANCE:
            notes.insert(0, "variance sigma^2")
        notes.append(f"{self.n:,} {_WORK.get(self.method, 'steps')}")
        if not self.converged:
            notes.append("target missed")
        low, high = self.interval
        is_lopsided = _LOPSIDED * min(self.value - low, high - self.value) < error < math.inf
        shown = with_range(self.value, low, high) if is_lopsided else with_error(self.value, error)
        return f"{shown} ({', '.join(notes)})"


class Estimates(list[Estimate]):
    """The list that `sweep` returns, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        laws = ("; ".join(map(view.label, filter(None, (r.law, r.vertex_law)))) for r in self)
        return html_table(["law", "estimate"], list(zip(laws, self, strict=True)))


def from_fields(
    plain: dict[str, Any], quantity: Quantity, seed: int, law: Law, vertex_law: Law | None
) -> Estimate:
    low, high = plain["interval"]
    interval = (low, math.inf if high is None else high)
    stderr = math.inf if plain["stderr"] is None else plain["stderr"]
    restored: dict[str, Any] = plain | {"interval": interval, "stderr": stderr}
    return Estimate(**restored, quantity=quantity.value, seed=seed, law=law, vertex_law=vertex_law)


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Law):
        return view.label(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value

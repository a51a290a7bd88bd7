"""Shifts, scales and reflections of laws. A built-in law keeps its class where that can hold the
result, and so its speed and its far tails."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Composite, Law, of_atoms, transformed
from maxgrowth._laws.builtin import (
    Diluted,
    Exponential,
    Gumbel,
    Normal,
    ReflectedExponential,
    Uniform,
)
from maxgrowth._laws.constant import Constant
from maxgrowth._laws.mixture import Mixture
from maxgrowth._laws.modulated import Modulated
from maxgrowth._laws.three_point import Pert, Triangular

_RARE = 1e-12


class Affine(Composite):
    """scale * law + shift. Pickles name it."""

    law: Law
    scale: float
    shift: float

    def __init__(self, law: Law, scale: float, shift: float) -> None:
        arguments = {"law": law, "scale": scale, "shift": shift}
        if law._atoms is not None:
            with np.errstate(over="ignore"):
                values = scale * law._atoms.values + shift
            if not np.isfinite(values).all():
                raise ValueError(f"{scale:g} times {law._label()} overflows a float")
            is_diluted = law._native.edge_probability < 1
            native, atoms = of_atoms(values, law._atoms.probabilities, is_diluted=is_diluted)
            super().__init__(native, arguments, atoms)
            return
        if scale < 0 and not law._native.has_quantile:
            raise LawError(
                f"{law._label()} cannot be reflected, since its least value is not known; give it "
                "a quantile function"
            )
        least = law._least() if scale < 0 else 0
        super().__init__(_core.affine(law._native, scale, shift, least), arguments)

    def mean(self) -> float:
        mean = self.law.mean()
        # A tail with no mean can give -inf too, and that is reflected.
        lacks_edges = mean == -np.inf and (
            self._native.edge_probability < 1 or self.quantile(_RARE) == mean
        )
        return -np.inf if lacks_edges else self.scale * mean + self.shift

    def _mean(self) -> float:
        return self.scale * self.law._mean_of_any_kind() + self.shift

    def _least(self) -> float:
        return (
            self.scale * (self.law._least() if self.scale > 0 else self.law.supremum) + self.shift
        )

    def _common_range(self) -> tuple[float, float] | None:
        if self.scale < 0 or (bounds := self.law._common_range()) is None:
            return None
        return self.scale * bounds[0] + self.shift, self.scale * bounds[1] + self.shift

    def _parts(self) -> list[Law]:
        return self.law._parts()

    def _text(self, of_law: Callable[[Law], str]) -> str:
        scaled = f"{abs(self.scale)!r} * " * (abs(self.scale) != 1) + of_law(self.law)
        if self.scale < 0:
            return f"{self.shift!r} - {scaled}" if self.shift else f"-{scaled}"
        return scaled + f" {'+' if self.shift > 0 else '-'} {abs(self.shift)!r}" * bool(self.shift)


@transformed.register
def _of_any_law(law: Law, scale: float, shift: float) -> Law:
    if scale == 1 and shift == 0:
        return law
    match law:
        case Affine():
            return transformed(law.law, scale * law.scale, scale * law.shift + shift)
        case Diluted():
            return Diluted(transformed(law.law, scale, shift), law.p)
        case Mixture():
            return Mixture([transformed(own, scale, shift) for own in law.laws], law.probabilities)
        case Modulated():
            return Modulated([transformed(own, scale, shift) for own in law.laws], law.transition)
    if whole := _in_a_class(law, scale, shift):
        return whole
    if scaled := _in_a_class(law, abs(scale), 0):  # as its text would be read
        return Affine(scaled, math.copysign(1, scale), shift)
    return Affine(law, scale, shift)


def _in_a_class(law: Law, scale: float, shift: float) -> Law | None:
    def at(charge: float) -> float:
        return scale * charge + shift

    match law:
        case Constant():
            return Constant(at(law.value))
        case Uniform():
            return Uniform(*sorted(map(at, (law.low, law.high))))
        case Pert() | Triangular():
            return type(law)(*sorted(map(at, (law.low, law.mode, law.high))))
        case Normal():
            return Normal(at(float(law.mean)), abs(scale) * law.sd)
        case Gumbel() if scale > 0:
            return Gumbel(at(law.loc), scale * law.scale)
        case Exponential() if scale < 0:
            return ReflectedExponential(law.rate / -scale, shift)
        case Exponential() if shift == 0:
            return Exponential(law.rate / scale)
        case ReflectedExponential() if scale > 0:
            return ReflectedExponential(law.rate / scale, at(law.supremum))
        case ReflectedExponential():
            return Exponential(law.rate / -scale) + at(law.supremum)
    return None

"""A law that takes each charge from one of several."""

from __future__ import annotations

import itertools
import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import NO_FINITE_CHARGE, Atoms, Composite, Law, of_atoms
from maxgrowth._laws.builtin import Diluted, frozen
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.law_text.names import built_in_unless_taken
from maxgrowth._support import checks, labels
from maxgrowth._support.checks import Floats


@built_in_unless_taken
class Mixture(Composite):
    """Each charge comes from one of the laws. It has a cdf, or a quantile function, if they all do.

    >>> print(mg.Mixture([0, "Uniform(1, 3)"], [0.25, 0.75]).cdf(2))
    0.625

    Args:
        laws: numbers, laws or anything else that `as_law` takes, and -inf for no edge.
        probabilities: of the laws, which are otherwise equally likely. Where both arguments have
            labels, they are matched by them.
    """

    laws: tuple[Law, ...]
    probabilities: Floats

    def __init__(self, laws: Iterable[object], probabilities: Any = None) -> None:
        listed, probabilities = _aligned(laws, probabilities)
        if not listed:
            raise ValueError("a mixture needs at least one law")
        shares = np.full(len(listed), 1 / len(listed))
        if probabilities is not None:
            shares = checks.distribution(probabilities, len(listed), "laws")
        parts, shares = _as_laws(listed, shares)
        vars(self).update(laws=parts, probabilities=frozen(shares))
        native, atoms = self._in_the_engine()
        super().__init__(native, {"laws": parts, "probabilities": self.probabilities}, atoms)

    @property
    def _used(self) -> list[tuple[Law, float]]:
        return [
            pair for pair in zip(self.laws, self.probabilities.tolist(), strict=True) if pair[1]
        ]

    def _in_the_engine(self) -> tuple[_core.Law, Atoms | None]:
        """Its laws of atoms become one."""
        natives = [(law._native, p) for law, p in self._used if law._atoms is None]
        if atomic := [(law._atoms, p) for law, p in self._used if law._atoms is not None]:
            share = math.fsum(p for _, p in atomic)
            values = np.concatenate([atoms.values for atoms, _ in atomic])
            masses = np.concatenate([atoms.probabilities * (p / share) for atoms, p in atomic])
            is_diluted = any(
                law._native.edge_probability < 1 for law, _ in self._used if law._atoms
            )
            native, atoms = of_atoms(values, masses, is_diluted=is_diluted)
            if not natives:
                return native, atoms
            natives.append((native, share))
        return _core.mixture([law for law, _ in natives], [p for _, p in natives]), None

    def mean(self) -> float:
        """That of its laws, weighted by their probabilities."""
        return sum(p * law.mean() for law, p in self._used)

    def _mean(self) -> float:
        return sum(p * law._mean_of_any_kind() for law, p in self._used)

    def _least(self) -> float:
        return min(law._least() for law, _ in self._used)

    def _chance_below_zero(self) -> float:
        return sum(p * law._chance_below_zero() for law, p in self._used)

    def _parts(self) -> list[Law]:
        return [part for law, _ in self._used for part in law._parts()]

    def _text(self, of_law: Callable[[Law], str]) -> str:
        return f"Mixture([{', '.join(map(of_law, self.laws))}], {self.probabilities.tolist()})"

    def _identity(self) -> object:
        return self.laws, self.probabilities.tobytes()


def _as_laws(listed: list[object], shares: Floats) -> tuple[tuple[Law, ...], Floats]:
    """A charge of -inf is no law by itself, so it dilutes the others."""
    are_edges = [not (isinstance(each, float) and each == -math.inf) for each in listed]
    if all(are_edges):
        return tuple(map(as_law, listed)), shares
    if (p := min(float(shares[are_edges].sum()), 1)) == 0:
        raise LawError(NO_FINITE_CHARGE)
    laws = tuple(Diluted(each, p) for each in itertools.compress(listed, are_edges))
    return laws, shares[are_edges] / p


def _aligned(laws: Any, probabilities: Any) -> tuple[list[object], Any]:
    if isinstance(laws, str | Law) or not isinstance(laws, Iterable):
        raise TypeError(
            f"laws must be a list, such as [0, Uniform(0, 1)]; not {reprlib.repr(laws)}"
        )
    if (by_label := labels.by_label("laws", laws)) is None:
        if isinstance(probabilities, Mapping):
            raise TypeError("probabilities has labels, but laws has none to match them by")
        return list(laws), probabilities
    if probabilities is None and all(isinstance(each, numbers.Real) for each in by_label.values()):
        raise TypeError("give the laws and their probabilities apart: Mixture(laws, probabilities)")
    if (given := labels.by_label("probabilities", probabilities)) is not None:
        probabilities = labels.in_order("probabilities", given, list(by_label))
    return list(by_label.values()), probabilities

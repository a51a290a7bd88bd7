"""The exact cost of Algorithm 1, and the best ell."""

import math
from dataclasses import dataclass

import numpy as np

from maxgrowth import _checks, _core
from maxgrowth._checks import Floats
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Law
from maxgrowth._laws.builtin import Discrete
from maxgrowth._laws.text import as_law


@dataclass(frozen=True)
class Complexity:
    """The moments of |T*| at one ell. Those beyond the range of a float are inf."""

    ell: float
    mean: float
    second_moment: float
    renovation_probability: float


def complexity(law: object, ell: float | None = None) -> Complexity:
    """The exact E|T*| and E[T*^2], at `ell` or else at the ell with the least E[T*^2].

    `ell` is a fraction of the supremum. The law needs a cdf.
    """
    law = as_law(law)
    _require_triangular_events(law)
    if not law._native.has_cdf:
        raise LawError("the exact complexity needs a law with a cdf; coupling_times simulates it")
    if ell is None:
        ell = _best_ell(law, law.supremum)
    ell = checked_ell(ell)
    (result,) = _at(law, law.supremum, np.array([ell]))
    if law._at_least(np.array([max(ell, 1 - ell) * law.supremum]))[0] == 0:
        raise ValueError(
            f"ell={ell} can never couple: no charge reaches {max(ell, 1 - ell) * law.supremum}. "
            "Leave ell out to get the best one; if that fails too, the stated supremum is too high"
        )
    return result


def predicted_complexity(law: Law, ell: float | None) -> Complexity:
    """`complexity`, or for a law without a cdf the same from a sample of its charges."""
    if law._native.has_cdf:
        return complexity(law, ell)
    _require_triangular_events(law)
    observed = Discrete(law.sample(100_000, rng=0))
    ell = _best_ell(observed, law.supremum) if ell is None else checked_ell(ell)
    return _at(observed, law.supremum, np.array([ell]))[0]


def checked_ell(ell: object) -> float:
    value = _checks.number("ell", ell)
    if not 0 <= value < 1:
        raise ValueError(f"ell is a fraction of the supremum and must be in [0, 1), not {value}")
    return value


def _require_triangular_events(law: Law) -> None:
    if not 0 < law.supremum < math.inf:
        raise LawError(
            f"triangular events need a finite positive supremum, but this law's is {law.supremum}"
        )


def _at(law: Law, supremum: float, ells: Floats) -> list[Complexity]:
    rows, starts = law._at_least((1 - ells) * supremum), law._at_least(ells * supremum)
    return [
        Complexity(float(ell), *_core.complexity(p, r))
        for ell, p, r in zip(ells, rows, starts, strict=True)
    ]


def _best_ell(law: Law, supremum: float) -> float:
    """Refines a grid around its best point. The cost has jumps and plateaus if there are atoms."""
    ells = np.linspace(0, 1, 129)[1:-1]
    if law._atoms is not None:
        # An atom can make one single ell better than all of its neighbours.
        heaviest = law._atoms.values[np.argsort(-law._atoms.probabilities)[:64]] / supremum
        ells = np.concatenate([ells, heaviest, 1 - heaviest, np.nextafter(1 - heaviest, 1)])
    best, step = Complexity(0.5, math.inf, math.inf, 0), 1 / 128
    for _ in range(6):
        tried = _at(law, supremum, ells[(ells > 0) & (ells < 1)])
        best = min(best, *tried, key=lambda c: (c.second_moment, abs(c.ell - 0.5)))
        ells, step = best.ell + np.linspace(-step, step, 17), step / 8
    return best.ell

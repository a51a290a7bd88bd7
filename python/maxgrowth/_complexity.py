"""The exact cost of Algorithm 1, and the best ell."""

import math
from dataclasses import dataclass

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._support import checks
from maxgrowth._support.workers import Workers
from maxgrowth._wording import Wording, sentence, setting


@dataclass(frozen=True)
class Complexity:
    """What the paper's Algorithm 1 costs. A figure beyond the range of a float is inf.

    Attributes:
        ell: its threshold, as a fraction of the highest possible charge.
        mean: of the number of steps that it looks back, |T*|.
        second_moment: the mean of that number's square, to which its work is proportional.
        renovation_probability: the chance that a triangular event starts at a given step, and never
            ends.
    """

    ell: float
    mean: float
    second_moment: float
    renovation_probability: float


def complexity(law: object, ell: float | None = None) -> Complexity:
    """The exact mean and mean square of |T*|, the steps that the paper's Algorithm 1 looks back.

    >>> round(mg.complexity("ReflectedExponential()").ell, 1)
    0.7

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution. It needs a cdf.
        ell: the threshold of the paper's Algorithm 1, as a fraction of the highest possible charge.
            By default it is the one with the least mean square.

    Returns:
        A `Complexity`.

    Raises:
        LawError: if the law has no finite supremum, or is `Modulated`.
    """
    law = as_law(law)
    _require_triangular_events(law)
    if view.cdf_cost(law) == math.inf:
        advice = Wording("; coupling_times simulates it", "")
        raise LawError(sentence("the exact complexity needs a law with a cdf", advice))
    return predicted_complexity(law, ell)


def predicted_complexity(law: Law, ell: float | None) -> Complexity:
    """`complexity`, or for a law without a cdf the same from a sample of its charges."""
    _require_triangular_events(law)
    ell, *moments, can_couple = _core.triangular_cost(
        view.model(law, None, Workers()),
        *view.atom_arrays(law),
        None if ell is None else checked_ell(ell),
    )
    if not can_couple and view.cdf_cost(law) < math.inf:  # a sample rules nothing out
        raise ValueError(
            f"ell={ell} can never couple: no charge reaches {max(ell, 1 - ell) * law.supremum}. "
            "Leave ell out to get the best one; if that fails too, the stated supremum is too high"
        )
    return Complexity(ell, *moments)


def checked_ell(ell: object) -> float:
    value = checks.number("ell", ell)
    if not 0 <= value < 1:
        raise ValueError(f"ell is a fraction of the supremum and must be in [0, 1), not {value}")
    return value


def _require_triangular_events(law: Law) -> None:
    if view.is_modulated(law):
        sandwich = setting("algorithm", "sandwich")
        raise LawError(sentence("Algorithm 1 cannot serve Modulated; ", sandwich, " can"))
    if not 0 < law.supremum < math.inf:
        raise LawError(
            f"triangular events need a finite positive supremum, but this law's is {law.supremum}"
        )

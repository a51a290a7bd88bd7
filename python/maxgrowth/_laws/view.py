"""All that the other packages may know of a law, beyond its public face."""

import math
import sys

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Atoms, Law
from maxgrowth._laws.capped import Capped
from maxgrowth._laws.identity.code_digest import CodeDigest
from maxgrowth._laws.modulated import Modulated
from maxgrowth._laws.users_code import consistency, heavy_tail
from maxgrowth._support.checks import Floats
from maxgrowth._support.workers import Workers


def label(law: Law) -> str:
    """The repr, or a summary of it where that would fill a screen."""
    return law._label()


def numeric_parameters(law: Law) -> dict[str, float]:
    return law._numeric_parameters()


def atoms(law: Law) -> Atoms | None:
    return law._atoms


def atom_arrays(law: Law) -> Atoms:
    """For the engine, which takes empty arrays where the atoms are not known."""
    return law._atoms or Atoms(np.empty(0), np.empty(0))


def graph_label(law: Law, vertex_law: Law | None) -> str:
    return " with the vertex law ".join(map(label, filter(None, (law, vertex_law))))


def is_modulated(law: Law) -> bool:
    return isinstance(law, Modulated)


def regime_shares(law: Modulated) -> list[float]:
    return law._chain.shares


def is_constant(law: Law) -> bool:
    return law._atoms is not None and law._atoms.values.size == 1 == law._native.edge_probability


def cdf_cost(law: Law) -> float:
    """Nominal nanoseconds a value; infinite if no cdf describes the whole graph."""
    return math.inf if is_modulated(law) or not law._native.has_cdf else law._native.cdf_cost


def model(law: Law, vertex_law: Law | None, workers: Workers) -> _core.Model:
    """The engine's form of the graph, once any user's code in it has been checked."""
    if 0 < law.supremum < sys.float_info.min:
        raise LawError(f"a supremum of {law.supremum} has lost its precision; rescale the law")
    if vertex_law is not None and vertex_law._native.edge_probability < 1:
        raise LawError("a vertex law needs a finite mean, so it cannot give -inf")
    _require_sound(law, vertex_law, workers=workers)
    return law._model(None if vertex_law is None else vertex_law._native, workers)


def native(law: Law) -> _core.Law:
    """The engine's form of a built-in law, which needs no checks."""
    return law._native


def of_a_duration(law: Law, workers: Workers) -> _core.Law:
    """The engine's form of a law that must give a finite number each time."""
    if is_modulated(law):
        raise LawError("durations are independent, so Modulated cannot give them")
    if law._native.edge_probability < 1:
        raise LawError(f"{label(law)} can give -inf, which is no duration")
    _require_sound(law, workers=workers)
    return law._native


def mean(law: Law) -> float:
    return law._mean_of_any_kind()


def chance_below_zero(law: Law) -> float:
    return law._chance_below_zero()


def common_range(law: Law) -> tuple[float, float] | None:
    """Its least value and about its greatest, if it has no rare ones far from the rest."""
    return law._common_range()


def extremes(law: Law, tails: Floats) -> tuple[Floats, Floats]:
    """Its lower and its upper quantiles at these tails. From a sample, the far ones are bounds."""
    return law._extremes(tails)


def may_lack_a_mean(law: Law, workers: Workers) -> bool:
    """Of a user's code, whose mean by `mean` is finite whatever the truth."""
    return any(
        heavy_tail.quantiles_show_no_mean(own._native)
        if own._native.has_quantile
        else own.supremum == math.inf and heavy_tail.may_be_infinite(_tail_indices(own, workers), 1)
        for own in _users_code(law)
    )


def has_heavy_tail(law: Law, workers: Workers) -> bool:
    """Whether its variance may be infinite."""
    return any(
        heavy_tail.is_unreliable(_tail_indices(own, workers), 1)
        if own._runs_users_code and own.supremum == math.inf
        else own._has_heavy_tail()
        for own in law._parts()
    )


def has_quantile(law: Law) -> bool:
    return law._native.has_quantile


def upper_quantiles(law: Law, tails: Floats) -> Floats:
    """The charges that are exceeded with these probabilities."""
    return law._native.upper_quantile(tails)


def capped(law: Law, cap: float) -> Law:
    return Capped(law, cap)


def quantile_cost(law: Law) -> float:
    """Nominal nanoseconds a value."""
    return law._native.quantile_cost


def edge_probability(law: Law) -> float:
    return law._native.edge_probability


def require_consistent_cdf(law: Law, key: int, workers: Workers) -> None:
    for own in _users_code(law):
        if own._native.has_cdf:
            consistency.require_consistent_cdf(own._native, key, workers)


def require_moment(vertex_law: Law, order: int, workers: Workers) -> None:
    for own in _users_code(vertex_law):
        if not own._native.has_quantile:
            heavy_tail.judge(_tail_indices(own, workers), order)


def is_repeatable(law: Law) -> bool:
    """Whether one random stream always gives the same charges."""
    return all(consistency.is_repeatable(own._native, Workers()) for own in _users_code(law))


def fingerprint(law: Law) -> str:
    """Tells laws apart across processes and releases."""
    return law._fingerprint()


def code_digests(law: Law) -> list[CodeDigest]:
    return [part._code_digest() for part in law._parts()]


def long_draws(law: Law) -> Floats:
    """They show a change in rare events that a code digest cannot see."""
    return np.concatenate([part._long_draws() for part in law._parts()])


def _users_code(*laws: Law | None) -> list[Law]:
    return [part for law in filter(None, laws) for part in law._parts() if part._runs_users_code]


def _require_sound(*laws: Law | None, workers: Workers) -> None:
    for own in _users_code(*laws):
        if "_is_sound" not in vars(own):
            consistency.require_sound_sampler(own._native, workers)
            vars(own)["_is_sound"] = True


def _tail_indices(law: Law, workers: Workers) -> dict[int, float]:
    if "_tail_indices" not in vars(law):
        vars(law)["_tail_indices"] = heavy_tail.tail_indices(law._native, workers)
    indices: dict[int, float] = vars(law)["_tail_indices"]
    return indices

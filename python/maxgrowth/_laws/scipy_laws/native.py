"""Builds the engine's form of a SciPy law, and checks it against the distribution's own cdf.

The cdf defines the law. SciPy's samplers and quantile functions need not agree with it, and many
are slow, so the engine draws from a table wherever one can be made.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import Atoms, atomic
from maxgrowth._laws.scipy_laws.functions import Functions
from maxgrowth._laws.scipy_laws.tables import density, lattice, quantiles
from maxgrowth._laws.scipy_laws.tables.table import Table, Unresolved
from maxgrowth._laws.users_code import consistency, python_law
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

MOST_ATOMS = 1_000_000

# A probability by SciPy's own quadrature is good to about this.
_AGREEMENT = 1e-6
_CHECKED_TAILS = np.concatenate([[0.999], np.linspace(0.97, 0.03, 12), [1e-3, 1e-5]])
_CHECKED_DRAWS = 2**14
# Less mass than this may be lost where a tail is computed as 1 minus the cdf.
_NO_MASS = 1e-12

_Missing = (Unresolved, NotImplementedError, RecursionError)


class Native(NamedTuple):
    """The engine's form of a SciPy law."""

    law: _core.Law
    atoms: Atoms | None = None
    calls_python: bool = False


def build(functions: Functions) -> Native:
    listed = getattr(functions.distribution, "dist", None)
    if functions.is_discrete and hasattr(listed, "xk"):
        return Native(*atomic(listed.xk + functions.shift, listed.pk))  # type: ignore[union-attr]
    try:
        with np.errstate(all="ignore"):
            native = _discrete(functions) if functions.is_discrete else _continuous(functions)
    except _Missing:
        return _direct(functions)
    _require_same_law(functions, native.law)
    return native


def _discrete(functions: Functions) -> Native:
    low, high = functions.low, functions.high
    if high - low < MOST_ATOMS:
        values = low + np.arange(round(high - low) + 1.0)
        masses = functions.density(values)
        _require_whole(masses.sum(), "mass function sums")
        return Native(*atomic(values + functions.shift, np.fmax(masses, 0)))
    centre = float(functions.upper_quantile(np.array([0.5]))[0])
    if not math.isfinite(centre):
        raise Unresolved
    values, masses, error = lattice.list_atoms(functions.density, low, high, centre)
    if functions.defines("cdf", "sf") and functions.above(values[-1:])[0] > 1e3 * _NO_MASS:
        raise Unresolved
    values = values + functions.shift
    if masses[-1] > _NO_MASS and error == 0:  # the law ends, whatever `support` says
        return Native(*atomic(values, masses))
    table = lattice.as_table(values, masses, error)
    return Native(table.native(high + functions.shift))


def _continuous(functions: Functions) -> Native:
    frame = _frame(functions)
    try:
        table = _from_cdf(functions, frame)
    except _Missing:
        table = _from_density(functions, frame)
    supremum = _tightened(functions, table.native(functions.high).upper_quantile)
    return Native(table.native(supremum))


def _frame(functions: Functions) -> quantiles.Frame:
    low, high = functions.low, functions.high
    try:
        lower, centre, upper = functions.upper_quantile(np.array([0.75, 0.5, 0.25]))
    except (ValueError, RuntimeError):  # SciPy's search failed, perhaps on a faulty density
        lower = centre = upper = math.nan
    if not low <= centre <= high or not math.isfinite(centre):
        centre = (low + high) / 2 if high - low < math.inf else min(max(0.0, low + 1), high - 1)
    scale = upper - lower if 0 < upper - lower < math.inf else min(high - low, 1.0)
    return quantiles.Frame(low, high, float(centre), float(scale))


def _from_cdf(functions: Functions, frame: quantiles.Frame) -> Table:
    if not functions.defines("cdf"):
        raise Unresolved
    table = quantiles.fit(quantiles.Tails(functions.below, functions.above), frame)
    # Some cdfs give up early, and would cut off a heavy tail. A circular law's goes on past 1.
    distances = (table.highs[-1] - frame.centre) * np.array([1.5, 3])
    beyond = frame.centre + distances
    if (
        functions.defines("pdf")
        and (functions.density(beyond) * distances > _NO_MASS).any()
        and not functions.below(beyond[-1:])[0] > 1 + _AGREEMENT
    ):
        raise Unresolved
    return table


def _from_density(functions: Functions, frame: quantiles.Frame) -> Table:
    tails, total = density.integrate(functions.density, frame)
    if functions.defines("cdf") and abs(total - 1) > _AGREEMENT:
        raise Unresolved
    _require_whole(total, "density integrates")
    table = quantiles.fit(tails, frame)
    return table._replace(error=table.error + abs(total - 1) * frame.scale)


def _require_whole(total: float, what: str) -> None:
    if not abs(total - 1) <= _AGREEMENT:
        raise LawError(f"the law's {what} to {total:.7g} over its support, not to 1")


def _tightened(functions: Functions, upper_quantile: Callable[[Floats], Floats]) -> float:
    """The true supremum, where `support()` gives a looser bound, as for empty histogram bins."""

    def is_beyond(x: float) -> bool:
        at = np.array([x])
        return bool(functions.density(at)[0] == 0 and functions.above(at)[0] <= _AGREEMENT)

    lower, upper, inside = map(float, upper_quantile(np.array([0.75, 0.25, _NO_MASS])))
    beyond = inside + (upper - lower) / 20
    if not (inside < beyond < functions.high and is_beyond(beyond)):
        return functions.high
    for _ in range(50):
        middle = (inside + beyond) / 2
        inside, beyond = (inside, middle) if is_beyond(middle) else (middle, beyond)
    return beyond + 1e-12 * (abs(beyond) + upper - lower)


def _require_same_law(functions: Functions, native: _core.Law) -> None:
    charges = np.unique(native.upper_quantile(_CHECKED_TAILS))
    if functions.defines("cdf"):
        at = np.round(charges - functions.shift) if functions.is_discrete else charges
        stated = np.clip(functions.below(at), 0, 1)
        below, above = consistency.cdf_around(native, charges)
        errors = np.maximum(below - stated, stated - above)
        if not errors.max() <= _AGREEMENT:
            i = errors.argmax()
            raise LawError(
                f"the law's functions disagree: its cdf is {stated[i]:.7g} at {charges[i]:.7g}, "
                f"where its density or its survival function gives {above[i]:.7g}"
            )
    if functions.is_scipys_own:
        return
    if functions.defines("rvs", "ppf"):
        draws = functions.draw(np.random.default_rng(0), _CHECKED_DRAWS)
        consistency.require_cdf_of(draws + functions.shift, native)
    if functions.is_classic and not functions.is_discrete and functions.defines("pdf"):
        step = 1e-4 * (charges[-1] - charges[0])
        masses = native.cdf(charges + step) - native.cdf(charges - step)
        if np.median(np.abs(2 * step * functions.density(charges) / masses - 1)) > 0.01:
            warn("the law's density disagrees with its cdf; the cdf is used")


def _direct(functions: Functions) -> Native:
    """For a law that no table fits. It is checked as a callback is."""
    shift = functions.shift

    def upper_quantile(tails: Floats) -> Floats:
        charges = functions.upper_quantile(tails)
        # Many of SciPy's quantile functions work from 1 - tail, and fail where that rounds to 1.
        failed = ~np.isfinite(charges) & (tails < _NO_MASS / 10)
        charges[failed] = functions.upper_quantile(np.full(failed.sum(), _NO_MASS / 10))
        return np.minimum(charges, functions.high) + shift

    def cdf(x: Floats) -> Floats:
        return functions.below(np.floor(x - shift) if functions.is_discrete else x)

    formula, search = _core.COSTS["scipy_formula"], _core.COSTS["scipy_search"]
    costs = python_law.Costs(
        draw=_core.COSTS["scipy_draw"] if functions.defines("rvs", "ppf") else search,
        quantile=formula if functions.defines("isf", "ppf") else search,
        cdf=formula if functions.defines("cdf") else search,
    )
    law = python_law.native(
        lambda rng, size: functions.draw(rng, size) + shift,
        cdf,
        upper_quantile,
        functions.high + shift,
        costs,
    )
    return Native(law, calls_python=True)

"""SciPy's distributions as laws. SciPy is imported only when law text asks for it.

SciPy has two families: the classic one (`rvs`, `sf`, `isf`) and the one of `scipy.stats.Normal`
(`sample`, `ccdf`, `iccdf`).
"""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from maxgrowth._checks import Floats
from maxgrowth._errors import LawError
from maxgrowth._laws import builtin, callback, registry
from maxgrowth._laws.base import Law
from maxgrowth._laws.portable import Portable

_MOST_ATOMS = 1_000_000

# Nominal nanoseconds for a value that SciPy has a formula for, and for one that it must find by
# quadrature or a root search.
_FORMULA, _SEARCH = 50, 500_000


class _Functions(NamedTuple):
    draw: callback.DrawFunction
    above: Callable[[Any], Any]
    upper_quantile: Callable[[Any], Any]
    density: Callable[[Any], Any]
    discrete: bool
    costs: tuple[float, float]


def _has(obj: object, *names: str) -> bool:
    return not isinstance(obj, type) and all(hasattr(obj, name) for name in names)


def is_distribution(obj: object) -> bool:
    return _has(obj, "rvs", "isf", "support") or _has(obj, "sample", "iccdf", "support")


def find(name: str) -> registry.Entry | None:
    """The entry for a name such as scipy.beta, or None if it is not SciPy's."""
    match = re.fullmatch(r"scipy\.(?:stats\.)?(.*)", name, re.IGNORECASE)
    if match is None:
        return None
    from scipy import stats

    known = {
        key: value
        for key, value in vars(stats).items()
        if is_distribution(value) or (isinstance(value, type) and hasattr(value, "iccdf"))
    }
    by_form = {registry.normal_form(key): key for key in sorted(known)}  # the classic one wins
    key = match[1] if match[1] in known else by_form.get(registry.normal_form(match[1]))
    if key is None:
        raise registry.unknown_name(name, [f"scipy.{other}" for other in known])

    def make(*args: object, **keywords: object) -> object:
        try:
            return known[key](*args, **keywords)
        except TypeError as error:
            raise TypeError(f"scipy.{key}: {str(error).rpartition('() ')[2]}") from None

    return registry.Entry(f"scipy.{key}", make, "SciPy")


class SciPyLaw(Law):
    distribution: Any

    def __init__(self, distribution: Any) -> None:
        if _has(distribution, "rvs", "freeze"):
            if distribution.numargs:
                raise TypeError(f"{distribution.name} needs its parameters: {distribution.shapes}")
            distribution = distribution.freeze()
        distribution = copy.deepcopy(distribution)  # the user's object can still be changed
        low, high = distribution.support()
        if np.ndim(high) != 0:
            raise LawError("a SciPy law must have scalar parameters, not arrays")
        if math.isnan(low) or math.isnan(high):
            raise LawError(f"the parameters of {_text(distribution)} are not valid")
        functions = _classic(distribution) if _has(distribution, "rvs") else _modern(distribution)
        arguments = {"distribution": distribution}
        if functions.discrete and (table := _table(distribution, functions, low, high)):
            native, atoms = builtin.atomic(*table)
            super().__init__(native, arguments, atoms)
            return
        top = float(high) if functions.discrete else _tightened(functions, float(high))
        quantile = _guarded(functions, top)
        if functions.discrete:
            quantile = _tabulated(functions, float(low), quantile)
        native = callback.native_law(
            functions.draw, distribution.cdf, quantile, top, functions.costs
        )
        super().__init__(native, arguments)

    def _fingerprint(self) -> str:
        return self._fingerprint_by_draws() if repr(self).startswith("<") else repr(self)

    def _identity(self) -> object:
        return self._fingerprint()

    def __reduce__(self) -> tuple[Any, ...]:
        return SciPyLaw, (Portable(self.distribution),)

    def __repr__(self) -> str:
        return _text(self.distribution)


def _classic(frozen: Any) -> _Functions:
    def has_own(*names: str) -> bool:
        return any(
            getattr(frozen.dist, name).__qualname__.split(".")[0]
            not in ("rv_generic", "rv_continuous", "rv_discrete")
            for name in names
        )

    discrete = hasattr(frozen, "pmf")
    return _Functions(
        lambda rng, size: frozen.rvs(size=size, random_state=rng),
        frozen.sf,
        frozen.isf,
        frozen.pmf if discrete else frozen.pdf,
        discrete,
        (
            _FORMULA / 2 if has_own("_rvs", "_ppf") else _SEARCH,
            _FORMULA if has_own("_cdf") else _SEARCH,
        ),
    )


def _modern(variable: Any) -> _Functions:
    discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(variable).__mro__)
    return _Functions(
        lambda rng, size: variable.sample(size, rng=rng),
        variable.ccdf,
        variable.iccdf,
        variable.pmf if discrete else variable.pdf,
        discrete,
        (_FORMULA / 2, _FORMULA),
    )


def _table(
    distribution: Any, functions: _Functions, low: float, high: float
) -> tuple[Floats, Floats] | None:
    """The atoms of a discrete law with few enough of them."""
    listed = getattr(getattr(distribution, "dist", None), "xk", None)
    if listed is not None:
        return listed + (low - listed[0]), distribution.dist.pk
    if not float(high) - float(low) < _MOST_ATOMS:
        return None
    values = low + np.arange(round(high - low) + 1.0)
    probabilities = functions.density(values)
    # A fractional shift can make the mass function miss its own atoms.
    return (values, probabilities) if abs(probabilities.sum() - 1) < 1e-9 else None


def _tightened(functions: _Functions, stated: float) -> float:
    """The true supremum, where `support()` gives a looser bound, as for empty histogram bins."""

    def is_beyond(x: float) -> bool:
        return bool(functions.density(x) == 0 and functions.above(x) <= 1e-15)

    with np.errstate(all="ignore"):
        lower, upper, inside = map(float, functions.upper_quantile(np.array([0.75, 0.25, 1e-12])))
        beyond = inside + (upper - lower) / 20
        if not (inside < beyond < stated and is_beyond(beyond)):
            return stated
        for _ in range(50):
            middle = (inside + beyond) / 2
            inside, beyond = (inside, middle) if is_beyond(middle) else (middle, beyond)
    return beyond + 1e-12 * (abs(beyond) + upper - lower)


def _guarded(functions: _Functions, supremum: float) -> callback.Function:
    def upper_quantile(tails: Floats) -> Floats:
        charges = np.array(functions.upper_quantile(tails), dtype=np.float64)
        # Many of SciPy's quantile functions work from 1 - tail, and fail where that rounds to 1.
        failed = ~np.isfinite(charges) & (tails < 1e-13)
        if failed.any():
            charges[failed] = functions.upper_quantile(1e-13)
        return np.minimum(charges, supremum)

    return upper_quantile


def _tabulated(functions: _Functions, low: float, slow: callback.Function) -> callback.Function:
    """SciPy searches for each quantile of a discrete law. A table serves all but the far tail."""
    if not low.is_integer() or functions.costs[1] > _FORMULA:
        return slow
    values = low + np.arange(4096.0)
    rising = -np.minimum.accumulate(functions.above(values))

    def upper_quantile(tails: Floats) -> Floats:
        charges = low + np.searchsorted(rising, -tails, "right").astype(np.float64)
        if (beyond := charges > values[-1]).any():
            charges[beyond] = slow(tails[beyond])
        return charges

    return upper_quantile


def _text(distribution: Any) -> str:
    """Law text if SciPy has a name for the distribution, else a description in angle brackets."""
    from scipy import stats

    if hasattr(distribution, "dist"):
        name = distribution.dist.name
        if type(getattr(stats, name, None)) is not type(distribution.dist):
            return f"<SciPy {type(distribution.dist).__name__}>"
        listed = [repr(np.asarray(value).tolist()) for value in distribution.args]
        listed += [f"{k}={np.asarray(value).tolist()!r}" for k, value in distribution.kwds.items()]
        return f"scipy.{name}({', '.join(listed)})"
    text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", repr(distribution))
    text = " ".join(text.replace("StandardNormal", "Normal").split())
    simple = re.fullmatch(r"(\w+)\([^()]*\)", text)
    return f"scipy.{text}" if simple and hasattr(stats, simple[1]) else f"<SciPy {text}>"

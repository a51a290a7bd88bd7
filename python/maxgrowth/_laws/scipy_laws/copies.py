"""Makes sure that a copy or a pickle of a SciPy distribution is still the same law.

Two things can go wrong. A user's subclass may lose attributes as it is copied. And SciPy's
`Normal(mu, sigma)` picks its class in `__new__`, so a copy comes back as the standard normal law.
So each copy is held against a `Witness`, which was taken from the user's own object.
"""

import contextlib
import pickle
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from maxgrowth import _core
from maxgrowth._laws.identity import portable
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

Witness: TypeAlias = tuple[list[float], list[float]]
"""Some charges, and the distribution's cdf at them. Pickles hold one."""

_WITNESS_TAILS = np.array([0.99, 0.75, 0.5, 0.25, 0.01, 1e-6])
_WITNESS_TOLERANCE = 1e-9


def witness_of(distribution: Any, native: _core.Law) -> Witness:
    points = native.upper_quantile(_WITNESS_TAILS).tolist()
    return points, _cdf(distribution, points).tolist()


def agrees_with(distribution: Any, witness: Witness) -> bool:
    points, values = witness
    try:
        found = _cdf(distribution, points)
    except (AttributeError, TypeError, ValueError):  # a copy can be too broken to answer
        return False
    if found.shape != (len(values),):
        return False
    return np.allclose(found, values, rtol=0, atol=_WITNESS_TOLERANCE, equal_nan=True)


def private_copy(distribution: Any, witness: Witness) -> Any:
    """A copy, since the user can still change the original. If no true copy can be made, it is the
    original itself."""
    with contextlib.suppress(pickle.PicklingError, AttributeError, TypeError):
        if agrees_with(copy := portable.duplicate(distribution), witness):
            return copy
    return distribution


def repaired(distribution: Any) -> Any:
    """Undoes what the standard `copy` and `pickle` do to a distribution of the newer family."""
    for part in parts_of(distribution):
        _add_parameter_properties(part)
    if not any(map(_became_standard_normal, parts_of(distribution))):
        return distribution
    warn(
        "SciPy's Normal(mu, sigma) turns into a standard normal law when it is copied or "
        "pickled. Its parameters have been restored, but results from that copy are wrong"
    )
    distribution = portable.duplicate(distribution)
    for part in filter(_became_standard_normal, parts_of(distribution)):
        part.__class__, part._method_cache = type(part).__base__, {}
    return distribution


def parts_of(obj: Any) -> list[Any]:
    """A distribution of the newer family, and those that it mixes or transforms."""
    if isinstance(obj, list | tuple):
        return [part for item in obj for part in parts_of(item)]
    return [obj, *parts_of(list(vars(obj).values()))] if hasattr(type(obj), "iccdf") else []


def _became_standard_normal(part: Any) -> bool:
    return type(part).__name__ == "StandardNormal" and "mu" in part._parameters


def _add_parameter_properties(part: Any) -> None:
    """SciPy adds them to a class when it first constructs an instance, which unpickling skips."""
    for name in getattr(part, "_parameters", ()):
        if not hasattr(type(part), name):
            setattr(type(part), name, property(partial(_parameter, name)))


def _parameter(name: str, part: Any) -> Any:
    return np.copy(part._parameters[name])[()]


def _cdf(distribution: Any, points: list[float]) -> Floats:
    try:
        return np.array([distribution.cdf(x) for x in points], np.float64)
    except (NotImplementedError, RecursionError):  # it has only a quantile function
        return np.zeros(len(points))

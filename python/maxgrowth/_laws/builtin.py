"""The built-in laws."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.base import NO_FINITE_CHARGE, Atoms, Composite, Law, atomic
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.law_text.names import built_in
from maxgrowth._support import checks, labels
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

# An exponential exceeds this many means once in 160,000 draws, and then not by much.
_FAR_EXPONENTIAL = 12
_MOST_PRINTED = 100


@built_in
class BarakErdos(Law):
    """The charge 1 with probability p, and otherwise no edge.

    A heaviest path is then a longest one.

    >>> print(mg.BarakErdos(0.3).cdf(0))
    0.7
    """

    p: float

    def __init__(self, p: float) -> None:
        p = checks.probability("p", p)
        native, atoms = atomic([1, -math.inf], [p, 1 - p])
        super().__init__(native, {"p": p}, atoms)


@built_in
class TwoPoint(Law):
    """The charge 1 with probability p, and otherwise x.

    >>> print(mg.TwoPoint(0.25, -1).cdf(0))
    0.75
    """

    p: float
    x: float

    def __init__(self, p: float, x: float) -> None:
        p, x = checks.probability("p", p), checks.number("x", x)
        if x == math.inf:
            raise ValueError("x must be finite, or -inf for no edge; not +inf")
        native, atoms = atomic([1, x], [p, 1 - p])
        super().__init__(native, {"p": p, "x": x}, atoms)


@built_in
class Discrete(Law):
    """One of the given values, equally likely unless their probabilities are given.

    The value -inf means no edge.

    >>> print(mg.Discrete([1, 2, 5], [0.5, 0.25, 0.25]).cdf(2))
    0.75
    """

    values: Floats
    probabilities: Floats | None

    def __init__(self, values: ArrayLike, probabilities: ArrayLike | None = None) -> None:
        charges = frozen(checks.charges("values", values, ndim=1))
        given = None
        if probabilities is None:
            _warn_if_counts(values)
        else:
            probabilities = _aligned(probabilities, values, charges)
            given = frozen(checks.distribution(probabilities, charges.size, "values"))
        native, atoms = atomic(charges, np.ones(charges.size) if given is None else given)
        super().__init__(native, {"values": charges, "probabilities": given}, atoms)

    def _identity(self) -> object:
        return tuple(None if a is None else a.tobytes() for a in self._arguments.values())

    def _label(self) -> str:
        if self.values.size <= _MOST_PRINTED:
            return repr(self)
        return f"Discrete(<{self.values.size} values from {self.values.min()} to {self.supremum}>)"

    def __repr__(self) -> str:
        lists = (str(a.tolist()) for a in self._arguments.values() if a is not None)
        return f"Discrete({', '.join(lists)})"


def _aligned(probabilities: Any, values: Any, charges: Floats) -> Any:
    """In the order of the values. Labels may be those of the values' own Series, or the values."""
    items = labels.by_label("probabilities", probabilities) if _has_labels(probabilities) else None
    if labels.is_series(values) and labels.is_series(probabilities):
        if values.index.equals(probabilities.index):
            return probabilities
        if values.index.is_unique and set(values.index) == set(probabilities.index):
            return probabilities.reindex(values.index)
    if items is not None and (items.keys() == set(charges) or not labels.is_series(probabilities)):
        return labels.in_order("probabilities", items, charges.tolist())
    if items is not None and labels.is_series(values) and _has_labels(values):
        raise ValueError("the values and the probabilities are Series with different labels")
    return probabilities


def _has_labels(obj: Any) -> bool:
    if labels.is_series(obj):
        return bool(obj.index.is_unique) and type(obj.index).__name__ != "RangeIndex"
    return isinstance(obj, Mapping)


def _warn_if_counts(values: Any) -> None:
    if labels.is_series(values) and values.name in ("count", "proportion") and _has_labels(values):
        warn(
            f"the Series {values.name!r} was read as charges. If it comes from value_counts(), "
            "write Discrete(counts.index, counts / counts.sum())"
        )


def frozen(array: Floats) -> Floats:
    copy = array.copy()
    copy.flags.writeable = False
    return copy


@built_in
class Uniform(Law):
    """Uniform between low and high.

    >>> print(mg.Uniform(-1, 1).cdf(0.5))
    0.75
    """

    low: float
    high: float

    def __init__(self, low: float = 0.0, high: float = 1.0) -> None:
        low, high = checks.number("low", low), checks.number("high", high)
        if not low < high:
            raise ValueError(f"low must be less than high, but they are {low} and {high}")
        super().__init__(_core.uniform(low, high), {"low": low, "high": high})

    def _mean(self) -> float:
        return (self.low + self.high) / 2

    def _common_range(self) -> tuple[float, float]:
        return self.low, self.high


@built_in
class ReflectedExponential(Law):
    """The supremum minus an exponential variable of mean 1 / rate.

    The defaults are the paper's example.

    >>> print(mg.ReflectedExponential().cdf(0))
    0.3678...
    """

    rate: float

    def __init__(self, rate: float = 1.0, supremum: float = 1.0) -> None:
        rate, supremum = checks.positive("rate", rate), checks.number("supremum", supremum)
        native = _core.reflected_exponential(rate, supremum)
        super().__init__(native, {"rate": rate, "supremum": supremum})

    def _mean(self) -> float:
        return self.supremum - 1 / self.rate


@built_in
class Exponential(Law):
    """Exponential, with mean 1 / rate. It has no highest value.

    >>> print(mg.Exponential(2).cdf(0.5))
    0.632...
    """

    rate: float

    def __init__(self, rate: float = 1.0) -> None:
        rate = checks.positive("rate", rate)
        super().__init__(_core.exponential(rate), {"rate": rate})

    def _mean(self) -> float:
        return 1 / self.rate

    def _common_range(self) -> tuple[float, float]:
        return 0.0, _FAR_EXPONENTIAL / self.rate


@built_in
class Gumbel(Law):
    """The law of maxima, with cdf exp(-exp(-(x - loc) / scale)). It has no highest value.

    >>> print(mg.Gumbel(3, 2).cdf(3))
    0.3678...
    """

    loc: float
    scale: float

    def __init__(self, loc: float = 0.0, scale: float = 1.0) -> None:
        loc, scale = checks.number("loc", loc), checks.positive("scale", scale)
        super().__init__(_core.gumbel(loc, scale), {"loc": loc, "scale": scale})

    def _mean(self) -> float:
        return self.loc + np.euler_gamma * self.scale


@built_in
class Normal(Law):
    """Normal, with this mean and the standard deviation sd. It has no highest value.

    >>> print(mg.Normal(3, 2).cdf(3))
    0.5
    """

    mean: float  # type: ignore[assignment]  # it can be called too
    sd: float

    def __init__(self, mean: float = 0.0, sd: float = 1.0) -> None:
        mean, sd = checks.number("mean", mean), checks.positive("sd", sd)
        super().__init__(_core.normal(mean, sd), {"mean": mean, "sd": sd})

    def _mean(self) -> float:
        return float(self._arguments["mean"])


@built_in
class Diluted(Composite):
    """A charge of another law with probability p, and otherwise no edge.

    >>> print(mg.Diluted("Uniform(0, 1)", 0.5).cdf(0.5))
    0.75
    """

    law: Law
    p: float

    def __init__(self, law: object, p: float) -> None:
        inner, p = as_law(law), checks.probability("p", p)
        if p * inner._native.edge_probability == 0:
            raise LawError(NO_FINITE_CHARGE)
        atoms = inner._atoms and Atoms(inner._atoms.values, p * inner._atoms.probabilities)
        super().__init__(_core.diluted(inner._native, p), {"law": inner, "p": p}, atoms)

    def _least(self) -> float:
        return self.law._least()

    def _parts(self) -> list[Law]:
        return self.law._parts()

    def _text(self, of_law: Callable[[Law], str]) -> str:
        return f"Diluted({of_law(self.law)}, p={self.p!r})"

"""What every law has in common."""

from __future__ import annotations

import functools
import math
import numbers
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws.identity.code_digest import CodeDigest
from maxgrowth._laws.users_code.heavy_tail import quantiles_show_no_mean
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.machine import allocate
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import Workers

# Of a cdf. The engine's exponential stops just short of 0.
_ROUNDING, _UNDERFLOW = 1e-12, 1e-300
_DRAWS_FOR_A_MEAN, _WIDEST_LOG_ODDS = 2**18, 34
_DRAWS_FOR_A_CHANCE = 2**14


class Atoms(NamedTuple):
    """The finite values of a purely atomic law, increasing. What is left of 1 is on -inf."""

    values: Floats
    probabilities: Floats


NO_FINITE_CHARGE = "the law has no finite charge at all, so the graph has no edges"


def atomic(values: ArrayLike, weights: ArrayLike) -> tuple[_core.Law, Atoms]:
    """The native form and the atoms of a law with these values, repeated or -inf as they may be."""
    distinct, positions = np.unique(np.asarray(values, np.float64), return_inverse=True)
    mass = np.bincount(positions, np.asarray(weights, np.float64))
    kept = (mass > 0) & (distinct > -math.inf)
    if not kept.any():
        raise LawError(NO_FINITE_CHARGE)
    atoms = Atoms(distinct[kept], mass[kept] / mass.sum())
    native = _core.discrete(*atoms)
    if mass[~kept].any():
        native = _core.diluted(native, min(1.0, float(atoms.probabilities.sum())))
    return native, atoms


def of_atoms(values: Floats, masses: Floats, *, is_diluted: bool) -> tuple[_core.Law, Atoms]:
    """The same from finite values. Only a diluted law has what their masses leave of 1 on -inf."""
    return atomic(
        np.append(values, -math.inf), np.append(masses, is_diluted * max(1 - masses.sum(), 0))
    )


def printed(charges: Floats, digits: int = 6) -> str:
    """To a precision that another processor's library functions would repeat."""
    return str([f"{charge:.{digits}g}" for charge in charges])


class _Parameter(float):
    """A law's parameter that has the name of a method, as Normal's `mean` has. It is both."""

    _method: Callable[..., object]

    def __new__(cls, value: float, method: Callable[..., object]) -> _Parameter:
        parameter = super().__new__(cls, value)
        parameter._method = method
        return parameter

    def __call__(self, *arguments: object, **keywords: object) -> object:
        return self._method(*arguments, **keywords)

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)


class Law:
    """The probability distribution of a charge. A charge is a real number, or -inf for no edge.

    A law is immutable and picklable, and its repr is law text. Make one with a built-in class,
    `Callback`, `as_law` or a plugin; this class is not for subclassing. Arithmetic with a number
    shifts, scales or reflects a law, as in `1 - Exponential()`. A missing edge stays missing.
    """

    _native: _core.Law
    _arguments: dict[str, Any]
    _atoms: Atoms | None
    _runs_users_code = False

    def __init__(self, native: _core.Law, arguments: dict[str, Any], atoms: Atoms | None = None):
        shown = {name: value for name, value in arguments.items() if name not in vars(Law)}
        for name in arguments.keys() & {"mean", "quantile"}:
            if isinstance(arguments[name], float):
                shown[name] = _Parameter(arguments[name], getattr(self, name))
        vars(self).update(shown, _native=native, _arguments=arguments, _atoms=atoms)

    def __init_subclass__(cls) -> None:
        # IPython looks no further up than the class that defines __repr__.
        cls._repr_pretty_ = Law._repr_pretty_  # type: ignore[method-assign]

    @property
    def supremum(self) -> float:
        """The least upper bound of the charges, which the paper calls L."""
        return self._native.supremum

    def sample(self, size: int | tuple[int, ...], *, rng: RngLike = None) -> Floats:
        """Independent charges, in an array of this size or shape. `rng` is a seed."""
        lengths = size if isinstance(size, tuple | list) else (size,)
        charges = allocate(tuple(checks.count("size", n) for n in lengths), np.float64)
        self._fill(charges, as_seed(rng))
        return charges

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """The chance of a charge of at most x, in the shape of x. A missing edge counts as -inf."""
        if not self._has_cdf:
            raise LawError(f"{self._label()} has no cdf")
        points = checks.reals("x", x)
        below = np.where(points >= self.supremum, 1.0, math.nan)
        if (inside := points < self.supremum).any():
            below[inside] = self._cdf(points[inside])
        return below[()]

    def mean(self) -> float:
        """The mean charge, which is -inf if an edge can be missing.

        Raises:
            LawError: if the law has none, or is your own code and has no quantile function.
        """
        if self._native.edge_probability < 1:
            return -math.inf
        if self._atoms is not None:
            return float(self._atoms.values @ self._atoms.probabilities)
        if type(self)._mean is Law._mean:  # it has no formula
            if self.quantile(_ROUNDING) == -math.inf:
                return -math.inf
            if quantiles_show_no_mean(self._native):
                raise LawError(f"the tails of {self._label()} are too heavy for a mean")
        if math.isnan(mean := self._mean()):
            raise LawError(f"{self._label()} has no mean")
        return float(mean)

    @overload
    def quantile(self, q: float) -> float: ...
    @overload
    def quantile(self, q: ArrayLike) -> Floats: ...
    def quantile(self, q: ArrayLike) -> float | Floats:
        """The least charge x whose `cdf` is at least q, in the shape of q.

        Raises:
            LawError: if the law has no quantile function.
        """
        levels = checks.quantile_levels(q)
        return np.where(levels == 1, self.supremum, self._quantile(levels))[()]

    def _quantile(self, levels: Floats) -> Floats:
        if self._atoms is not None:
            above = np.append(np.cumsum(self._atoms.probabilities[::-1])[::-1], 0)
            places = np.searchsorted(1 - above, levels * (1 - _ROUNDING))
            first = 0 if self._native.edge_probability < 1 else 1
            return np.append(-math.inf, self._atoms.values)[np.maximum(places, first)]
        if not self._native.has_quantile:
            raise LawError(f"{self._label()} has no quantile function")
        tails = np.clip(1 - levels.ravel(), 2**-54, 1 - 2**-53)
        return self._native.upper_quantile(tails).reshape(levels.shape)

    @property
    def _has_cdf(self) -> bool:
        return self._native.has_cdf

    def _cdf(self, points: Floats) -> Floats:
        below = self._native.cdf(points)
        if not (valid := np.abs(below - 0.5) <= 0.5 + _ROUNDING).all():
            raise LawError(
                f"the law's cdf gave {below[valid.argmin()]}, which is not a probability"
            )
        return np.where(below > _UNDERFLOW, np.minimum(below, 1), 0.0)

    def _fill(self, charges: Floats, seed: int) -> None:
        self._native.fill(charges, stream_key(seed), Workers())

    def _model(self, vertices: _core.Law | None, workers: Workers) -> _core.Model:
        return _core.Model(self._native, vertices, workers)

    # view.py says what the next few are for.
    def _mean(self) -> float:
        """From the quantile function if there is one, and otherwise from a fixed sample."""
        if not self._native.has_quantile:
            return float(self.sample(_DRAWS_FOR_A_MEAN, rng=0).mean())
        tails = 1 / (1 + np.exp(np.linspace(-_WIDEST_LOG_ODDS, _WIDEST_LOG_ODDS, 8192)))
        return float(np.average(self._native.upper_quantile(tails), weights=tails * (1 - tails)))

    def _mean_of_any_kind(self) -> float:
        atoms = self._atoms
        return self._mean() if atoms is None else float(atoms.values @ atoms.probabilities)

    def _least(self) -> float:
        """The greatest lower bound of its finite charges, or -inf if that is not known."""
        return -math.inf if self._atoms is None else float(self._atoms.values[0])

    def _chance_below_zero(self) -> float:
        if self.supremum < 0:
            return 1.0
        if self._native.has_cdf:
            chance = float(self._native.cdf(np.array([-_UNDERFLOW]))[0])
            return chance if chance > _UNDERFLOW else 0.0
        return float(np.mean(self.sample(_DRAWS_FOR_A_CHANCE, rng=0) < 0))

    def _common_range(self) -> tuple[float, float] | None:
        return None

    def _extremes(self, tails: Floats) -> tuple[Floats, Floats]:
        if self._native.has_quantile:
            both = self._native.upper_quantile(np.concatenate([1 - tails, tails]))
            return both[: tails.size], both[tails.size :]
        draws = np.sort(self.sample(_DRAWS_FOR_A_MEAN, rng=0))
        ranks = (tails * draws.size).astype(np.intp)
        highest = self.supremum if self.supremum < math.inf else draws[-1]
        return draws[ranks], np.where(ranks > 0, draws[-1 - ranks], highest)

    def _has_heavy_tail(self) -> bool:
        """Whether its variance may be infinite."""
        return False

    def _label(self) -> str:
        return repr(self)

    def _fingerprint(self) -> str:
        return repr(self)

    def _fingerprint_by_draws(self) -> str:
        """For a law whose text does not pin down its code."""
        return f"{self!r} {printed(self.sample(4096, rng=0))}"

    def _code_digest(self) -> CodeDigest:
        return CodeDigest()

    def _long_draws(self) -> Floats:
        return np.empty(0)

    def _parts(self) -> list[Law]:
        """The laws that it is made of, or itself."""
        return [self]

    def _numeric_parameters(self) -> dict[str, float]:
        return {name: value for name, value in self._arguments.items() if isinstance(value, float)}

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self._arguments.items())
        return f"{type(self).__name__}({listed})"

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(self._label())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self._arguments.values())

    def __add__(self, shift: float) -> Law:
        return transformed(self, 1.0, _operand("a shift", shift))

    def __sub__(self, shift: float) -> Law:
        return self + -_operand("a shift", shift)

    def __rsub__(self, shift: float) -> Law:
        return transformed(self, -1.0, _operand("a shift", shift))

    def __mul__(self, scale: float) -> Law:
        if _operand("a scale", scale) == 0:
            raise ValueError("a law cannot have a scale of 0; for that charge alone, write 0")
        return transformed(self, float(scale), 0.0)

    def __truediv__(self, divisor: float) -> Law:
        if _operand("a divisor", divisor) == 0:
            raise ValueError("a law cannot be divided by 0")
        return self * (1 / float(divisor))

    def __neg__(self) -> Law:
        return self * -1

    __radd__, __rmul__ = __add__, __mul__

    def __copy__(self) -> Law:
        return self

    def __deepcopy__(self, memo: object) -> Law:
        return self

    def _identity(self) -> object:
        return tuple(self._arguments.values())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._identity() == self._identity()

    def __hash__(self) -> int:
        return hash((type(self), self._identity()))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a law is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a law is immutable")


class Composite(Law):
    """A law that is made of others. Each of its texts is made of theirs of the same kind."""

    def _text(self, of_law: Callable[[Law], str]) -> str:
        raise NotImplementedError

    def _fingerprint(self) -> str:
        return self._text(lambda law: law._fingerprint())

    def _label(self) -> str:
        return self._text(lambda law: law._label())

    def __repr__(self) -> str:
        return self._text(repr)


@functools.singledispatch
def transformed(law: object, scale: float, shift: float) -> Law:
    """scale * law + shift. affine.py has the rules, since they need the classes of the laws."""
    raise NotImplementedError


def _operand(name: str, value: object) -> float:
    if isinstance(value, Law):
        raise TypeError("arithmetic takes one law and a number; to mix laws, use Mixture")
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise TypeError(f"{name} of a law must be a number, not {type(value).__name__}")
    if not math.isfinite(value):
        raise ValueError(f"{name} of a law must be finite, not {value}")
    return float(value)

"""One face for SciPy's two families: the classic one (`rvs`, `sf`, `isf`), and the one of
`scipy.stats.Normal` (`sample`, `ccdf`, `iccdf`)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from maxgrowth._laws.users_code.slowness import Stopwatch
from maxgrowth._support.checks import Floats

_BASES = ("rv_generic", "rv_continuous", "rv_discrete")


class Functions:
    """A discrete law's are those of its whole-number part, to which `shift` is to be added: a
    shifted mass function misses its own atoms by rounding, and a shifted sampler truncates."""

    def __init__(self, distribution: Any) -> None:
        self.is_classic = hasattr(distribution, "rvs")
        self.shift = 0.0
        if self.is_classic:
            self.is_discrete = hasattr(distribution.dist, "pmf")
            if self.is_discrete:
                distribution, self.shift = _unshifted(distribution)
        else:
            kinds = type(distribution).__mro__
            self.is_discrete = any(kind.__name__ == "DiscreteDistribution" for kind in kinds)
        self.distribution = distribution
        self.low, self.high = map(float, distribution.support())
        self._watch = Stopwatch("Keep the result of as_law, so that it is prepared only once")
        above, inverse = ("sf", "isf") if self.is_classic else ("ccdf", "iccdf")
        self.below = self._function("cdf", "cdf")
        self.above = self._function("cdf", above)
        self.upper_quantile = self._function("quantile function", inverse)
        self.density = self._function("density", "pmf" if self.is_discrete else "pdf")

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        return draw_from(self.distribution, rng, size)

    def defines(self, *names: str) -> bool:
        """Whether it has any of these of its own. SciPy derives the others, slowly."""
        return not self.is_classic or any(
            getattr(method, "__qualname__", "").split(".")[0] not in _BASES
            for name in names
            for method in (getattr(self.distribution.dist, f"{lead}{name}") for lead in ("", "_"))
        )

    @property
    def is_scipys_own(self) -> bool:
        return self.is_classic and type(self.distribution.dist).__module__.startswith("scipy.")

    def _function(self, role: str, name: str) -> Callable[[Floats], Floats]:
        method = getattr(self.distribution, name)

        def evaluate(at: Floats) -> Floats:
            with np.errstate(all="ignore"):
                try:
                    return np.asarray(method(at), np.float64)
                except (TypeError, ValueError):  # a subclass that is written for one number
                    single = self._single_density if name == "pdf" and self.is_classic else method
                    return np.array([single(x) for x in at], np.float64)

        return self._watch.elementwise(role, evaluate)

    def _single_density(self, x: float) -> Any:
        """SciPy's quadrature passes `_pdf` plain numbers, but its `pdf` passes only arrays."""
        frozen = self.distribution
        shapes, loc, scale = frozen.dist._parse_args(*frozen.args, **frozen.kwds)
        is_inside = self.low < x < self.high
        return frozen.dist._pdf(float((x - loc) / scale), *shapes) / scale if is_inside else 0


def draw_from(distribution: Any, rng: np.random.Generator, size: int) -> Floats:
    if hasattr(distribution, "rvs"):
        return np.asarray(distribution.rvs(size=size, random_state=rng), np.float64)
    return np.asarray(distribution.sample(size, rng=rng), np.float64)


def _unshifted(frozen: Any) -> tuple[Any, float]:
    keywords, shapes = dict(frozen.kwds), frozen.args[: frozen.dist.numargs]
    shift = keywords.pop("loc", (*frozen.args[len(shapes) :], 0)[0])
    return (frozen.dist(*shapes, **keywords) if shift else frozen), float(shift)

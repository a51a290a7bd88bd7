"""The limit law of a passage time, from the two parameters of the line."""

import math
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._estimate import methods
from maxgrowth._estimate.api import Keywords, MethodName, Options, run_study
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.result import Estimate
from maxgrowth._laws import view
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._limits.top_eigenvalue import MOST_EXACT_ROWS, TopEigenvalue, top_eigenvalue
from maxgrowth._perfect import Algorithm, DrawOptions
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.intervals import half_width
from maxgrowth._support.notices import warn
from maxgrowth._support.seeds import as_seed, child_seed, stream_key
from maxgrowth._support.workers import Workers
from maxgrowth._wording import Wording, sentence

# An error in the parameters that moves the law by more of its standard deviation shows in a plot.
_VISIBLE_SHIFT = 0.1
# The offset is a rough figure, so it has to be twice that.
_VISIBLE_OFFSET = 0.2


@dataclass(frozen=True, repr=False)
class LimitLaw:
    """The law of C n + sigma sqrt(n) lambda, for the top eigenvalue lambda of a GUE matrix of
    size `rows`. Probabilities are resolved to about 1e-12."""

    constant: Estimate
    sigma_squared: Estimate
    n: int
    rows: int

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """The probability of being at most x."""
        return self._shape.cdf(self._reduced(x))[()]

    @overload
    def sf(self, x: float) -> float: ...
    @overload
    def sf(self, x: ArrayLike) -> Floats: ...
    def sf(self, x: ArrayLike) -> float | Floats:
        """The probability of exceeding x."""
        return 1 - self.cdf(x)

    @overload
    def pdf(self, x: float) -> float: ...
    @overload
    def pdf(self, x: ArrayLike) -> Floats: ...
    def pdf(self, x: ArrayLike) -> float | Floats:
        """The density."""
        return self._shape.pdf(self._reduced(x))[()] / self._scale

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: ArrayLike) -> Floats: ...
    def ppf(self, q: ArrayLike) -> float | Floats:
        """The quantile function. As in SciPy, it is NaN outside [0, 1]."""
        return self._edge + self._scale * self._shape.ppf(checks.reals("q", q))[()]

    def mean(self) -> float:
        """The mean."""
        return self._edge + self._scale * self._shape.mean

    def std(self) -> float:
        """The standard deviation."""
        return self._scale * math.sqrt(self._shape.variance)

    def __repr__(self) -> str:
        return f"<{name(self)} limit: mean {self.mean():.8g}, standard deviation {self.std():.4g}>"

    @property
    def _shape(self) -> TopEigenvalue:
        return top_eigenvalue(min(self.rows, MOST_EXACT_ROWS + 1))

    @property
    def _edge(self) -> float:
        spread = math.sqrt(self.sigma_squared.value) * math.sqrt(self.n * self.rows)
        return self.constant.value * self.n + 2 * spread

    @property
    def _scale(self) -> float:
        return math.sqrt(self.sigma_squared.value) * math.sqrt(self.n) / math.pow(self.rows, 1 / 6)

    def _reduced(self, x: ArrayLike) -> Floats:
        return (checks.reals("x", x) - self._edge) / self._scale


def name(limit: LimitLaw) -> str:
    if limit.rows > MOST_EXACT_ROWS:
        return "Tracy-Widom"
    return "normal" if limit.rows == 1 else f"{limit.rows} x {limit.rows} GUE"


def limit_law(
    law: object,
    n: int,
    rows: int = 1,
    *,
    method: MethodName = "auto",
    algorithm: Algorithm = "auto",
    ell: float | None = None,
    **keywords: Unpack[Options],
) -> LimitLaw:
    """The distribution that `passage_times(law, n, rows=rows)` approaches when n is large.

    It is made from estimates of C and sigma^2. It is normal for one row. For more it is that of the
    top eigenvalue of a random (GUE) matrix, and for very many the Tracy-Widom law. Real graphs lie
    about (rows - 1) C above it, and sparse ones below it. It warns where that shows.

    >>> limit = mg.limit_law("BarakErdos(0.5)", 10_000, rtol=1e-4, rng=1)
    >>> round(limit.mean()), round(limit.std())
    (5780, 38)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the last column of vertices.
        rows: how many rows of vertices.
        method, algorithm, ell: as for `estimate`. Sigma^2 takes the same method if it has it.
        **keywords: atol, rtol, time_limit, confidence, vertex_law, rng, threads, executor,
            checkpoint and progress, as for `estimate`. Targets apply to each of the two estimates.
            The checkpoint of sigma^2 has ".variance" added to its name.

    Returns:
        A `LimitLaw`, which has the methods of a SciPy distribution.

    Raises:
        LawError: if C or sigma^2 is 0, a tail is too heavy, or the law is `Modulated` on several
            rows.
        WorkLimitError: if the job is out of reach. The message says what to use.
    """
    law, n = as_law(law), checks.count("n", n, least=1)
    if np.iterable(rows) and not isinstance(rows, str):
        raise TypeError("rows must be a count: the limit is known only for a chain of rows")
    rows = checks.count("rows", rows, least=1)
    if rows > 1 and view.is_modulated(law):
        raise LawError("the rows of a Modulated slab share their regimes, so its limit is not GUE")
    constant, variance = _parameters(law, method, DrawOptions.checked(algorithm, ell), keywords)
    if not (constant.value > 0 and variance.value > 0):
        raise LawError(
            f"there is no such limit unless C and sigma^2 are positive, but they are {constant} "
            f"and {variance}"
        )
    limit = LimitLaw(constant, variance, n, rows)
    _warn_if_offset(limit)
    _warn_if_vague(limit)
    return limit


def _parameters(
    law: object, method: str, draw_options: DrawOptions, keywords: Options
) -> tuple[Estimate, Estimate]:
    rng, checkpoint = keywords.get("rng"), keywords.get("checkpoint")
    first, second = Keywords(n=None, **keywords), Keywords(n=None, **keywords)
    if rng is not None:  # otherwise a checkpoint supplies its own seed
        first["rng"] = seed = as_seed(rng)
        second["rng"] = child_seed(seed, 0)
    if checkpoint is not None:
        second["checkpoint"] = f"{Path(checkpoint)}.variance"
    (constant,) = run_study([law], method, first, draw_options=draw_options)
    own_method = method if method in methods.of_quantity(Quantity.VARIANCE) else "auto"
    (variance,) = run_study([law], own_method, second, quantity=Quantity.VARIANCE)
    return constant, variance


def _warn_if_offset(limit: LimitLaw) -> None:
    """The limit leaves out two terms that do not grow with n."""
    constant, visible = limit.constant, _VISIBLE_OFFSET * limit.std()
    model = view.model(constant.law, constant.vertex_law, Workers())
    move = _core.typical_move(model, stream_key(constant.seed), Workers())
    # A change of row is one more step. At each end, a path loses about a move of the front for
    # every e-fold of the steps that a move takes.
    gain, loss = (limit.rows - 1) * constant.value, 2 * move * math.log(move / constant.value)
    if max(gain, loss) <= visible:
        return
    where, offset, cause = (
        ("may lie up to about {:.3g} below", loss, "a path waits for rare edges at both its ends")
        if loss > gain
        else ("lie about {:.3g} above", gain, "each change of row gains about C")
    )
    warn(
        f"n is too small for this limit: real graphs {where.format(offset)} it, which is "
        f"{offset / limit.std():.2g} standard deviations, since {cause}"
    )


def _warn_if_vague(limit: LimitLaw) -> None:
    constant, variance = limit.constant, limit.sigma_squared
    share = half_width(variance.value, variance.interval) / variance.value / 2
    rise = max(abs(limit.mean() - constant.value * limit.n), limit.std())
    shift = (half_width(constant.value, constant.interval) * limit.n + share * rise) / limit.std()
    if shift > _VISIBLE_SHIFT:
        warnings.warn(
            sentence(
                f"the errors of C and sigma^2 may move this limit by {shift:.2g} standard "
                "deviations; ask for a ",
                Wording(
                    "finer rtol or a longer time_limit", "finer estimate with limit_law in Python"
                ),
            ),
            stacklevel=3,
        )

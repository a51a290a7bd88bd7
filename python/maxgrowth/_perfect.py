"""Perfect draws of the stationary variable, from a law or from given charges."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maxgrowth import _core
from maxgrowth._complexity import checked_ell, predicted_complexity
from maxgrowth._errors import WorkLimitError
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law, as_optional_law
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.machine import allocate, memory_for_a_job, threads_that_fit
from maxgrowth._support.notices import announce_if_long, log
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import Workers, workers_with_bar
from maxgrowth._wording import Wording, sentence, setting

Algorithm: TypeAlias = Literal["auto", "bounding", "sandwich", "geodesic", "triangular"]

# Depths have about an exponential tail, so few pass this many times their mean.
_DEPTH_MARGIN = 20
_FAR_UNDER = 0.8  # as a share of the supremum
# Below this mean depth, a low limit is left to fail by itself.
_ALWAYS_AFFORDABLE = 1000


@dataclass(frozen=True)
class Draw:
    """One perfect draw: its `value`, and as its `depth` how many steps back it had to look."""

    value: float
    depth: int


class DrawOptions(NamedTuple):
    """How to make perfect draws."""

    algorithm: str = "auto"
    ell: float | None = None

    @classmethod
    def checked(cls, algorithm: str, ell: float | None) -> "DrawOptions":
        checks.choice("algorithm", algorithm, get_args(Algorithm))
        if ell is not None and algorithm != "triangular":
            raise ValueError(
                sentence(
                    f"algorithm {algorithm} has no ell; leave it out, or use ",
                    setting("algorithm", "triangular"),
                )
            )
        return cls(algorithm, None if ell is None else checked_ell(ell))

    def sampler(
        self, law: Law, vertex_law: Law | None, max_depth: int | None, key: int, workers: Workers
    ) -> _core.Perfect:
        model, ell = view.model(law, vertex_law, workers), None
        depth = None if max_depth is None else checks.count("max_depth", max_depth, least=1)
        past_bytes = memory_for_a_job() / workers.threads if depth else math.inf
        if self.algorithm == "triangular":
            if vertex_law is not None:
                sandwich = setting("algorithm", "sandwich")
                raise ValueError(sentence("Algorithm 1 has no vertex charges; use ", sandwich))
            ell = _affordable_ell(law, self.ell, _core.deepest_past(model, depth, past_bytes))
        options = _core.PerfectOptions(self.algorithm, ell, depth)
        sampler = _core.Perfect(model, options, past_bytes, key, workers)
        log.info("chose the algorithm %s: %s", sampler.algorithm, sampler.reason)
        return sampler


def sample(
    law: object,
    n: int,
    *,
    algorithm: Algorithm = "auto",
    ell: float | None = None,
    max_depth: int | None = None,
    vertex_law: object = None,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Floats:
    """Perfect draws of the gain of one more vertex, in an array.

    The gain is the heaviest path to the new vertex, less the heaviest path to any earlier one. The
    paper calls it m-bar. A draw is perfect because it has exactly the law of the gain in an
    infinitely long graph. Gains can be negative, and C is the mean of their positive parts.

    >>> gains = mg.sample("ReflectedExponential()", 100_000, rng=1)
    >>> print(gains.clip(min=0).mean().round(2))
    0.44

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution. It must have a highest possible value.
        n: how many independent draws.
        algorithm: "bounding" (the quickest where high charges are common), "sandwich", "geodesic"
            (where they are rare), "auto" for the quickest of those, or "triangular", the paper's
            Algorithm 1.
        ell: the threshold of "triangular", as a fraction of the highest possible charge; by default
            the best.
        max_depth: the most vertices that one draw may look back over. A draw that needs more raises
            WorkLimitError, since dropping it would bias the rest.
        vertex_law: the law of a further charge on each vertex, such as a task's duration. A draw
            includes the new vertex's.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: how many to use; by default all usable processors. It does not change the result.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.

    Returns:
        An array of n draws.

    Raises:
        LawError: if the edges have no finite supremum, or no charge is positive.
        WorkLimitError: if a draw would look back more than `max_depth` steps, or take too long.
    """
    law, draw_options = as_law(law), DrawOptions.checked(algorithm, ell)
    advice = "ask for fewer draws at a time, or for C use estimate, which stores none"
    draws = allocate((checks.count("n", n),), np.float64, advice=advice)
    vertices = as_optional_law(vertex_law)
    with workers_with_bar(draws.size, threads, progress) as workers:
        sampler = draw_options.sampler(law, vertices, max_depth, stream_key(as_seed(rng)), workers)
        fitting = threads_that_fit(workers.threads, sampler.memory)
        announce_if_long(sampler.cost / 1e9 * -(-draws.size // fitting))
        sampler.fill_values(draws, dataclasses.replace(workers, threads=fitting))
    return draws


def coupling_times(
    law: object,
    n: int,
    *,
    ell: float | None = None,
    rng: RngLike = None,
    threads: int | None = None,
) -> NDArray[np.int64]:
    """How many steps back the paper's Algorithm 1 looks, in each of n runs. The paper writes |T*|.

    >>> depths = mg.coupling_times("BarakErdos(0.5)", 100_000, rng=1)
    >>> print(abs(depths.mean() / mg.complexity("BarakErdos(0.5)").mean - 1) < 0.02)
    True

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: how many independent runs.
        ell: the threshold of the paper's Algorithm 1, as a fraction of the highest possible charge.
            By default it is the best.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: how many to use; by default all usable processors. It does not change the result.

    Returns:
        An array of n whole numbers.

    Raises:
        LawError: if the law has no finite supremum, or is `Modulated`.
        WorkLimitError: if the algorithm would look back too far at this `ell`.
    """
    return depths(as_law(law), n, DrawOptions.checked("triangular", ell), rng, threads)


def depths(
    law: Law, n: int, draw_options: DrawOptions, rng: RngLike, threads: int | None = None
) -> NDArray[np.int64]:
    """How far back each of n draws looks."""
    found = allocate((checks.count("n", n),), np.int64)
    with workers_with_bar(found.size, threads, None) as workers:
        draw_options.sampler(law, None, None, stream_key(as_seed(rng)), workers).fill_depths(
            found, workers
        )
    return found


def replay(
    charges: ArrayLike,
    *,
    algorithm: Literal["bounding", "sandwich", "triangular"] = "sandwich",
    ell: float | None = None,
    supremum: float = 1.0,
) -> Draw:
    """The perfect draw that given charges determine. Every algorithm gives the same value.

    >>> charges = mg.Uniform(0, 1).sample((100, 100), rng=1)
    >>> ours, papers = mg.replay(charges), mg.replay(charges, algorithm="triangular")
    >>> abs(ours.value - papers.value) < 1e-12, ours.depth <= papers.depth
    (True, True)

    Args:
        charges: a table in which `charges[k, j]` is the charge between the vertex added k steps ago
            and the particle that was then the (j + 1)-th highest. The paper writes it w_{j+1}(-k).
        algorithm: "sandwich", "bounding", or "triangular", the paper's Algorithm 1.
        ell: the threshold of "triangular", as a fraction of the supremum; by default 1/2.
        supremum: the highest charge that the law could give.

    Returns:
        A `Draw`: its value, and how many steps back it looked.

    Raises:
        ValueError: if the table is too small to determine the draw, or has a charge above the
            supremum.
    """
    checks.choice("algorithm", algorithm, ("bounding", "sandwich", "triangular"))
    ell = DrawOptions.checked(algorithm, ell).ell
    if algorithm == "triangular" and ell is None:
        ell = 0.5
    supremum = checks.positive("supremum", supremum)
    array = checks.charges("charges", charges, ndim=2, supremum=supremum)
    unit = 2.0 ** (math.frexp(supremum)[1] - 1)  # exact, and keeps sums from overflowing
    scaled = array if unit == 1 else array / unit
    options = _core.PerfectOptions(algorithm, ell, None)
    try:
        value, depth = _core.replay(scaled, supremum / unit, options, Workers())
    except ValueError as error:
        if not 0 < (highest := array.max(initial=0)) < _FAR_UNDER * supremum:
            raise
        raise ValueError(
            f"{error}. But the highest charge is {highest:.3g}, far under supremum={supremum:g}; "
            "pass the highest that their law can give as supremum="
        ) from None
    return Draw(value * unit, depth)


def triangular_events(
    charges: ArrayLike, ell: float, *, supremum: float = 1.0
) -> NDArray[np.bool_]:
    """For each k, whether the paper's triangular event starts k steps ago and holds until now.

    It holds if row k starts with a charge of at least ell, and the j-th row after it has one of at
    least 1 - ell among its first j. Nothing earlier then matters to the present, so Algorithm 1
    looks back to the first k >= 1 for which it holds.

    >>> mg.triangular_events([[0.9, 0.1, 0.1], [0.2, 0.9, 0.1], [0.8, 0.1, 0.1]], 0.5).tolist()
    [True, False, False]

    Args:
        charges: a table in which `charges[k, j]` is the charge between the vertex added k steps ago
            and the particle that was then the (j + 1)-th highest. The paper writes it w_{j+1}(-k).
        ell: the threshold. Both it and 1 - ell are fractions of the supremum.
        supremum: the highest charge that the law could give.

    Returns:
        An array with True or False for each row of `charges`.

    Raises:
        ValueError: if a charge is above the supremum, or `ell` is no fraction.
    """
    supremum = checks.positive("supremum", supremum)
    array = checks.charges("charges", charges, ndim=2, supremum=supremum)
    return np.array(_core.triangular_events(array, checked_ell(ell), supremum), dtype=np.bool_)


def _affordable_ell(law: Law, ell: float | None, max_depth: int) -> float:
    """The ell for Algorithm 1, unless its draws would often pass the depth limit."""
    cost = predicted_complexity(law, ell)
    if cost.mean > max(max_depth / _DEPTH_MARGIN, _ALWAYS_AFFORDABLE):
        expected = f"{cost.mean:.3g}" if cost.mean < math.inf else "more than 1e300"
        raise WorkLimitError(
            sentence(
                f"Algorithm 1 at ell={cost.ell:.4g} is expected to look back {expected} steps for "
                f"each draw, against a limit of {max_depth:.3g}. Use ",
                setting("algorithm", "sandwich"),
                Wording(' or "auto"', " or auto"),
                ", which give the same law from a far shorter past. If that fails too, the stated "
                "supremum may be too high",
            )
        )
    return cost.ell

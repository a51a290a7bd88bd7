"""The public functions that estimate."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from maxgrowth._estimate import methods
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.result import Estimate, Estimates
from maxgrowth._estimate.stages import Resources
from maxgrowth._estimate.study import Study
from maxgrowth._estimate.target import Target
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._perfect import Algorithm, DrawOptions
from maxgrowth._support import checks, labels
from maxgrowth._support.seeds import RngLike
from maxgrowth._wording import sentence, setting

MethodName: TypeAlias = Literal[
    "auto", "perfect", "forward", "smoothed", "hybrid", "capped", "bracket"
]
VarianceMethod: TypeAlias = Literal["auto", "forward", "smoothed"]


class Options(TypedDict, total=False):
    """The keywords of `estimate`, but for the method and n."""

    atol: float | None
    rtol: float | None
    time_limit: float | None
    confidence: float
    vertex_law: object
    rng: RngLike
    threads: int | None
    executor: Executor | None
    checkpoint: str | os.PathLike[str] | None
    progress: bool | None


class Keywords(Options, total=False):
    """The same with n."""

    n: int | None


def estimate(
    law: object,
    *,
    method: MethodName = "auto",
    algorithm: Algorithm = "auto",
    ell: float | None = None,
    n: int | None = None,
    atol: float | None = None,
    rtol: float | None = None,
    time_limit: float | None = None,
    confidence: float = 0.95,
    vertex_law: object = None,
    rng: RngLike = None,
    threads: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Estimate:
    """The constant C of a law, with an error bar: the heaviest path over n vertices is about C n.

    With no `n`, tolerance or time limit, it works for about a second. A missed target warns.

    >>> result = mg.estimate("ReflectedExponential()", atol=1e-4, rng=1)
    >>> round(result.value, 3), result.converged
    (0.443, True)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        method: "auto" picks the quickest. The others are "perfect" (the paper's: a mean of perfect
            draws), "forward" (grows long graphs and measures their gain), "smoothed" (the same with
            far less noise; it needs a cdf), "hybrid" (a wave, for laws in which few edges gain),
            "capped" (for a heavy upper tail) and "bracket" (certain bounds, for charges that are
            multiples of one unit).
        algorithm: how "perfect" makes its draws, as in `sample`.
        ell: for its algorithm "triangular", as in `sample`.
        n: the amount of work, and not a number of vertices: draws for "perfect", steps for
            "forward", "smoothed" and "capped", units of time for "hybrid", or a bracket's states.
            With a tolerance it is the most to spend.
        atol: the absolute tolerance: the interval is to be within this of the value.
        rtol: the same, as a fraction of the value. If both are given, both are met.
        time_limit: the most seconds to spend.
        confidence: the probability with which the interval is to hold the true C.
        vertex_law: the law of a further charge on each vertex, such as a task's duration.
        rng: a seed, or anything else that `numpy.random.default_rng` takes. One seed gives the same
            bits for any `threads` and `executor`, and across a checkpoint. Only `time_limit` breaks
            that.
        threads: how many to use; by default all usable processors, or one for each task of an
            executor.
        executor: a `concurrent.futures.Executor` to do the work, such as a cluster's.
        checkpoint: a file in which progress is saved, and from which the same call resumes.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.

    Returns:
        An `Estimate`.

    Raises:
        LawError: if the method cannot serve the law, or a tail is too heavy for a finite C.
        WorkLimitError: if the job is out of reach. The message says what to use.
    """
    keywords = Keywords(
        n=n,
        atol=atol,
        rtol=rtol,
        time_limit=time_limit,
        confidence=confidence,
        vertex_law=vertex_law,
        rng=rng,
        threads=threads,
        executor=executor,
        checkpoint=checkpoint,
        progress=progress,
    )
    return run_study([law], method, keywords, draw_options=DrawOptions.checked(algorithm, ell))[0]


def sweep(
    laws: Iterable[object],
    *,
    method: MethodName = "auto",
    algorithm: Algorithm = "auto",
    ell: float | None = None,
    **keywords: Unpack[Keywords],
) -> list[Estimate]:
    """`estimate` for each law, on independent random streams, with one bar and one checkpoint.

    Targets and the time limit apply to each law. It returns a list of `Estimate`s, each of whose
    `seed` repeats it alone, and raises what `estimate` does.

    >>> results = mg.sweep([mg.BarakErdos(p) for p in (0.5, 0.7, 0.9)], atol=1e-6)
    >>> [round(result.value, 3) for result in results]
    [0.578, 0.743, 0.908]

    Args:
        laws: Laws, SciPy distributions, or law texts. Of a mapping, its values count.
        method, algorithm, ell: as for `estimate`.
        **keywords: n, atol, rtol, time_limit, confidence, vertex_law, rng, threads, executor,
            checkpoint and progress, as for `estimate`. `vertex_law` may also be a list, with one
            for each law.
    """
    if isinstance(laws, str | Law) or not isinstance(laws, Iterable):
        raise TypeError("sweep takes several laws, such as [BarakErdos(p) for p in (0.1, 0.2)]")
    if isinstance(laws, Mapping) or labels.is_series(laws):
        laws, keywords = _by_label(laws, keywords)
    return run_study(
        laws, method, keywords, draw_options=DrawOptions.checked(algorithm, ell), is_sweep=True
    )


def estimate_variance(
    law: object, *, method: VarianceMethod = "auto", **keywords: Unpack[Keywords]
) -> Estimate:
    """The variance sigma^2: the heaviest path over n vertices is C n, give or take sigma sqrt(n).

    It returns an `Estimate`, and raises what `estimate` does.

    >>> round(mg.estimate_variance("BarakErdos(0.5)", rtol=1e-3, rng=1).value, 2)
    0.14

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        method: "forward", "smoothed" (far less noise; it needs a cdf), or "auto" for the quicker.
        **keywords: n, atol, rtol, time_limit, confidence, vertex_law, rng, threads, executor,
            checkpoint and progress, as for `estimate`.
    """
    return run_study([law], method, keywords, quantity=Quantity.VARIANCE)[0]


def run_study(
    laws: Iterable[object],
    method: str,
    keywords: Keywords,
    *,
    quantity: Quantity = Quantity.CONSTANT,
    draw_options: DrawOptions | None = None,
    is_sweep: bool = False,
    finished: list[Estimate] | None = None,
) -> list[Estimate]:
    """Appends each result to `finished`, so that a caller keeps them if a later one fails."""
    if unknown := keywords.keys() - Keywords.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if draw_options not in (None, DrawOptions()) and method != "perfect":
        both = setting("algorithm"), " and ", setting("ell")
        raise ValueError(sentence(*both, " go with ", setting("method", "perfect")))
    listed = _each_law(laws) if is_sweep else list(map(as_law, laws))
    n, atol, rtol, time_limit = map(keywords.get, ("n", "atol", "rtol", "time_limit"))
    study = Study(
        target=Target.checked(n, atol, rtol, time_limit, keywords.get("confidence", 0.95)),
        resources=Resources.checked(keywords.get("threads"), keywords.get("executor")),
        laws=listed,
        vertex_laws=_vertex_laws(keywords.get("vertex_law"), len(listed) if is_sweep else None),
        quantity=quantity,
        method=checks.choice("method", method, ["auto", *methods.of_quantity(quantity)]),
        draw_options=draw_options or DrawOptions(),
        is_sweep=is_sweep,
    )
    results = Estimates() if finished is None else finished
    study.run(
        keywords.get("rng"), keywords.get("checkpoint"), keywords.get("progress"), results.append
    )
    return results


def _by_label(laws: Any, keywords: Keywords) -> tuple[list[object], Keywords]:
    """A mapping's laws, and any mapping of vertex laws in the same order."""
    listed = list(laws.values() if isinstance(laws, Mapping) else laws)
    if (vertex_laws := labels.by_label("vertex_law", keywords.get("vertex_law"))) is None:
        return listed, keywords
    matched = keywords.copy()
    matched["vertex_law"] = labels.in_order("vertex_law", vertex_laws, list(laws.keys()))
    return listed, matched


def _each_law(laws: Iterable[object]) -> list[Law]:
    made: list[Law] = []
    try:
        for law in laws:  # a generator may raise too
            made.append(as_law(law))
    except (TypeError, ValueError) as error:
        error.add_note(f"at point {len(made) + 1} of the sweep")
        raise
    return made


def _vertex_laws(given: object, points: int | None) -> list[Law]:
    if points is None or not isinstance(given, list | tuple):
        return [] if given is None else [as_law(given)]
    if len(given) != points:
        raise ValueError(f"there are {points} laws but {len(given)} vertex laws")
    return _each_law(given)

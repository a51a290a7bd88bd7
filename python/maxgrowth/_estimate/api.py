"""The function `estimate`."""

import time
from typing import Literal, TypeAlias, get_args

from maxgrowth import _checks
from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate import auto, bracket
from maxgrowth._estimate.methods import METHODS, Engine, Job
from maxgrowth._estimate.result import Answer, Estimate
from maxgrowth._estimate.simulation import Simulation
from maxgrowth._estimate.stages import OutOfTime, Runner
from maxgrowth._estimate.target import Target
from maxgrowth._laws.text import as_law, as_optional_law
from maxgrowth._notices import warn
from maxgrowth._seeds import RngLike, as_seed
from maxgrowth._workers import progress_bar, thread_count

MethodName: TypeAlias = Literal["auto", "perfect", "forward", "smoothed", "bracket"]


def estimate(
    law: object,
    *,
    method: MethodName = "auto",
    n: int | None = None,
    atol: float | None = None,
    rtol: float | None = None,
    time_limit: float | None = None,
    confidence: float = 0.95,
    vertex_law: object = None,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Estimate:
    """The last passage constant C(F) of a law, with an error bar."""
    _checks.choice("method", method, get_args(MethodName))
    target = Target.checked(n, atol, rtol, time_limit, confidence)
    job = Job(as_law(law), as_optional_law(vertex_law), as_seed(rng))
    with progress_bar(progress) as report:
        return solve(job, method, target, Runner(thread_count(threads), report, target.time_limit))


def estimate_variance(
    law: object,
    *,
    n: int | None = None,
    atol: float | None = None,
    rtol: float | None = None,
    time_limit: float | None = None,
    confidence: float = 0.95,
    vertex_law: object = None,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Estimate:
    """sigma^2, the variance of the normal limit of (M_n - C n) / sqrt(n).

    It uses forward chains. The keywords are those of `estimate`.
    """
    target = Target.checked(n, atol, rtol, time_limit, confidence)
    job = Job(as_law(law), as_optional_law(vertex_law), as_seed(rng))
    with progress_bar(progress) as report:
        return solve(
            job, "variance", target, Runner(thread_count(threads), report, target.time_limit)
        )


def solve(job: Job, method: str, target: Target, runner: Runner) -> Estimate:
    try:
        answer = _answer(Engine(job, runner.workers), method, target, runner)
    except OutOfTime:
        raise WorkLimitError(
            f"time_limit={target.time_limit} is too short for any estimate of this law"
        ) from None
    low, high = answer.interval
    reached = max(high - answer.value, answer.value - low)
    wanted = target.half_width(answer.value)
    converged = reached <= wanted if target.has_tolerance else answer.finished
    if not converged and target.has_tolerance:
        warn(
            f"the target was missed: the half-width is {reached:.3g}, not {wanted:.3g}"
            f"{answer.obstacle}"
        )
    elif not converged:
        warn(f"the target was missed: the time limit ended the run at n={answer.n}")
    return Estimate(
        value=answer.value,
        stderr=answer.stderr,
        interval=answer.interval,
        confidence=answer.confidence,
        method=answer.method,
        n=answer.n,
        unbiased=answer.unbiased,
        converged=converged,
        seed=job.seed,
        law=job.law,
        vertex_law=job.vertex_law,
        seconds=time.monotonic() - runner.started,
    )


def _answer(engine: Engine, method: str, target: Target, runner: Runner) -> Answer:
    if engine.model.never_grows or (method == "variance" and engine.job.is_deterministic):
        return Answer("bracket", 0.0, 0.0, (0.0, 0.0), confidence=1.0, n=0, unbiased=True)
    if method == "auto":
        return auto.solve(engine, target, runner)
    if method == "bracket":
        return bracket.solve(engine.job, target, runner)
    return Simulation(METHODS[method](engine), target, runner).run()

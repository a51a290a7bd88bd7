"""When a project of one's own will end."""

import contextlib
import dataclasses
import functools
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._planning.job import Job
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.graph import plan_of
from maxgrowth._planning.risk import Risk
from maxgrowth._planning.scheduling import allowance, cautions
from maxgrowth._planning.scheduling.dates import Instants
from maxgrowth._planning.scheduling.deferred import Deferred
from maxgrowth._planning.scheduling.end import Milestone, Milestones
from maxgrowth._planning.scheduling.result import Schedule
from maxgrowth._planning.scheduling.risks import Delays, RiskDelays, risks_of, uncertainty_of
from maxgrowth._support import checks
from maxgrowth._support.machine import allocate, threads_that_fit, without_garbage_collection
from maxgrowth._support.notices import announce_if_long
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import Workers, workers_with_bar
from maxgrowth._wording import Wording, sentence

# A forward pass, against a whole run with its draws.
_RUNS_FOR_A_RISK = 0.25
_LONGEST_TIME = 1e145  # the squares of many such times must fit in a float
_FEWER = "ask for fewer scenarios; a million is plenty"


def schedule(
    graph: Any,
    durations: Any = None,
    *,
    lags: Any = None,
    groups: Any = None,
    not_before: Any = None,
    uncertainty: Any = None,
    risks: Iterable[Risk] = (),
    target: Hashable = None,
    milestones: Iterable[Hashable] = (),
    size: int = 10_000,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Schedule:
    """Simulates a project whose tasks take random times. With plain numbers it is exact.

    A task starts at time 0, or as soon after that as its links allow.

    >>> plan = mg.schedule({"dig": [], "pour": ["dig"]}, {"dig": "Pert(2, 3, 7)", "pour": 1})
    >>> plan.planned
    4.5

    Args:
        graph: a `Plan` from `read_plan`; a mapping from each task to its predecessors, any of which
            may be a `Link`; a NetworkX directed graph; a sparse matrix, whose stored entries are
            the edges; or a dense matrix or DataFrame, in which [i, j] is neither 0, False nor -inf
            if i precedes j. Weights are not read. A Plan's tasks are named by id or by name.
        durations: a mapping or Series by task, the name of a node attribute, one value for all, or
            for a matrix a sequence. A value is a number, a Law, law text or a SciPy distribution.
            For a Plan it is a mapping, which replaces the durations of the tasks that it names. In
            a tool's file, they are in days of each task's own calendar.
        lags: the waits between tasks, likewise by (predecessor, task). They are 0 if not given.
        groups: a mapping from each summary task to its members, which may be groups. A link into a
            group holds each member, and a link from its finish waits for all of them.
        not_before: a mapping from a task or group to the earliest time, or for a Plan with dates
            the earliest date, at which it may start.
        uncertainty: a law, or a mapping to laws by task or group, in which the nearest counts. Each
            duration that is a plain number is multiplied by a draw of its own.
        risks: a list of `Risk`, beside any that a Plan has. `planned` leaves out these two. A
            risk's draws depend on the seed and its name alone, so two runs with one seed show what
            removing or softening it gains.
        target: the task that ends the project. By default the last to end does.
        milestones: tasks or groups whose ends are wanted too, from the same scenarios.
        size: how many independent scenarios.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: by default all usable processors. It does not change the result.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.

    Returns:
        A `Schedule`.

    Raises:
        ValueError: if the links form a cycle, or a task has no duration.
        LawError: if a duration's law can give -inf, or has no mean.
    """
    shape, seed = (checks.count("size", size, least=1),), as_seed(rng)
    times = allocate(shape, np.float64, advice=_FEWER)
    if not isinstance(graph, Plan):
        job = Job.of(plan_of(graph, durations, lags, groups))
    elif lags is not None or groups is not None:
        raise TypeError("a Plan has its own lags and groups; change them in its file")
    else:
        job = Job.of(graph)
        named = {} if durations is None else graph.by_place("durations", durations)
        job.replace_durations(graph.estimates | named)
    if not_before is not None:
        job.add_not_before(not_before)
    job.target = None if target is None else _place_of(job.plan, target, "target")
    asked = _places_of_milestones(job.plan, milestones)
    job.milestones = list(dict.fromkeys(asked.values()))
    arrays = (1 + len(job.milestones)) * (1 + bool(job.plan.calendars))
    allocate((arrays, times.size), np.float64, advice=_FEWER)  # which the engine is about to fill
    job.uncertainty = uncertainty_of(job, uncertainty)
    job.risks = risks_of(job.plan, () if risks is None else risks)
    scenarios = job.scenarios()
    cautions.about_the_file(job.plan, is_random=not scenarios.is_exact)
    cautions.about_durations(job, scenarios)

    found = scenarios.plan
    with _workers(
        scenarios, times.size, 0 if scenarios.is_exact else 1, threads, progress
    ) as workers:
        if scenarios.is_exact:
            times[:] = found.times[0]
        else:
            found = scenarios.run(times, stream_key(seed), workers)
    if not scenarios.is_exact and not max(times.max(), -times.min()) < _LONGEST_TIME:
        raise ValueError(
            f"some scenarios last over {_LONGEST_TIME:g}, which is too long to sum; look for a "
            "slip in the durations, or use a longer unit"
        )
    times.flags.writeable = False
    names = [risk.name for risk in job.risks]
    delays = functools.partial(_risk_delays, scenarios, names, times.size, seed, threads, progress)
    return _result(job, scenarios, found, times, seed, RiskDelays(delays if names else dict), asked)


@contextlib.contextmanager
def _workers(
    scenarios: _core.Scenarios, size: int, runs: float, threads: int | None, progress: bool | None
) -> Iterator[Workers]:
    """For work that costs as much as so many runs of the scenarios."""
    with workers_with_bar(size, threads, progress) as workers:
        fitting = threads_that_fit(workers.threads, scenarios.memory if runs else 0)
        announce_if_long(runs * scenarios.cost * size / 1e9 / fitting)
        yield dataclasses.replace(workers, threads=fitting)


def _risk_delays(
    scenarios: _core.Scenarios,
    names: list[Hashable],
    size: int,
    seed: int,
    threads: int | None,
    progress: bool | None,
) -> Delays:
    with _workers(scenarios, size, 1 + _RUNS_FOR_A_RISK * len(names), threads, progress) as workers:
        return dict(zip(names, scenarios.risk_delays(size, stream_key(seed), workers), strict=True))


def _place_of(plan: Plan, task: Hashable, role: str) -> int:
    try:
        return plan.place_of(task)
    except ValueError as error:
        raise ValueError(sentence(Wording(f"the {role}", f"--{role}"), f" {error}")) from None


def _places_of_milestones(plan: Plan, given: Any) -> dict[Hashable, int]:
    is_one = isinstance(given, str) or not (given is None or isinstance(given, Iterable))
    tasks = [given] if is_one else [] if given is None else list(given)
    return dict(zip(tasks, [_place_of(plan, task, "milestone") for task in tasks], strict=True))


@without_garbage_collection()
def _result(
    job: Job,
    scenarios: _core.Scenarios,
    found: _core.Schedule,
    times: checks.Floats,
    seed: int,
    delays: RiskDelays,
    asked: dict[Hashable, int],
) -> Schedule:
    tasks = job.plan.tasks
    criticality, start, slack, end, sensitivity = (
        dict(zip(tasks, each, strict=True))
        for each in (found.criticality, found.start, found.slack, found.end, found.sensitivity)
    )
    return Schedule(
        times=times,
        criticality=criticality,
        start=start,
        slack=slack,
        end=end,
        planned=scenarios.plan.times[0],
        critical_path=tuple(tasks[task] for task in found.critical_path),
        groups=frozenset(tasks[group] for group in job.plan.groups),
        members={tasks[g]: tuple(tasks[m] for m in below) for g, below in job.plan.groups.items()},
        milestones=Milestones(
            dict(_milestones(job, scenarios, found, times.size)),
            {name: tasks[place] for name, place in asked.items()},
        ),
        exact=scenarios.is_exact,
        seed=seed,
        calendar=job.plan.calendar,
        unit=job.plan.unit,
        sensitivity=sensitivity,
        allowance=0.0 if scenarios.is_exact else allowance.of(job, scenarios, times.size),
        rounding=scenarios.rounding,
        has_risks=bool(job.uncertainty or job.risks),
        delays_of_risks=delays,
        instants=_instants(scenarios, found, times.size) if job.plan.calendars else None,
        check=job.plan.check,
    )


def _milestones(
    job: Job, scenarios: _core.Scenarios, found: _core.Schedule, size: int
) -> Iterator[tuple[Hashable, Milestone]]:
    def allowance_of(place: int) -> float:
        """It needs the slack that each task has before the milestone."""
        alone = dataclasses.replace(job, target=place, milestones=[])
        return allowance.of(alone, alone.scenarios(), size)

    every = zip(job.milestones, scenarios.plan.milestones, found.milestones, strict=True)
    for place, planned, ends in every:
        instants = None
        if job.plan.calendars:
            instants = Instants(float(planned.instants[0]), np.broadcast_to(ends.instants, size))
        yield (
            job.plan.tasks[place],
            Milestone(
                times=np.broadcast_to(ends.times, size),
                planned=float(planned.times[0]),
                exact=scenarios.is_exact,
                calendar=job.plan.calendar,
                rounding=scenarios.rounding,
                instants=instants,
                allowance=Deferred(
                    float if scenarios.is_exact else functools.partial(allowance_of, place)
                ),
            ),
        )


def _instants(scenarios: _core.Scenarios, found: _core.Schedule, size: int) -> Instants:
    return Instants(
        planned=float(scenarios.plan.instants[0]),
        scenarios=np.broadcast_to(found.instants, size),
        starts=found.start_instant,
        ends=found.end_instant,
    )

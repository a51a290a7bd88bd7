"""When a project of one's own will end."""

import dataclasses
from collections.abc import Hashable
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._plans.plan import Plan
from maxgrowth._schedule import doubts
from maxgrowth._schedule import project as projects
from maxgrowth._schedule.project import Project
from maxgrowth._schedule.result import Schedule
from maxgrowth._support import checks
from maxgrowth._support.machine import allocate, threads_that_fit
from maxgrowth._support.notices import announce_if_long
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import workers_with_bar
from maxgrowth._wording import Wording, sentence


def schedule(
    graph: Any,
    durations: Any = None,
    *,
    lags: Any = None,
    groups: Any = None,
    not_before: Any = None,
    target: Hashable = None,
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
            For a Plan it is a mapping, which replaces the durations of the tasks that it names.
        lags: the waits between tasks, likewise by (predecessor, task). They are 0 if not given.
        groups: a mapping from each summary task to its members, which may be groups. A link into a
            group holds each member, and a link from its finish waits for all of them.
        not_before: a mapping from a task or group to the earliest time, or for a Plan with dates
            the earliest date, at which it may start.
        target: the task that ends the project. By default the last to end does.
        size: how many independent scenarios.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: by default all usable processors. It does not change the result.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.
    """
    times, seed = allocate((checks.count("size", size, least=1),), np.float64), as_seed(rng)
    changes: dict[str, Any] = {}
    if not isinstance(graph, Plan):
        given = projects.of_graph(graph, durations, lags, groups)
    elif lags is not None or groups is not None:
        raise TypeError("a Plan has its own lags and groups; change them in its file")
    else:
        given = projects.of_plan(graph)
        if durations is not None:
            changes["durations"] = projects.replaced_durations(given, durations)
    if not_before is not None:
        changes["not_before"] = given.not_before + projects.not_before_of(given, not_before)
    if target is not None:
        changes["target"] = _place_of_target(given, target)
    project = dataclasses.replace(given, **changes)
    job = project.job()
    if given.plan is not None and (given.plan.stored_end or given.plan.stored_lengths):
        doubts.of_file(given.plan, (given.job() if changes else job).plan)
    doubts.of_lengths(project)

    found = job.plan
    with workers_with_bar(times.size, threads, progress) as workers:
        if job.is_exact:
            times[:] = found.times[0]
        else:
            fitting = threads_that_fit(workers.threads, job.memory)
            announce_if_long(job.cost * times.size / 1e9 / fitting)
            found = job.run(times, stream_key(seed), dataclasses.replace(workers, threads=fitting))
    times.flags.writeable = False
    return _result(project, job, found, times, seed)


def _place_of_target(project: Project, target: Hashable) -> int:
    try:
        return project.place_of(target)
    except ValueError as error:
        name = Wording("the target", "--target")
        raise ValueError(sentence(name, f" {error}")) from None


def _result(
    project: Project, job: _core.ProjectJob, found: _core.Schedule, times: checks.Floats, seed: int
) -> Schedule:
    tasks = project.network.tasks
    criticality, start, slack, end = (
        dict(zip(tasks, each, strict=True))
        for each in (found.criticality, found.start, found.slack, found.end)
    )
    return Schedule(
        times=times,
        criticality=criticality,
        start=start,
        slack=slack,
        end=end,
        planned=job.plan.times[0],
        critical_path=tuple(tasks[task] for task in found.critical_path),
        groups=frozenset(tasks[group] for group in project.network.groups),
        exact=job.is_exact,
        seed=seed,
        calendar=project.calendar,
    )

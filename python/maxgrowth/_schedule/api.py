"""When a project of one's own will end."""

import dataclasses
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from maxgrowth import _core
from maxgrowth._schedule import durations as reading
from maxgrowth._schedule.network import Network, cycle_text, network_of
from maxgrowth._schedule.result import Schedule
from maxgrowth._support import checks
from maxgrowth._support.machine import allocate, threads_that_fit
from maxgrowth._support.notices import announce_if_long, warn
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import Workers, workers_with_bar


def schedule(
    graph: Any,
    durations: Any,
    *,
    lags: Any = None,
    target: Hashable = None,
    size: int = 10_000,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Schedule:
    """Simulates a project whose tasks take random times. With plain numbers it is exact.

    A task starts at time 0, or when all its predecessors have ended and their lags have passed,
    whichever is later.

    >>> plan = mg.schedule({"dig": [], "pour": ["dig"]}, {"dig": "Pert(2, 3, 7)", "pour": 1})
    >>> plan.planned
    4.5

    Args:
        graph: a mapping from each task to its predecessors; a NetworkX directed graph; a sparse
            matrix, whose stored entries are the edges; or a dense matrix or DataFrame, in which
            [i, j] is neither 0, False nor -inf if i precedes j. Weights are not read.
        durations: a mapping or Series by task, the name of a node attribute, one value for all, or
            for a matrix a sequence. A value is a number, a Law, law text or a SciPy distribution.
        lags: the waits between tasks, likewise by (predecessor, task). They are 0 if not given.
        target: the task that ends the project. By default the last to end does.
        size: how many independent scenarios.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: by default all usable processors. It does not change the result.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.
    """
    network = network_of(graph)
    if cycle := network.cycle():
        raise ValueError(f"the project has a cycle: {cycle_text(cycle)}")
    last = _place_of(target, network)
    of_tasks = reading.of_tasks(graph, network, durations)
    of_links = reading.of_links(graph, network, lags)
    times, seed = allocate((checks.count("size", size, least=1),), np.float64), as_seed(rng)
    names = [reprlib.repr(task) for task in network.tasks]

    def job(field: str) -> _core.ProjectJob:
        own, links = ([getattr(each, field) for each in part] for part in (of_tasks, of_links))
        return _core.ProjectJob(own, network.tails, network.heads, links, last, names, Workers())

    is_exact = all(isinstance(each.native, float) for each in (*of_tasks, *of_links))
    with workers_with_bar(times.size, threads, progress) as workers:
        found = job("mean").run(times[:1], 0, Workers())
        planned = float(times[0])
        path = _critical_path(network, *found[:2], of_tasks, of_links, last)
        if is_exact:
            times[:] = planned
        else:
            random = job("native")
            fitting = threads_that_fit(workers.threads, random.memory)
            announce_if_long(random.cost * times.size / 1e9 / fitting)
            found = random.run(
                times, stream_key(seed), dataclasses.replace(workers, threads=fitting)
            )
    if any(each.has_heavy_tail for each in (*of_tasks, *of_links)):
        warn(
            "a duration has so heavy a tail that the error bar of the mean may be too narrow; the "
            "quantiles and their intervals hold"
        )
    times.flags.writeable = False
    criticality, start, slack = (dict(zip(network.tasks, each, strict=True)) for each in found)
    return Schedule(
        times=times,
        criticality=criticality,
        start=start,
        slack=slack,
        planned=planned,
        critical_path=tuple(network.tasks[task] for task in path),
        exact=is_exact,
        seed=seed,
    )


def _place_of(target: Hashable, network: Network) -> int | None:
    if target is None:
        return None
    try:
        return {task: place for place, task in enumerate(network.tasks)}[target]
    except (KeyError, TypeError):
        raise ValueError(f"the target {target!r} is no task of the project") from None


def _critical_path(
    network: Network,
    criticality: list[float],
    start: list[float],
    of_tasks: Sequence[reading.Duration],
    of_links: Sequence[reading.Duration],
    target: int | None,
) -> list[int]:
    """It follows links with no time to spare as far as they go, and so takes in milestones."""
    is_critical, starts = np.array(criticality) > 0, np.array(start)
    ends = starts + [each.mean for each in of_tasks]
    tails, heads = network.tails, network.heads
    spare = starts[heads] - (ends[tails] + [each.mean for each in of_links])
    rounding = 2.0**-50 * (len(start) + 1) * np.abs(ends).max()
    is_tight = is_critical[tails] & is_critical[heads] & (spare <= rounding)
    before = dict(zip(heads[is_tight].tolist(), tails[is_tight].tolist(), strict=True))
    if target is None:
        is_last = is_critical.copy()
        is_last[tails[is_tight]] = False
        target = int(np.where(is_last, ends, -np.inf).argmax())
    path = [target]
    while path[-1] in before:
        path.append(before[path[-1]])
    return path[::-1]

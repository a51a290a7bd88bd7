"""Runs a stage's blocks on a concurrent.futures.Executor.

A task carries the pickled job and a range of blocks. Its worker repeats the job's pilots, which
depend on the seed alone, and returns a few numbers for each block.
"""

from __future__ import annotations

import collections
import concurrent.futures
import functools
import math
import pickle
import sys
import time
import uuid
from typing import TypeAlias

from maxgrowth._estimate.estimator import Consume, Design, Estimator
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.tally import Layout, Summary, as_numbers, from_numbers
from maxgrowth._support.workers import Workers

_Result: TypeAlias = tuple[float, list[list[tuple[int, float, float]]]]

# Nominal nanoseconds of a task: long against its overhead, and short enough to lose or wait for.
_TASK_COST = 2.5e8
_COST_PER_BYTE = 200
_FEWEST_IN_FLIGHT, _MOST_IN_FLIGHT = 8, 1024
_TASKS_PER_WORKER = 3  # one running, and two to cover the time that messages take
_POLL_SECONDS = 0.05
_SAME_RELEASE = "install the same release on every worker"


@functools.lru_cache(maxsize=2)
def _prepared(job: bytes, design: Design) -> Estimator:
    return Estimator(design, Engine(pickle.loads(job), Workers()))


def _release() -> str:
    return str(sys.modules["maxgrowth"].__version__)


def run_task(release: str, task: bytes, _call: str) -> _Result:
    """The task is opened only once the release is known to be the same.

    `_call` is unique: Dask gives equal tasks one key, and one call would cancel another's.
    """
    if release != _release():
        raise ImportError(
            f"a worker has maxgrowth {_release()}, but the caller has {release}; {_SAME_RELEASE}"
        )
    job, design, layout, stage, blocks, threads = pickle.loads(task)
    prepared = _prepared(job, design)
    began = time.monotonic()
    summaries: list[Summary] = []
    prepared.run(layout, stage, blocks, Workers(threads), summaries.append)
    return time.monotonic() - began, [as_numbers(summary) for summary in summaries]


def run(
    executor: concurrent.futures.Executor,
    estimator: Estimator,
    layout: Layout,
    stage: int,
    blocks: range,
    workers: Workers,
    consume: Consume,
) -> None:
    job, call = pickle.dumps(estimator.job), uuid.uuid4().hex
    task_cost = max(_TASK_COST, _COST_PER_BYTE * len(job))
    per_task = workers.threads * math.ceil(task_cost / estimator.block_cost(layout))
    per_task = max(1, min(per_task, len(blocks) // _FEWEST_IN_FLIGHT))
    in_flight: collections.deque[concurrent.futures.Future[_Result]] = collections.deque()
    began, busy = time.monotonic(), 0.0
    try:
        while blocks or in_flight:
            # An executor does not say how many workers it has, but their busy time shows it.
            wanted = _FEWEST_IN_FLIGHT + _TASKS_PER_WORKER * busy / (
                time.monotonic() - began + 1e-3
            )
            while blocks and len(in_flight) < min(wanted, _MOST_IN_FLIGHT):
                task = (job, estimator.design, layout, stage, blocks[:per_task], workers.threads)
                in_flight.append(executor.submit(run_task, _release(), pickle.dumps(task), call))
                blocks = blocks[per_task:]
            if (
                concurrent.futures.wait([in_flight[0]], timeout=_POLL_SECONDS).done
                or in_flight[0].cancelled()
            ):
                seconds, summaries = in_flight.popleft().result()
                busy += seconds
                for numbers in summaries:
                    consume(from_numbers(numbers))
            workers.poll(0)
    except AttributeError as error:
        if run_task.__name__ in str(error):  # a release that had no such check
            raise ImportError(f"a worker has an older maxgrowth; {_SAME_RELEASE}") from error
        raise
    finally:
        for future in in_flight:
            future.cancel()

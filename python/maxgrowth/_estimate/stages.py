"""Runs the stages of an estimate (its rounds and its main run), merging blocks in index order."""

from __future__ import annotations

import contextlib
import math
from concurrent.futures import Executor
from dataclasses import dataclass

from maxgrowth._estimate import remote
from maxgrowth._estimate.checkpoint import Journal
from maxgrowth._estimate.clock import Clock, OutOfTime
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.tally import Layout, Summary, Tally
from maxgrowth._support.notices import log
from maxgrowth._support.workers import Report, Workers, thread_count

# A stage names a random stream. Old checkpoints hold pilots of other shapes, on other stages.
MAIN_STAGE, FIRST_ROUND = 0, 100

# A round with fewer nominal nanoseconds of work is done sooner than it is sent away.
_WORTH_SENDING = 1e8


@dataclass(frozen=True)
class Resources:
    """Where blocks run."""

    threads: int
    executor: Executor | None
    threads_per_task: int

    @classmethod
    def checked(cls, threads: int | None, executor: Executor | None) -> Resources:
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor, such as client.get_executor() "
                f"for Dask; not a {type(executor).__name__}"
            )
        count = thread_count(threads)
        return cls(count, executor, 1 if threads is None else count)


class Runner:
    """Runs the stages of one estimate, and keeps them in the journal."""

    def __init__(
        self, resources: Resources, journal: Journal, index: str, report: Report, clock: Clock
    ) -> None:
        self.clock = clock
        self.threads = resources.threads
        self.workers = Workers(self.threads, lambda _: self.tick(0))
        self.has_stored = False
        self._resources = resources
        self._journal = journal
        self._stages = journal.stages.setdefault(index, {})
        self._report = report

    def with_no_idle_thread(self, blocks: int) -> int:
        """Under a time limit a round shows the pace. Otherwise the threads must not matter."""
        return self.threads * math.ceil(blocks / self.threads) if self.clock.is_timed else blocks

    def tick(self, share: float) -> None:
        """Shows this share of the work as done. It raises OutOfTime if the time is up."""
        self._report(share)
        self._journal.save_if_due()
        self.clock.check()

    def tally(self, key: str, stage: int) -> Tally | None:
        """What the journal holds of a stage, for the estimator with this key."""
        return self._stages.get(f"{key}/{stage}")

    def rounds(self, key: str) -> list[Tally]:
        tallies = (self.tally(key, stage) for stage in range(FIRST_ROUND, 2 * FIRST_ROUND))
        return list(filter(None, tallies))

    def run(self, estimator: Estimator, stage: int, layout: Layout) -> Tally:
        """The stage's tally. A stage that the journal has is continued as it was laid out. If time
        runs out, the journal keeps what was done."""
        key, stages = f"{estimator.design.key}/{stage}", self._stages
        first = stages.setdefault(key, Tally(layout))
        _log_start(estimator, stage, first)
        layout, began = first.layout, self.clock.seconds_spent() - first.seconds

        def consume(block: Summary) -> None:
            stages[key] = stages[key].plus(block, self.clock.seconds_spent() - began)
            self.has_stored = True

        def poll(_: int) -> None:
            self.tick(stages[key].blocks_done / layout.blocks if stage == MAIN_STAGE else 0)

        blocks = range(first.blocks_done, layout.blocks)
        executor = self._resources.executor
        is_worth_sending = stage == MAIN_STAGE or estimator.cost(layout.n) > _WORTH_SENDING
        with contextlib.suppress(OutOfTime):
            if executor is not None and is_worth_sending:
                workers = Workers(self._resources.threads_per_task, poll)
                remote.run(executor, estimator, layout, stage, blocks, workers, consume)
            else:
                estimator.run(layout, stage, blocks, Workers(self.threads, poll), consume)
        tally = stages[key]
        if tally.summary:
            estimator.native.verify(tally.summary, tally.n)
        if tally.blocks_done < blocks.stop:
            raise OutOfTime
        cost = layout.blocks * estimator.block_cost(layout)
        self.clock.note_pace(estimator.design.key, cost, tally.seconds)
        return tally


def _log_start(estimator: Estimator, stage: int, tally: Tally) -> None:
    name = "main run" if stage == MAIN_STAGE else f"round {stage - FIRST_ROUND + 1}"
    units, _, length = tally.layout
    shape = f" ({units:,} chains of {length:,} steps)" if length > 1 else ""
    stored = f", of which {tally.n:,} are done" if tally.n else ""
    log.info("%s: %s of n=%s%s%s", estimator.design.key, name, f"{units * length:,}", shape, stored)

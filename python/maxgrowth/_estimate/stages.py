"""Runs the stages of an estimate (its rounds and its main run), merging blocks in index order."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass

from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate import remote
from maxgrowth._estimate.checkpoint import Journal
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.tally import Layout, Summary, Tally
from maxgrowth._estimate.target import Target
from maxgrowth._support.notices import announce_if_long, log, warn
from maxgrowth._support.workers import Report, Workers, thread_count
from maxgrowth._wording import sentence, setting

# A stage names a random stream. Old checkpoints hold pilots of other shapes, on other stages.
MAIN_STAGE, FIRST_ROUND = 0, 100

# Of the time that is left, for a main run or a preparation. The rest is for the machine's changes
# of pace, or for the methods that are already in the race.
_USABLE_TIME = 0.8
# A round with fewer nominal nanoseconds of work is done sooner than it is sent away.
_WORTH_SENDING = 1e8


class OutOfTime(Exception):
    """The time limit has passed."""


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
    """Where and for how long the stages of one estimate run."""

    def __init__(
        self, resources: Resources, journal: Journal, index: str, report: Report, target: Target
    ) -> None:
        self.threads = resources.threads
        self._started = time.monotonic()
        self.workers = Workers(self.threads, lambda _: self.tick(0))
        self._resources = resources
        self._journal = journal
        self._stages = journal.stages.setdefault(index, {})
        self._report = report
        self._target = target
        self._has_announced = self._has_stored = False
        self._pace = 1e-9
        # With a checkpoint, later calls go on towards the target, so plans ignore the clock.
        self._is_a_sitting = journal.is_kept and target.has_an_end
        self.is_timed = target.time_limit is not None and not self._is_a_sitting
        seconds = target.time_limit or math.inf
        if self._is_a_sitting and journal.least_seconds > seconds:
            seconds = journal.least_seconds
            warn(
                "the last call stored nothing new in its time, since a fit, a bracket or one chain "
                f"takes longer. So this one may take {seconds:.3g} seconds"
            )
        self._deadline = self._started + seconds

    def seconds_spent(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def seconds_to_count_on(self) -> float:
        return _USABLE_TIME * self.seconds_left() if self.is_timed else math.inf

    def affordable_cost(self) -> float:
        """The nominal nanoseconds that one thread can do in that time, at the last pace."""
        return max(self.seconds_to_count_on(), 0) / self._pace

    def with_no_idle_thread(self, blocks: int) -> int:
        """Under a time limit a round shows the pace. Otherwise the threads must not matter."""
        return self.threads * math.ceil(blocks / self.threads) if self.is_timed else blocks

    @contextlib.contextmanager
    def keeping_time_back(self) -> Iterator[None]:
        """Brings the time limit forward, for a while."""
        deadline = self._deadline
        self._deadline = min(deadline, time.monotonic() + self.seconds_to_count_on())
        try:
            yield
        finally:
            self._deadline = deadline

    def announce(self, seconds: float) -> None:
        """Warns once, if work of this length is ahead."""
        self._has_announced = self._has_announced or announce_if_long(
            min(seconds, self.seconds_left()), is_asked_for=not self._target.is_absent
        )

    def note_if_idle(self) -> None:
        """A job would never end if its sittings were all too short, so the next one is longer."""
        if self._is_a_sitting and not self._has_stored:
            self._journal.least_seconds = 2 * (self._deadline - self._started)

    def too_short(self) -> WorkLimitError:
        limit = setting("time_limit", self._target.time_limit or 0)
        return WorkLimitError(sentence(limit, " is too short for any estimate of this law"))

    def tick(self, share: float) -> None:
        self._report(share)
        self._journal.save_if_due()
        if self.seconds_left() < 0:
            raise OutOfTime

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
        layout, began = first.layout, time.monotonic() - first.seconds

        def consume(block: Summary) -> None:
            stages[key] = stages[key].plus(block, time.monotonic() - began)
            self._has_stored = True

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
        self._pace = self.threads * tally.seconds / (layout.blocks * estimator.block_cost(layout))
        return tally


def _log_start(estimator: Estimator, stage: int, tally: Tally) -> None:
    name = "main run" if stage == MAIN_STAGE else f"round {stage - FIRST_ROUND + 1}"
    units, _, length = tally.layout
    shape = f" ({units:,} chains of {length:,} steps)" if length > 1 else ""
    stored = f", of which {tally.n:,} are done" if tally.n else ""
    log.info("%s: %s of n=%s%s%s", estimator.design.key, name, f"{units * length:,}", shape, stored)

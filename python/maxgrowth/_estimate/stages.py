"""Runs the stages of an estimate (its pilots and its main run), merging blocks in index order."""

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
from maxgrowth._support.notices import log
from maxgrowth._support.workers import Report, Workers, thread_count
from maxgrowth._wording import sentence, setting

# A stage names a random stream. Pilots take 1, 2 and so on.
MAIN_STAGE, ROUGH_STAGE = 0, 999

# A pilot with fewer nominal nanoseconds of work is done sooner than it is sent away.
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
        self,
        resources: Resources,
        journal: Journal,
        index: str,
        report: Report,
        target: Target,
    ) -> None:
        self.threads = resources.threads
        self.started = time.monotonic()
        self.workers = Workers(self.threads, lambda _: self.tick(0))
        self._resources = resources
        self._journal = journal
        self._stages = journal.stages.setdefault(index, {})
        self._report = report
        self._time_limit = target.time_limit
        self._deadline = self.started + (target.time_limit or math.inf)
        self._is_one_of_many_sittings = journal.is_kept and target.has_an_end
        self._work: dict[str, tuple[float, float]] = {}  # each stage's busy seconds and cost

    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def seconds_to_plan_for(self) -> float:
        """With a checkpoint, later calls go on towards the target, so plans ignore the clock."""
        return math.inf if self._is_one_of_many_sittings else self.seconds_left()

    @property
    def is_timed(self) -> bool:
        return self.seconds_to_plan_for() < math.inf

    def affordable_cost(self) -> float:
        """The nominal nanoseconds that one thread can do in that time, at the pace so far."""
        if not self._work:
            return self.seconds_to_plan_for() * 1e9
        seconds, cost = map(math.fsum, zip(*self._work.values(), strict=True))
        return self.seconds_to_plan_for() * cost / seconds

    @contextlib.contextmanager
    def share_of_the_time(self, share: float) -> Iterator[None]:
        """Brings the time limit forward, for a while."""
        deadline = self._deadline
        self._deadline = min(deadline, time.monotonic() + share * self.seconds_to_plan_for())
        try:
            yield
        finally:
            self._deadline = deadline

    def too_short(self) -> WorkLimitError:
        limit = setting("time_limit", self._time_limit or 0)
        return WorkLimitError(sentence(limit, " is too short for any estimate of this law"))

    def tick(self, share: float) -> None:
        self._report(share)
        self._journal.save_if_due()
        if self.seconds_left() < 0:
            raise OutOfTime

    def main_length(self, key: str) -> int:
        """The length of the main run that the journal holds for an estimator, or 0."""
        tally = self._stages.get(f"{key}/{MAIN_STAGE}")
        return tally.layout.n if tally else 0

    def tallies(self, key: str) -> list[Tally]:
        return [tally for name, tally in self._stages.items() if name.startswith(f"{key}/")]

    def run(self, estimator: Estimator, stage: int, n: int, share: float = 1) -> Tally:
        """The stage's tally, with at least this share of its blocks. A stage that the journal has
        is continued as it was laid out. If time runs out, the journal keeps what was done."""
        key, stages = f"{estimator.design.key}/{stage}", self._stages
        first = stages.setdefault(key, Tally(estimator.layout(n)))
        _log_start(estimator, stage, first)
        layout, began = first.layout, time.monotonic() - first.seconds

        def consume(block: Summary) -> None:
            stages[key] = stages[key].plus(block, time.monotonic() - began)

        def poll(_: int) -> None:
            self.tick(stages[key].blocks_done / layout.blocks if stage == MAIN_STAGE else 0)

        blocks = range(first.blocks_done, max(self._end_of(layout, share), first.blocks_done))
        executor = self._resources.executor
        is_worth_sending = stage == MAIN_STAGE or estimator.cost(n) > _WORTH_SENDING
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
        busy_seconds = tally.seconds * min(self.threads, blocks.stop)
        self._work[key] = busy_seconds, estimator.cost_of_blocks(layout, blocks.stop)
        return tally

    def _end_of(self, layout: Layout, share: float) -> int:
        """A count of blocks that leaves no worker idle, since the pace is read from it."""
        if self._resources.executor is not None:
            return layout.blocks
        return min(self.threads * math.ceil(share * layout.blocks / self.threads), layout.blocks)


def _log_start(estimator: Estimator, stage: int, tally: Tally) -> None:
    name = {MAIN_STAGE: "main run", ROUGH_STAGE: "rough pilot"}.get(stage, f"pilot {stage}")
    units, _, length = tally.layout
    shape = f" ({units:,} chains of {length:,} steps)" if length > 1 else ""
    stored = f", of which {tally.n:,} are done" if tally.n else ""
    log.info("%s: %s of n=%s%s%s", estimator.design.key, name, f"{units * length:,}", shape, stored)

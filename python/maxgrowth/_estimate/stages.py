"""Runs the stages of an estimate (its pilots and its main run), merging blocks in index order."""

from __future__ import annotations

import contextlib
import math
import time
from dataclasses import dataclass, field

from maxgrowth import _core
from maxgrowth._estimate.methods import Layout, Method, Summary
from maxgrowth._machine import threads_that_fit
from maxgrowth._workers import Report, Workers

MAIN_STAGE = 0


class OutOfTime(Exception):
    pass


@dataclass
class Tally:
    """The merged summaries of a stage's first `blocks_done` blocks."""

    method: str
    layout: Layout
    blocks_done: int = 0
    summary: Summary = field(default_factory=list)
    seconds: float = 0.0

    @property
    def complete(self) -> bool:
        return self.blocks_done == self.layout.blocks

    @property
    def n(self) -> int:
        return self.summary[0].count * self.layout.length if self.summary else 0

    def add(self, block: Summary) -> None:
        for total, part in zip(self.summary, block, strict=False):
            total.merge(part)
        self.summary = self.summary or block
        self.blocks_done += 1


class Runner:
    """Where and for how long the stages of one estimate run."""

    def __init__(self, threads: int, report: Report, time_limit: float | None) -> None:
        self.threads = threads
        self.report = report
        self.started = time.monotonic()
        self._deadline = self.started + (time_limit or math.inf)
        self.workers = Workers(threads, lambda _: self.tick(0))

    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def run(self, method: Method, stage: int, n: int) -> Tally:
        """The stage's tally, which is incomplete if time ran out."""
        tally = Tally(method.name, method.layout(n))
        layout, began = tally.layout, time.monotonic()

        def poll(_: int) -> None:
            tally.seconds = time.monotonic() - began
            self.tick(tally.blocks_done / layout.blocks if stage == MAIN_STAGE else 0)

        with contextlib.suppress(OutOfTime):
            blocks = _core.Blocks(stage, tally.blocks_done, layout.blocks)
            method.run(
                layout,
                blocks,
                Workers(threads_that_fit(self.threads, method.memory), poll),
                tally.add,
            )
        if tally.summary:
            method.verify(tally.summary, tally.n)
        return tally

    def tick(self, share: float) -> None:
        self.report(share)
        if self.seconds_left() < 0:
            raise OutOfTime

"""The engine's side of a Monte Carlo method: it cuts n into blocks, and summarises them."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from maxgrowth import _core
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.tally import Layout, Summary
from maxgrowth._support.checks import LARGEST_COUNT
from maxgrowth._support.machine import threads_that_fit
from maxgrowth._support.workers import Workers

Consume: TypeAlias = Callable[[Summary], None]

SMALLEST_PILOT = 64  # the fewest values that show a variance


class Design(NamedTuple):
    """All that makes an Estimator of a job. It can be pickled, for a worker to make the same."""

    key: str
    """What checkpoints call it."""
    prepare: Callable[[Engine], _core.Estimator]
    """Runs the engine's own pilot. It raises if the method cannot serve the law."""
    excess_kurtosis: float = 0.0
    """How much heavier than normal the tails of the units' values may be."""


class Estimator:
    """A method that is ready to run blocks. Their summaries depend on the job alone."""

    def __init__(self, design: Design, engine: Engine) -> None:
        self.design = design
        self.job = engine.job
        self.native = design.prepare(engine)
        self.profile = self.native.profile
        self.least_pilot = max(SMALLEST_PILOT, self.profile.least_pilot)

    def layout(self, n: int) -> Layout:
        return Layout(*self.native.layout(n))

    def run(
        self, layout: Layout, stage: int, blocks: range, workers: Workers, consume: Consume
    ) -> None:
        """Passes the summaries of the blocks to `consume`, in order."""
        fitting = Workers(threads_that_fit(workers.threads, self.profile.memory), workers.poll)
        self.native.run(layout, stage, blocks.start, blocks.stop, fitting, consume)

    def block_cost(self, layout: Layout) -> float:
        return self.native.block_cost(layout)

    def cost(self, n: float) -> float:
        """Nominal nanoseconds. Plans rest on these, since a clock would not repeat."""
        if n > LARGEST_COUNT:
            return n * self.profile.step_cost
        layout = self.layout(math.ceil(n))
        return self.block_cost(layout) * max(layout.units / layout.per_block, 1)

    def length_for(self, cost: float) -> float:
        """About the n that this cost pays for, with the starts of its chains."""
        n = min(max(cost / self.profile.step_cost, 1), LARGEST_COUNT)
        return max(min(n, n - (self.cost(n) - cost) / self.profile.step_cost), 1)

"""The engine's side of a Monte Carlo method: it cuts n into blocks, and summarises them."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from maxgrowth import _core
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.tally import Layout, Summary
from maxgrowth._support.machine import threads_that_fit
from maxgrowth._support.workers import Workers

Consume: TypeAlias = Callable[[Summary], None]

SMALLEST_PILOT = 64
"""The fewest values that show a variance."""


class Design(NamedTuple):
    """All that makes an Estimator of a job. It can be pickled, for a worker to make the same."""

    key: str
    """What checkpoints call it."""
    prepare: Callable[[Engine], _core.Estimator]
    """Runs the engine's own pilot. It raises if the method cannot serve the law."""
    pilot_cost: float = 1.5e7
    """Nominal nanoseconds of work in a first pilot."""
    excess_kurtosis: float = 0.0
    """How much heavier than normal the tails of the units' values may be."""


class Estimator:
    """A method that is ready to run blocks. Their summaries depend on the job alone."""

    def __init__(self, design: Design, engine: Engine) -> None:
        self.design = design
        self.job = engine.job
        self.native = design.prepare(engine)
        self.profile = self.native.profile

    def layout(self, n: int) -> Layout:
        return Layout(*self.native.layout(n))

    def run(
        self, layout: Layout, stage: int, blocks: range, workers: Workers, consume: Consume
    ) -> None:
        """Passes the summaries of the blocks to `consume`, in order."""
        fitting = Workers(threads_that_fit(workers.threads, self.profile.memory), workers.poll)
        self.native.run(layout, stage, blocks.start, blocks.stop, fitting, consume)

    def pilot_size(self) -> int:
        affordable = self.design.pilot_cost / self.profile.step_cost
        return math.ceil(max(SMALLEST_PILOT, affordable, self.profile.least_pilot))

    def block_cost(self, layout: Layout) -> float:
        return self.native.block_cost(layout)

    def cost(self, n: int) -> float:
        """Nominal nanoseconds. Plans rest on these, since a clock would not repeat."""
        layout = self.layout(n)
        return self.cost_of_blocks(layout, layout.blocks)

    def cost_of_blocks(self, layout: Layout, count: int) -> float:
        """Of the first so many. The last block of all may be short."""
        return self.block_cost(layout) * max(min(count, layout.units / layout.per_block), 1)

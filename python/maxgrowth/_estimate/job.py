"""One law and seed, and the engine's objects for them."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._estimate.target import ROUGH, Goal
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._perfect import DrawOptions
from maxgrowth._support.seeds import stream_key
from maxgrowth._support.workers import Workers


@dataclass(frozen=True)
class Job:
    """With a method and a layout, all that decides the bits of a result."""

    law: Law
    vertex_law: Law | None
    seed: int
    goal: Goal = ROUGH
    draw_options: DrawOptions = field(default_factory=DrawOptions)
    is_variance: bool = False

    @property
    def is_deterministic(self) -> bool:
        return all(map(view.is_constant, filter(None, (self.law, self.vertex_law))))

    def deterministic_constant(self) -> float:
        """With no randomness, a heaviest path visits every vertex or none."""
        laws = filter(None, (self.law, self.vertex_law))
        total = sum(float(view.atom_arrays(law).values[0]) for law in laws)
        if total == math.inf:
            raise LawError("the constant is beyond the range of a float; rescale the laws")
        return max(total, 0.0)


class Engine:
    """The engine's objects for a job, which all its methods share. The chains' pilot runs when they
    are first needed."""

    def __init__(self, job: Job, workers: Workers) -> None:
        self.job = job
        self.workers = workers
        self.key = stream_key(job.seed)
        self.model = view.model(job.law, job.vertex_law, workers)

    @cached_property
    def chains(self) -> _core.Stationary:
        return _core.Stationary(self.model, self.key, self.workers)

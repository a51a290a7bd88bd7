"""The paper's estimator: the mean positive part of perfect draws."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.simulation import Simulation


def _prepare(engine: Engine) -> _core.Estimator:
    job = engine.job
    sampler = job.draw_options.sampler(job.law, job.vertex_law, None, engine.key, engine.workers)
    return sampler.estimator(engine.workers)


class Perfect(Simulation):
    """Its n counts draws."""

    name = "perfect"
    design = Design("perfect", _prepare)

    def drawback(self) -> str:
        return "a draw costs many steps of a chain, and tells little more than one"

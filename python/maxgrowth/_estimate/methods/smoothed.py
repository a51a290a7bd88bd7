"""The expected rise of a fitted front, along stationary chains."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.forward import Forward
from maxgrowth._estimate.methods.simulation import CHAIN_KURTOSIS, Simulation
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._laws import view

_SLOWEST_CDF = 10_000  # nominal nanoseconds for one value


def _prepare(engine: Engine) -> _core.Estimator:
    job, atoms = engine.job, view.atom_arrays(engine.job.law)
    view.require_consistent_cdf(job.vertex_law or job.law, engine.key, engine.workers)
    return _core.smoothed(engine.chains, *atoms, job.is_variance, job.goal, engine.workers)


class Smoothed(Simulation):
    """Its n counts steps. Its summaries also hold the forward estimate from the same chains."""

    name = "smoothed"
    design = Design("smoothed", _prepare, CHAIN_KURTOSIS)

    def require_applicable(self) -> None:
        _core.require_smoothable(self.engine.model, view.atom_arrays(self.engine.job.law)[0].size)

    def drawback(self) -> str:
        is_slow = view.cdf_cost(self.engine.job.vertex_law or self.engine.job.law) > _SLOWEST_CDF
        return "the law's cdf is too slow" if is_slow else ""

    def preparation_cost(self) -> float:
        """The fit's is predicted. Its chains then cost about what those of "forward" do."""
        engine, job = self.engine, self.engine.job
        fit = _core.smoothing_cost(engine.chains, *view.atom_arrays(job.law), job.is_variance)
        return fit + Forward(engine, self.target, self.runner).preparation_cost()


class SmoothedVariance(Smoothed):
    """From the mean square of the same front's rise."""

    quantity = Quantity.VARIANCE
    design = Design("smoothed variance", _prepare, CHAIN_KURTOSIS)

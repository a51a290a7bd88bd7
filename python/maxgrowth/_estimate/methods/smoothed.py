"""The expected rise of a fitted front, along stationary chains."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.base import Offer
from maxgrowth._estimate.methods.simulation import CHAIN_KURTOSIS, Simulation
from maxgrowth._estimate.planning import forecasts
from maxgrowth._estimate.planning.lengths import least_share_of_a_pilot
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._laws import view

# Nominal nanoseconds: for a first pilot, on top of the fit, and for one value of a usable cdf.
_PILOT_COST, _SLOWEST_CDF = 8e6, 10_000


def _prepare(engine: Engine, *, is_variance: bool) -> _core.Estimator:
    law = engine.job.law
    view.require_consistent_cdf(law, engine.key, engine.workers)
    return _core.smoothed(
        engine.chains, *view.atom_arrays(law), is_variance, engine.job.goal, engine.workers
    )


def _of_constant(engine: Engine) -> _core.Estimator:
    return _prepare(engine, is_variance=False)


def _of_variance(engine: Engine) -> _core.Estimator:
    return _prepare(engine, is_variance=True)


class Smoothed(Simulation):
    """Its n counts steps. Its summaries also hold the forward estimate from the same chains."""

    name = "smoothed"
    design = Design("smoothed", _of_constant, _PILOT_COST, CHAIN_KURTOSIS)

    def require_applicable(self) -> None:
        _core.require_smoothable(self.engine.model)

    def drawback(self) -> str:
        is_slow = view.cdf_cost(self.engine.job.law) > _SLOWEST_CDF
        return "the law's cdf is too slow" if is_slow else ""

    def offer_cost(self) -> float:
        """Predicted, since the fit is most of it."""
        atoms = view.atom_arrays(self.engine.job.law)
        is_variance = self.quantity is Quantity.VARIANCE
        fit, first_run = _core.smoothing_cost(self.engine.chains, *atoms, is_variance)
        return fit + least_share_of_a_pilot(self.target, self.runner) * first_run

    def offer(self, rival: Offer | None) -> Offer:
        """After a poor fit the allowance alone can lose, and a pilot would only waste time."""
        if rival and self.runner.is_timed and not self.target.has_tolerance:
            cost = self.runner.threads * self.runner.affordable_cost()
            n = max(self._planner.length_for_cost(cost), 1)
            at_best = forecasts.Findings(self._planner.rough_size())
            least = forecasts.half_width(self.estimator, at_best, n, self.target.confidence)
            if least > rival.half_width:
                return Offer(least, cost, meets_tolerance=False)
        return super().offer(rival)


class SmoothedVariance(Smoothed):
    """From the mean square of the same front's rise."""

    quantity = Quantity.VARIANCE
    design = Design("smoothed variance", _of_variance, _PILOT_COST, CHAIN_KURTOSIS)

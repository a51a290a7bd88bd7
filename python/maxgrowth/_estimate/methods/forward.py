"""How far the fronts of stationary chains move."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.simulation import CHAIN_KURTOSIS, Simulation
from maxgrowth._estimate.quantity import Quantity


def _prepare(engine: Engine) -> _core.Estimator:
    return _core.forward(engine.chains, engine.job.is_variance, engine.workers)


class Forward(Simulation):
    """It serves every law whose constant can be simulated. Its n counts steps."""

    name = "forward"
    design = Design("forward", _prepare)


class ForwardVariance(Forward):
    """From the differences of pairs of chains."""

    quantity = Quantity.VARIANCE
    design = Design("variance", _prepare, excess_kurtosis=CHAIN_KURTOSIS)

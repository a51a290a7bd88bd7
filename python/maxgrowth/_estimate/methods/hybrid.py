"""For sparse laws: a wave of counts on a lattice, which takes many steps at once."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.simulation import CHAIN_KURTOSIS, Simulation
from maxgrowth._laws import view

# Chances of a gain: above the first, chains start exactly. Below the second, one takes minutes.
_DENSEST_FOR_WAVES, _SPARSEST_FOR_CHAINS = 5e-3, 1e-8


def _prepare(engine: Engine) -> _core.Estimator:
    for law in filter(None, (engine.job.law, engine.job.vertex_law)):
        view.require_consistent_cdf(law, engine.key, engine.workers)
    return _core.hybrid(engine.model, engine.key, engine.job.goal, None, engine.workers)


class Hybrid(Simulation):
    """Its n counts units of a wave's time: 1 / p steps, for a single positive charge."""

    name = "hybrid"
    is_last_resort = True
    # Where the tip's jumps are rare, a longer pilot is the margin.
    design = Design("hybrid", _prepare, excess_kurtosis=CHAIN_KURTOSIS / 2)

    def drawback(self) -> str:
        chance = _core.gain_chance(self.engine.model, self.engine.workers)
        if self.target.n and chance >= _SPARSEST_FOR_CHAINS:
            return "n counts single steps, which chains can still take"
        if chance > _DENSEST_FOR_WAVES:
            return "gains are so common that single steps are quicker"
        _ = self.estimator  # which takes milliseconds, and is what finds a tail too heavy
        return ""

"""For a single positive charge on very rare edges: a wave whose tip alone is simulated."""

from maxgrowth import _core
from maxgrowth._estimate.estimator import Design
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.simulation import CHAIN_KURTOSIS, Simulation

# Edge probabilities: the highest at which its bias has been measured, and that below which one
# chain's burn-in takes minutes.
_DENSEST_MEASURED, _SPARSEST_FOR_CHAINS = 1e-3, 1e-8


def _prepare(engine: Engine) -> _core.Estimator:
    return _core.hybrid(engine.model, engine.key, engine.job.goal, None)


class Hybrid(Simulation):
    """Its n counts units of 1 / p steps."""

    name = "hybrid"
    # Where the tip's leaps are rare, a longer pilot is the margin.
    design = Design("hybrid", _prepare, excess_kurtosis=CHAIN_KURTOSIS / 2)

    def require_applicable(self) -> None:
        _core.require_single_charge(self.engine.model)

    def drawback(self) -> str:
        p = self.engine.model.edge_probability
        if self.target.n and p >= _SPARSEST_FOR_CHAINS:
            return "n counts single steps, which chains can still take"
        return "its bias is known only for rarer edges" if p >= _DENSEST_MEASURED else ""

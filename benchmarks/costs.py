"""The engine's nominal costs beside what this machine takes, on one thread.

Each cost is measured on a job of which it is a large part, and scaled as the whole job's time is to
its nominal cost. So costs that share a job are right or wrong together.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy import stats

import maxgrowth as mg
from benchmarks.laws import CALLBACK, plugin_law
from benchmarks.measure import seconds
from maxgrowth import _core
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.methods import of_quantity
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.target import Goal
from maxgrowth._laws import view
from maxgrowth._perfect import DrawOptions
from maxgrowth._support.workers import Workers

Measurement = Callable[[], float]
"""Returns a job's measured time over its nominal cost."""

_BATCH = 32768


def _best(work: Callable[[], object]) -> float:
    return 1e9 * min(seconds(work) for _ in range(5))


def _values(make: Callable[[], object], role: str) -> Measurement:
    def measure() -> float:
        native = mg.as_law(make())._native
        tails = np.random.default_rng(0).random(_BATCH)
        charges = native.upper_quantile(tails) if native.has_quantile else tails
        work = {
            "draw": lambda: native.fill(tails, 0, Workers()),
            "quantile": lambda: native.upper_quantile(tails),
            "cdf": lambda: native.cdf(charges),
        }[role]
        return _best(work) / _BATCH / getattr(native, f"{role}_cost")

    return measure


def _scipy(name: str, work: Callable[[int], object], size: int = _BATCH) -> Measurement:
    return lambda: _best(lambda: work(size)) / size / _core.COSTS[name]


def _prepared(method: str, job: Job) -> Estimator:
    return Estimator(of_quantity(Quantity.CONSTANT)[method].design, Engine(job, Workers()))


def _steps(
    law: object, method: str = "forward", cost: float = 1e8, algorithm: str = "auto"
) -> Measurement:
    """With no cost, the job is the starts alone."""

    @functools.cache
    def measure() -> float:
        prepared = _prepared(
            method, Job(mg.as_law(law), None, 0, draw_options=DrawOptions(algorithm))
        )
        n = max(1, int(cost / prepared.profile.step_cost))
        layout = prepared.layout(n)
        run = functools.partial(prepared.run, layout, 0, range(layout.blocks), Workers(), len)
        return 1e9 * seconds(run) / prepared.cost(n)

    return measure


@functools.cache
def _bracket() -> float:
    bracket = _core.bracket(*view.atoms(mg.BarakErdos(0.1)), 1e9)
    taken = 0.0
    while bracket.cost < 2e8:
        taken += seconds(lambda: bracket.narrow(Workers()))
    return 1e9 * taken / bracket.cost


def _fit() -> float:
    """For the longest fit: 700,000 states of 126 monomials, whose products are half of its work."""
    taken = 1e9 * seconds(lambda: _prepared("smoothed", Job(mg.Uniform(), None, 0, Goal())))
    return taken / 2 / (700_000 * 126**2 * _core.COSTS["front_product"])


def _least_fit(text: str) -> Measurement:
    def measure() -> float:
        law = mg.as_law(text)
        engine = Engine(Job(law, None, 0), Workers())
        nominal = _core.smoothing_cost(engine.chains, *view.atom_arrays(law), False)
        return 1e9 * seconds(lambda: _prepared("smoothed", engine.job)) / nominal

    return measure


def _graph_starts() -> float:
    size = 10**6
    taken = _best(lambda: mg.passage_times("Uniform", 0, size=size, threads=1))
    return taken / size / _core.COSTS["graph_start"]


def _scheduled_tasks() -> float:
    tasks, size = 100, 100_000
    chain = {task: [task - 1] for task in range(1, tasks)}
    durations = dict.fromkeys(range(tasks), 1.0) | {0: "Uniform"}
    taken = _best(lambda: mg.schedule(chain, durations, size=size, threads=1))
    return taken / (2 * tasks * size) / _core.COSTS["scheduled_task"]


def _risk_effects() -> float:
    tasks, size, risks = 100, 20_000, [mg.Risk(k, factor=1.01) for k in range(100)]
    chain = {task: [task - 1] for task in range(1, tasks)}
    taken = _best(lambda: mg.schedule(chain, 1, risks=risks, size=size, threads=1))
    return taken / (tasks * len(risks) * size) / _core.COSTS["risk_effect"]


def _slab(law: str) -> Measurement:
    def measure() -> float:
        model = view.model(mg.as_law(law), None, Workers())
        slabs = _core.Graphs(model, 500, _core.RowOrder(500), 1, 0, Workers())
        return _best(lambda: slabs.fill(np.empty(1), False, False, Workers())) / slabs.cost

    return measure


def _bare(width: float) -> mg.Law:
    """With no quantile function, so that every charge of a row is read."""
    return mg.Callback(lambda rng, size: 1 - width * rng.random(size), supremum=1)


MEASUREMENTS: dict[str, Measurement] = {
    "constant_draw": _values(lambda: "Discrete([1])", "draw"),
    "uniform_draw": _values(lambda: "Uniform", "draw"),
    "draw": _values(lambda: "ReflectedExponential", "draw"),
    "large_table_draw": _values(lambda: mg.Discrete(np.arange(10**6)), "draw"),
    "gumbel_draw": _values(lambda: "Gumbel", "draw"),
    "piecewise_draw": _values(lambda: "Normal", "draw"),
    "pert_draw": _values(lambda: "Pert(0, 0.3, 1)", "draw"),
    "pert_cdf": _values(lambda: "Pert(0, 0.3, 1)", "cdf"),
    "pert_quantile": _values(lambda: "Pert(0, 0.3, 1)", "quantile"),
    "gamma_draw": _values(lambda: "Gamma(2.5)", "draw"),
    "gamma_cdf": _values(lambda: "Gamma(2.5)", "cdf"),
    "gamma_quantile": _values(lambda: "Gamma(2.5)", "quantile"),
    "risk_effect": _risk_effects,
    "scheduled_task": _scheduled_tasks,
    "plugin_draw": _values(plugin_law, "draw"),
    "callback_draw": _values(lambda: CALLBACK, "draw"),
    "scipy_draw": _scipy("scipy_draw", lambda size: stats.norm.rvs(size=size)),
    "linear_function": _values(lambda: "Uniform", "quantile"),
    "exponential_function": _values(lambda: "Exponential", "quantile"),
    "gumbel_function": _values(lambda: "Gumbel", "quantile"),
    "function": _values(lambda: "Normal", "cdf"),
    "tabulated_cdf": _values(lambda: stats.gamma(2), "cdf"),
    "plugin_function": _values(plugin_law, "cdf"),
    "callback_function": _values(lambda: CALLBACK, "cdf"),
    "scipy_formula": _scipy("scipy_formula", lambda size: stats.norm.isf(np.full(size, 0.3))),
    "scipy_search": _scipy("scipy_search", lambda size: stats.exponnorm.isf([0.3] * size, 2), 20),
    "single_step": _steps("Exponential"),
    "insertion": _steps("Diluted(Uniform, 1e-3)"),
    "dense_rank": _steps(_bare(60)),
    "sparse_edge": _steps("Diluted(Uniform, 0.01)"),
    "record": _steps("Uniform(-100, 1)"),
    "packed_step": _steps("BarakErdos(1e-4)"),
    "unpacking": _steps("BarakErdos(0.02)"),
    "level_step": _steps("BarakErdos(0.05)"),
    "lane_step": _steps("Uniform(0.6, 1)"),
    "lane_rank": _steps("Uniform(-5, 1)"),
    "diluted_lane_rank": _steps("Diluted(Uniform, 0.3)"),
    "regime": _steps("Modulated([Uniform, Uniform], [[0.9, 0.1], [0.2, 0.8]])"),
    "slab_insertion": _slab("ReflectedExponential"),
    "slab_level_insertion": _slab("BarakErdos(0.05)"),
    "graph_start": _graph_starts,
    "bounding_stage": _steps("Uniform(0.6, 1)", "perfect", algorithm="bounding"),
    "bounding_row": _steps("Uniform", "perfect", algorithm="bounding"),
    "bounding_rank": _steps("Uniform(-3, 1)", "perfect", algorithm="bounding"),
    "packed_charge": _steps("Uniform(-1, 1)", "perfect", algorithm="bounding"),
    "coin": _steps("BarakErdos(0.5)", "perfect", algorithm="bounding"),
    "dealt_charge": _steps(
        mg.Modulated(["Uniform(-1, 1)", "Uniform"], [[0.5, 0.5], [0.5, 0.5]]),
        "perfect",
        algorithm="bounding",
    ),
    "level_row": _steps("BarakErdos(0.05)", "perfect", algorithm="sandwich"),
    "remembered_row": _steps("ReflectedExponential", "perfect", algorithm="sandwich"),
    "state_row": _steps("Uniform(-5, 1)", cost=0),
    **dict.fromkeys(
        ("front_factor", "front_node", "front_moment"), _steps("ReflectedExponential", "smoothed")
    ),
    **dict.fromkeys(("front_point", "front_term"), _steps("Uniform", "smoothed")),
    **dict.fromkeys(("front_rank", "copied_rank"), _steps("Diluted(Uniform, 0.01)", "smoothed")),
    "front_product": _fit,
    "fit_steps_with_atoms": _least_fit("BarakErdos(1e-4)"),
    **dict.fromkeys(
        ("fit_steps_with_quadrature", "fit_exact_forms"), _least_fit("Diluted(Uniform, 3e-3)")
    ),
    "exact_factor": _steps("Uniform(-5, 1)", "smoothed", cost=0),
    "atom_outcome": _steps("BarakErdos(0.5)", "smoothed"),
    "atom_offer": _steps("Discrete([30, 1], [1e-6, 0.999999])", "smoothed"),
    "labelled_level_step": _steps("BarakErdos(0.002)", "perfect"),
    "labelled_move": _steps("Diluted(Uniform, 0.001)", "perfect"),
    "wave_tip": _steps("BarakErdos(1e-3)", "hybrid"),
    "adaptive_leap": _steps("TwoPoint(1e-6, -1)", "hybrid"),
    "wave_level": _steps("BarakErdos(1e-20)", "hybrid"),
    "wave_jump": _steps("Normal(-5, 1)", "hybrid"),
    "bracket_step": _bracket,
    "bracket_sweep": _bracket,
    "bracket_candidate": _bracket,
}


def run() -> None:
    print(f"  {'nanoseconds':<24}{'nominal':>10}{'measured':>10}")
    for name, nominal in _core.COSTS.items():
        print(f"  {name:<24}{nominal:>10.4g}{nominal * MEASUREMENTS[name]():>10.3g}", flush=True)

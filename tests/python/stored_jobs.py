"""The calls whose checkpoints tests/store_release.py stores. Add to them, but change none."""

from functools import partial

from scipy import stats

import known
import maxgrowth as mg
import own_laws

MODULATED, MODULATED_CONSTANT = next(iter(known.MODULATED.items()))
EDGES, TASKS = "Diluted(0, 1e-4)", "Exponential(1)"
(TASKS_CONSTANT,) = (row[2] for row in known.SPARSE_BY_SINGLE_STEPS if row[:2] == (EDGES, TASKS))
ATOMS = stats.rv_discrete(values=([0, 1], [0.5, 0.5]))

FINISHED = {
    "callback": partial(mg.estimate, own_laws.FULL, atol=1e-4),
    "scipy_named": partial(mg.estimate, stats.beta(2, 3), atol=1e-4),
    "scipy_unnamed": partial(mg.estimate, 1 + stats.log(stats.Uniform(a=0, b=1)), atol=1e-4),
    "scipy_atoms": partial(mg.estimate, ATOMS, atol=1e-9),
    "variance": partial(mg.estimate_variance, "TwoPoint(0.5, 0)", n=10**5),
    "sweep": partial(mg.sweep, ["BarakErdos(0.5)", "Uniform(-1, 1)"], atol=1e-4),
    "time_only": partial(mg.estimate, "Uniform", time_limit=0.5),
    "vertex_laws": partial(mg.sweep, [0, 0], vertex_law=["Exponential(2)", "Uniform"], n=10**4),
}

# Each with its true value.
UNFINISHED = {
    "auto": (partial(mg.estimate, "ReflectedExponential", atol=4e-7), known.PAPERS_LAW),
    "perfect": (
        partial(mg.estimate, "ReflectedExponential", method="perfect", n=2 * 10**6),
        known.PAPERS_LAW,
    ),
    "triangular": (
        partial(mg.estimate, "BarakErdos(0.5)", method="perfect", algorithm="triangular", n=10**6),
        known.LATTICE["BarakErdos(0.5)"][0],
    ),
    "callback": (
        partial(mg.estimate, own_laws.BARE, method="forward", n=10**7),
        known.PAPERS_LAW,
    ),
    "modulated": (partial(mg.estimate, MODULATED, n=2 * 10**7), MODULATED_CONSTANT),
    "hybrid": (
        partial(mg.estimate, "BarakErdos(1e-4)", method="hybrid", n=10**5),
        1e-4 * known.SPARSE[1e-4],
    ),
    "sparse_tasks": (
        partial(mg.estimate, EDGES, vertex_law=TASKS, method="hybrid", n=20_000),
        TASKS_CONSTANT,
    ),
    "variance": (
        partial(mg.estimate_variance, "BarakErdos(0.5)", n=2 * 10**6),
        known.VARIANCES["BarakErdos(0.5)"],
    ),
}

# Release 0.4.0 got these wrong, and its files of them are in its folder "corrected".
RARE_VERTICES = "Discrete([0, 1], [1 - 1e-8, 1e-8])"
CORRECTED = {
    "rare_edge": (partial(mg.estimate, "Diluted(TwoPoint(1e-8, 0), 0.01)", rtol=3e-3), 7.9462e-6),
    "rare_vertex": (
        partial(mg.estimate, "Diluted(0, 0.01)", vertex_law=RARE_VERTICES, rtol=5e-3),
        1e-8,
    ),
    "sweep": (
        partial(mg.sweep, ["BarakErdos(1e-9)", "Diluted(TwoPoint(1e-8, 0), 0.01)"], rtol=1e-2),
        7.9462e-6,
    ),
}

"""Random laws, in families whose constant is known. Their sizes and probabilities lie up to twelve
orders apart. Each is law text, so that a finding can be repeated from the shell."""

import math
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import maxgrowth as mg
from audit import exact
from audit.charges import ORDERS, Rng, any_charges, any_unit, atoms, density, heavy, mixed, size
from maxgrowth import _core
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.methods.forward import Forward
from maxgrowth._laws import view
from maxgrowth._support.workers import Workers

# A computed truth must be this good, relative to C. A law whose truth is not is drawn again.
_WIDEST_BRACKET, _WIDEST_BY_STEPS = 3e-4, 2e-2
_COST_OF_A_BRACKET, _COST_OF_STEPS = 2e8, 1.5e9  # nominal nanoseconds
_SECONDS_OF_STEPS = 3  # where a step costs far more than its nominal cost
_BRACKET_BYTES = 10**9
_QUADRATURE_ERROR = 1e-6


class Drawn(NamedTuple):
    """A law, and bounds on its constant."""

    law: str
    vertex_law: str | None
    low: float
    high: float

    @property
    def name(self) -> str:
        return "; ".join(filter(None, (self.law, self.vertex_law)))


def _diluted(law: str, p: float) -> str:
    return law if p == 1 else f"Diluted({law}, {p})"


def _near(law: str, vertex_law: str | None, value: float, error: float) -> Drawn:
    return Drawn(law, vertex_law, value * (1 - error), value * (1 + error))


def gumbel_edges(rng: Rng) -> Drawn:
    unit, location = any_unit(rng), round(rng.uniform(-ORDERS * math.log(10), 3), 2)
    law = f"Gumbel({location * unit}, {unit})"
    if rng.random() < 0.15:
        return _near(law, None, unit * float(exact.gumbel_constant(location)), 1e-13)
    vertices = any_charges(rng, unit * size(rng, -0.5, 1))
    value = unit * vertices.weights @ exact.gumbel_constant(location + vertices.values / unit)
    return _near(law, vertices.text, value, _QUADRATURE_ERROR)


def complete_edges(rng: Rng) -> Drawn:
    """Every edge has the charge 0, so a path takes just the positive vertices."""
    vertices = any_charges(rng, any_unit(rng))
    value = vertices.weights @ np.maximum(vertices.values, 0)
    return _near("0", vertices.text, value, _QUADRATURE_ERROR)


def rare_vertices(rng: Rng) -> Drawn:
    """Edges of one charge, and vertices that all but rarely cancel it."""
    unit, p = any_unit(rng), size(rng, -4, 0)
    q, edge = float(f"{p * size(rng, -8, -2):.3g}"), unit * float(rng.choice([0, 0, 1, -2]))
    vertices = f"Discrete([{-edge}, {unit - edge}], [{1 - q}, {q}])"
    low, high = exact.rare_vertex_bounds(p, q)
    return Drawn(_diluted(str(edge), p), vertices, unit * low, unit * high)


def rare_edges(rng: Rng) -> Drawn:
    """A rare charge, a common one that is 0 or nearly so, and otherwise no edge."""
    unit, p = any_unit(rng), 1 if rng.random() < 0.25 else size(rng, -3, 0)
    share = size(rng, -ORDERS - math.log10(p), -4 + math.log10(p))
    low, high = exact.rare_edge_bounds(p * share, p * (1 - share))
    # A path has at most one edge for each vertex, so a change of the charges moves C by no more.
    common = float(f"{rng.choice([-1, 0, 0, 1]) * low * size(rng, -8, -4):.3g}")
    law = _diluted(f"Discrete([{unit}, {unit * common}], [{share}, {1 - share}])", p)
    return Drawn(law, None, unit * (low + min(common, 0)), unit * (high + max(common, 0)))


def no_skips(rng: Rng) -> Drawn:
    """Two edges and a vertex outweigh any one edge, so the path visits every vertex."""
    least = any_unit(rng)
    highs = [least * (1 + size(rng, -ORDERS, 0)) for _ in range(rng.integers(1, 4))]
    if rng.random() < 0.4:
        law, mean = f"Uniform({least}, {highs[0]})", (least + highs[0]) / 2
    else:
        law, values, weights = atoms(rng, rng.permutation([least, *highs]).tolist())
        mean = weights @ values
    if rng.random() < 0.5:
        return _near(law, None, mean, 1e-15)
    vertices = atoms(rng, [0.0, least * size(rng, -ORDERS / 2, ORDERS / 2)])
    return _near(law, vertices.text, mean + vertices.weights @ vertices.values, 1e-15)


def lattices(rng: Rng) -> Drawn:
    """By a bracket, where that narrows."""
    while True:
        unit, p = any_unit(rng), 1 if rng.random() < 0.6 else size(rng, -1.5, 0)
        values = [rng.integers(-3, 2), *rng.integers(-4, 13, rng.integers(3)), rng.integers(1, 4)]
        law = _diluted(atoms(rng, [float(unit * value) for value in values]).text, p)
        bracket = _core.bracket(*view.atoms(mg.as_law(law)), _BRACKET_BYTES)
        while bracket and bracket.can_narrow and bracket.cost < _COST_OF_A_BRACKET:
            bracket.narrow(Workers())
            if bracket.high - bracket.low < _WIDEST_BRACKET * bracket.low:
                return Drawn(law, None, bracket.low, bracket.high)


def _by_single_steps(law: str, vertex_law: str | None) -> Drawn | None:
    """By a long run of forward chains, where that is affordable."""
    job = Job(mg.as_law(law), mg.as_law(vertex_law) if vertex_law else None, seed=0)
    try:
        chains = Estimator(Forward.design, Engine(job, Workers()))
    except mg.WorkLimitError:
        return None
    if chains.cost(1) >= _COST_OF_STEPS / 4:
        return None
    n = int(chains.length_for(_COST_OF_STEPS))
    limits: Any = {"n": n, "time_limit": _SECONDS_OF_STEPS, "threads": 1}
    low, high = mg.estimate(
        law, vertex_law=vertex_law, method="forward", rng=2**32, **limits
    ).interval
    return Drawn(law, vertex_law, low, high) if high - low < _WIDEST_BY_STEPS * low else None


def single_steps(rng: Rng) -> Drawn:
    while True:
        unit, p = any_unit(rng), size(rng, -3, -0.5)
        law = _diluted(any_charges(rng, unit, orders=4).text, p)
        vertex_law = any_charges(rng, unit, orders=4).text if rng.random() < 0.5 else None
        if found := _by_single_steps(law, vertex_law):
            return found


def task_graphs(rng: Rng) -> Drawn:
    """Edges of one charge or a few, and vertices with a density."""
    while True:
        unit, p = any_unit(rng), size(rng, -2, 0)
        lags = [unit * float(rng.choice([-1, 0, 0, 1])) * size(rng, -2, 1) for _ in range(3)]
        law = _diluted(atoms(rng, lags[: rng.integers(1, 4)], orders=4).text, p)
        vertices = mixed(rng, unit) if rng.random() < 0.3 else density(rng, unit)
        if found := _by_single_steps(law, vertices.text):
            return found


def mixtures(rng: Rng) -> Drawn:
    """On the vertices of a complete graph, or beside a mixture of Gumbel's law with itself."""
    unit, location = any_unit(rng), round(rng.uniform(-6, 2), 2)
    text, values, weights = mixed(rng, unit)
    if rng.random() < 0.5:
        return _near("0", text, weights @ np.maximum(values, 0), _QUADRATURE_ERROR)
    law = f"{unit} * Mixture([Gumbel({location}), scipy.gumbel_r + {location}], [0.3, 0.7])"
    if rng.random() < 0.5:
        return _near(law, None, unit * float(exact.gumbel_constant(location)), _QUADRATURE_ERROR)
    value = unit * weights @ exact.gumbel_constant(location + values / unit)
    return _near(law, text, value, _QUADRATURE_ERROR)


def heavy_vertices(rng: Rng) -> Drawn:
    unit, location = any_unit(rng), round(rng.uniform(-6, 2), 2)
    text, values, weights = heavy(rng, unit, 1.2, 3)
    value = unit * weights @ exact.gumbel_constant(location + values / unit)
    return _near(f"Gumbel({location * unit}, {unit})", text, value, _QUADRATURE_ERROR)


def heavy_edges(rng: Rng) -> Drawn:
    """With an index at which forward chains need no cap."""
    while True:
        unit, p = any_unit(rng), 1 if rng.random() < 0.6 else size(rng, -1.5, 0)
        vertex_law = density(rng, unit).text if rng.random() < 0.3 else None
        if found := _by_single_steps(_diluted(heavy(rng, unit, 3, 4).text, p), vertex_law):
            return found


FAMILIES: dict[str, Callable[[Rng], Drawn]] = {
    "Gumbel edges": gumbel_edges,
    "complete graphs": complete_edges,
    "rare vertex charge": rare_vertices,
    "rare edge charge": rare_edges,
    "no skips": no_skips,
    "lattices": lattices,
    "single steps": single_steps,
    "task graphs": task_graphs,
    "mixtures": mixtures,
    "heavy vertices": heavy_vertices,
    "heavy edges": heavy_edges,
}


def drawn(family: str, index: int) -> Drawn:
    return FAMILIES[family](np.random.default_rng([zlib.crc32(family.encode()), index]))

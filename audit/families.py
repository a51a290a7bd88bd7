"""Random laws, in families whose constant is known. Their sizes and probabilities lie up to twelve
orders apart. Each is law text, so that a finding can be repeated from the shell."""

import math
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import stats

import maxgrowth as mg
from audit import exact
from maxgrowth import _core
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.methods.forward import Forward
from maxgrowth._laws import view
from maxgrowth._support.workers import Workers

Rng: TypeAlias = np.random.Generator

ORDERS = 12
# A computed truth must be this good, relative to C. A law whose truth is not is drawn again.
_WIDEST_BRACKET, _WIDEST_BY_STEPS = 3e-4, 2e-2
_COST_OF_A_BRACKET, _COST_OF_STEPS = 2e8, 1.5e9  # nominal nanoseconds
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


class Charges(NamedTuple):
    """A law's text, and the same law as weighted points."""

    text: str
    values: exact.Floats
    weights: exact.Floats


def _size(rng: Rng, least: float, most: float) -> float:
    """Between two powers of ten, evenly in the logarithm."""
    return float(f"{10 ** rng.uniform(least, most):.3g}")


def _unit(rng: Rng) -> float:
    return 1.0 if rng.random() < 0.5 else _size(rng, -ORDERS / 2, ORDERS / 2)


def _atoms(rng: Rng, values: list[float], orders: float = ORDERS) -> Charges:
    """The first is the usual one."""
    rare = [_size(rng, -orders, -0.6) for _ in values[1:]]
    weights = [1 - sum(rare), *rare]
    return Charges(f"Discrete({values}, {weights})", np.array(values), np.array(weights))


def _density(rng: Rng, unit: float) -> Charges:
    scale, far = unit * _size(rng, -2, 1), round(rng.uniform(-1, 6.5), 2)
    shape, sigma, width = _size(rng, -6, 1), round(rng.uniform(0.1, 1), 2), _size(rng, -1, ORDERS)
    kinds: list[tuple[str, Any]] = [
        (f"Normal({-far * scale}, {scale})", stats.norm(-far * scale, scale)),
        (f"Uniform({-width * scale}, {scale})", stats.uniform(-width * scale, (width + 1) * scale)),
        (f"Exponential({1 / scale})", stats.expon(scale=scale)),
        (f"Gamma({shape}, {scale})", stats.gamma(shape, scale=scale)),
        (f"Gumbel({-4 * far * scale}, {scale})", stats.gumbel_r(-4 * far * scale, scale)),
        (f"LogNormal({math.log(scale)}, {sigma})", stats.lognorm(sigma, scale=scale)),
    ]
    text, law = kinds[rng.integers(len(kinds))]
    return Charges(text, *exact.points_of(law))


def _any_charges(rng: Rng, unit: float, orders: float = ORDERS) -> Charges:
    """A density, or atoms that are on a lattice or far apart. Some charge is positive."""
    kind, count = rng.integers(3), rng.integers(1, 4)
    if kind == 0:
        return _density(rng, unit)
    if kind == 1:
        values = [-rng.integers(4), *rng.integers(-5, 6, count - 1), rng.integers(1, 4)]
    else:
        values = [rng.choice([-1, 0, 1]) * _size(rng, -orders, 1) for _ in range(count)] + [1]
    return _atoms(rng, [float(unit * value) for value in values], orders)


def _diluted(law: str, p: float) -> str:
    return law if p == 1 else f"Diluted({law}, {p})"


def _near(law: str, vertex_law: str | None, value: float, error: float) -> Drawn:
    return Drawn(law, vertex_law, value * (1 - error), value * (1 + error))


def gumbel_edges(rng: Rng) -> Drawn:
    unit, location = _unit(rng), round(rng.uniform(-ORDERS * math.log(10), 3), 2)
    law = f"Gumbel({location * unit}, {unit})"
    if rng.random() < 0.15:
        return _near(law, None, unit * float(exact.gumbel_constant(location)), 1e-13)
    vertices = _any_charges(rng, unit * _size(rng, -0.5, 1))
    value = unit * vertices.weights @ exact.gumbel_constant(location + vertices.values / unit)
    return _near(law, vertices.text, value, _QUADRATURE_ERROR)


def complete_edges(rng: Rng) -> Drawn:
    """Every edge has the charge 0, so a path takes just the positive vertices."""
    vertices = _any_charges(rng, _unit(rng))
    value = vertices.weights @ np.maximum(vertices.values, 0)
    return _near("0", vertices.text, value, _QUADRATURE_ERROR)


def rare_vertices(rng: Rng) -> Drawn:
    """Edges of one charge, and vertices that all but rarely cancel it."""
    unit, p = _unit(rng), _size(rng, -4, 0)
    q, edge = float(f"{p * _size(rng, -8, -2):.3g}"), unit * float(rng.choice([0, 0, 1, -2]))
    vertices = f"Discrete([{-edge}, {unit - edge}], [{1 - q}, {q}])"
    low, high = exact.rare_vertex_bounds(p, q)
    return Drawn(_diluted(str(edge), p), vertices, unit * low, unit * high)


def rare_edges(rng: Rng) -> Drawn:
    """A rare charge, a common one that is 0 or nearly so, and otherwise no edge."""
    unit, p = _unit(rng), 1 if rng.random() < 0.25 else _size(rng, -3, 0)
    share = _size(rng, -ORDERS - math.log10(p), -4 + math.log10(p))
    low, high = exact.rare_edge_bounds(p * share, p * (1 - share))
    # A path has at most one edge for each vertex, so a change of the charges moves C by no more.
    common = float(f"{rng.choice([-1, 0, 0, 1]) * low * _size(rng, -8, -4):.3g}")
    law = _diluted(f"Discrete([{unit}, {unit * common}], [{share}, {1 - share}])", p)
    return Drawn(law, None, unit * (low + min(common, 0)), unit * (high + max(common, 0)))


def no_skips(rng: Rng) -> Drawn:
    """Two edges and a vertex outweigh any one edge, so the path visits every vertex."""
    least = _unit(rng)
    highs = [least * (1 + _size(rng, -ORDERS, 0)) for _ in range(rng.integers(1, 4))]
    if rng.random() < 0.4:
        law, mean = f"Uniform({least}, {highs[0]})", (least + highs[0]) / 2
    else:
        law, values, weights = _atoms(rng, rng.permutation([least, *highs]).tolist())
        mean = weights @ values
    if rng.random() < 0.5:
        return _near(law, None, mean, 1e-15)
    vertices = _atoms(rng, [0.0, least * _size(rng, -ORDERS / 2, ORDERS / 2)])
    return _near(law, vertices.text, mean + vertices.weights @ vertices.values, 1e-15)


def lattices(rng: Rng) -> Drawn:
    """By a bracket, where that narrows."""
    while True:
        unit, p = _unit(rng), 1 if rng.random() < 0.6 else _size(rng, -1.5, 0)
        values = [rng.integers(-3, 2), *rng.integers(-4, 13, rng.integers(3)), rng.integers(1, 4)]
        law = _diluted(_atoms(rng, [float(unit * value) for value in values]).text, p)
        bracket = _core.bracket(*view.atoms(mg.as_law(law)), _BRACKET_BYTES)
        while bracket and bracket.can_narrow and bracket.cost < _COST_OF_A_BRACKET:
            bracket.narrow(Workers())
            if bracket.high - bracket.low < _WIDEST_BRACKET * bracket.low:
                return Drawn(law, None, bracket.low, bracket.high)


def single_steps(rng: Rng) -> Drawn:
    """By a long run of forward chains, where that is affordable."""
    while True:
        unit, p = _unit(rng), _size(rng, -3, -0.5)
        law = _diluted(_any_charges(rng, unit, orders=4).text, p)
        vertex_law = _any_charges(rng, unit, orders=4).text if rng.random() < 0.5 else None
        job = Job(mg.as_law(law), mg.as_law(vertex_law) if vertex_law else None, seed=0)
        try:
            chains = Estimator(Forward.design, Engine(job, Workers()))
        except mg.WorkLimitError:
            continue
        if chains.cost(1) < _COST_OF_STEPS / 4:
            n = int(chains.length_for(_COST_OF_STEPS))
            low, high = mg.estimate(
                law, vertex_law=vertex_law, method="forward", n=n, threads=1, rng=2**32
            ).interval
            if high - low < _WIDEST_BY_STEPS * low:
                return Drawn(law, vertex_law, low, high)


FAMILIES: dict[str, Callable[[Rng], Drawn]] = {
    "Gumbel edges": gumbel_edges,
    "complete graphs": complete_edges,
    "rare vertex charge": rare_vertices,
    "rare edge charge": rare_edges,
    "no skips": no_skips,
    "lattices": lattices,
    "single steps": single_steps,
}


def drawn(family: str, index: int) -> Drawn:
    return FAMILIES[family](np.random.default_rng([zlib.crc32(family.encode()), index]))

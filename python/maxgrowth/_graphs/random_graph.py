"""The random graph itself, as a sparse matrix."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from maxgrowth._errors import WorkLimitError
from maxgrowth._graphs.edges import IS_RANDOM_GRAPH
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.builtin import Diluted, Discrete
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.modulated import Modulated
from maxgrowth._support import checks
from maxgrowth._support.machine import memory_for_a_job
from maxgrowth._support.seeds import RngLike, as_seed

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_BYTES_PER_EDGE, _BYTES_PER_VERTEX = 80, 50  # while the matrix is built
_MOST_VERTICES = 2**27  # so that a float counts the pairs exactly


def random_graph(law: object, n: int, *, rng: RngLike = None) -> csr_array[np.float64]:
    """One random graph as a SciPy sparse matrix, in time linear in its edges and vertices.

    Its stored entries are the edges, zeros too, and [i, j] is the charge of the edge from i to j.
    `heaviest_path` takes it from vertex 0 to vertex n.

    >>> graph = mg.random_graph("Uniform(-1, 1)", 5, rng=1)
    >>> graph.shape, graph.nnz
    ((6, 6), 15)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the last vertex. The vertices are 0..n.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.

    Returns:
        A `scipy.sparse.csr_array` of n + 1 rows and columns.

    Raises:
        WorkLimitError: if the graph is too large for memory.
    """
    from scipy.sparse import csr_array

    law, n = as_law(law), checks.count("n", n)
    generator = np.random.default_rng(as_seed(rng))
    regimes = [_given_an_edge(each) for each in (law.laws if isinstance(law, Modulated) else [law])]
    expected = max(p for p, _ in regimes) * n * (n + 1) / 2
    if (
        n >= _MOST_VERTICES
        or expected * _BYTES_PER_EDGE + n * _BYTES_PER_VERTEX > memory_for_a_job()
    ):
        raise WorkLimitError(
            f"a graph of {n + 1:,} vertices and about {expected:.2g} edges is too large for "
            "memory; passage_times finds its heaviest path without building it"
        )
    of_vertices = _regimes(law, n + 1, generator)
    parts = []
    for regime, (p, charges) in enumerate(regimes):
        tails, heads = _edges_into(np.flatnonzero(of_vertices == regime), p, generator)
        parts.append((tails, heads, charges.sample(tails.size, rng=generator)))
    tails, heads, drawn = map(np.concatenate, zip(*parts, strict=True))
    kept = drawn > -math.inf  # a user's law may leave out edges itself
    graph = csr_array((drawn[kept], (tails[kept], heads[kept])), shape=(n + 1, n + 1))
    setattr(graph, IS_RANDOM_GRAPH, True)
    return graph


def _given_an_edge(law: Law) -> tuple[float, Law]:
    """The probability of an edge, and the law of its charge."""
    if (atoms := view.atoms(law)) is not None:
        p = float(atoms.probabilities.sum())
        return min(p, 1), Discrete(atoms.values, atoms.probabilities / p)
    if isinstance(law, Diluted):
        p, charges = _given_an_edge(law.law)
        return p * law.p, charges
    return 1, law


def _regimes(law: Law, size: int, generator: np.random.Generator) -> NDArray[np.intp]:
    found = np.zeros(size, np.intp)
    if isinstance(law, Modulated):
        steps, bounds = np.cumsum(law.transition, axis=1), np.cumsum(view.regime_shares(law))
        for vertex, uniform in enumerate(generator.random(size)):
            found[vertex] = np.searchsorted(bounds, uniform * bounds[-1], side="right")
            bounds = steps[found[vertex]]
    return found


def _edges_into(
    heads: NDArray[np.intp], p: float, generator: np.random.Generator
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The possible edges stand in one line, head by head, and geometric skips pick from it."""
    ends = np.cumsum(heads)
    total, last, picked = int(heads.sum()), -1.0, [np.empty(0)]
    mean_skip = 0 if p >= 1 else min(-1 / math.log1p(-p), 1e290)
    while last < total:
        skips = generator.exponential(mean_skip, size=math.ceil(1.01 * p * (total - last)) + 16)
        picked.append(last + np.cumsum(1 + np.floor(skips)))
        last = picked[-1][-1]
    places = np.concatenate(picked)
    places = places[places < total].astype(np.intp)
    which = np.searchsorted(ends, places, side="right")
    return places - (ends - heads)[which], heads[which]

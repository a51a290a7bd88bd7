"""Passage times from every edge of a graph, for the engine's to be compared with."""

import collections
import itertools
import math

import numpy as np
from scipy import stats

PATHS = ("to_end", "from_start", "anywhere")
NONE = -math.inf


def predecessors(n, rows=1):
    """For each vertex of a slab, column by column, those that have an edge to it."""
    pairs = itertools.pairwise(range(rows)) if isinstance(rows, int) else rows
    count = rows if isinstance(rows, int) else 1 + max(map(max, rows))
    below = np.eye(count, dtype=bool)
    for i, j in sorted(pairs, key=lambda pair: pair[1]):
        below[j] |= below[i]
    return [
        np.flatnonzero(np.tile(below[j], x + 1))[:-1] for x in range(n + 1) for j in range(count)
    ]


def heaviest_to_each(sources, edges_into, vertices):
    """From the first vertex, and from anywhere. Each has a row for each vertex, and a column for
    each of many graphs, as has edges_into(v, count)."""
    vertices = np.ascontiguousarray(vertices.T)  # a row for each vertex keeps the maxima quick
    rooted, free = np.zeros_like(vertices), vertices.copy()
    scratch = np.empty_like(vertices)
    for v, before in list(enumerate(sources))[1:]:
        edges, sums = edges_into(v, len(before)), scratch[: len(before)]
        before = slice(v) if len(before) == v else before  # a slice copies nothing
        rooted[v] = np.add(rooted[before], edges, out=sums).max(axis=0, initial=NONE) + vertices[v]
        free[v] += np.add(free[before], edges, out=sums).max(axis=0, initial=0)
    return rooted, free


def by_recursion(sources, edges_into, vertices):
    """The three passage times of each graph."""
    rooted, free = heaviest_to_each(sources, edges_into, vertices)
    return dict(zip(PATHS, (rooted[-1], rooted.max(axis=0), free.max(axis=0)), strict=True))


def by_enumeration(sources, edge_values, vertex_values):
    """The exact laws, from every path of every graph with equally likely values."""
    pairs, count = [(u, v) for v, before in enumerate(sources) for u in before], len(sources)
    graphs = np.array(
        list(itertools.product(*[edge_values] * len(pairs), *[vertex_values] * count))
    )
    best = {path: np.full(len(graphs), NONE) for path in PATHS}
    for length in range(1, count + 1):
        for route in itertools.combinations(range(count), length):
            if not set(itertools.pairwise(route)) <= set(pairs):
                continue
            columns = [pairs.index(edge) for edge in itertools.pairwise(route)]
            charge = graphs[:, columns + [len(pairs) + v for v in route[1:]]].sum(axis=1)
            best["anywhere"] = np.maximum(
                best["anywhere"], charge + graphs[:, len(pairs) + route[0]]
            )
            if route[0] == 0:
                best["from_start"] = np.maximum(best["from_start"], charge)
            if route[0] == 0 and route[-1] == count - 1:
                best["to_end"] = np.maximum(best["to_end"], charge)
    return {path: collections.Counter(values.tolist()) for path, values in best.items()}


def assert_exact_law(times, exact):
    seen = collections.Counter(times.tolist())
    assert set(seen) <= set(exact)
    counts = np.array([seen[value] for value in exact])
    binomial = (times.size, np.array(list(exact.values())) / exact.total())
    tails = np.minimum(stats.binom.cdf(counts, *binomial), stats.binom.sf(counts - 1, *binomial))
    assert tails.min() > 1e-5


def same_law(some, others):
    """Sums of the same atoms in another order count as equal."""
    return stats.ks_2samp(np.round(some, 9), np.round(others, 9), method="asymp").pvalue > 1e-3

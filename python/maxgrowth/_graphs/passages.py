"""Heaviest paths in finite random graphs."""

import dataclasses
import reprlib
from collections.abc import Iterable
from typing import Literal, TypeAlias, get_args

import numpy as np

from maxgrowth import _core
from maxgrowth._laws import view
from maxgrowth._laws.law_text.evaluation import as_law, as_optional_law
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.machine import allocate, threads_that_fit
from maxgrowth._support.notices import announce_if_long
from maxgrowth._support.seeds import RngLike, as_seed, stream_key
from maxgrowth._support.workers import Workers, workers_with_bar

PathEnds: TypeAlias = Literal["to_end", "from_start", "anywhere"]
Rows: TypeAlias = int | Iterable[Iterable[int]]


def passage_times(
    law: object,
    n: int,
    *,
    rows: Rows = 1,
    size: int = 1,
    path: PathEnds = "to_end",
    vertex_law: object = None,
    rng: RngLike = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Floats:
    """The charge of the heaviest path, in each of `size` independent random graphs.

    The graphs are never built, so millions of vertices take about a second.

    >>> charges = mg.passage_times("Uniform(0, 1)", 10_000, size=100, rng=1)
    >>> print((charges.mean() / 10_000).round(2))
    0.54

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the last vertex. The vertices are 0..n, with an edge from each to each later one.
        rows: a count makes a grid of vertices (x, i), with x in 0..n and so many rows i. There is
            an edge to each other (y, j) with x <= y and i <= j. Or give pairs (i, j) with i < j,
            each saying that row i precedes row j. Paths start at (0, first row), and "to_end" ends
            at (n, last row).
        size: how many graphs.
        path: "to_end" (from 0 to n; -inf if n cannot be reached), "from_start" (from 0 to any
            vertex) or "anywhere" (from any vertex to any).
        vertex_law: the law of a further charge on each vertex, such as a task's duration. A path
            counts every vertex after its first, and for "anywhere" the first too.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        threads: how many to use; by default all usable processors. It does not change the result.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.

    Returns:
        An array of `size` charges, with -inf where a graph has no such path.

    Raises:
        LawError: if the law lacks what this needs, or breaks what it stated.
        WorkLimitError: if the job is out of reach. The message says what to use.
    """
    edges, vertices = as_law(law), as_optional_law(vertex_law)
    checks.choice("path", path, get_args(PathEnds))
    n, order = checks.count("n", n), row_order(rows)
    times = allocate((checks.count("size", size),), np.float64)
    steps = n if order.size == 1 else (n + 1) * order.size
    with workers_with_bar(steps * times.size, threads, progress) as workers:
        model, key = view.model(edges, vertices, workers), stream_key(as_seed(rng))
        graphs = _core.Graphs(model, n, order, times.size, key, workers)
        fitting = threads_that_fit(workers.threads, graphs.memory)
        announce_if_long(graphs.cost / 1e9 * -(-times.size // fitting))
        workers = dataclasses.replace(workers, threads=fitting)
        graphs.fill(times, path == "anywhere", path != "to_end", workers)
    return times


def row_order(rows: object) -> _core.RowOrder:
    if isinstance(rows, str) or not isinstance(rows, Iterable) or getattr(rows, "ndim", 1) == 0:
        return _core.RowOrder(checks.count("rows", rows, least=1))
    pairs = []
    for pair in rows:
        try:
            lower, upper = pair
        except (TypeError, ValueError):
            raise TypeError(
                "rows must be a count, or pairs such as [(0, 1), (0, 2)]; "
                f"but it holds {reprlib.repr(pair)}"
            ) from None
        pairs.append((checks.count("a row", lower), checks.count("a row", upper)))
    return _core.RowOrder(pairs, Workers())


def trajectory(law: object, n: int, *, vertex_law: object = None, rng: RngLike = None) -> Floats:
    """In one random graph, the charge of the heaviest path from vertex 0 to each vertex.

    >>> mg.trajectory(mg.Constant(2), 4).tolist()
    [0.0, 2.0, 4.0, 6.0, 8.0]

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the last vertex, so there are n + 1 values. One is -inf if its vertex cannot be reached.
        vertex_law: the law of a further charge on each vertex, such as a task's duration. A path
            counts every vertex after its first.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.

    Returns:
        An array of n + 1 charges, with -inf for a vertex that no path reaches.

    Raises:
        LawError: if the law lacks what this needs, or breaks what it stated.
        WorkLimitError: if the job is out of reach. The message says what to use.
    """
    model = view.model(as_law(law), as_optional_law(vertex_law), Workers())
    weights = allocate((checks.count("n", n) + 1,), np.float64)
    _core.fill_trajectory(model, weights, stream_key(as_seed(rng)), Workers())
    return weights

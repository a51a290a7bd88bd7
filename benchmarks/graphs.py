"""Finite graphs against building the graph, on one thread."""

from functools import partial

import numpy as np
import rustworkx
from scipy import sparse

import maxgrowth as mg
from benchmarks.measure import median_seconds, show

N = 10_000
rng = np.random.default_rng()
passage = partial(mg.passage_times, threads=1)


def by_numpy() -> float:
    weights = np.zeros(N + 1)
    for j in range(1, N + 1):
        weights[j] = 1 + (weights[:j] - rng.standard_exponential(j)).max()
    return float(weights[-1])


def by_rustworkx(p: float) -> int:
    """The longest path of a sparse graph; the complete one would not fit in memory."""
    graph: rustworkx.PyDiGraph[int, None] = rustworkx.PyDiGraph()
    graph.add_nodes_from(range(N + 1))
    for j in range(1, N + 1):
        graph.add_edges_from_no_data(
            [(i, j) for i in rng.choice(j, rng.binomial(j, p), replace=False).tolist()]
        )
    return rustworkx.dag_longest_path_length(graph)


def given_graph(vertices: int = 200_000, edges: int = 10**6) -> None:
    """A random acyclic graph in shuffled order."""
    ends = np.unique(np.sort(rng.choice(vertices, (2, edges)), axis=0), axis=1)
    tails, heads = rng.permutation(vertices)[ends[:, ends[0] < ends[1]]]
    weights = rng.random(tails.size)
    matrix = sparse.coo_array((weights, (tails, heads)), shape=(vertices, vertices))
    graph: rustworkx.PyDiGraph[int, float] = rustworkx.PyDiGraph()
    graph.add_nodes_from(range(vertices))
    graph.add_edges_from(list(zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True)))
    ours = partial(mg.heaviest_path, matrix, path="anywhere")
    theirs = partial(
        rustworkx.dag_weighted_longest_path, graph, lambda _tail, _head, weight: weight
    )
    assert ours().vertices == tuple(theirs())
    times = median_seconds({"ours": ours, "theirs": theirs})
    show("seconds for a given graph of a million edges", times["ours"])
    show("that graph, rustworkx / product", times["theirs"] / times["ours"], least=1)


def run() -> None:
    given_graph()
    paper = mg.ReflectedExponential()
    times = median_seconds(
        {
            "numpy": by_numpy,
            "many": partial(passage, paper, N, size=1000),
            "single": lambda: [passage(paper, N) for _ in range(100)],
            "rustworkx": partial(by_rustworkx, 0.01),
            "sparse": partial(passage, mg.BarakErdos(0.01), N, size=1000, path="anywhere"),
        }
    )
    show("NumPy's seconds a graph, n = 10,000", times["numpy"])
    show("a graph, NumPy / product, size=1000", 1000 * times["numpy"] / times["many"], least=500)
    show("a graph, NumPy / product, size=1", 100 * times["numpy"] / times["single"], least=500)
    show(
        "a graph, rustworkx / product, BarakErdos(0.01)",
        1000 * times["rustworkx"] / times["sparse"],
    )
    for law, limit in (
        ("ReflectedExponential", 12),
        ("Diluted(Uniform, 0.01)", 12),
        ("Exponential", 15),
        ("Normal", 15),
    ):
        times = median_seconds(
            {str(n): partial(passage, law, n, size=8) for n in (N, 10 * N)}, rounds=9
        )
        show(
            f"time at n = 100,000 / at n = 10,000: {law}",
            times[str(10 * N)] / times[str(N)],
            most=limit,
        )

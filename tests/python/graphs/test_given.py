import itertools
import math
import pickle
import warnings

import networkx
import numpy as np
import pytest
from scipy import sparse

import maxgrowth as mg
import naive
from all_pairs import NONE, PATHS


def test_a_dense_matrix_matches_networkx():
    for seed in range(60):
        matrix = mg.Diluted(mg.Normal(), 0.25).sample((20, 20), rng=seed)
        graph = networkx.DiGraph()
        graph.add_nodes_from(range(20))
        for i, j in itertools.combinations(range(20), 2):
            matrix[j, i] = math.nan
            if matrix[i, j] > NONE:
                graph.add_edge(i, j, weight=-matrix[i, j])
        route = networkx.bellman_ford_path(graph, 0, 19) if networkx.has_path(graph, 0, 19) else ()
        assert mg.heaviest_path(matrix) == mg.Path(naive.heaviest_to_each(matrix)[-1], tuple(route))
    assert mg.heaviest_path([[5]]) == mg.Path(0, (0,))


def shuffled_dag(seed):
    """Whole charges keep sums exact. Neither labels nor insertion give the order away."""
    rng, graph = np.random.default_rng(seed), networkx.MultiDiGraph()
    labels = [("task", int(k)) for k in rng.permutation(14)]
    for k in rng.permutation(14):
        graph.add_node(labels[k], hours=int(rng.integers(-3, 9)))
    for i, j in rng.integers(14, size=(45, 2)):
        if i != j:
            graph.add_edge(labels[min(i, j)], labels[max(i, j)], cost=int(rng.integers(-9, 9)))
    return graph, labels[2], labels[-2]


def by_networkx(graph, path, source, target, hours):
    """Free ends hang on two extra vertices, and a vertex's charge goes on the edges into it."""
    wider = networkx.MultiDiGraph()
    wider.add_weighted_edges_from((u, v, -w - hours[v]) for u, v, w in graph.edges(data="cost"))
    firsts = hours if path == "anywhere" else {source: 0}
    wider.add_weighted_edges_from(("in", v, -charge) for v, charge in firsts.items())
    wider.add_weighted_edges_from((v, "out", 0) for v in ([target] if path == "to_end" else graph))
    return -networkx.single_source_bellman_ford_path_length(wider, "in").get("out", math.inf)


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("attribute", [None, "hours"])
def test_shuffled_graphs_match_networkx(path, attribute):
    for seed in range(40):
        graph, source, target = shuffled_dag(seed)
        hours = dict(graph.nodes(data=attribute or "none", default=0))
        ends = dict([("source", source), ("target", target)][: 2 - PATHS.index(path)])
        found = mg.heaviest_path(graph, path=path, weight="cost", vertex_charges=attribute, **ends)
        assert found.charge == by_networkx(graph, path, source, target, hours)
        if route := found.vertices:
            edges = [
                max(e["cost"] for e in graph[u][v].values()) for u, v in itertools.pairwise(route)
            ]
            assert sum(edges) + sum(map(hours.get, route[path != "anywhere" :])) == found.charge
            assert (ends.get("source", route[0]), ends.get("target", route[-1])) == (
                route[0],
                route[-1],
            )

        index = {label: k for k, label in enumerate(graph)}
        *places, costs = zip(
            *((index[u], index[v], w) for u, v, w in graph.edges(data="cost")), strict=True
        )
        matrix = sparse.coo_array((costs, places), shape=(14, 14))
        numbered = {name: index[end] for name, end in ends.items()}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the matrix has repeated entries")
            again = mg.heaviest_path(
                matrix, path=path, vertex_charges=list(hours.values()), **numbered
            )
        assert again.charge == found.charge


def test_free_ends_are_the_longest_path_of_networkx():
    graph = networkx.gn_graph(300, seed=1)
    assert mg.heaviest_path(graph, path="anywhere").charge == networkx.dag_longest_path_length(
        graph
    )


SHUFFLED = [(0, 2, 5), (2, 1, 5), (1, 3, 5), (0, 3, 1)]


def graph_of(edges):
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.mark.parametrize("kind", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_every_sparse_format(kind):
    matrix = networkx.to_scipy_sparse_array(graph_of(SHUFFLED), nodelist=range(4))
    padded = matrix.tobsr((2, 2)) if kind == "bsr" else matrix.asformat(kind)
    assert (
        mg.heaviest_path(padded)
        == mg.heaviest_path(graph_of(SHUFFLED))
        == mg.Path(15, (0, 2, 1, 3))
    )


def test_stored_zeros_are_edges_but_false_and_minus_infinity_are_not():
    places = ([0, 1, 0, 2], [1, 2, 2, 0])
    assert mg.heaviest_path(sparse.csr_matrix(([0, 0, -1, NONE], places))) == mg.Path(0, (0, 1, 2))
    assert mg.heaviest_path(sparse.csr_array(([True, True, True, False], places))).charge == 2


def test_a_dense_matrix_out_of_order_is_warned_of():
    matrix = networkx.to_numpy_array(graph_of(SHUFFLED), nodelist=range(4), nonedge=NONE)
    with pytest.warns(RuntimeWarning, match=r"ignored \(1 of 4\)"):
        assert mg.heaviest_path(matrix).charge == 1
    matrix[3, 2] = 7  # a cycle, so what is below the diagonal is filler
    assert mg.heaviest_path(matrix).charge == 1


def test_a_dense_matrix_takes_ends_vertex_charges_and_booleans():
    adjacency = np.zeros((4, 4), bool)
    adjacency[0, 1] = adjacency[1, 2] = True
    assert mg.heaviest_path(adjacency) == mg.Path(NONE, ())
    assert mg.heaviest_path(adjacency.tolist(), path="from_start") == mg.Path(2, (0, 1, 2))
    hours = {0: 4, 1: 1, 2: 2, 3: 6}
    assert mg.heaviest_path(adjacency, path="anywhere", vertex_charges=hours) == mg.Path(
        7, (0, 1, 2)
    )
    assert (
        mg.heaviest_path(adjacency, path="to_end", source=1, target=2, vertex_charges=hours).charge
        == 2
    )
    assert mg.heaviest_path(np.full((4, 4), -7), weight=None).charge == 3


def test_only_an_answer_that_overflows_is_an_error():
    for charge in (1e308, -1e308):
        with pytest.raises(OverflowError, match="overflows"):
            mg.heaviest_path([[0, charge, NONE], [0, 0, charge], [0, 0, 0]])
    matrix = np.full((5, 5), -1e308)
    matrix[0, 4] = 0.1
    assert mg.heaviest_path(matrix) == mg.Path(0.1, (0, 4))
    dip = graph_of(zip(range(4), range(1, 5), [-1e308, -1e308, 1e308, 1.5e308], strict=True))
    assert mg.heaviest_path(dip).charge == pytest.approx(0.5e308)


def test_a_path_of_a_million_edges():
    found = mg.heaviest_path(sparse.diags([np.ones(10**6)], [-1]))
    assert (found.charge, found.vertices[0]) == (10**6, 10**6)
    assert pickle.loads(pickle.dumps(found)) == found


FORK = networkx.DiGraph([("a", "c"), ("b", "c")])


@pytest.mark.parametrize(
    ("graph", "keywords", "cause"),
    [
        ([[0, 1, 2]], {}, "square"),
        ([[0, math.nan], [0, 0]], {}, r"\[0, 1\] is nan"),
        (sparse.csr_array((2, 3)), {}, "square"),
        (sparse.csr_array([[0, 1j], [0, 0]]), {}, "real numbers"),
        (networkx.DiGraph(["xa", "ab", "bc", "ca"]), {}, "cycle: 'a' -> 'b' -> 'c' -> 'a'"),
        (networkx.DiGraph(["xa", "aa"]), {}, "cycle: 'a' -> 'a'"),
        (networkx.path_graph(3), {}, "must be directed"),
        (networkx.DiGraph(), {}, "no vertices"),
        (FORK, {}, r"several roots \('a', 'b'\)"),
        (FORK.reverse(), {}, "several sinks"),
        (FORK, {"source": "z"}, "'z' is not a vertex"),
        (np.eye(2), {"target": -1}, "-1 is not a vertex"),
        (FORK, {"source": "a", "path": "anywhere"}, "leaves the source free"),
        (FORK, {"source": "a", "weight": "cost"}, "no edge has the attribute 'cost'"),
        (
            FORK,
            {"source": "a", "vertex_charges": "hours"},
            "no attribute 'hours' on the vertex 'a'",
        ),
        (FORK, {"source": "a", "vertex_charges": {"a": 1, "c": 1}}, "nothing for the vertex 'b'"),
        (FORK, {"source": "a", "vertex_charges": [1, 2]}, "3 vertices but 2"),
        (FORK, {"source": "a", "vertex_charges": [1, math.nan, 2]}, "'c' has the charge nan"),
        (graph_of([("a", "b", "3")]), {}, r"\('a', 'b'\) has the weight '3'"),
        (graph_of([("a", "b", math.inf)]), {}, r"\('a', 'b'\) has the charge inf"),
        (np.eye(2), {"vertex_charges": "hours"}, "a matrix has none"),
    ],
)
def test_a_mistake_is_named(graph, keywords, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mg.heaviest_path(graph, **keywords)

import collections
import itertools
import json
import math

import networkx
import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import naive
import own_laws
import processes

PATHS = ("to_end", "from_start", "anywhere")
NONE = -math.inf


def by_recursion(column, vertices):
    """The three passage times of many graphs; column(j) has the edges into j, one row a graph."""
    rooted, free = np.zeros_like(vertices), vertices.copy()
    for j in range(1, vertices.shape[1]):
        edges = column(j)
        rooted[:, j] = (rooted[:, :j] + edges).max(axis=1) + vertices[:, j]
        free[:, j] += np.maximum((free[:, :j] + edges).max(axis=1), 0)
    return dict(zip(PATHS, (rooted[:, -1], rooted.max(axis=1), free.max(axis=1)), strict=True))


def by_enumeration(n, edge_values, vertex_values):
    """The exact laws, from every path of every graph with equally likely values."""
    pairs = list(itertools.combinations(range(n + 1), 2))
    graphs = np.array(
        list(itertools.product(*[edge_values] * len(pairs), *[vertex_values] * (n + 1)))
    )
    best = {path: np.full(len(graphs), NONE) for path in PATHS}
    for length in range(1, n + 2):
        for route in itertools.combinations(range(n + 1), length):
            columns = [pairs.index(edge) for edge in itertools.pairwise(route)]
            charge = graphs[:, columns + [len(pairs) + v for v in route[1:]]].sum(axis=1)
            best["anywhere"] = np.maximum(
                best["anywhere"], charge + graphs[:, len(pairs) + route[0]]
            )
            if route[0] == 0:
                best["from_start"] = np.maximum(best["from_start"], charge)
            if route[0] == 0 and route[-1] == n:
                best["to_end"] = np.maximum(best["to_end"], charge)
    return {path: collections.Counter(values.tolist()) for path, values in best.items()}


@pytest.mark.parametrize(
    ("n", "edges", "vertices"),
    [
        (0, [1], [-1, 2]),
        (1, [1, NONE], None),
        (5, [2, NONE], None),
        (5, [1, -1.5], None),
        (4, [1, -2, NONE], None),
        (4, [-1, -3, NONE], None),
        (4, [0, NONE], [-1, 2]),
        (3, [1] + [NONE] * 5, None),
        (3, [1, -1, NONE], [-2, 0.5, 1]),
    ],
)
def test_small_graphs_match_exhaustive_enumeration(n, edges, vertices):
    vertex_law = vertices and mg.Discrete(vertices)
    for path, exact in by_enumeration(n, edges, vertices or [0]).items():
        times = mg.passage_times(
            mg.Discrete(edges), n, size=100_000, path=path, vertex_law=vertex_law, rng=1
        )
        seen = collections.Counter(times.tolist())
        assert set(seen) <= set(exact)
        for value, count in exact.items():
            assert stats.binomtest(seen[value], times.size, count / exact.total()).pvalue > 1e-5


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("ReflectedExponential", None),
        ("Diluted(Uniform(-1, 1), 0.3)", "Normal"),
        ("Diluted(Uniform, 0.02)", None),
        ("BarakErdos(0.02)", None),
        ("Diluted(Discrete([0]), 0.01)", "Exponential"),
        ("Uniform(-300, 1)", None),
        ("Uniform(-1, 0)", None),
        ("Uniform(-2, -1)", "Exponential"),
        ("Normal(-1, 1)", None),
        ("Diluted(Exponential, 0.1)", "Uniform(-1, 0)"),
        ("scipy.cauchy", None),
        ("scipy.poisson(0.3)", None),
        (own_laws.BARE, "Gumbel"),
    ],
    ids=str,
)
def test_larger_graphs_match_the_recursion_in_distribution(law, vertex_law):
    law, n, size, rng = mg.as_law(law), 200, 1500, np.random.default_rng(2)
    vertices = mg.as_law(vertex_law or "Discrete([0])").sample((size, n + 1), rng=rng)
    draw = law.distribution.rvs if hasattr(law, "distribution") else None
    expected = by_recursion(
        lambda j: (
            draw(size=(size, j), random_state=rng) if draw else law.sample((size, j), rng=rng)
        ),
        vertices,
    )
    for path in PATHS:
        times = mg.passage_times(law, n, size=4 * size, path=path, vertex_law=vertex_law, rng=3)
        assert stats.ks_2samp(times, expected[path], method="asymp").pvalue > 1e-3


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("Uniform(-1, 1)", None),
        ("BarakErdos(0.05)", None),
        ("Diluted(Uniform, 0.05)", "Exponential"),
        ("Gumbel", None),
    ],
)
@pytest.mark.parametrize("size", [1, 8])
def test_long_graphs_grow_at_the_constant(law, vertex_law, size):
    constant = mg.estimate(law, n=10**6, vertex_law=vertex_law, rng=1).value
    for path in PATHS:
        times = mg.passage_times(law, 300_000, size=size, path=path, vertex_law=vertex_law, rng=2)
        assert times / 300_000 == pytest.approx(constant, rel=0.015)


def test_graphs_whose_front_never_moves():
    times = mg.passage_times("Discrete([-1, -inf])", 10**6, size=8, rng=1)
    assert set(times.tolist()) == {-1, -2}


def test_a_trajectory_ends_in_the_passage_time():
    for law in ("Uniform(-1, 1)", "BarakErdos(0.1)", "Normal"):
        weights = mg.trajectory(law, 5000, rng=4)
        assert (weights.shape, weights[0]) == ((5001,), 0)
        assert weights[-1] == mg.passage_times(law, 5000, rng=4)[0]
        assert weights.max() == pytest.approx(
            mg.passage_times(law, 5000, path="from_start", rng=4)[0]
        )


def test_the_same_bits_on_any_threads():
    first, *others = (
        mg.passage_times("Normal", 500, size=300, rng=1, threads=t) for t in (1, 2, 7)
    )
    assert all(np.array_equal(first, other) for other in others)


def test_heaviest_path_matches_networkx():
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


def test_the_command_summarises_what_python_returns(tmp_path):
    words = ["passage", "BarakErdos(0.1)", "--n", 20, "--size", 500, "--seed", 1]
    times = mg.passage_times("BarakErdos(0.1)", 20, size=500, rng=1)
    summary = json.loads(processes.command(*words, "--json", "--out", tmp_path / "t.csv").stdout)
    reached = times[times > NONE]
    assert np.loadtxt(tmp_path / "t.csv").tolist() == times.tolist()
    assert 0.3 < summary["unreachable"] == pytest.approx(np.mean(times == NONE))
    assert (summary["mean"], summary["sd"]) == pytest.approx((reached.mean(), reached.std(ddof=1)))
    assert summary["quantiles"]["0.5"] == np.median(reached)
    assert "unreachable: " in processes.command(*words).stdout
    nothing = processes.command("passage", "BarakErdos(1e-12)", "--n", 5, "--json").stdout
    assert json.loads(nothing)["mean"] is None


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: mg.passage_times("Uniform", -1), ValueError, "at least 0"),
        (lambda: mg.passage_times("Uniform", 5, path="longest"), ValueError, "to_end"),
        (lambda: mg.passage_times("Uniform", 5, size=10**13), mg.WorkLimitError, "GB"),
        (lambda: mg.passage_times("Normal", 10**11), mg.WorkLimitError, "memory"),
        (
            lambda: mg.passage_times("Uniform", 5, vertex_law="BarakErdos(0.5)"),
            mg.LawError,
            "finite mean",
        ),
        (
            lambda: mg.passage_times(mg.Callback(own_laws.draw, supremum=math.inf), 5),
            mg.LawError,
            "quantile",
        ),
        (lambda: mg.trajectory("Uniform", 10**13), mg.WorkLimitError, "GB"),
        (lambda: mg.heaviest_path([[0, 1, 2]]), ValueError, "square"),
        (lambda: mg.heaviest_path([[0, math.nan], [0, 0]]), ValueError, r"\[0, 1\] is nan"),
    ],
)
def test_bad_input_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("law", ["Uniform", "BarakErdos(1e-4)", "Diluted(Uniform, 1e-3)"])
def test_ctrl_c(law):
    processes.assert_interruptible(f"mg.passage_times({law!r}, 10**13, size=8)")

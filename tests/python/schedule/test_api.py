import itertools
import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import ctrl_c
import maxgrowth as mg
from all_pairs import same_law

WITH_NEGATIVE_DURATIONS = pytest.mark.filterwarnings("ignore:the duration of .* is negative")


def random_project(rng, tasks):
    names = [f"t{i}" for i in rng.permutation(tasks)]
    graph = nx.DiGraph()
    graph.add_nodes_from(sorted(names))
    graph.add_edges_from(pair for pair in itertools.combinations(names, 2) if rng.random() < 0.3)
    return graph


def by_all_paths(graph, durations, lags, target=None):
    """The end, and each task's start and slack."""
    paths = [[task] for task in graph]
    paths += [
        p for a, b in itertools.permutations(graph, 2) for p in nx.all_simple_paths(graph, a, b)
    ]
    weight = {
        tuple(p): sum(map(durations.get, p)) + sum(lags.get(e, 0) for e in itertools.pairwise(p))
        for p in paths
    }
    ending = {p: w for p, w in weight.items() if target in (None, p[-1])}
    end = max(ending.values())
    start = {t: max(w for p, w in weight.items() if p[-1] == t) - durations[t] for t in graph}
    slack = {
        t: end - max((w for p, w in ending.items() if t in p), default=-math.inf) for t in graph
    }
    return end, start, slack


@pytest.mark.parametrize("seed", range(25))
def test_plain_numbers_give_the_critical_path_method(seed):
    rng = np.random.default_rng(seed)
    graph = random_project(rng, 8)
    durations = {task: int(rng.integers(4)) for task in graph}
    lags = {edge: int(rng.integers(-2, 3)) for edge in graph.edges if seed % 2}
    target = "t3" if seed % 3 == 0 else None
    end, start, slack = by_all_paths(graph, durations, lags, target)
    # Tenths tie only up to rounding.
    tenths = [{key: value / 10 for key, value in each.items()} for each in (durations, lags)]
    result = mg.schedule(graph, tenths[0], lags=tenths[1], target=target)
    assert (result.planned, result.mean, result.stderr) == pytest.approx((end / 10, end / 10, 0))
    assert result.start == pytest.approx({task: value / 10 for task, value in start.items()})
    assert result.slack == pytest.approx({task: value / 10 for task, value in slack.items()})
    assert result.criticality == {task: float(value == 0) for task, value in slack.items()}
    path = result.critical_path
    assert nx.is_path(graph, path)
    assert (
        sum(map(durations.get, path)) + sum(lags.get(e, 0) for e in itertools.pairwise(path)) == end
    )
    if not lags and target is None:
        assert graph.in_degree(path[0]) == graph.out_degree(path[-1]) == 0


@pytest.mark.parametrize("seed", range(3))
def test_larger_plans_match_networkx(seed):
    rng = np.random.default_rng(seed)
    graph = random_project(rng, 80)
    days = {task: rng.uniform(0, 9) for task in graph}
    weighted = nx.DiGraph([("start", task) for task in graph] + list(graph.edges))
    nx.set_edge_attributes(weighted, {edge: days[edge[1]] for edge in weighted.edges}, "weight")
    result = mg.schedule(graph, days)
    assert result.planned == pytest.approx(nx.dag_longest_path_length(weighted))
    assert list(result.critical_path) == nx.dag_longest_path(weighted)[1:]


@WITH_NEGATIVE_DURATIONS
@pytest.mark.parametrize("target", [None, "d"])
def test_atoms_match_enumeration(target):
    graph = nx.DiGraph(["ac", "bc", "bd", "ce"])
    atoms = {"a": [1, 2], "b": [0, 1, 2], "c": [1], "d": [-1, 3], "e": [0, 1], ("b", "c"): [0, 1]}
    cases = [dict(zip(atoms, values, strict=True)) for values in itertools.product(*atoms.values())]
    ends, starts, slacks = zip(
        *(by_all_paths(graph, case, case, target) for case in cases), strict=True
    )
    laws = {key: mg.Discrete(values) for key, values in atoms.items()}
    result = mg.schedule(
        graph,
        {t: laws[t] for t in graph},
        lags={("b", "c"): laws["b", "c"]},
        target=target,
        size=200_003,
        rng=1,
    )
    for end in set(ends):
        assert result.probability(end) == pytest.approx(np.mean(np.array(ends) <= end), abs=0.005)
    assert result.start == pytest.approx(dict(pd.DataFrame(starts).mean()), abs=0.01)
    assert result.slack == pytest.approx(dict(pd.DataFrame(slacks).mean()), abs=0.015)
    assert result.criticality == pytest.approx(dict((pd.DataFrame(slacks) == 0).mean()), abs=0.005)


def test_tasks_in_series_and_in_parallel():
    series = mg.schedule({i: [i - 1] for i in range(1, 7)}, "Exponential(2)", size=50_000, rng=1)
    assert stats.kstest(series.times, stats.gamma(7, scale=0.5).cdf).pvalue > 1e-3
    assert (series.planned, set(series.criticality.values())) == (3.5, {1})
    side_by_side = mg.schedule(np.zeros((5, 5)), mg.Uniform(), size=50_000, rng=1)
    assert stats.kstest(side_by_side.times, stats.beta(5, 1).cdf).pvalue > 1e-3
    assert list(side_by_side.criticality.values()) == pytest.approx([0.2] * 5, abs=0.007)


def test_a_grid_has_the_laguerre_law():
    """Johansson: the top eigenvalue of X X*, for a matrix X of complex normal entries."""
    grid = {
        (i, j): [p for p in ((i - 1, j), (i, j - 1)) if min(p) >= 0]
        for i in range(4)
        for j in range(7)
    }
    parts = np.random.default_rng(1).normal(0, math.sqrt(0.5), (2, 20_000, 4, 7))
    tops = np.linalg.svd(parts[0] + 1j * parts[1], compute_uv=False)[:, 0] ** 2
    assert same_law(mg.schedule(grid, "Exponential", size=50_000, rng=2).times, tops)


@WITH_NEGATIVE_DURATIONS
def test_the_complete_graph_has_the_law_of_passage_times():
    complete = np.triu(np.ones((9, 9)), 1)
    result = mg.schedule(complete, "Normal", lags="Uniform(-2, 1)", size=50_000, rng=1)
    expected = mg.passage_times(
        "Uniform(-2, 1)", 8, size=50_000, path="anywhere", vertex_law="Normal", rng=2
    )
    assert same_law(result.times, expected)


@WITH_NEGATIVE_DURATIONS
def test_every_kind_of_law_and_the_same_bits_on_any_threads(papers_law):
    graph = {"a": [], "b": ["a"], "c": ["b"]}
    one, three = (
        mg.schedule(graph, papers_law, lags=9, size=150_001, rng=1, threads=n) for n in (1, 3)
    )
    assert np.array_equal(one.times, three.times)
    assert one.slack == three.slack
    assert one.planned == pytest.approx(18, abs=0.02)
    assert stats.kstest(21 - one.times, stats.gamma(3).cdf).pvalue > 1e-3


def test_every_form_of_one_project():
    days, wait = {"a": 2, "b": 5, "c": 1, "d": 3}, {("a", "c"): 4}
    graph = nx.DiGraph()
    graph.add_nodes_from((task, {"days": days[task]}) for task in "dcba")
    graph.add_edges_from(["ac", "bc", "cd"], weight=7)
    graph.edges["a", "c"]["wait"] = 4
    frame, matrix = nx.to_pandas_adjacency(graph), nx.to_numpy_array(graph)
    waits = np.zeros((4, 4))
    waits[3, 1] = 4
    results = [
        mg.schedule({"d": {"c"}, "c": ("b", "a", "a")}, days, lags=wait),
        mg.schedule(graph, "days", lags="wait"),
        mg.schedule(
            nx.MultiDiGraph([*graph.edges, *graph.edges]), pd.Series(days), lags=pd.Series(wait)
        ),
        mg.schedule(frame[["a", "b", "c", "d"]], days, lags=wait),
        mg.schedule(matrix, [3, 1, 5, 2], lags=waits),
        mg.schedule(np.where(matrix, 0.5, -np.inf), np.array([3, 1, 5, 2]), lags={(3, 1): "4"}),
        mg.schedule(
            sparse.coo_array(([0, 0, 0], np.nonzero(matrix)), shape=(4, 4)),
            (3, 1, 5, 2),
            lags=sparse.csr_array(waits),
        ),
    ]
    for result in results:
        assert result.planned == 10
        assert result.critical_path in (("a", "c", "d"), (3, 1, 0))
        assert sorted(result.slack.values()) == [0, 0, 0, 1]


@pytest.mark.parametrize("q", [0.5, 0.95])
def test_quantile_intervals_cover_as_stated(q):
    pool = mg.schedule({"a": []}, "Exponential", size=150 * 1500, rng=1)
    parts = (mg.Schedule(**vars(pool) | {"times": times}) for times in pool.times.reshape(-1, 150))
    low, high = np.array([part.quantile_interval(q, 0.9) for part in parts]).T
    truth = -math.log(1 - q)
    assert max(np.mean(truth < low), np.mean(high < truth)) < 0.065
    assert np.mean((low <= truth) & (truth <= high)) < 0.965
    assert mg.schedule({"a": []}, "Exponential", size=10).quantile_interval(0.95)[1] == math.inf


def test_what_it_prints_and_exports():
    graph = {("dig", 1): [], "pour": [("dig", 1)], np.int64(7): []}
    result = mg.schedule(graph, "Pert(1, 2, 9)", target="pour", rng=1)
    assert list(pd.DataFrame(result.table()).columns) == [
        "task",
        "start",
        "slack",
        "criticality",
        "end",
        "sensitivity",
    ]
    plain = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert plain["critical_path"] == [["dig", 1], "pour"]
    last = {"task": 7, "start": 0, "slack": None, "criticality": 0, "end": result.end[7]}
    assert plain["tasks"][2] == last | {"sensitivity": result.sensitivity[7]}
    assert plain["quantiles"]["0.8"] == result.quantile(0.8)
    assert result.probability(result.quantile(0.8)) == 0.8
    for words in ("planned end: 6,", "mean end: ", "80% end by: ", "100.0%  pour"):
        assert words in str(result)
    assert mg.schedule(graph, "Pert(1, 2, 9)", target="pour", rng=result.seed).mean == result.mean


def test_a_heavy_tail_is_warned_of():
    callback = mg.Callback(lambda rng, size: rng.pareto(1.5, size), supremum=math.inf)
    for law in (stats.pareto(1.5), callback):
        with pytest.warns(RuntimeWarning, match="error bar of the mean"):
            mg.schedule({"a": []}, law)


RARELY_NO_EDGE = mg.Callback(
    lambda rng, size: np.where(rng.random(size) < 1e-6, -np.inf, 1),
    supremum=1,
    quantile=np.ones_like,
)


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"graph": {"a": ["b"], "b": ["a"]}}, ValueError, "cycle: '[ab]' -> '[ab]' -> "),
        ({"graph": {"dig": [], "b": "dig"}}, TypeError, r"such as \['dig'\]"),
        ({"graph": {}}, ValueError, "no tasks"),
        ({"graph": [[0, math.nan], [0, 0]]}, ValueError, "write 0"),
        ({"graph": nx.path_graph(2)}, TypeError, "directed"),
        ({"durations": {"a": 1}}, ValueError, "duration of 'b' is missing"),
        ({"durations": {"a": 1, "b": 1, "c": 1}}, ValueError, "'c', which is no task"),
        ({"durations": {"a": 1, "b": "Pert(3, 2, 1)"}}, ValueError, "duration of 'b': .*order"),
        ({"durations": {"a": 1, "b": math.inf}}, ValueError, "of 'b': .*finite"),
        ({"durations": {"a": 1, "b": np.timedelta64(1, "D")}}, TypeError, "of 'b': .*convert"),
        (
            {"durations": {"a": 1, "b": RARELY_NO_EDGE}, "size": 10**7},
            mg.LawError,
            "of 'b' was drawn",
        ),
        ({"durations": [1, 2]}, TypeError, "mapping by task"),
        ({"durations": "BarakErdos(0.5)"}, mg.LawError, "no duration"),
        ({"durations": stats.cauchy()}, mg.LawError, "no finite mean"),
        ({"durations": 1.5e308}, OverflowError, "float"),
        ({"graph": nx.DiGraph(["ab"]), "durations": "days"}, ValueError, "no attribute"),
        ({"lags": {("b", "a"): 1}}, ValueError, r"\('b', 'a'\), which is no"),
        ({"target": "z"}, ValueError, "target 'z'"),
        ({"size": 0}, ValueError, "at least 1"),
        ({"size": 10**13}, mg.WorkLimitError, "GB"),
    ],
)
def test_bad_input_is_named(keywords, error, cause):
    with pytest.raises(error, match=cause):
        mg.schedule(**{"graph": {"a": [], "b": ["a"]}, "durations": 1, "rng": 1, **keywords})


def test_ctrl_c_stops_it():
    call = 'mg.schedule(chain, "Pert(1, 2, 4)", size=10**7)'
    ctrl_c.assert_interruptible(call, "chain = {i: [i - 1] for i in range(1, 5000)}")

"""One graph means one thing in every form, or there is a warning that names the way out."""

import datetime
import io
import math
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import maxgrowth as mg
from all_pairs import NONE

hp = mg.heaviest_path
TWO_PAIRS = nx.DiGraph([(0, 1), (2, 3)])
HOURS = {"path": "anywhere", "vertex_charges": [5, 1, 1, 7]}
EDGES = pd.DataFrame({"u": list("cab"), "v": list("dcd"), "w": [1.0, 2, 9]})


def graph_of(*edges, name="weight"):
    return nx.DiGraph([(u, v, {} if w is None else {name: w}) for u, v, w in edges])


def test_zeros_of_an_adjacency_matrix():
    matrix = nx.to_numpy_array(TWO_PAIRS)
    with pytest.warns(RuntimeWarning, match="nonedge=0"):
        assert hp(matrix, **HOURS).charge == 16
    assert hp(matrix, nonedge=0, weight=None, **HOURS) == mg.Path(8, (2, 3))
    assert hp(matrix, nonedge=NONE, **HOURS).charge == 16
    with pytest.warns(RuntimeWarning, match="weight=None"):
        assert hp(matrix, nonedge=0, **HOURS).charge == 9


def test_zeros_do_not_hide_edges_below_the_diagonal():
    matrix = [[0, 0, 0], [4, 0, 0], [0, 3, 0]]
    with pytest.warns(RuntimeWarning, match="any order"):
        hp(matrix)
    assert hp(matrix, nonedge=0) == mg.Path(7, (2, 1, 0))


@pytest.mark.parametrize("nonedge", [math.nan, math.inf, -1])
def test_other_marks_for_no_edge(nonedge):
    matrix = np.array([[0, nonedge, nonedge], [0, 0, nonedge], [nonedge, 3, 0]])
    assert hp(matrix, nonedge=nonedge) == mg.Path(3, (2, 1, 0))


def test_ones_of_a_sparse_adjacency_matrix():
    matrix = nx.to_scipy_sparse_array(TWO_PAIRS)
    with pytest.warns(RuntimeWarning, match="weight=None"):
        assert hp(matrix, **HOURS).charge == 9
    assert hp(matrix, weight="weight", **HOURS).charge == 9
    assert hp(matrix, weight=None, **HOURS).charge == 8
    assert hp(matrix, path="anywhere").charge == 1


def test_a_data_frame_is_read_by_its_labels():
    pivot = EDGES.pivot(index="u", columns="v", values="w")
    assert hp(pivot.fillna(NONE), source="a") == mg.Path(3, ("a", "c", "d"))
    assert hp(pivot, nonedge=math.nan, path="anywhere") == mg.Path(9, ("b", "d"))
    assert hp(pivot.astype("Float64"), nonedge=math.nan, path="anywhere").charge == 9
    with pytest.raises(ValueError, match="nonedge=float"):
        hp(pivot, path="anywhere")
    with pytest.raises(ValueError, match="as a mapping or a Series"):
        hp(pivot.fillna(NONE), path="anywhere", vertex_charges=[1, 2, 3, 4])
    with pytest.warns(RuntimeWarning, match="nonedge=0"):
        hp(pivot.fillna(0), path="anywhere")


def test_a_data_frame_from_a_csv_file_and_one_without_labels():
    frame = pd.read_csv(io.StringIO(",7,3,5\n3,0,0,2\n7,0,4,0\n5,0,0,0\n"), index_col=0)
    assert hp(frame, nonedge=0) == mg.Path(6, (7, 3, 5))
    cells = [[9, 2, 1], [9, 9, -0.5], [9, 9, 9]]
    assert hp(pd.DataFrame(cells)) == hp(cells) == mg.Path(1.5, (0, 1, 2))
    named = pd.DataFrame(cells, columns=list("xyz"))
    assert hp(named) == hp(named, source=0, target="z") == mg.Path(1.5, ("x", "y", "z"))
    with pytest.raises(ValueError, match="'x' more than once"):
        hp(pd.DataFrame(cells, columns=list("xyx")))


def test_weights_under_another_name_or_lacking():
    timed = graph_of(("a", "b", 5), ("b", "c", 7), name="duration")
    with pytest.warns(RuntimeWarning, match="weight='duration'"):
        assert hp(timed).charge == 2
    assert (hp(timed, weight="duration").charge, hp(timed, weight=None).charge) == (12, 2)
    timed.add_edge("c", "d", colour="red")
    with pytest.warns(RuntimeWarning, match=r"1 of 3 edges, such as \('c', 'd'\)"):
        assert hp(timed, weight="duration").charge == 13
    assert hp(timed, weight="duration", path="anywhere", vertex_charges=[1] * 4).charge == 16


def test_the_first_vertexs_charge():
    chain, days = nx.DiGraph(["ab", "bc"]), {"a": 5, "b": 2, "c": 1}
    with pytest.warns(RuntimeWarning, match="charge 5 of the first vertex, 'a', is left out"):
        assert hp(chain, vertex_charges=days).charge == 3
    assert hp(chain, vertex_charges=days, path="to_end").charge == 3
    assert hp(chain, vertex_charges=days | {"a": 0}).charge == 3


TIMES = [
    np.timedelta64(2, "D"),
    np.timedelta64("NaT", "D"),
    datetime.timedelta(1),
    pd.Timedelta("1h"),
]


@pytest.mark.parametrize("time", TIMES, ids=repr)
@pytest.mark.parametrize(
    "call",
    [
        lambda time: hp(graph_of(("a", "b", time), ("b", "c", 1.5))),
        lambda time: hp(graph_of(("a", "b", time))),
        lambda time: hp([[0, time], [0.5, 0]]),
        lambda time: hp(nx.DiGraph(["ab"]), path="anywhere", vertex_charges=[time, 1.5]),
        lambda time: mg.Discrete([time, 1.5]),
        lambda time: mg.Uniform(0, time),
    ],
)
def test_times_are_refused_with_the_way_to_convert_them(call, time):
    with pytest.raises(TypeError, match=r'numpy.timedelta64\(1, "h"\)'):
        call(time)


@pytest.mark.parametrize("absent", [False, np.False_, NONE])
@pytest.mark.parametrize(
    ("keywords", "charge"),
    [({}, 3.5), ({"weight": None}, 2), ({"vertex_charges": [0, 0, 0, 0]}, 2.5)],
)
def test_true_false_and_minus_infinity_in_every_form(absent, keywords, charge):
    graph = graph_of((0, 1, True), (1, 2, 2.5), (2, 3, absent))
    cells = [[absent] * 4 for _ in range(4)]
    cells[0][1], cells[1][2] = True, 2.5
    for form in (graph, cells, np.array(cells, dtype=object), pd.DataFrame(cells)):
        assert hp(form, path="from_start", source=0, **keywords).charge == charge
        assert hp(form, source=0, target=3, **keywords) == mg.Path(NONE, ())


def test_repeated_entries():
    coo = sparse.coo_array(([2.0, 3], ([0, 0], [1, 1])), shape=(2, 2))
    for matrix in (coo, sparse.csr_array(([2.0, 3], [1, 1], [0, 2, 2]), shape=(2, 2))):
        with pytest.warns(RuntimeWarning, match=r"\[0, 1\].*sum_duplicates"):
            assert hp(matrix).charge == 3
        assert matrix.nnz == 2
        assert hp(matrix, weight=None).charge == 1
        matrix.sum_duplicates()
        assert hp(matrix).charge == 5


@pytest.mark.parametrize("kind", [sparse.lil_array, sparse.dok_array])
def test_scipy_drops_the_zeros_that_the_docs_say_it_does(kind):
    matrix = kind((2, 2))
    matrix[0, 1] = 0
    assert hp(matrix, source=0, target=1) == mg.Path(NONE, ())


def test_anywhere_takes_a_target():
    graph = graph_of(("a", "c", 1), ("b", "c", 2), ("c", "d", 9))
    assert hp(graph, path="anywhere", target="c") == mg.Path(2, ("b", "c"))
    assert hp([[0, -1, 5], [0, 0, 1], [0, 0, 0]], path="anywhere", target=1) == mg.Path(0, (1,))


class PyDiGraph:
    """As much of another library's graph as NumPy sees."""

    def __len__(self):
        return 2

    def __getitem__(self, index):
        return ["a", "b"][index]


@pytest.mark.parametrize(
    "graph", [PyDiGraph(), object(), [("a", "b")], [(0, 1), (1, 2), (2, 3)], {"a": ["b"]}, "a.csv"]
)
def test_other_kinds_of_graph_are_told_the_known_ones(graph):
    with pytest.raises((TypeError, ValueError), match=r"NetworkX.*sparse matrix.*DataFrame"):
        hp(graph)


def test_a_list_of_edges_that_happens_to_be_square():
    with pytest.warns(RuntimeWarning, match="If they are edges"):
        hp([(0, 1, 5), (1, 2, 3), (0, 2, 1)])


def test_a_tuple_is_found_among_numpy_labels():
    graph = nx.DiGraph([(np.int64(1), ("end", 0))])
    assert hp(graph, source=1, target=("end", 0)).charge == 1


def test_a_huge_sparse_matrix_is_refused():
    with pytest.raises(mg.WorkLimitError, match="10,000,000,000 vertices"):
        hp(sparse.coo_array(([1.0], ([0], [1])), shape=(10**10, 10**10)))


def forms_of(graph, rng):
    """Each with the keywords that state its convention, and whether it has the graph's labels."""
    order = list(graph)
    yield graph, {}, True
    yield nx.MultiDiGraph(graph), {}, True
    for kind in ("coo", "csr", "csc"):
        yield nx.to_scipy_sparse_array(graph, format=kind), {}, False
    for nonedge in (0.0, NONE, math.nan):
        frame = nx.to_pandas_adjacency(graph, nonedge=nonedge)
        shuffled = frame.loc[rng.permutation(order), rng.permutation(order)]
        for keywords in ({}, {"nonedge": nonedge})[nonedge != nonedge :]:
            yield frame.to_numpy(), keywords, False
            yield frame.to_numpy().tolist(), keywords, False
            yield shuffled, keywords, True


@settings(max_examples=60)
@given(st.integers(0, 2**32), st.booleans(), st.booleans())
def test_one_random_graph_in_every_form(seed, has_weights, has_hours):
    rng = np.random.default_rng(seed)
    names = [f"v{k}" for k in rng.permutation(6)]
    graph = nx.DiGraph()
    graph.add_nodes_from(sorted(names))
    for i, j in [(0, 1), *np.sort(rng.integers(6, size=(8, 2)))]:
        if i != j:
            weight = {"weight": int(rng.choice([-3, -1, 1, 2, 7]))} if has_weights else {}
            graph.add_edge(names[i], names[j], **weight)
    hours = {name: int(rng.integers(-2, 9)) for name in graph} if has_hours else None
    best = {}
    for vertex in names:
        offers = [
            best[u] + own.get("weight", not has_hours) for u, own in graph.pred[vertex].items()
        ]
        best[vertex] = max([0, *offers]) + (hours[vertex] if hours else 0)
    quiet = 0
    for form, keywords, is_labelled in forms_of(graph, rng):
        charges = hours if is_labelled or not hours else list(hours.values())
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = hp(form, path="anywhere", vertex_charges=charges, **keywords)
        assert caught or found.charge == max(best.values()), (form, keywords)
        quiet += not caught
    assert quiet >= 2

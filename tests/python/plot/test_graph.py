import itertools

import networkx
import numpy as np
import pytest
from matplotlib import pyplot
from scipy import sparse

import maxgrowth as mg


@pytest.fixture(autouse=True)
def closed():
    yield
    pyplot.close("all")


def charges_shown(ax):
    return [float(text.get_text().replace("\N{MINUS SIGN}", "-")) for text in ax.texts]


def test_the_labels_are_the_paths_own_charges():
    graph = networkx.DiGraph()
    graph.add_edge("a", "b", days=3, weight=50)
    graph.add_edge("b", "c", days=4.5, weight=60)
    path = mg.heaviest_path(graph, weight="days")
    assert charges_shown(mg.plot.graph(graph, path)) == [3, 4.5]
    assert charges_shown(mg.plot.graph(graph, path, weight="weight")) == [50, 60]


def test_the_advice_for_nan_works():
    matrix = np.array([[np.nan, np.nan, 2], [1.5, np.nan, 1], [np.nan, np.nan, np.nan]])
    with pytest.raises(ValueError, match="nonedge="):
        mg.plot.graph(matrix)
    assert len(mg.plot.graph(matrix, nonedge=np.nan).lines) == 3
    assert charges_shown(mg.plot.graph(matrix, mg.heaviest_path(matrix, nonedge=np.nan))) == [
        1.5,
        2,
    ]


@pytest.mark.parametrize("n", [9, 14, 20, 24, 49, 59])
def test_labels_do_not_collide(n):
    graph = sparse.diags_array(mg.Uniform(0.5, 1).sample(n, rng=1), offsets=1)  # a single path
    ax = mg.plot.graph(graph, mg.heaviest_path(graph))
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == n
    assert not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))
    assert names_stand_apart(ax)


@pytest.mark.parametrize("names", [["a", "b", "order the timber", "pour the floor", "c"], ["x"]])
def test_nor_do_the_names_of_vertices(names):
    waits_for = {name: names[:i] for i, name in enumerate(names)}
    ax = mg.plot.graph(waits_for)
    ax.figure.draw_without_rendering()
    assert names_stand_apart(ax)


def names_stand_apart(ax):
    boxes = [label.get_window_extent().padded(1) for label in ax.get_xticklabels()]
    return not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))

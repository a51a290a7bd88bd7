import networkx as nx
import pytest
from matplotlib.figure import Figure

import maxgrowth as mg


@pytest.fixture
def ax():
    return Figure().add_subplot()


@pytest.mark.parametrize("law", ["Pert(1, 2, 9)", "Discrete([1, 2])", 2])
def test_the_marks_of_a_schedule_are_its_own(ax, law):
    result = mg.schedule({"a": [], "b": [], "c": ["a", "b"]}, law, rng=1)
    mg.plot.schedule(result, deadline=7, ax=ax)
    quantiles = [] if result.exact else list(result.quantile([0.5, 0.8, 0.95]))
    assert [line.get_xdata()[0] for line in ax.lines] == [result.planned, *quantiles, 7]


def test_the_bars_are_the_most_critical_tasks(ax):
    durations = {f"{'$duct ' * 9}{i}{' wing' * 9}": mg.Uniform(0, 30 + i) for i in range(30)}
    result = mg.schedule(dict.fromkeys(durations), durations, rng=1)
    mg.plot.criticality(result, ax=ax).figure.draw_without_rendering()
    widths = [bar.get_width() for bar in ax.patches]
    assert widths == sorted(result.criticality.values(), reverse=True)[:20]
    names = {label.get_text() for label in ax.get_yticklabels()}
    assert (len(names), max(map(len, names))) == (20, 40)


def test_a_graph_has_an_arc_for_each_edge_and_its_path_below(ax):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("c", "d", 1), ("a", "c", -1), ("a", "b", 2), ("b", "c", 0)])
    mg.plot.graph(graph, mg.heaviest_path(graph), ax=ax)
    assert [label.get_text() for label in ax.get_xticklabels()] == list("abcd")
    assert [bool(line.get_ydata().sum() > 0) for line in ax.lines] == [True] * 4 + [False] * 3
    with pytest.raises(ValueError, match="100 vertices"):
        mg.plot.graph(mg.random_graph("BarakErdos(0.01)", 500))

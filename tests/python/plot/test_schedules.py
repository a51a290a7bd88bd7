import io
import re
import warnings

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import maxgrowth as mg
from maxgrowth.plot._figure import PrintableFigure
from processes import command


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


def test_large_ends_and_a_far_deadline_stay_readable(ax):
    result = mg.schedule({"a": []}, "Pert(12000, 12500, 14000)", rng=1)
    mg.plot.schedule(result, deadline=1e6, ax=ax)
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert (labels[0], labels[-1][:32]) == ("planned: 12,667", "deadline 1,000,000, far to the r")
    assert ax.get_xlim()[1] < 14_500


def test_risks_and_tasks_are_ranked(ax):
    durations = {"a": "Uniform(1, 2)", "b": "Uniform(1, 5)", "c": 3, "aside": "Uniform(0, 1)"}
    risks = [mg.Risk("small", ["a"], delay=1), mg.Risk("gain", ["c"], delay=-2)]
    result = mg.schedule({"b": ["a"], "c": ["b"], "aside": []}, durations, risks=risks, rng=1)
    mg.plot.sensitivity(result, ax=ax).figure.draw_without_rendering()
    assert [label.get_text() for label in ax.get_yticklabels()] == ["gain", "small", "b", "a"]
    b, a = result.sensitivity["b"], result.sensitivity["a"]
    assert [bar.get_width() for bar in ax.patches] == pytest.approx([-b, b / 2, b, a])
    assert ax.child_axes[0].get_xlim()[1] == pytest.approx(ax.get_xlim()[1] * 2 / b)
    mg.plot.sensitivity(mg.schedule({"a": []}, 1), ax=Figure().add_subplot())


def test_a_gantt_chart_has_each_tasks_times(ax):
    graph, durations = {"a": [], "b": [], "done": ["g"]}, {"a": "Pert(1, 2, 9)", "b": 1, "done": 0}
    result = mg.schedule(graph, durations, groups={"g": ["a", "b"]}, not_before={"b": 0.5}, rng=1)
    mg.plot.gantt(result, ax=ax).figure.draw_without_rendering()
    end = result.end["a"]
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(0, end), (0.5, 1)]
    assert [line.get_xdata()[-1] for line in ax.lines] == pytest.approx([result.mean] * 2)
    assert sum(ax.patches[0].get_facecolor()) < sum(ax.patches[1].get_facecolor())
    assert ax.figure.get_figheight() == Figure().get_figheight()
    many = mg.schedule(dict.fromkeys(range(300)), {task: task + 1 for task in range(300)})
    assert "240 rows with more slack" in mg.plot.gantt(many, ax=Figure().add_subplot()).get_xlabel()


def test_the_cumulative_curve_gives_each_times_chance(ax):
    result = mg.schedule({"a": []}, "Uniform(10, 20)", rng=1)
    (curve,) = mg.plot.schedule(result, ax=ax).figure.axes[1].lines
    times, chances = curve.get_data()
    assert chances == pytest.approx(np.clip((times - 10) / 10, 0, 1), abs=0.02)
    assert (chances[0], chances[-1], len(times) > 100) == (0, 1, True)


@pytest.mark.parametrize(("parts", "size"), [(4, 400), (30, 30), (1, 900), (200, 3)])
def test_a_gantt_chart_of_any_plan_fits_a_page(parts, size):
    groups = {f"part {k}": list(range(k * size, (k + 1) * size)) for k in range(parts)}
    durations = {task: 1 + task for task in range(parts * size)}
    result = mg.schedule(dict.fromkeys(durations), durations, groups=groups | {"all": list(groups)})
    ax = mg.plot.gantt(result, ax=PrintableFigure(figsize=(6, 4)).add_subplot())
    assert (ax.figure.get_size_inches() <= [8.27, 11]).all()
    names = [label.get_text() for label in ax.get_yticklabels()]
    folded = [int(name.split("[")[1][:-1]) for name in names if "[" in name]
    left_out = re.search(r"([\d,]+) rows with more slack", ax.get_xlabel()) or ["", "0"]
    shown = sum(map(str.isdigit, names))
    assert shown + sum(folded) + int(left_out[1].replace(",", "")) == parts * size
    assert (f"{len(folded)} groups are folded" in ax.get_xlabel()) == bool(folded)
    assert names[0] == "all"
    assert names[-1] in (str(parts * size - 1), f"part {parts - 1} [{size}]")


def test_a_letter_gets_any_font_that_has_it(ax):
    """Of the fonts that come with Matplotlib, only STIX has this one."""
    result = mg.schedule({"\N{CIRCLED LATIN CAPITAL LETTER A}": []}, 1)
    with warnings.catch_warnings(action="error"):
        mg.plot.gantt(result, ax=ax).figure.savefig(io.BytesIO())
    assert len(ax.get_yticklabels()[0].get_fontfamily()) == 2


def test_letters_that_no_font_has_get_one_line(tmp_path):
    table = "Task,Days,After\n\U00014400\U00014401,3,\n\U00014402,4,\n"
    done = command("schedule", "-", "--plot-gantt", tmp_path / "a.png", stdin=table)
    assert done.stderr.count("warning") == done.stderr.count("no installed font") <= 1


def test_a_graph_has_an_arc_for_each_edge_and_its_path_below(ax):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("c", "d", 1), ("a", "c", -1), ("a", "b", 2), ("b", "c", 0)])
    mg.plot.graph(graph, mg.heaviest_path(graph), ax=ax)
    assert [label.get_text() for label in ax.get_xticklabels()] == list("abcd")
    assert [bool(line.get_ydata().sum() > 0) for line in ax.lines] == [True] * 4 + [False] * 3
    with pytest.raises(ValueError, match="100 vertices"):
        mg.plot.graph(mg.random_graph("BarakErdos(0.01)", 500))

import io

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import maxgrowth as mg
import processes


@pytest.fixture
def ax():
    return Figure().add_subplot()


def points(ax, label):
    (line,) = (line for line in ax.lines if label in line.get_label())
    return line.get_xydata()


@pytest.mark.parametrize("ell", [0.4, 0.7])
def test_the_triangular_array_shows_a_triangular_event(ax, ell):
    assert mg.plot.triangular_array(ell=ell, rng=3, ax=ax) is ax
    ((rank, start),) = points(ax, "this is $T^*$")
    high = points(ax, r"w_j \geq")
    assert rank == 1
    for t in range(int(start) + 1, 1):
        assert high[high[:, 1] == t, 0].min() <= t - start
    shown = sum(len(points(ax, label)) for label in (r"w_j \geq", "w_j <", "forward half"))
    assert shown == start * (start - 1) / 2


def test_the_complexity_figures_put_simulation_on_the_exact_curve(ax):
    other = Figure().add_subplot()
    mg.plot.complexity_against_ell(n=3000, rng=1, ax=ax)
    mg.plot.complexity_against_p(n=3000, rng=1, ax=other)
    assert points(ax, "minimum")[0] == pytest.approx([0.7302, 502.21], rel=1e-4)
    for axes in (ax, other):
        x, y = axes.containers[0].lines[0].get_xydata().T
        assert y == pytest.approx(np.interp(x, *points(axes, "exact").T), rel=0.2)


def test_a_sweep_finds_its_parameter_and_shows_its_intervals(ax):
    results = mg.sweep([mg.TwoPoint(0.5, x) for x in (0, -1)], method="perfect", n=100, rng=1)
    bars = mg.plot.sweep(results, ax=ax).containers[0].lines[2][0].get_segments()
    assert ax.get_xlabel() == "x"
    assert bars[0] == pytest.approx(np.array([[-1, end] for end in results[1].interval]))


def test_particles_and_passage_times(ax):
    matplotlib.use("agg")
    front = points(mg.plot.particles("BarakErdos(0.3)", 40, rng=1), "front, the highest so far")[
        :, 1
    ]
    assert (
        front.tolist()
        == np.maximum.accumulate(mg.trajectory("BarakErdos(0.3)", 40, rng=1)).tolist()
    )
    mg.plot.passage_times([0.1, 0.1, 0.3, -np.inf, 0.2], ax=ax)
    assert [bar.get_height() for bar in ax.patches] == [0.4, 0.2, 0.2]
    assert "20% with no path" in ax.get_xlabel()


def test_a_sweep_without_a_label_stays_out_of_the_legend(ax):
    for label in (None, "second"):
        mg.plot.sweep([mg.estimate("Uniform", n=99, rng=1)], label=label, ax=ax)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["second"]


def test_users_text_is_not_read_as_mathematics(ax):
    text = r"_cost in $ \oops{ or $"
    mg.plot.sweep([mg.estimate("Uniform", n=99)], xlabel=text, label=text, ax=ax)
    law = mg.Callback(lambda rng, size: rng.random(size), supremum=1)._named(text)
    mg.plot.particles(law, ax=ax.figure.add_subplot())
    picture = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    assert picture.getvalue().count(f">{text}<") == 3


@pytest.mark.slow
def test_the_figures_command(tmp_path):
    written = processes.command(
        "figures", "--out", tmp_path / "new", "--format", "pdf"
    ).stdout.split()
    assert len(written) == 5
    assert all(path.read_bytes().startswith(b"%PDF") for path in (tmp_path / "new").iterdir())
    assert not any(b"/Type3" in path.read_bytes() for path in (tmp_path / "new").iterdir())


def test_without_matplotlib_the_extra_is_named(tmp_path):
    code = "import sys; sys.modules['matplotlib'] = None; from maxgrowth._cli import main; main()"
    for words in (
        ["figures", "--out", "f"],
        ["passage", "Uniform", "--n", 1e12, "--plot", "a.png"],
    ):
        done = processes.run([processes.COMMAND[0], "-c", code, *words], cwd=tmp_path)
        processes.assert_mistake(done, "maxgrowth[plot]")


def test_a_sweep_of_variances_says_so(ax):
    results = [mg.estimate_variance(0, vertex_law=mg.Normal(1, sd), n=999) for sd in (1, 2)]
    mg.plot.sweep(results, ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("sd of the vertex law", r"variance $\sigma^2$")


def test_a_picture_saved_from_python_has_no_type_3_fonts():
    matplotlib.use("agg")
    mg.plot.passage_times([1, 2]).figure.savefig(file := io.BytesIO(), format="pdf")
    assert b"/FontFile2" in file.getvalue()
    assert (b"/Type3" not in file.getvalue(), matplotlib.rcParams["pdf.fonttype"]) == (True, 3)


def test_the_legend_is_clear_of_the_data(ax):
    mg.plot.complexity_against_ell("TwoPoint(0.5, 0.3)", n=100, rng=1, ax=ax)
    ax.figure.draw_without_rendering()
    highest = ax.transData.transform(points(ax, "exact"))[:, 1].max()
    assert ax.get_legend().get_window_extent().ymin > highest


def test_graphs_without_a_path_are_said_to_have_none(ax):
    mg.plot.passage_times([-np.inf] * 3, ax=ax)
    assert [text.get_text() for text in ax.texts] == ["none of the 3 graphs has a path"]

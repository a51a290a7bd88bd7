import csv
import io
import json

import pytest

import known
import maxgrowth as mg
from maxgrowth._cli import tables
from maxgrowth._cli.axis import Axis
from processes import assert_mistake, command


def test_the_command_writes_tables_and_a_picture(tmp_path):
    words = ["sweep", "TwoPoint(p, 0)", "--over", "p=0.05:1:20", "--atol", 1e-9]
    rows = list(csv.DictReader(io.StringIO(command(*words).stdout)))
    assert [row["p"] for row in rows] == [str(k / 20) for k in range(1, 21)]
    for row in rows:
        assert float(row["low"]) <= known.theta_constant(float(row["p"])) <= float(row["high"])
    done = command(*words, "--out", tmp_path / "c.json", "--plot", tmp_path / "c.png")
    assert (done.returncode, done.stdout) == (0, "")
    written = json.loads((tmp_path / "c.json").read_text())
    assert [point["value"] for point in written] == [float(row["value"]) for row in rows]
    assert written[2]["parameters"] == {"p": 0.15}
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_forms_of_over():
    assert Axis.parse("p=1/3,2/3,sqrt(1/4)").values == [1 / 3, 2 / 3, 0.5]
    assert Axis.parse("p=10^-2:1/10:2:log").values == [0.01, 0.1]
    assert Axis.parse("p=1e-3:0.1:3:log").values == [0.001, 0.01, 0.1]
    laws = Axis.parse(" p = 0.5, 1").laws("Diluted(Discrete([p, 2]), p=p)")
    assert laws == [mg.Diluted(mg.Discrete([p, 2]), p) for p in (0.5, 1)]


def test_a_failing_point_is_named_and_the_earlier_ones_are_kept():
    done = command("sweep", "scipy.pareto(b)", "--over", "b=20,1", "--n", 100)
    assert done.returncode == 2
    assert "at point 2 of the sweep, scipy.pareto(1.0)" in done.stderr
    assert done.stdout.splitlines()[1].startswith("20.0,")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--over", "p"], "must look like"),
        (["--over", "p=0:1"], "must look like"),
        (["--over", "p=0.1:1:1e9"], "count from 1"),
        (["--over", "q=0.1:1:3"], "must use the variable q"),
        (["--over", "p=0.5:2:3"], "probability"),
        (["--over", "p=0.01", "--n", 1e15, "--out", "no/such/c.csv"], "cannot write"),
        (["--over", "p=0.01", "--n", 1e15, "--plot", "no/such/c.png"], "cannot write"),
        (["--over", "p=0.5", "--out", "c.json", "--checkpoint", "c.json"], "two purposes"),
    ],
)
def test_mistakes(words, cause, tmp_path):
    assert_mistake(command("sweep", "BarakErdos(p)", *words, cwd=tmp_path), cause)


def test_text_stays_text_in_a_spreadsheet():
    law = mg.Callback(lambda rng, size: rng.random(size), supremum=1)._named('=HYPERLINK("a",\n1)')
    table = tables.as_csv(Axis("@x", [-1.5]), [mg.estimate(law, n=99)])
    (row,) = csv.DictReader(io.StringIO(table))
    assert (row["'@x"], row["law"]) == ("-1.5", '\'=HYPERLINK("a",\n1)')


def test_a_sweep_over_the_vertex_law(tmp_path):
    words = [
        "--over",
        "r=1,2,4",
        "--n",
        20_000,
        "--seed",
        1,
        "--json",
        "--plot",
        tmp_path / "c.svg",
    ]
    rows = json.loads(command("sweep", "0", "--vertex-law", "Exponential(1/r)", *words).stdout)
    assert [row["value"] for row in rows] == pytest.approx([1, 2, 4], rel=0.03)
    assert "vertex law Exponential(1/r)" in (tmp_path / "c.svg").read_text()
    keywords = {"n": 20_000, "rng": 1, "checkpoint": tmp_path / "run.json"}
    results = mg.sweep([0] * 3, vertex_law=[mg.Exponential(1 / r) for r in (1, 2, 4)], **keywords)
    assert [result.value for result in results] == [row["value"] for row in rows]
    with pytest.raises(ValueError, match="another job"):
        mg.sweep([0] * 3, vertex_law=["Exponential(1)"] * 3, **keywords)


def test_arithmetic_on_the_variable():
    done = command(
        "sweep", "Discrete([1, 0], [p, 1 - p])", "--over", "p=0.3,0.9", "--atol", 1e-9, "--json"
    )
    values = [row["value"] for row in json.loads(done.stdout)]
    assert values == pytest.approx([known.theta_constant(0.3), known.theta_constant(0.9)], abs=1e-9)


def test_a_point_that_is_no_law_is_named():
    assert_mistake(
        command("sweep", "BarakErdos(p)", "--over", "p=1:0:3"), "point 3 of the sweep, p = 0"
    )
    with pytest.raises(mg.LawError, match="point 2 of the sweep"):
        mg.sweep(mg.BarakErdos(p) for p in (1, 0))

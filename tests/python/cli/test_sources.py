import json
import math

import maxgrowth as mg
from processes import assert_mistake, command


def test_measured_durations(tmp_path):
    (file := tmp_path / "tasks.csv").write_text("task;lag;hours\nbuild;0,5;1,5\ntest;0,5;4,25\n")
    data, hours = ["--vertex-data", file, "--vertex-column", "hours"], mg.Discrete([1.5, 4.25])
    keywords = {"vertex_law": hours, "rng": 1}
    words = ["--data", file, "--column", "lag", *data, "--n", 9, "--seed", 1, "--json"]
    summary = json.loads(
        command("passage", *words, "--path", "anywhere", "--plot", tmp_path / "a.svg").stdout
    )
    assert (
        summary["mean"] == mg.passage_times(0.5, 9, size=1000, path="anywhere", **keywords).mean()
    )
    picture = (tmp_path / "a.svg").read_text()
    assert "vertex law tasks.csv hours" in picture
    assert "path anywhere" in picture
    for name in ("estimate", "variance"):
        assert json.loads(command(name, *words).stdout)["vertex_law"] == repr(hours)
    assert set(command("sample", "0", *data, "--header").stdout.split()) == {"1.5", "4.25"}
    assert repr(hours) in command("sweep", "c", "--over", "c=0", "--n", 9, *data).stdout
    assert_mistake(command("estimate", "0", *data[:2]), "choose one with --vertex-column")
    assert_mistake(command("estimate", "0", *data, "--vertex-law", 1), "either --vertex-law")
    assert_mistake(command("sample", "0", *data, "--out", file), "two purposes")
    file.write_text("task,hours\nbuild,1.5\ntest,\nship,2\n")
    assert_mistake(command("sample", "0", *data), "line 3: the cell is empty; fill it in")


CHARGES = [0.5, -1.25, -math.inf, 3.0]
TABLE = "task,durée\na,0.5\nb,-1.25\nc,-inf\nd,3\n"


def test_standard_input_and_the_account_on_standard_error():
    done = command("sample", "--data", "-", "--header", "--n", 2, stdin="0\n7\n")
    assert done.stdout == "7.0\n7.0\n"
    assert "standard input: read 1 value from line 2" in done.stderr


def test_data_on_the_command_line(tmp_path):
    path = tmp_path / "weights.csv"
    path.write_text(TABLE, encoding="utf-16")
    printed = json.loads(
        command("estimate", "--data", path, "--n", 9999, "--seed", 1, "--json").stdout
    )
    assert printed["value"] == mg.estimate(mg.Discrete(CHARGES), n=9999, rng=1).value
    assert_mistake(command("estimate", "Uniform", "--data", path), "either a law")
    assert_mistake(command("estimate", "--data", tmp_path / "absent"), "cannot read")

import json
import math

import numpy as np
import pytest

import known
import maxgrowth as mg
import processes
from all_pairs import (
    NONE,
)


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


def test_slabs_and_their_limit(tmp_path):
    words = ["passage", "BarakErdos(0.5)", "--n", 400, "--size", 50, "--seed", 1]
    done = processes.command(*words, "--rows", 3, "--limit", "--json", "--plot", tmp_path / "a.svg")
    summary = json.loads(done.stdout)
    assert (
        summary["mean"] == mg.passage_times("BarakErdos(0.5)", 400, rows=3, size=50, rng=1).mean()
    )
    expected = 400 * 0.578033783 + math.sqrt(400 * 0.142918124) * known.GUE[3][0]
    assert summary["limit"]["mean"] == pytest.approx(expected, rel=1e-5)
    picture = (tmp_path / "a.svg").read_text()
    assert "3 x 3 GUE limit" in picture
    assert words[1] in picture
    assert "partly ordered" in processes.command(*words, "--rows", "0-2, 1-2").stdout
    processes.assert_mistake(processes.command(*words, "--rows", "1-0"), "not an order")
    processes.assert_mistake(processes.command(*words, "--rows", "two"), "pairs such as")

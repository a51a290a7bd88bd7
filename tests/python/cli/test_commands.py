import json
import re
import signal
import subprocess
from importlib import metadata

import numpy as np
import pytest

import maxgrowth as mg
from processes import COMMAND, assert_mistake, command, command_process, python


def test_estimate_prints_what_python_returns():
    words = ["estimate", "Uniform", "--method", "perfect", "--n", "1e4", "--seed", "5"]
    result = mg.estimate("Uniform", method="perfect", n=10_000, rng=5)
    assert command(*words).stdout.startswith(f"C = {result}\n")
    printed = json.loads(command(*words, "--json").stdout)
    assert {**printed, "seconds": 0} == {**result.to_dict(), "seconds": 0}


def test_sample_writes_every_bit(tmp_path):
    words = ["sample", "Uniform(-1, 1)", "--n", "100", "--seed", "1"]
    draws = mg.sample("Uniform(-1, 1)", 100, rng=1).tolist()
    assert [float(line) for line in command(*words).stdout.split()] == draws
    for name, load in (("a.npy", np.load), ("a.csv", np.loadtxt)):
        assert command(*words, "--out", tmp_path / name).stdout == ""
        assert load(tmp_path / name).tolist() == draws


def test_information():
    assert "Uniform(low=0.0, high=1.0)" in command("laws").stdout
    assert command_process("--version").stdout == f"maxgrowth {metadata.version('maxgrowth')}\n"
    assert command("--includes").stdout == f"-I{mg.get_include()}\n"
    assert command("--cmake-dir").stdout == f"{mg.get_cmake_dir()}\n"


def test_start_up_imports_nothing_heavy():
    code = "import sys, maxgrowth._cli; print({'scipy', 'matplotlib', 'dask'} & set(sys.modules))"
    assert python(code) == "set()\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["estimate", "BarakErdos(2)"], "probability"),
        (["estimate", "Unifrom"], "did you mean Uniform"),
        (["estimate", "Uniform", "--n", "many"], "not a whole number"),
        (["sample", "BarakErdos(0.01)", "--algorithm", "triangular"], "sandwich"),
        (["sample", "Uniform", "--out", "draws.xls"], "must end in"),
        (["sample", "BarakErdos(0.001)", "--out", "no/such/folder.npy"], "cannot write"),
    ],
)
def test_a_mistake_gets_a_message_and_status_2(words, cause):
    assert_mistake(command(*words), cause)


def test_ctrl_c_gives_130():
    with subprocess.Popen(
        [*COMMAND, "estimate", "Uniform", "--n", "1e15", "--method", "forward"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert "expected to take" in child.stderr.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=20) == 130
            assert "Traceback" not in child.stderr.read()
        finally:
            child.kill()


def test_variance_and_complexity():
    printed = command("variance", "BarakErdos(0.5)", "--rtol", 0.01, "--seed", 1).stdout
    assert printed.startswith(
        f"sigma^2 = {mg.estimate_variance('BarakErdos(0.5)', rtol=0.01, rng=1)}"
    )
    cost = json.loads(command("complexity", "ReflectedExponential", "--ell", 0.7, "--json").stdout)
    assert (cost["mean"], cost["second_moment"]) == pytest.approx((15.51304838, 512.00615911))
    assert "ell: 0.730" in command("complexity", "ReflectedExponential").stdout
    assert json.loads(command("complexity", "BarakErdos(1e-4)", "--json").stdout)["mean"] is None


@pytest.mark.parametrize("words", [["-1"], ["--seed", "1", "-0.5"], ["-3/2", "--vertex-law", "-1"]])
def test_a_negative_number_is_a_law(words):
    assert command("estimate", *words).stdout.startswith("C = 0 (exact")


def test_a_misspelt_option_is_still_no_law():
    assert "No such option" in command("estimate", "--atoll", "1").stderr


def test_the_help_shows_no_python_types_and_cuts_no_line():
    overview = command("--help").stdout
    assert "..." not in overview.partition("Commands:")[2]
    for name in re.findall(r"^  (\w+)  ", overview.partition("Commands:")[2], re.MULTILINE):
        assert not re.search(r"<(?:str|int|float|path|list)", command(name, "--help").stdout, re.I)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("estimate Normal --n 1000", "began with a long warm-up"),
        ("estimate Uniform --method forward --n 1e11 --time-limit 0.7", "time limit cut"),
        ("variance Uniform --n 1000", "correlations"),
    ],
)
def test_a_biased_result_names_its_own_cause(clock, line, cause, tmp_path):
    assert cause in command(*line.split(), "--seed", 1, "--checkpoint", tmp_path / "a.json").stdout

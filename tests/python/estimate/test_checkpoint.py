import contextlib
import errno
import functools
import json
import os
import random
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest

import known
import maxgrowth as mg
import own_laws
import processes
from maxgrowth._estimate import checkpoint

FORMAT_1 = processes.RELEASES / "0.1.0" / "checkpoints" / "forward_unfinished.json"
FORMAT_1_CALL = {"method": "forward", "atol": 2e-4}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


def blocks_done(path):
    if not path.exists():
        return 0, 0
    content = json.loads(path.read_text())
    stages = [stage for point in content["stages"].values() for stage in point.values()]
    return len(content["results"]), sum(stage["blocks_done"] for stage in stages)


def start(words, path):
    """The command, saving far more often than it would, so that the test can be short."""
    code = (
        "from maxgrowth._estimate import checkpoint; checkpoint._SECONDS_BETWEEN_SAVES = 0.01\n"
        "from maxgrowth._cli import main; main()"
    )
    before = blocks_done(path)
    child = subprocess.Popen(
        [processes.COMMAND[0], "-c", code, *map(str, words), "--checkpoint", path],
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    deadline = time.monotonic() + 60
    while blocks_done(path) == before and child.poll() is None and time.monotonic() < deadline:
        time.sleep(0.005)
    return child


@pytest.mark.parametrize(
    "words",
    [
        ["estimate", "ReflectedExponential", "--atol", 2e-7],
        ["sweep", "Uniform(x, 1)", "--over", "x=-1,0", "--method", "perfect", "--n", 2e6],
    ],
)
@pytest.mark.slow
def test_killed_runs_end_with_the_bits_of_an_unbroken_one(words, path):
    moments, progress = random.Random(1), []
    for threads in (1, 3, 1, 2):
        with start([*words, "--threads", threads], path) as child:
            time.sleep(moments.uniform(0, 0.02))
            child.kill()
            assert child.wait() == -signal.SIGKILL
        progress.append(blocks_done(path))
    assert progress == sorted(set(progress))
    resumed = processes.command(*words, "--json", "--checkpoint", path).stdout
    seed = json.loads(path.read_text())["seed"]
    unbroken = processes.command(*words, "--json", "--seed", seed).stdout
    assert '"value"' in resumed
    assert [line for line in resumed.splitlines() if "seconds" not in line] == [
        line for line in unbroken.splitlines() if "seconds" not in line
    ]


class Interrupting:
    """The paper's law, until Ctrl-C arrives after so many charges."""

    def __init__(self, charges):
        self.left, self.drawn = charges, 0

    def __call__(self, rng, size):
        self.drawn += size
        if self.drawn > self.left:
            time.sleep(0.1)  # lets the finished blocks be collected
            raise KeyboardInterrupt
        return own_laws.draw(rng, size)


def test_ctrl_c_saves_and_finished_work_is_not_done_again(path, monkeypatch):
    monkeypatch.setattr(checkpoint, "_SECONDS_BETWEEN_SAVES", 1e9)

    def run(draw, **keywords):
        return mg.estimate(
            mg.Callback(draw, supremum=1), method="perfect", n=10**6, threads=1, **keywords
        )

    with pytest.raises(KeyboardInterrupt):
        run(Interrupting(15e6), checkpoint=path)
    second, third, whole = Interrupting(1e9), Interrupting(1e9), Interrupting(1e9)
    with pytest.warns(UserWarning, match="still draws the same"):
        result = run(second, checkpoint=str(path))
    assert run(third, checkpoint=path).to_dict() == result.to_dict()
    assert run(whole, rng=result.seed).interval == result.interval
    compared = 2**20 + 2**15  # the draws by which every call checks that the law is the same
    assert third.drawn - compared < 10_000 < second.drawn - compared < whole.drawn - 10e6


def test_a_time_limit_leaves_a_run_that_a_later_call_finishes(clock, path):
    keywords = {"method": "forward", "n": 15 * 10**7, "rng": 1}
    with pytest.warns(RuntimeWarning, match="time limit"):
        early = mg.estimate("Uniform", time_limit=0.1, threads=1, checkpoint=path, **keywords)
    assert (early.converged, early.unbiased, early.cut_short) == (False, False, True)
    assert (
        mg.estimate("Uniform", checkpoint=path, **keywords).interval
        == mg.estimate("Uniform", **keywords).interval
    )


def test_a_file_of_format_1_resumes_whole(path):
    shutil.copy(FORMAT_1, path)
    stored = json.loads(path.read_text())
    main = stored["stages"]["0"]["forward/0"]
    assert 0 < main["blocks_done"] < main["layout"]["units"] / main["layout"]["per_block"]
    result = mg.estimate("ReflectedExponential", checkpoint=path, **FORMAT_1_CALL)
    assert result.seed == stored["seed"]
    assert result.n == main["layout"]["units"] * main["layout"]["length"]
    assert known.agrees(result, known.PAPERS_LAW)


@pytest.mark.parametrize(
    ("edit", "keywords", "cause"),
    [
        (str, {"law": "Uniform"}, "another job: its first law is 'ReflectedExp"),
        (str, {"atol": 1e-3}, "its atol is 0.0002, not 0.001"),
        (str, {"method": "auto"}, "its method"),
        (str, {"vertex_law": "Uniform"}, "its vertex law"),
        (str, {"rng": 5}, "its seed"),
        (lambda text: text.replace('"version": 1', '"version": 3'), {}, "newer format 3"),
        (lambda text: text.replace("0.44", "0.45"), {}, "checksum"),
        (lambda text: text[:200], {}, "damaged"),
        (lambda text: "", {}, "damaged"),
        (lambda text: "[" * 100_000, {}, "damaged"),
        (lambda text: '{"my": "notes"}', {}, "not a maxgrowth checkpoint"),
    ],
)
def test_other_files_are_refused_and_left_alone(path, edit, keywords, cause):
    text = edit(FORMAT_1.read_text())
    path.write_text(text)
    with pytest.raises(ValueError, match=cause):
        mg.estimate(**{"law": "ReflectedExponential", **FORMAT_1_CALL, **keywords}, checkpoint=path)
    assert path.read_text() == text


def test_laws_that_print_alike_are_told_apart(path):
    mg.estimate(mg.Callback(lambda rng, size: rng.random(size), supremum=1), n=99, checkpoint=path)
    with pytest.raises(ValueError, match="fingerprint"):
        mg.estimate(
            mg.Callback(lambda rng, size: rng.random(size) ** 2, supremum=1), n=99, checkpoint=path
        )


def rare(rng, size, p=1e-9, charge=0.5):
    return np.where(rng.random(size) < p, charge, rng.random(size))


class Rare:
    def __init__(self, p):
        self.settings = {"p": p}

    def draw(self, rng, size):
        return rare(rng, size, self.settings["p"])


def from_source(source):
    names = {"rare": rare}
    exec(source, names)
    return names["draw"]


@pytest.mark.parametrize(
    "make",
    [
        lambda k: (lambda p: lambda rng, size: rare(rng, size, p))(k * 1e-9),
        lambda k: functools.partial(rare, p=k * 1e-9),
        lambda k: functools.partial(rare, charge=-k),
        lambda k: Rare(k * 1e-9).draw,
        lambda k: from_source(f"draw = lambda rng, size: rare(rng, size, {k}e-9)"),
        lambda k: from_source(f"P = {k}e-9\ndef draw(rng, size): return rare(rng, size, P)"),
        lambda k: from_source(f"N = {k}0**9\ndef draw(rng, size): return rare(rng, size, 1 / N)"),
    ],
    ids=["closure", "partial", "whole number", "attribute", "literal", "global", "whole global"],
)
def test_a_change_to_a_rare_event_is_another_job(path, make):
    def run(k):
        law = mg.Diluted(mg.Callback(make(k), supremum=1), 0.5)
        return mg.estimate(law, n=1000, checkpoint=path)

    assert run(1).value == run(1).value
    with pytest.raises(ValueError, match="another job: its law's code"):
        run(2)


def test_the_file_records_its_format_and_release(path):
    mg.estimate("Uniform", n=1000, checkpoint=path)
    content = json.loads(path.read_text())
    assert (content["version"], content["release"]) == (2, mg.__version__)


def test_a_path_that_cannot_be_written_fails_before_the_work(tmp_path):
    for bad in (tmp_path, tmp_path / "absent" / "run.json"):
        with pytest.raises(OSError, match="cannot write"):
            mg.estimate("Uniform", n=10**15, checkpoint=bad)


def test_a_failed_write_keeps_the_previous_file_and_the_run(path, monkeypatch):
    def disk_full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    shutil.copy(FORMAT_1, path)
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.warns(RuntimeWarning, match="No space left"):
        assert mg.estimate("ReflectedExponential", checkpoint=path, **FORMAT_1_CALL).converged
    assert path.read_bytes() == FORMAT_1.read_bytes()
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.filterwarnings(
    "ignore:the target was missed", "ignore:this run is expected", "ignore:the last call stored"
)
@pytest.mark.parametrize(
    ("law", "target"),
    [("Uniform(-3, 1)", {"atol": 8e-6}), ("BarakErdos(0.02)", {"atol": 3e-6})],
)
def test_sittings_end_with_the_bits_of_an_unbroken_run(path, law, target):
    unbroken = mg.estimate(law, **target, rng=1, threads=1)
    limit, sittings = unbroken.seconds / 8, []
    while not (sittings and sittings[-1].converged and json.loads(path.read_text())["results"]):
        with contextlib.suppress(mg.WorkLimitError):
            sittings += [
                mg.estimate(law, **target, rng=1, threads=1, checkpoint=path, time_limit=limit)
            ]
        limit *= 1.3
    assert len(sittings) > 1
    assert sittings[-1].interval == unbroken.interval

"""Callbacks that could hang or abort the process."""

import itertools
import signal
import sqlite3
import subprocess
import sys
import textwrap
import threading
import time

import pytest

import maxgrowth as mg
import own_laws
import processes
from own_laws import CALLS


@pytest.mark.parametrize("call", CALLS)
def test_one_thread_means_the_calling_thread(call):
    database, lock = sqlite3.connect(":memory:"), threading.RLock()

    def draw(rng, size):
        database.execute("select 1")  # raises on any other thread
        with lock:
            return own_laws.draw(rng, size)

    with lock:
        assert CALLS[call](mg.Callback(draw, supremum=1, cdf=own_laws.cdf), threads=1) is not None


def test_a_draw_may_import_the_module_that_is_being_run(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import maxgrowth as mg\n"
        "def draw(rng, size):\n    import mine\n    return rng.random(size)\n"
        "print(mg.estimate(mg.Callback(draw, supremum=1), n=1000, threads=1).n > 0)"
    )
    assert processes.python("import mine", cwd=tmp_path) == "True\n"


@pytest.mark.parametrize(("threads", "presses"), [(1, 1), (3, 2)])
def test_a_second_ctrl_c_gets_out_of_a_blocked_callback(threads, presses):
    code = f"""
        import threading, time, maxgrowth as mg
        release = threading.Event()
        def draw(rng, size):
            if size > 20_000:
                print("blocked", flush=True)
                release.wait()
            return rng.random(size)
        try:
            mg.estimate(mg.Callback(draw, supremum=1), n=10**9, threads={threads})
        except KeyboardInterrupt:
            release.set()  # the threads that were left behind wake up
            time.sleep(0.2)
            print("out", mg.estimate("Uniform", n=1000).n > 0)
    """
    with subprocess.Popen(
        [sys.executable, "-c", textwrap.dedent(code)],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline().startswith("blocked")
            for _ in range(presses):
                time.sleep(0.5)
                child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0].endswith("out True\n")
            assert child.returncode == 0
        finally:
            child.kill()


ENDLESS = [
    "mg.estimate('Normal', n=10**13, threads=T)",
    "mg.estimate(mg.Callback(lambda rng, size: rng.random(size), supremum=1), n=10**13, threads=T)",
    "mg.passage_times('Uniform', 10**12, size=4, threads=T)",
]


@pytest.mark.parametrize(("call", "threads"), list(itertools.product(ENDLESS, [1, 2])))
def test_a_program_may_end_while_a_daemon_thread_works(call, threads):
    code = f"""
        import sys, threading, time, warnings, maxgrowth as mg
        warnings.simplefilter("ignore")
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)  # keeps the interpreter ending for long enough to meet the thread
        sys.slow, T = Slow(), {threads}
        threading.Thread(target=lambda: {call}, daemon=True).start()
        time.sleep(0.4)
        sys.exit(7)
    """
    done = processes.run([sys.executable, "-c", textwrap.dedent(code)])
    assert (done.returncode, done.stderr) == (7, "")

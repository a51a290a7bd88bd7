"""Peak memory and start-up, each in a process of its own."""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.measure import median_seconds, show

COMMAND = [sys.executable, "-m", "maxgrowth"]

# A child starts with its parent's peak, so the command is started from a small process.
_MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
scale = 1e6 if sys.platform == "darwin" else 1e3
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / scale)
"""


def seconds_and_megabytes(*words: str) -> tuple[float, float]:
    printed = subprocess.check_output([sys.executable, "-c", _MEASURE, *COMMAND, *words]).split()
    return float(printed[0]), float(printed[1])


def seconds_to_stop(*words: str) -> float:
    with subprocess.Popen(
        [*COMMAND, *words],
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        time.sleep(3)
        began = time.perf_counter()
        child.send_signal(signal.SIGINT)
    return time.perf_counter() - began if child.returncode == 130 else float("inf")


def run() -> None:
    times = median_seconds({"help": lambda: subprocess.check_output([*COMMAND, "--help"])})
    show("seconds: maxgrowth --help", times["help"], most=0.5)
    for method, n in (("perfect", 3e6), ("forward", 5e7), ("smoothed", 1e7)):
        small, large = (
            seconds_and_megabytes(
                "estimate", "ReflectedExponential", "--method", method, "--n", str(size)
            )[1]
            for size in (n, 10 * n)
        )
        show(f"peak MB: {method}", large, most=150)
        show(f"peak memory: {method}, at ten times the n / at n", large / small, most=1.1)
    words = ["estimate", "BarakErdos(0.2)", "--method", "bracket", "--atol", "5e-10"]
    show("peak MB: bracket of width 1e-9 at p = 0.2", seconds_and_megabytes(*words)[1], most=2000)
    took, peak = seconds_and_megabytes("passage", "BarakErdos(1e-4)", "--n", "1e8", "--size", "1")
    show("seconds: passage, BarakErdos(1e-4), n = 1e8", took, most=10)
    show("peak MB: the same", peak, most=200)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "charges.csv")
        np.savetxt(path, np.random.default_rng(1).random(10**6), header="w", comments="")
        words = ["estimate", "--data", str(path), "--n", "1000"]
        show(
            "seconds: an estimate from a million rows of CSV",
            seconds_and_megabytes(*words)[0],
            most=5,
        )
        show(
            "seconds: maxgrowth figures",
            seconds_and_megabytes("figures", "--out", folder)[0],
            most=60,
        )
    slowest = max(
        seconds_to_stop(*words)
        for words in (
            ("estimate", "BarakErdos(0.002)", "--method", "perfect", "--n", "1e6"),
            ("estimate", "BarakErdos(0.1)", "--method", "bracket", "--atol", "1e-12"),
            ("estimate", "scipy.beta(2, 3)", "--atol", "1e-9"),
            ("passage", "Normal", "--n", "1e8"),
        )
    )
    show("seconds from Ctrl-C to exit, the slowest of four jobs", slowest, most=0.5)

"""Timing and printing."""

import re
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import maxgrowth as mg

NATIVE = Path(__file__).parents[1] / "build/bench/cpp/benchmarks/maxgrowth_benchmarks"


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def median_seconds(works: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The works take turns, so that a busy spell slows all of them alike."""
    times = [{name: seconds(work) for name, work in works.items()} for _ in range(rounds)]
    return {name: statistics.median(each[name] for each in times) for name in works}


def million_literal_draws() -> float:
    """In seconds, from the native benchmarks, which `make bench` builds."""
    words = [str(NATIVE), "--benchmark_filter=^draw/literal/paper"]
    printed = subprocess.check_output(words, text=True, stderr=subprocess.DEVNULL)
    return float(re.findall(r"(\S+) ns", printed)[0]) / 1000


def relative_half_width(result: mg.Estimate) -> float:
    low, high = result.interval
    return max(high - result.value, result.value - low) / result.value


def show(
    title: str, value: float, *, least: float | None = None, most: float | None = None
) -> None:
    goal = f">= {least:g}" if least is not None else f"<= {most:g}" if most is not None else ""
    missed = (least is not None and value < least) or (most is not None and value > most)
    print(
        f"  {title:<72}{value:>10.4g}  {goal:<9}{'MISSED' if missed else ''}".rstrip(), flush=True
    )

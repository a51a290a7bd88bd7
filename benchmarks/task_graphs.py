"""The smoothed estimator against forward chains where the vertices have the charges, on one thread.
The time of its fit counts."""

import itertools
from typing import Any

import maxgrowth as mg
from benchmarks.measure import show

SECONDS: dict[Any, float] = {"forward": 2, "smoothed": 8}


def run() -> None:
    for vertex_law, p in itertools.product(("Exponential(1)", "Pert(1, 2, 9)"), (0.3, 0.1, 0.02)):
        law = mg.Diluted(0, p)
        forward, smoothed = (
            mg.estimate(law, vertex_law=vertex_law, method=way, time_limit=limit, threads=1, rng=1)
            for way, limit in SECONDS.items()
        )
        gain = forward.stderr**2 * forward.seconds / (smoothed.stderr**2 * smoothed.seconds)
        show(f"variance x time, forward / smoothed: p = {p}; {vertex_law}", gain, least=30)

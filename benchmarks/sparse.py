"""The hybrid method on sparse laws, on one thread."""

from typing import Any

import maxgrowth as mg
from benchmarks.measure import relative_half_width, show
from benchmarks.resources import seconds_and_megabytes

SECONDS = 10
# The law of the edges, that of the vertices, and the widest relative half-width.
WIDTHS = [
    ("Diluted(Uniform(0, 1), 1e-6)", None, 1e-3),
    ("Diluted(Uniform(0, 1), 1e-30)", None, 1e-3),
    ("Diluted(0, 1e-6)", "Exponential(1)", 2e-3),
    ("Normal(-5, 1)", None, 1e-2),
    ("TwoPoint(1e-6, -1)", None, 1e-2),
]
AGAINST_FORWARD = [("Diluted(Uniform(0, 1), 1e-4)", None), ("Diluted(0, 1e-4)", "Exponential(1)")]


def _timed(law: str, vertex_law: str | None, method: Any, seconds: float) -> mg.Estimate:
    return mg.estimate(
        law, vertex_law=vertex_law, method=method, time_limit=seconds, threads=1, rng=1
    )


def run() -> None:
    for law, vertex_law, most in WIDTHS:
        width = relative_half_width(_timed(law, vertex_law, "auto", SECONDS))
        name = "; ".join(filter(None, (law, vertex_law)))
        show(f"relative half-width in {SECONDS} s: {name}", width, most=most)
    for law, vertex_law in AGAINST_FORWARD:
        # Forward chains get longer, or their burn-ins would count against them.
        forward, hybrid = (
            _timed(law, vertex_law, method, seconds)
            for method, seconds in (("forward", 3 * SECONDS), ("hybrid", SECONDS))
        )
        gain = forward.stderr**2 * forward.seconds / (hybrid.stderr**2 * hybrid.seconds)
        name = "; ".join(filter(None, (law, vertex_law)))
        show(f"variance x time, forward / hybrid: {name}", gain, least=30)
    dense, sparse = (
        seconds_and_megabytes("estimate", f"Diluted(Uniform, {p})", "--method", "hybrid")[1]
        for p in (1e-4, 1e-30)
    )
    show("peak memory: hybrid at p = 1e-30 / at p = 1e-4", sparse / dense, most=1.1)

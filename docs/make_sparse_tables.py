"""Prints the measured tables of docs/sparse-graphs.md."""

import functools
import math

import numpy as np

import maxgrowth as mg
from maxgrowth import _core
from maxgrowth._estimate.estimator import Design, Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.result import with_error
from maxgrowth._perfect import DrawOptions, depths
from maxgrowth._support.workers import Workers, thread_count

# p, the threshold N, the steps 1 / h in a unit of time, and the units to run.
HYBRID_RUNS = [
    (1e-3, 18, 6, 7e6),
    (1e-3, 36, 12, 7e6),
    (1e-3, 72, 24, 7e6),
    (1e-4, 16, 6, 3e6),
    (1e-4, 16, 12, 3e6),
    (1e-4, 36, 12, 3e6),
    (1e-5, 36, 12, 2e6),
    (1e-12, 36, 12, 1e6),
    (1e-12, 144, 48, 1e6),
]


def hybrid(p: float, threshold: int, steps: int, units: float) -> str:
    """C / p with its standard error, and no allowance for the bias."""
    workers, blocks = Workers(thread_count(None)), []
    design = Design(
        "", lambda own: _core.hybrid(own.model, own.key, own.job.goal, (threshold, steps))
    )
    method = Estimator(design, Engine(Job(mg.BarakErdos(p), None, seed=threshold + steps), workers))
    layout = method.layout(int(units))
    method.run(layout, 0, range(layout.blocks), workers, blocks.append)
    total = functools.reduce(_core.Moments.merged, (summary[0] for summary in blocks))
    scale = method.profile.unit / p
    return with_error(scale * total.mean, scale * total.standard_error).replace("+/-", "±")


def shortfalls(p: float, graphs: int, span: int = 4, spans: int = 6) -> list[str]:
    """By what percentage the front is slower than C, in successive spans of `span` / p steps."""
    law, length = mg.BarakErdos(p), round(span / p)
    walks = (mg.trajectory(law, spans * length, rng=seed) for seed in range(graphs))
    fronts = np.array([np.maximum.accumulate(walk)[::length] for walk in walks])
    missing = 100 * (1 - np.diff(fronts) / length / mg.estimate(law, rtol=1e-3, rng=1).value)
    errors = missing.std(axis=0) / math.sqrt(graphs)
    return [f"{m:.1f} ± {e:.1f}" for m, e in zip(missing.mean(axis=0), errors, strict=True)]


if __name__ == "__main__":
    print("| p | N | h | C(p)/p |\n| --- | --- | --- | --- |")
    for p, threshold, steps, units in HYBRID_RUNS:
        print(
            f"| {p:g} | {threshold} | 1/{steps} | {hybrid(p, threshold, steps, units)} |",
            flush=True,
        )
    print(
        "\n| p | a perfect draw looks back | "
        + " | ".join(f"up to {4 * k}/p" for k in range(1, 7))
        + " |"
    )
    print("|" + " --- |" * 8)
    for p, graphs in ((1e-2, 10_000), (1e-3, 5000), (1e-4, 1000)):
        merged = depths(mg.BarakErdos(p), graphs // 20, DrawOptions("geodesic"), rng=1).mean()
        print(f"| {p:g} | {merged * p:.0f}/p | {' | '.join(shortfalls(p, graphs))} |", flush=True)

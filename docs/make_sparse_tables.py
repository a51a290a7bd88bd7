"""Prints the measured tables of docs/sparse-graphs.md, and draws its picture.

Run it from the root of the checkout, as `python -m docs.make_sparse_tables`.
"""

import functools
import math
from pathlib import Path

import numpy as np
from audit import exact
from scipy import optimize

import maxgrowth as mg
from maxgrowth import _core
from maxgrowth._estimate.estimator import Design, Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._perfect import DrawOptions, depths
from maxgrowth._support.workers import Workers, thread_count
from maxgrowth.plot import style

SECONDS = 3  # of nominal work for each thread, for one row
REFERENCE_SECONDS = 10
# Settings are the leaps in a unit, and the levels in 1 / theta or 0 for the law's own lattice.
FINER = "finer settings"
# The laws, how the reference is found, and the settings to try.
BIAS_RUNS = [
    ("BarakErdos(0.1)", "auto", [(3, 0)]),
    ("BarakErdos(0.01)", "auto", [(3, 0)]),
    ("BarakErdos(1e-4)", "smoothed", [(3, 0), (8, 0)]),
    ("Diluted(Uniform(0, 1), 0.01)", "smoothed", [(3, 2), (6, 4)]),
    ("Diluted(Uniform(0, 1), 1e-6)", FINER, [(3, 2)]),
    ("Diluted(0, 0.01); Exponential(1)", "forward", [(3, 2)]),
    ("Diluted(0, 1e-6); Exponential(1)", FINER, [(3, 2)]),
    ("Normal(-3, 1)", "smoothed", [(3, 2)]),
    ("Normal(-5, 1)", FINER, [(3, 2)]),
    ("Gumbel(-12, 1)", "its closed form", [(3, 2)]),
    ("TwoPoint(0.01, -1)", "bracket", [(3, 0), (6, 0)]),
    ("TwoPoint(1e-6, -1)", FINER, [(3, 0), (6, 0)]),
    ("TwoPoint(1e-6, 0)", "its closed form", [(3, 0)]),
    ("Diluted(TwoPoint(1e-8, 0), 0.01)", "its closed form", [(3, 0)]),
    ("0; Uniform(-99, 1)", "its closed form", [(3, 2)]),
    ("TwoPoint(1e-4, -3)", FINER, [(6, 2)]),
]
CLOSED_FORMS = {
    "Gumbel(-12, 1)": exact.gumbel_constant(-12),
    "TwoPoint(1e-6, 0)": exact.rare_edge_bounds(1e-6, 1 - 1e-6)[0],
    "Diluted(TwoPoint(1e-8, 0), 0.01)": exact.rare_edge_bounds(1e-10, 0.01 - 1e-10)[0],
    "0; Uniform(-99, 1)": 1 / 200,
}


def by_waves(name: str, settings: tuple[int, int], seconds: float) -> tuple[float, float, float]:
    """C, its standard error by chance alone, and the bound on its bias."""
    workers, blocks = Workers(thread_count(None)), []
    law, vertex_law = (mg.as_law(text) if text else None for text in name.partition("; ")[::2])
    design = Design("", lambda e: _core.hybrid(e.model, e.key, e.job.goal, settings, e.workers))
    method = Estimator(design, Engine(Job(law, vertex_law, seed=sum(settings)), workers))
    layout = method.layout(int(method.length_for(1e9 * seconds * workers.threads)))
    method.run(layout, 0, range(layout.blocks), workers, blocks.append)
    total = functools.reduce(_core.Moments.merged, (summary[0] for summary in blocks))
    unit = method.profile.unit
    return unit * total.mean, unit * total.standard_error, unit * method.profile.bias


def reference(name: str, source: str) -> tuple[float, float]:
    law, _, vertex_law = name.partition("; ")
    if source == FINER:
        return by_waves(name, (12, 0 if law.startswith("Two") else 4), REFERENCE_SECONDS)[:2]
    if name in CLOSED_FORMS:
        return CLOSED_FORMS[name], 0
    found = mg.estimate(
        law, vertex_law=vertex_law or None, method=source, time_limit=REFERENCE_SECONDS, rng=1
    )
    return found.value, found.stderr


def print_biases() -> None:
    print("| law | against | leaps, levels | difference | bound |\n|" + " --- |" * 5)
    for name, source, tried in BIAS_RUNS:
        truth, error = reference(name, source)
        for leaps, levels in tried:
            value, own, bound = (1e4 * x / truth for x in by_waves(name, (leaps, levels), SECONDS))
            difference = f"{value - 1e4:.1f} ± {math.hypot(own, 1e4 * error / truth):.1f}"
            against = {
                "auto": "single steps",
                "bracket": "a bracket",
                "forward": "single steps",
                "smoothed": "single steps",
            }
            cells = against.get(source, source), f"{leaps}, {levels or 'own'}", difference
            print(f"| `{name}` | {' | '.join(cells)} | {bound:.1f} |", flush=True)


def draw_limits(path: Path) -> None:
    uniform = optimize.minimize_scalar(
        lambda t: math.expm1(t) / t**2, bounds=(1, 3), method="bounded"
    ).fun
    curves = [
        ("tasks of mean 1, exponential", 0, "Exponential(1)", 4),
        ("the charge 1", 1, None, math.e),
        ("charges uniform on [0, 1]", "Uniform(0, 1)", None, uniform),
    ]
    powers = np.array([-2, -3, -4, -5, -6, -8, -10, -13, -16, -20, -25, -30.0])
    with style.saved_to(path) as ax:
        for label, charge, vertex_law, limit in curves:
            laws = [mg.Diluted(charge, p) for p in 10**powers]
            results = mg.sweep(laws, vertex_law=vertex_law, rtol=3e-3, rng=1)
            ratios = np.array([result.value for result in results]) / 10**powers
            (line,) = ax.plot(powers, ratios, "o-", markersize=3.5, linewidth=1)
            ax.axhline(limit, color=line.get_color(), linewidth=0.8, linestyle=":")
            ax.annotate(label, (-29.5, limit - 0.22), color=line.get_color())
        ax.set(xlabel=r"$\log_{10} p$", ylabel="$C / p$", xlim=(-1, -31), ylim=(1, 4.2))
        for text in ax.texts:
            text.set_horizontalalignment("right")
        style.title(ax, "The constant rises to the speed of the branching walk (dotted)")


def shortfalls(p: float, graphs: int, span: int = 4, spans: int = 6) -> list[str]:
    """By what percentage the front is slower than C, in successive spans of `span` / p steps."""
    law, length = mg.BarakErdos(p), round(span / p)
    walks = (mg.trajectory(law, spans * length, rng=seed) for seed in range(graphs))
    fronts = np.array([np.maximum.accumulate(walk)[::length] for walk in walks])
    missing = 100 * (1 - np.diff(fronts) / length / mg.estimate(law, rtol=1e-3, rng=1).value)
    errors = missing.std(axis=0) / math.sqrt(graphs)
    return [f"{m:.1f} ± {e:.1f}" for m, e in zip(missing.mean(axis=0), errors, strict=True)]


if __name__ == "__main__":
    draw_limits(Path(__file__).with_name("sparse_limit.png"))
    print_biases()
    print(
        "\n| p | a perfect draw looks back | "
        + " | ".join(f"up to {4 * k}/p" for k in range(1, 7))
        + " |"
    )
    print("|" + " --- |" * 8)
    for p, graphs in ((1e-2, 10_000), (1e-3, 5000), (1e-4, 1000)):
        merged = depths(mg.BarakErdos(p), graphs // 20, DrawOptions("geodesic"), rng=1).mean()
        print(f"| {p:g} | {merged * p:.0f}/p | {' | '.join(shortfalls(p, graphs))} |", flush=True)

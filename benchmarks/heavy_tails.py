"""The capped method, on one thread."""

import maxgrowth as mg
from benchmarks.measure import relative_half_width, show

SECONDS = 5
# The law of the edges, that of the vertices, and the widest relative half-width.
WIDTHS = [
    ("scipy.pareto(2.1)", None, 1e-2),
    ("scipy.pareto(2.5)", None, 2e-3),
    ("Gumbel()", "scipy.pareto(1.5)", 2e-3),
    ("Diluted(scipy.pareto(2.5), 0.01)", None, 3e-2),
]


def run() -> None:
    for law, vertex_law, most in WIDTHS:
        result = mg.estimate(law, vertex_law=vertex_law, time_limit=SECONDS, threads=1, rng=1)
        name = "; ".join(filter(None, (law, vertex_law)))
        show(f"relative half-width in {SECONDS} s: {name}", relative_half_width(result), most=most)

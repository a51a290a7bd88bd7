"""Under a time limit, "auto" must answer wherever a single method does, and about as narrowly."""

import math
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import maxgrowth as mg

TIME_LIMITS = (1, 10)
METHODS = ("perfect", "forward", "smoothed", "hybrid", "bracket")
MOST_TIMES_WIDER = 3
# These narrow like the root of the time. So one that is far behind a method with more than a rough
# answer is not run for longer.
_STEADY, _FAR_BEHIND, _ROUGH = ("perfect", "forward"), 8, 0.02
# Intervals that are narrower, relative to the value, count as equal. A bracket gains its last
# digits so fast that the pace of the machine decides them.
_FINEST = 1e-9

# Each is the law of the edges, or that and the law of the vertices.
LAWS = [
    "Diluted(Uniform(0, 1), 0.03)",
    "Diluted(Uniform(0, 1), 1e-3)",
    "Diluted(Uniform(0, 1), 1e-4)",
    "Diluted(Uniform(-1, 1), 0.01)",
    "Diluted(Exponential(1), 3e-3)",
    "Diluted(Discrete([1, 2, 5]), 1e-3)",
    "BarakErdos(0.05)",
    "BarakErdos(1e-3)",
    "BarakErdos(1e-6)",
    "Diluted(0, 0.01); Exponential(1)",
    "Diluted(0, 1e-3); Uniform(1, 2)",
    "BarakErdos(0.01); Normal(0, 1)",
    "Normal(-2, 1)",
    "Normal(-3, 1)",
    "Normal(-4, 1)",
    "Gumbel(-1.5, 1)",
    "Gumbel(-6, 1)",
    "Uniform(-100, 1)",
    "Uniform(-1000, 1)",
    "ReflectedExponential(0.02)",
    "scipy.pareto(2.5)",
    "scipy.t(3)",
    "scipy.lognorm(1)",
    "0; scipy.lomax(1.5)",
    "TwoPoint(0.01, -1)",
    "TwoPoint(1e-4, -1)",
    "TwoPoint(1e-3, 0)",
    "TwoPoint(1e-5, 0)",
    "TwoPoint(1e-3, -0.01)",
    "TwoPoint(1e-4, 0.001)",
    # The fit of "smoothed" takes most of a second for these.
    "Normal(-2.8, 1)",
    "Gumbel(-5.8, 1)",
    "Uniform(-1300, 1)",
]


def relative_width(name: str, method: Any, seconds: float) -> float:
    """Half the interval, over its middle. It is infinite if there is no answer."""
    law, _, vertex_law = name.partition("; ")
    keywords: Any = {"vertex_law": vertex_law or None, "time_limit": seconds, "threads": 1}
    try:
        with warnings.catch_warnings(action="ignore"):
            low, high = mg.estimate(law, method=method, rng=1, **keywords).interval
    except (mg.LawError, mg.WorkLimitError):
        return math.inf
    return max((high - low) / (high + low), _FINEST) if high < math.inf else 1


def row(name: str, limits: tuple[int, ...] = TIME_LIMITS) -> tuple[str, bool]:
    cells, passed, methods = [], True, list(METHODS)
    for seconds in limits:
        widths = {method: relative_width(name, method, seconds) for method in methods}
        best = min(widths, key=lambda method: widths[method])
        own = relative_width(name, "auto", seconds)
        is_right = own <= MOST_TIMES_WIDER * widths[best]
        text = f"{own:.1g}, {own / widths[best]:.2g} \N{MULTIPLICATION SIGN} {best}"
        cells.append(
            "none" if own == widths[best] == math.inf else text if is_right else f"**{text}**"
        )
        passed &= is_right
        is_known = widths[best] < _ROUGH
        behind = [m for m in _STEADY if is_known and widths.get(m, 0) > _FAR_BEHIND * widths[best]]
        methods = [method for method in methods if method not in behind]
    return f"| `{name}` | {' | '.join(cells)} |", passed


def run(names: list[str]) -> bool:
    print(f"| law | {' | '.join(f'in {limit} s' for limit in TIME_LIMITS)} |\n| --- | --- | --- |")
    passed = True
    with ProcessPoolExecutor() as pool:
        for text, is_right in pool.map(row, names or LAWS):
            passed &= is_right
            print(text, flush=True)
    return passed

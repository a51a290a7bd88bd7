"""Time to a given precision, on all usable processors."""

import warnings
from typing import Any

import maxgrowth as mg
from benchmarks.measure import million_literal_draws, show

Target = tuple[str, dict[str, Any], float]

# Each with the most that it may take, in seconds.
IN_SECONDS: list[Target] = [
    ("ReflectedExponential()", {"atol": 1e-6}, 60),
    ("BarakErdos(0.001)", {"rtol": 1e-3}, 10),
    ("BarakErdos(1e-5)", {"rtol": 3e-3}, 60),
    ("BarakErdos(0.4)", {"atol": 5e-13, "method": "bracket"}, 1),
    ("BarakErdos(0.2)", {"atol": 5e-10, "method": "bracket"}, 60),
    ("BarakErdos(0.1)", {"atol": 5e-6, "method": "bracket"}, 60),
]
# And in millions of literal draws of the paper's law.
IN_DRAWS: list[Target] = [
    *((f"BarakErdos({p})", {"rtol": 1e-4}, 20) for p in (1e-6, 1e-10, 1e-30)),
    *(
        (law, {}, 1.5)
        for law in (
            "BarakErdos(1e-6)",
            "Diluted(Uniform, 1e-4)",
            "Uniform(-1000, 1)",
            "Normal(-3, 1)",
            "scipy.beta(2, 50)",
        )
    ),
]
CONTESTS = [
    ("Uniform(-1, 1)", 1e-7),
    ("BarakErdos(0.1)", 1e-7),
    ("BarakErdos(0.07)", 2e-7),
    ("BarakErdos(0.05)", 2e-7),
    ("Diluted(Uniform, 0.01)", 1e-6),
    ("scipy.beta(2, 3)", 3e-8),
    ("Exponential", 1e-6),
]


def run() -> None:
    unit = million_literal_draws()
    show("seconds: a million literal draws", unit)
    scaled = [(law, keywords, limit * unit) for law, keywords, limit in IN_DRAWS]
    for law, keywords, limit in IN_SECONDS + scaled:
        result = mg.estimate(law, **keywords)
        listed = ", ".join(f"{key}={value}" for key, value in keywords.items())
        show(
            f"seconds: {law}, {listed}",
            result.seconds if result.converged else float("inf"),
            most=limit,
        )
    for law, atol in CONTESTS:
        auto = mg.estimate(law, atol=atol, rng=1)
        best = min(
            _seconds(law, method, atol, auto.seconds)
            for method in ("forward", "smoothed", "bracket")
        )
        show(
            f"auto ({auto.method}, {auto.seconds:.1f} s) / best method: {law}",
            auto.seconds / best,
            most=2,
        )


def _seconds(law: str, method: Any, atol: float, rival: float) -> float:
    """Infinite for a method that does not apply, or is clearly the slower."""
    with warnings.catch_warnings(action="ignore"):
        try:
            result = mg.estimate(law, method=method, atol=atol, time_limit=2 * rival, rng=1)
        except (mg.LawError, mg.WorkLimitError):
            return float("inf")
    return result.seconds if result.converged else float("inf")

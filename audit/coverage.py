"""How often the 95% intervals of each method hold the truth, and how much too wide they are."""

import math
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

from scipy import stats

import maxgrowth as mg
from audit.cases import CASES, prepared

METHODS = ("perfect", "forward", "smoothed", "hybrid", "capped", "auto")
# For each count. With 300 of them, an honest product fails fewer than one audit in thirty.
SIGNIFICANCE = 1e-4


class Score(NamedTuple):
    """Of the runs for one target."""

    held: int
    spread: float
    """The root mean square of the true errors, over that of the stated standard errors."""


def scores(name: str, method: Any, runs: int) -> list[Score]:
    """One for each target. A refusal is raised."""
    case, (law, vertex_law, truth) = CASES[name], prepared(name)
    estimate: Any = mg.estimate_variance if case.is_variance else mg.estimate
    found = []
    for i, target in enumerate(case.targets):
        keywords = target | {"method": method, "vertex_law": vertex_law, "threads": 1}
        with warnings.catch_warnings(action="ignore"):  # a missed tolerance still has its interval
            results = [estimate(law, rng=1000 * i + seed, **keywords) for seed in range(runs)]
        held = sum(result.interval[0] <= truth <= result.interval[1] for result in results)
        true = math.hypot(*(result.value - truth for result in results))
        stated = math.hypot(*(result.stderr for result in results))
        found.append(Score(held, true / stated if stated else math.nan))
    return found


def is_honest(found: list[Score], runs: int) -> bool:
    counts = [score.held for score in found]
    samples = [*((count, runs) for count in counts), (sum(counts), runs * len(counts))]
    return all(stats.binom.cdf(count, total, 0.95) > SIGNIFICANCE for count, total in samples)


def cell(
    name: str,
    method: str,
) -> tuple[str, bool]:
    """The table's text, and whether it passes."""
    runs = CASES[name].runs
    if method not in ("auto", *CASES[name].methods.split()):
        return "", True
    try:
        found = scores(name, method, runs)
    except (mg.LawError, mg.WorkLimitError) as error:
        return f"**refused: {error}**", False
    text = ", ".join(f"{100 * each.held / runs:.0f} ({each.spread:.2f})" for each in found)
    return (text, True) if is_honest(found, runs) else (f"**{text}: too low**", False)


def run(names: list[str]) -> bool:
    print(f"| law | {' | '.join(METHODS)} |\n|{' --- |' * (1 + len(METHODS))}")
    passed = True
    with ProcessPoolExecutor() as pool:
        jobs = {name: [pool.submit(cell, name, m) for m in METHODS] for name in names or CASES}
        for name, row in jobs.items():
            texts, verdicts = zip(*(job.result() for job in row), strict=True)
            passed &= all(verdicts)
            print(f"| {name} | {' | '.join(texts)} |", flush=True)
    return passed

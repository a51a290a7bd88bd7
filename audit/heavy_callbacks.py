"""Vertex callbacks with heavy tails and no quantile function: refused, warned of, or covered."""

import math
import warnings
from functools import partial

import numpy as np
from numpy.typing import NDArray

import maxgrowth as mg
from audit import coverage
from audit.cases import RUNS

TAIL_INDICES = (0.5, 0.9, 1.0, 1.1, 1.5, 1.9, 2.5, 3.0, 4.0)


def pareto(alpha: float, rng: np.random.Generator, size: int) -> NDArray[np.float64]:
    return 1 + rng.pareto(alpha, size)


def verdict(alpha: float) -> tuple[str, bool]:
    """With edges of charge 0, C is the mean of the vertex charges."""
    law = mg.Callback(partial(pareto, alpha), supremum=math.inf)
    try:
        with warnings.catch_warnings(action="error"):
            results = [mg.estimate(0, vertex_law=law, n=30_000, rng=s) for s in range(RUNS)]
    except mg.LawError:
        return "refused", alpha < 2
    except RuntimeWarning:
        return "warned of", 1 < alpha < 3
    truth = alpha / (alpha - 1) if alpha > 1 else math.inf
    held = sum(result.interval[0] <= truth <= result.interval[1] for result in results)
    is_honest = coverage.is_honest([coverage.Score(held, math.nan)], RUNS)
    return f"covered in {100 * held / RUNS:.0f}% of runs", is_honest


def run(names: list[str]) -> bool:
    passed = True
    for alpha in map(float, names or TAIL_INDICES):
        text, is_right = verdict(alpha)
        passed &= is_right
        print(f"a tail like x^-{alpha}: {text}{'' if is_right else ', WRONGLY'}", flush=True)
    return passed

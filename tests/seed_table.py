"""Prints the bits of seeded runs of every method, so that two commits can be compared with diff.

A change that only moves or renames code must leave every line as it is.
"""

import hashlib
import warnings

import numpy as np

import maxgrowth as mg

CALLBACK = mg.Callback(
    lambda rng, size: 1 - rng.standard_exponential(size),
    supremum=1,
    cdf=lambda x: np.exp(np.minimum(x - 1, 0)),
)
BARE = mg.Callback(lambda rng, size: 1 - 30 * rng.random(size), supremum=1)
REGIMES = "Modulated([BarakErdos(0.3), Uniform(-1, 1)], [[0.9, 0.1], [0.2, 0.8]])"
DENSE = ["ReflectedExponential", "Uniform(-1, 1)", "BarakErdos(0.4)", "TwoPoint(0.5, -1)", CALLBACK]
SPARSE = ["BarakErdos(0.02)", "Diluted(Uniform, 0.05)", "Uniform(-30, 1)"]
AWKWARD = [
    "Gumbel",
    "scipy.beta(2, 3)",
    "Discrete([12, 1], [5e-6, 1 - 5e-6])",
    "TwoPoint(0.999, -3)",
]
DIAMOND = [(0, 1), (0, 2), (1, 3), (2, 3)]


def calls():
    for law in [*DENSE, *SPARSE, BARE, REGIMES]:
        yield mg.estimate, law, {"method": "perfect", "n": 2000}
        yield mg.estimate, law, {"method": "forward", "atol": 2e-3}
        yield mg.estimate, law, {"method": "forward", "n": 10**5, "vertex_law": "Normal"}
        yield mg.estimate_variance, law, {"method": "forward", "n": 10**5}
        yield mg.passage_times, law, {"n": 300, "size": 20}
        yield mg.passage_times, law, {"n": 50, "rows": DIAMOND, "size": 3, "path": "anywhere"}
        yield mg.trajectory, law, {"n": 300}
    for law in [*DENSE, *SPARSE, *AWKWARD]:
        yield mg.estimate, law, {"method": "smoothed", "n": 10**5}
        yield mg.estimate, law, {"method": "smoothed", "rtol": 1e-3}
        yield mg.estimate_variance, law, {"method": "smoothed", "n": 10**5}
    for law in DENSE:
        for algorithm in ("bounding", "sandwich", "geodesic"):
            yield mg.sample, law, {"n": 1000, "algorithm": algorithm}
        yield mg.sample, law, {"n": 1000, "algorithm": "triangular", "ell": 0.7}
        yield mg.coupling_times, law, {"n": 1000}
    for law in ("BarakErdos(0.3)", "TwoPoint(0.4, -0.7)"):
        yield mg.estimate, law, {"method": "bracket", "atol": 1e-7}
    for law in ("BarakErdos(1e-3)", "BarakErdos(1e-12)"):
        yield mg.estimate, law, {"method": "hybrid", "rtol": 3e-3}
    for law in ("ReflectedExponential", "BarakErdos(0.5)", "BarakErdos(0.05)", "BarakErdos(1e-9)"):
        yield mg.estimate, law, {"rtol": 1e-3}
    yield mg.estimate, "Uniform", {"method": "smoothed", "atol": 3e-8}
    yield mg.estimate, "scipy.pareto(4)", {"method": "forward", "n": 10**5}
    yield mg.passage_times, "Normal", {"n": 40, "rows": 30, "size": 2}


def bits(result):
    if isinstance(result, mg.Estimate):
        numbers = (result.value, result.stderr, *result.interval)
        return f"{result.method} {result.n} {' '.join(map(float.hex, numbers))}"
    return hashlib.sha256(result.tobytes()).hexdigest()[:16]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for function, law, keywords in calls():
        print(function.__name__, law, keywords, bits(function(law, rng=1, **keywords)), flush=True)

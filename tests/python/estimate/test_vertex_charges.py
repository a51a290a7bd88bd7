import math

import numpy as np
import pytest
from scipy import stats

import known
import maxgrowth as mg

SIZES = {"perfect": 200_000, "forward": 3_000_000, "auto": 1_000_000}


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize(
    ("vertex_law", "truth"),
    [
        ("Exponential(2)", 0.5),
        ("Normal", 1 / math.sqrt(2 * math.pi)),
        ("scipy.lomax(1.5)", 2),
        ("scipy.lomax(1.1)", 10),
        ("Uniform(-3, 1)", 1 / 8),
    ],
)
def test_with_zero_edges_the_constant_is_the_mean_positive_vertex_charge(vertex_law, truth, method):
    result = mg.estimate(
        "Discrete([0])", method=method, n=SIZES[method], vertex_law=vertex_law, rng=2
    )
    assert known.agrees(result, truth)
    assert result.unbiased == (result.method != "capped")
    assert result.to_dict()["vertex_law"] == repr(mg.as_law(vertex_law))


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize("shift", [3, -2])
def test_a_constant_vertex_charge_shifts_the_edges(shift, method):
    edges, vertices = mg.ReflectedExponential(supremum=1 - shift), mg.Discrete([shift])
    result = mg.estimate(edges, method=method, n=SIZES[method], vertex_law=vertices, rng=3)
    assert known.agrees(result, known.PAPERS_LAW)


def test_perfect_draws_with_vertex_charges_are_the_stationary_steps():
    draws = mg.sample("BarakErdos(0.3)", 200_000, vertex_law="Normal", rng=1)
    forward = mg.estimate("BarakErdos(0.3)", vertex_law="Normal", n=10**7, rng=2)
    assert abs(np.maximum(draws, 0).mean() - forward.value) < 4 * stats.sem(np.maximum(draws, 0))
    assert mg.estimate("Uniform(0, 1)", vertex_law="Uniform(-2, -1)").interval == (0, 0)


def test_intervals_cover_with_an_infinite_variance():
    results = [
        mg.estimate("Discrete([0])", method="perfect", n=3000, vertex_law=law, rng=seed, threads=1)
        for law in [mg.as_law("scipy.lomax(1.5)")]
        for seed in range(300)
    ]
    assert sum(r.interval[0] <= 2 <= r.interval[1] for r in results) >= 280

"""The smoothed estimator where the vertices have a cdf, and the edges a few charges."""

import math

import numpy as np
import pytest

import known
import maxgrowth as mg

CALLBACK = mg.Callback(
    lambda rng, size: rng.random(size), supremum=1, cdf=lambda x: np.clip(x, 0, 1)
)


@pytest.mark.parametrize(
    ("edges", "vertices", "truth"),
    [
        (0, "Exponential(2)", 0.5),
        (0, "Normal(0, 1e-9)", 1e-9 / math.sqrt(2 * math.pi)),
        (-2, "Uniform(-1, 3)", 1 / 8),
        (0, "Mixture([0.5, Uniform(-1, 1)])", 3 / 8),
        ("Discrete([1, 1.5], [0.7, 0.3])", "Uniform(0, 1)", 1.65),  # no skip gains
        ("BarakErdos(0.5) - 1", "Discrete([1])", known.LATTICE["BarakErdos(0.5)"][0]),
        ("Mixture([-2, -inf, -1e3], [0.3, 0.4, 0.3])", 3, known.LATTICE["BarakErdos(0.3)"][0]),
        (0, CALLBACK, 0.5),
    ],
)
def test_known_constants(edges, vertices, truth):
    result = mg.estimate(edges, vertex_law=vertices, method="smoothed", n=300_000, rng=1)
    assert known.agrees(result, truth)
    assert result.stderr < 1e-3 * truth


@pytest.mark.parametrize(
    ("edges", "vertices"),
    [
        ("Diluted(0, 0.3)", "Exponential(1)"),
        ("Diluted(0, 0.05)", "Pert(1, 2, 9)"),
        ("Diluted(Discrete([0, 2, -1]), 0.2)", "Normal(0.5, 1)"),
        ("Diluted(-0.5, 0.2)", "Discrete([0, 1, 3], [0.5, 0.4, 0.1])"),
    ],
)
def test_it_agrees_with_forward_chains_and_has_far_less_noise(edges, vertices):
    forward, smoothed = (
        mg.estimate(edges, vertex_law=vertices, method=method, n=n, rng=seed)
        for seed, (method, n) in enumerate([("forward", 10_000_000), ("smoothed", 2_000_000)])
    )
    assert abs(forward.value - smoothed.value) < 4 * math.hypot(forward.stderr, smoothed.stderr)
    assert smoothed.stderr < forward.stderr / 2


def test_the_variance_too():
    whole = mg.estimate_variance(0, vertex_law="Uniform(1, 4)", method="smoothed", n=100_000, rng=1)
    assert known.agrees(whole, 0.75)
    forward, smoothed = (
        mg.estimate_variance(
            "Diluted(0, 0.3)", vertex_law="Exponential", method=method, rtol=1e-2, rng=1
        )
        for method in ("forward", "smoothed")
    )
    assert abs(forward.value - smoothed.value) < 4 * math.hypot(forward.stderr, smoothed.stderr)


def test_auto_takes_it_for_a_fine_target():
    result = mg.estimate("Diluted(0, 0.3)", vertex_law="Exponential", rtol=5e-5, rng=1)
    assert (result.method, result.converged) == ("smoothed", True)


def test_steps_that_nearly_all_gain_the_same_are_left_to_forward_chains():
    edges = mg.Discrete([1, 1.0000017], [1 - 1.2e-10, 1.2e-10])
    vertices = mg.Discrete([0, 1.9e-4], [1 - 2.29e-5, 2.29e-5])
    with pytest.raises(mg.WorkLimitError, match="vary too little"):
        mg.estimate(edges, vertex_law=vertices, method="smoothed")
    result = mg.estimate(edges, vertex_law=vertices, n=3_000_000, rng=0)
    assert known.agrees(result, 1 + 1.9e-4 * 2.29e-5)


def test_a_vertex_cdf_that_is_wrong_is_refused():
    wrong = mg.Callback(
        lambda rng, size: rng.random(size), supremum=1, cdf=lambda x: np.clip(x, 0, 1) ** 1.1
    )
    with pytest.raises(mg.LawError, match="cdf"):
        mg.estimate("Diluted(0, 0.3)", vertex_law=wrong, method="smoothed", rng=1)

"""The paper's objects against their definitions, on the same charges."""

import functools
import math

import numpy as np
import pytest
from hypothesis import given, settings

import maxgrowth as mg
import naive
from charge_arrays import arrays, atoms, ells


@settings(max_examples=500)
@given(arrays(), ells, atoms)
def test_the_algorithms_give_the_draw_of_the_theorem(charges, ell, earlier_state):
    expected = naive.theorem(charges, ell)
    if expected is None:
        with pytest.raises(ValueError, match="more rows"):
            mg.replay(charges, algorithm="triangular", ell=ell)
        return
    assert mg.replay(charges, algorithm="triangular", ell=ell) == mg.Draw(*expected)
    sandwich = mg.replay(charges)
    assert sandwich.value == expected[0]
    assert sandwich.depth <= expected[1]
    assert naive.run_to_present(charges, sandwich.depth, earlier_state) == sandwich.value
    bounding = mg.replay(charges, algorithm="bounding")
    assert bounding.value == expected[0]
    assert bounding.depth <= sandwich.depth
    assert naive.run_to_present(charges, bounding.depth, earlier_state) == bounding.value


@pytest.mark.parametrize(
    "law",
    [
        "ReflectedExponential(2, 0.6)",
        "Uniform(-0.3, 1)",
        "TwoPoint(0.5, -1)",
        "Discrete([0.3, 0.1, -0.7], [0.5, 0.3, 0.2])",
        "BarakErdos(0.6)",
        "Diluted(Uniform(1, 5), 0.7)",
    ],
)
def test_the_bounding_chain_gives_the_value_of_the_others(law):
    law = mg.as_law(law)
    for seed in range(60):
        charges = law.sample((2000, 40), rng=seed)
        bounding, sandwich, triangular = (
            mg.replay(charges, algorithm=name, supremum=law.supremum)
            for name in ("bounding", "sandwich", "triangular")
        )
        assert (sandwich.value, triangular.value) == pytest.approx([bounding.value] * 2, abs=1e-12)
        shorter = functools.partial(mg.replay, algorithm="bounding", supremum=law.supremum)
        assert shorter(charges[: bounding.depth + 1]) == bounding
        if bounding.depth > 0:
            with pytest.raises(ValueError, match="more rows"):
                shorter(charges[: bounding.depth])


@pytest.mark.parametrize("ell", [0.4, 0.7])
def test_the_algorithms_agree_on_the_papers_law_in_any_units(ell):
    rng = np.random.default_rng(1)
    for _ in range(150):
        charges = 1 - rng.exponential(size=(400, 401))
        value, depth = naive.theorem(charges, ell)
        triangular = mg.replay(3 * charges, algorithm="triangular", ell=ell, supremum=3)
        assert (triangular.value, triangular.depth) == (pytest.approx(3 * value, abs=1e-12), depth)
        assert mg.replay(charges).value == pytest.approx(value, abs=1e-12)


@given(arrays(size=20), ells)
def test_triangular_events_match_their_definition(charges, ell):
    expected = [naive.triangular_event(charges, k, ell) for k in range(len(charges))]
    assert mg.triangular_events(charges, ell).tolist() == expected


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mg.replay([[0.0, 0.0]]), "more rows"),
        (lambda: mg.replay([[-1.0], [1.0], [1.0], [1.0]]), "more columns"),
        (lambda: mg.replay([[-1.0], [1.0], [1.0]], algorithm="bounding"), "more columns"),
        (lambda: mg.replay([[2.0]]), "above the supremum"),
        (lambda: mg.replay([[math.nan]]), "NaN"),
        (lambda: mg.replay([1.0]), "2-d"),
        (lambda: mg.replay([[1.0]], ell=0.5), "sandwich has no ell"),
        (lambda: mg.triangular_events([[0], [1], [1]], 0.5), "more columns"),
        (lambda: mg.triangular_events([[1]], 1), r"\[0, 1\)"),
        (lambda: mg.MaxGrowthSystem([-math.inf]), "finite atom"),
        (lambda: mg.MaxGrowthSystem([0, 0]).step([1]), "each of the 2 atoms"),
        (lambda: mg.complexity("Uniform", 0), "never couple"),
        (lambda: mg.complexity("Uniform(-2, -1)"), "positive supremum"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()

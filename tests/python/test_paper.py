"""The paper's objects against their definitions, on the same charges."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import maxgrowth as mg
import naive

QUARTERS = [-math.inf, -2, -1, -0.25, 0, 0.25, 0.5, 0.75, 1]
ells = st.sampled_from([0, 0.25, 0.375, 0.5, 0.75])
quarters = st.sampled_from(QUARTERS)
atoms = st.lists(st.sampled_from([0, -0.25, -0.5, -1, -3]), min_size=1, max_size=8)


@st.composite
def arrays(draw, size=48):
    """Charges in quarters, so that sums are exact and ties common, with enough 1s to couple."""
    values = [1.0, *draw(st.lists(quarters, min_size=1, max_size=3))]
    return np.random.default_rng(draw(st.integers(0, 2**32))).choice(values, (size, size + 8))


@settings(max_examples=500)
@given(arrays(), ells, atoms)
def test_both_algorithms_give_the_draw_of_the_theorem(charges, ell, earlier_state):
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


@given(arrays(size=12), atoms, atoms)
def test_the_dynamics_are_monotone_rank_by_rank(charges, start, more):
    lower = mg.MaxGrowthSystem(start)
    upper = mg.MaxGrowthSystem([atom + 0.25 * (i % 2) for i, atom in enumerate(start)] + more)
    for row in np.tile(charges, 2):
        assert lower.step(row) <= upper.step(row)
        assert (lower.atoms <= upper.atoms[: lower.atoms.size]).all()


@given(arrays(size=12), ells, atoms)
def test_the_decoupling_lemma(charges, ell, behind):
    alone, followed = mg.MaxGrowthSystem(), mg.MaxGrowthSystem([0] + [a - ell for a in behind])
    for t, row in enumerate(np.tile(charges, 2), start=1):
        if row[:t].max() < 1 - ell:
            row[t - 1] = 1 - ell
        assert alone.step(row) == followed.step(row)


@given(arrays(size=25))
def test_the_system_is_the_longest_path_recursion(matrix):
    system, weights = mg.MaxGrowthSystem(), [0.0]
    for j in range(1, len(matrix)):
        by_rank = np.argsort(-np.array(weights), kind="stable")
        weights.append(system.step(matrix[by_rank, j]))
    assert weights == naive.heaviest_to_each(matrix)
    assert system.atoms.tolist() == sorted(weights, reverse=True)
    assert system.front == max(weights)
    assert system.from_front().tolist() == [w - max(weights) for w in system.atoms]


# From a linear solve of the chain X_n, by another program.
@pytest.mark.parametrize(
    ("law", "ell", "mean", "second_moment"),
    [
        ("ReflectedExponential()", 0.7, 15.51304838, 512.00615911),
        ("ReflectedExponential()", 0.4, 42.068008346, 4208.3927035),
        ("ReflectedExponential(0.1, 10)", 0.4, 42.068008346, 4208.3927035),
        ("BarakErdos(0.5)", None, 9.3882398584, 198.71463523),
        ("BarakErdos(1)", 0, 1, 1),
    ],
)
def test_complexity_matches_a_linear_solve_and_simulation(law, ell, mean, second_moment):
    exact = mg.complexity(law, ell)
    assert (exact.mean, exact.second_moment) == pytest.approx((mean, second_moment), rel=1e-9)
    times = mg.coupling_times(law, 200_000, ell=ell, rng=2).astype(float)
    for values, moment in ((times, mean), (times**2, second_moment)):
        assert abs(values.mean() - moment) <= 4 * values.std() / math.sqrt(values.size)


def test_the_printed_chain_is_not_stochastic_below_one_half():
    p, r = 1 - math.exp(-0.4), 1 - math.exp(-0.6)
    assert r + max(p - r, 0) + sum(p * (1 - p) ** (j - 1) for j in range(2, 200)) > 1.1
    assert mg.complexity("ReflectedExponential", 0.4).renovation_probability == pytest.approx(
        r * math.prod(1 - (1 - p) ** j for j in range(1, 200))
    )


def test_the_best_ell():
    best = mg.complexity("ReflectedExponential")
    assert (best.ell, best.second_moment) == pytest.approx((0.7302, 502.20992), rel=5e-5)
    # Only ell = 0.7 exactly lets the atom at 0.3 count in rows and that at 0.7 start events.
    law = mg.Discrete([0.3, 0.7, 1], [0.5, 0.49, 0.01])
    assert mg.complexity(law).mean < 10
    assert mg.complexity("BarakErdos(1e-4)").mean == math.inf


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mg.replay([[0.0, 0.0]]), "more rows"),
        (lambda: mg.replay([[-1.0], [1.0], [1.0], [1.0]]), "more columns"),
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

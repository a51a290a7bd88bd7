import numpy as np
from hypothesis import given

import maxgrowth as mg
import naive
from charge_arrays import arrays, atoms, ells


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

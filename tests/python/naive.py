"""The paper's definitions, transcribed with no thought for speed."""

import math


def reach(atoms, row):
    return max(
        atom + charge for atom, charge in zip(sorted(atoms, reverse=True), row, strict=False)
    )


def triangular_event(charges, k, ell):
    rows_hold = all(max(charges[k - j][:j]) >= 1 - ell for j in range(1, k + 1))
    return bool(charges[k][0] >= ell and rows_hold)


def run_to_present(charges, depth, atoms):
    atoms = list(atoms)
    for k in range(depth, 0, -1):
        atoms.append(reach(atoms, charges[k]))
    return reach(atoms, charges[0]) - max(atoms)


def theorem(charges, ell):
    """(m-bar(0), |T*|), or None if T* is not in the array."""
    for depth in range(1, len(charges)):
        if triangular_event(charges, depth, ell):
            return run_to_present(charges, depth, [0.0]), depth
    return None


def heaviest_to_each(matrix):
    """W_0 .. W_n by the O(n^2) recursion."""
    weights = [0.0]
    for j in range(1, len(matrix)):
        weights.append(max((weights[i] + matrix[i][j] for i in range(j)), default=-math.inf))
    return weights

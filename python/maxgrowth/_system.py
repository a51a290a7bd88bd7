"""The Max Growth System, one step at a time."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _core
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats


class MaxGrowthSystem:
    """The paper's particle system, to be stepped by hand.

    Each vertex is a particle, or atom, placed on a line at the charge of its heaviest path. A step
    adds one vertex.

    >>> system = mg.MaxGrowthSystem([0, 1])
    >>> system.step([-0.5, 0.75])  # the greater of 1 - 0.5 and 0 + 0.75
    0.75
    >>> system.front
    1.0

    Args:
        atoms: the positions of the first particles.
    """

    def __init__(self, atoms: ArrayLike = (0.0,)) -> None:
        self._native = _core.System(checks.charges("atoms", atoms, ndim=1).tolist())

    def step(self, charges: ArrayLike) -> float:
        """Adds an atom at the highest sum of an atom and its charge, and returns that position.

        `charges[j]` goes with the atom of rank j + 1. Each atom needs one; more are ignored.
        """
        return self._native.step(checks.charges("charges", charges, ndim=1))

    @property
    def atoms(self) -> Floats:
        """The positions, in decreasing order."""
        return np.array(self._native.atoms)

    @property
    def front(self) -> float:
        """The highest atom."""
        return self._native.front

    def from_front(self) -> Floats:
        """The atoms less the front, so that the first is 0."""
        return np.array(self._native.from_front())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.atoms,)

    def __repr__(self) -> str:
        return f"MaxGrowthSystem({np.array2string(self.atoms, separator=', ')})"

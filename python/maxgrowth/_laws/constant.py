"""The law that a plain number stands for."""

import math

from maxgrowth._laws.base import Law, atomic
from maxgrowth._laws.law_text.names import built_in_unless_taken
from maxgrowth._support import checks


@built_in_unless_taken
class Constant(Law):
    """Always this value. A plain number means the same.

    >>> mg.Constant(2).sample(3).tolist()
    [2.0, 2.0, 2.0]
    """

    value: float

    def __init__(self, value: float) -> None:
        value = checks.number("value", value)
        if value == math.inf:
            raise ValueError("a charge must be finite, not +inf")
        native, atoms = atomic([value], [1])
        super().__init__(native, {"value": value}, atoms)

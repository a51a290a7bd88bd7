"""What an estimate is of."""

from enum import StrEnum


class Quantity(StrEnum):
    """`Estimate.quantity` holds the plain text of one."""

    CONSTANT = "constant"
    VARIANCE = "variance"

    @property
    def symbol(self) -> str:
        return "C" if self is Quantity.CONSTANT else "sigma^2"

    @property
    def moment(self) -> int:
        """The order of the moment of the vertex charges that must be finite."""
        return 1 if self is Quantity.CONSTANT else 2

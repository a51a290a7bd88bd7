"""What an estimate is of."""

from enum import StrEnum


class Quantity(StrEnum):
    """`Estimate.quantity` holds the plain text of one."""

    CONSTANT = "constant"
    VARIANCE = "variance"

    @property
    def symbol(self) -> str:
        return "C" if self is Quantity.CONSTANT else "sigma^2"

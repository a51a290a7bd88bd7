"""What the builders of tables return."""

from typing import NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._support.checks import Floats

# A table ends where less than this is left below it, and above it. Only the upper tail can matter.
LEAST_BELOW, LEAST_ABOVE = 1e-18, 1e-30


class Unresolved(Exception):
    """These functions are too noisy or too rough for a table."""


class Table(NamedTuple):
    """The engine's QuantileTable, and the mean error of a charge, by its chance of use."""

    log_odds: Floats
    lows: Floats
    highs: Floats
    coefficients: Floats
    error: float

    def native(self, supremum: float) -> _core.Law:
        lows, highs = np.minimum(self.lows, supremum), np.minimum(self.highs, supremum)
        return _core.tabulated(self.log_odds, lows, highs, self.coefficients, self.error, supremum)


def chance_of_use(charges: Floats, centre: float, scale: float) -> Floats:
    """The weight of a charge's error. A heaviest path can afford a charge of -x on at most about
    scale / x of its edges, so far to the left only the relative error counts."""
    reach = abs(centre) + scale
    return reach / (reach + np.maximum(min(centre, 0) - charges, 0))

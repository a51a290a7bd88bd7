"""Lists the atoms of a law on the integers, from its mass function alone."""

import math
from collections.abc import Callable

import numpy as np

from maxgrowth._laws.scipy_laws.tables.table import LEAST_ABOVE, Table, Unresolved, chance_of_use
from maxgrowth._support.checks import Floats

# Every integer this near the centre is an atom. Further out, one atom stands for a short run.
_WINDOWS = (2**10, 2**15, 2**20)
_RUNS_PER_E_FOLD = 1024
_FURTHEST = 1e30

# Of the mass that runs hold: what needs no wider window, and the most that the widest may leave.
_NEGLIGIBLE, _TOLERABLE = 1e-13, 1e-4
# SciPy's mass functions lose this much at large parameters.
_LOST_MASS = 1e-7


def list_atoms(
    mass_at: Callable[[Floats], Floats], low: float, high: float, centre: float
) -> tuple[Floats, Floats, float]:
    """Increasing values, their probabilities, and the mean error of a charge."""
    for window in _WINDOWS:
        above = _side(lambda d: mass_at(centre + d), high - centre, window)
        below = _side(lambda d: mass_at(centre - 1 - d), centre - 1 - low, window)
        values = np.concatenate([centre - 1 - below[0, ::-1], centre + above[0]])
        widths, masses = np.hstack([below[1:, ::-1], above[1:]])
        coarse, missing = masses[widths > 1].sum(), abs(masses.sum() - 1)
        if coarse < _NEGLIGIBLE and missing < _LOST_MASS:
            break
    if not (coarse < _TOLERABLE and missing < _LOST_MASS):
        raise Unresolved
    errors = (widths - 1) / 4 + missing * np.abs(values - centre)
    error = (masses * chance_of_use(values, centre, window)) @ errors
    return values[masses > 0], masses[masses > 0] / masses.sum(), float(error)


def _side(mass_at: Callable[[Floats], Floats], extent: float, window: int) -> Floats:
    """Rows of distances, widths and masses."""
    parts, start, widths = [np.empty((3, 0))], 0.0, np.ones(window)
    while start <= min(extent, _FURTHEST):
        starts = start + np.cumsum(widths) - widths
        widths = np.minimum(widths, extent + 1 - starts)[starts <= extent]
        middles = starts[: widths.size] + widths // 2
        masses = widths * np.fmax(mass_at(middles), 0)
        parts.append(np.stack([middles, widths, masses]))
        if masses[masses.size // 2 :].sum() < LEAST_ABOVE:
            break
        start += widths.sum()
        growth = np.exp(np.arange(_RUNS_PER_E_FOLD) / _RUNS_PER_E_FOLD)
        widths = 2 * np.floor(start * growth / (2 * _RUNS_PER_E_FOLD)) + 1  # odd, to have a middle
    return np.hstack(parts)


def as_table(values: Floats, masses: Floats, error: float) -> Table:
    below, above = np.cumsum(masses)[:-1], np.cumsum(masses[::-1])[-2::-1]
    log_odds = np.concatenate([[-math.inf], np.log(below) - np.log(above), [math.inf]])
    log_odds = np.clip(log_odds, -700, 700)
    kept = np.diff(log_odds) > 0
    starts = np.append(log_odds[:-1][kept], log_odds[-1])
    return Table(starts, values[kept], values[kept], np.empty(0), error)

"""The distribution of a passage time."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._limits.limit import LimitLaw, name
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CURVE_POINTS = 300


def passage_times(
    times: ArrayLike, limit: LimitLaw | None = None, *, ax: Axes | None = None
) -> Axes:
    """The distribution of the heaviest path's charge over many random graphs.

    >>> ax = mg.plot.passage_times(mg.passage_times("Uniform(0, 1)", 100, size=500, rng=1))

    Args:
        times: what `maxgrowth.passage_times` returned.
        limit: what `maxgrowth.limit_law` returned, to draw beside it; by default a fitted normal
            law.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    if not isinstance(limit, LimitLaw | None):
        raise TypeError(f"limit must come from limit_law, not be {reprlib.repr(limit)}")
    values = checks.charges("times", times, ndim=1)
    ax = style.axes(ax)
    reached = values[values > -np.inf]
    missed = 1 - reached.size / values.size
    ax.set(xlabel="charge of the heaviest path", ylabel="share of the graphs")
    if missed:
        ax.set_xlabel(f"{ax.get_xlabel()} (not shown: {100 * missed:.3g}% with no path)")
    if reached.size == 0:
        text = f"none of the {values.size:,} graphs has a path"
        ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes)
        ax.set(xticks=[], yticks=[])
        return ax
    edges = _bin_edges(reached)
    shares = np.histogram(reached, edges)[0] / values.size
    ax.bar(
        edges[:-1],
        shares,
        np.diff(edges),
        align="edge",
        color=style.BLUE,
        alpha=0.75,
        edgecolor="white",
        linewidth=0.4,
        label=f"{values.size:,} graphs",
    )
    if curve := _curve(reached, edges, limit):
        at, density, label = curve
        shares = density * (edges[1] - edges[0]) * (1 - missed)
        ax.plot(at, shares, color=style.RED, linewidth=1.2, label=label)
    ax.legend(frameon=False)
    return ax


def _curve(
    values: Floats, edges: Floats, limit: LimitLaw | None
) -> tuple[Floats, Floats, str] | None:
    if limit is not None:  # in full, even where the graphs are far from it
        at = np.linspace(limit.ppf(1e-4), limit.ppf(1 - 1e-4), _CURVE_POINTS)
        return at, limit.pdf(at), f"{name(limit)} limit"
    if (sd := values.std()) == 0:
        return None
    at = np.linspace(edges[0], edges[-1], _CURVE_POINTS)
    return (
        at,
        np.exp(-(((at - values.mean()) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi)),
        "normal fit",
    )


def _bin_edges(values: Floats) -> Floats:
    """Values on a lattice get bins of whole spacings, or the bars would beat against it."""
    low, spread = float(values.min()), float(np.ptp(values))
    if spread == 0:
        half = max(1.0, abs(low) * 1e-6) / 2
        return np.array([low - half, low + half])
    bins = int(np.clip(2 * values.size ** (1 / 3), 5, 60))
    gaps = np.diff(np.unique(values))
    spacing = gaps[gaps > 1e-9 * spread].min()
    if not np.allclose(gaps / spacing, np.round(gaps / spacing), rtol=0, atol=1e-3):
        return np.linspace(low, low + spread, bins + 1)
    width = spacing * np.ceil(spread / spacing / bins)
    start, count = float(low - spacing / 2), int(spread / width + 1e-6) + 1
    return np.linspace(start, start + float(width) * count, count + 1)

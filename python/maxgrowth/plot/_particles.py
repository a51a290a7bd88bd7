"""The particle system over time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from maxgrowth._graphs.passages import trajectory
from maxgrowth._laws import view
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._support.seeds import RngLike
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes


# Beyond this many, markers and trails hide each other.
_FEW_PARTICLES = 200


def particles(
    law: object = "ReflectedExponential()",
    n: int = 60,
    *,
    rng: RngLike = None,
    ax: Axes | None = None,
) -> Axes:
    """The heaviest path to each vertex of one random graph, as a particle, and the highest so far.

    >>> ax = mg.plot.particles("Uniform(-1, 1)", 40, rng=1)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the last vertex.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    law = as_law(law)
    ax = style.axes(ax)
    weights = trajectory(law, n, rng=rng)
    times, front = np.arange(weights.size), np.maximum.accumulate(weights)
    leads = np.diff(front, prepend=-1) > 0
    behind = ~leads & np.isfinite(weights)
    size = 4 if n <= _FEW_PARTICLES else 1
    if n <= _FEW_PARTICLES:  # a particle stays where it is born
        ax.hlines(
            weights[leads | behind], times[leads | behind], n, color="0.9", linewidth=0.5, zorder=0
        )
    ax.step(
        times, front, where="post", color=style.BLUE, linewidth=1, label="front, the highest so far"
    )
    ax.plot(
        times[leads],
        weights[leads],
        "o",
        color=style.BLUE,
        markersize=size,
        label="particle that moves the front",
    )
    ax.plot(
        times[behind],
        weights[behind],
        "o",
        color=style.RED,
        markerfacecolor="white",
        markersize=size,
        label="particle that lands behind it",
    )
    ax.set(xlabel="vertex", ylabel="position: the heaviest path to it")
    ax.legend(loc="upper left", facecolor="white", edgecolor="none", framealpha=1)
    style.title(ax, view.label(law))
    return ax

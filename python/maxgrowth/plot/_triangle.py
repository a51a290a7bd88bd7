"""The paper's picture of one run of Algorithm 1."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth._complexity import predicted_complexity
from maxgrowth._errors import WorkLimitError
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._perfect import replay, triangular_events
from maxgrowth._support.checks import Floats
from maxgrowth._support.seeds import RngLike
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LONGEST_DRAWN = 60
_CLEAREST = range(6, 15)
_MOST_TRIES = 2000


def triangular_array(
    law: object = "ReflectedExponential()",
    ell: float | None = None,
    *,
    rng: RngLike = None,
    ax: Axes | None = None,
) -> Axes:
    """One run of the paper's Algorithm 1: the charges that it reads, and those that decide its
    draw.

    It shows the first run that looks back 6 to 14 steps, or failing that one of at most 60.

    >>> ax = mg.plot.triangular_array("ReflectedExponential()", 0.7, rng=1)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        ell: the threshold of the paper's Algorithm 1, as a fraction of the highest possible charge.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    law = as_law(law)
    ell = predicted_complexity(law, ell).ell
    charges = _short_run(law, ell, np.random.default_rng(rng))
    draw = replay(charges, algorithm="triangular", ell=ell, supremum=law.supremum)
    ax, depth = style.axes(ax), draw.depth
    high = charges >= (1 - ell) * law.supremum
    read, tested = _backward_half(high, depth)
    rows, columns = np.mgrid[: len(charges), : len(charges)]
    inside = columns < depth - rows
    size = min(7.0, 105 / (depth + 1))

    def mark(where: Any, marker: str, fill: str, scale: float, label: str) -> None:
        at = (columns[where] + 1, -rows[where])
        ax.plot(
            *at,
            marker,
            color="black",
            markerfacecolor=fill,
            markeredgewidth=0.8,
            markersize=scale * size,
            label=label,
        )

    mark((rows == depth) & (columns == 0), "s", "black", 1.5, r"$w_1 \geq \ell$: this is $T^*$")
    mark(tested & (rows < depth), "s", "white", 1.5, r"$w_1 < \ell$: look further back")
    mark(read & high, "o", "black", 1, r"$w_j \geq 1 - \ell$")
    mark(read & ~high, "o", "white", 1, r"$w_j < 1 - \ell$")
    ax.plot(
        columns[inside & ~read] + 1,
        -rows[inside & ~read],
        ".",
        color="0.6",
        markersize=size / 2,
        label="left to the forward half",
    )
    corners = [(0.5, 0.5)]
    for k in range(depth + 1):
        corners += [(max(depth - k, 1) + 0.5, 0.5 - k), (max(depth - k, 1) + 0.5, -0.5 - k)]
    ax.plot(
        *zip(*corners, (0.5, -0.5 - depth), corners[0], strict=True),
        color=style.RED,
        linewidth=1.3,
        label="all that decides the draw",
    )
    ax.set(xlabel="rank $j$", ylabel="time $t$")
    ax.locator_params(integer=True)
    ax.set_title(
        rf"Algorithm 1 at $\ell = {ell:.2f}$:  $T^* = {-depth}$,  $\bar{{m}} = {draw.value:.3g}$",
        fontsize="medium",
    )
    ax.legend(loc="lower right", frameon=False, fontsize="small")
    return ax


def _short_run(law: Law, ell: float, rng: np.random.Generator) -> Floats:
    visible = None
    for _ in range(_MOST_TRIES):
        charges = law.sample((_LONGEST_DRAWN + 1, _LONGEST_DRAWN + 1), rng=rng)
        starts = 1 + np.flatnonzero(triangular_events(charges, ell, supremum=law.supremum)[1:])
        if starts.size:
            visible = charges
            if starts[0] in _CLEAREST:
                break
    if visible is None:
        raise WorkLimitError("runs of Algorithm 1 for this law and ell are too long to draw")
    return visible


def _backward_half(high: Any, depth: int) -> tuple[Any, Any]:
    """Which charges are compared with 1 - ell, and which with ell. `width` is the paper's J."""
    read, tested = np.zeros_like(high), np.zeros_like(high)
    width = 0
    for k in range(depth):
        tested[k, 0] = width == 1
        width = max(width - 1, int(high[k].argmax()) + 1)
        read[k, :width] = True
    return read, tested

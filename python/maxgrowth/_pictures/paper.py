"""The three figures of the paper, drawn afresh."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth import _checks
from maxgrowth._checks import Floats
from maxgrowth._complexity import complexity, predicted_complexity
from maxgrowth._errors import WorkLimitError
from maxgrowth._laws.base import Law
from maxgrowth._laws.builtin import BarakErdos
from maxgrowth._laws.text import as_law
from maxgrowth._perfect import coupling_times, replay, sandwich_depths, triangular_events
from maxgrowth._pictures import style
from maxgrowth._seeds import RngLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SECOND_MOMENT = r"$\mathbb{E}[(T^*)^2]$"
_LONGEST_DRAWN, _LONGEST_SIMULATED = 60, 5000


def triangular_array(
    law: object = "ReflectedExponential()",
    ell: float | None = None,
    *,
    rng: RngLike = None,
    ax: Axes | None = None,
) -> Axes:
    """One run of Algorithm 1: the charges that it reads, and the triangle that decides the draw.

    It shows the first run with |T*| from 6 to 14, or failing that one of at most 60.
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
    for _ in range(2000):
        charges = law.sample((_LONGEST_DRAWN + 1, _LONGEST_DRAWN + 1), rng=rng)
        starts = 1 + np.flatnonzero(triangular_events(charges, ell, supremum=law.supremum)[1:])
        if starts.size:
            visible = charges
            if 6 <= starts[0] <= 14:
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


def _plot_simulated(ax: Axes, x: Floats, samples: list[Any], **look: Any) -> None:
    means = [values.mean() for values in samples]
    errors = [2 * values.std() / math.sqrt(values.size) for values in samples]
    ax.errorbar(x, means, errors, markersize=3.5, linewidth=0.8, **{"fmt": "o", **look})


def complexity_against_ell(
    law: object = "ReflectedExponential()",
    *,
    n: int = 10_000,
    rng: RngLike = None,
    ax: Axes | None = None,
) -> Axes:
    """E[T*^2] against ell: the exact curve, its minimum, and points from n simulated runs each."""
    law, n, generator = as_law(law), _checks.count("n", n, least=1), np.random.default_rng(rng)
    best = complexity(law)
    if best.second_moment == math.inf:
        raise WorkLimitError("E[T*^2] is beyond the range of a float for this law")
    ax = style.axes(ax)
    curve = [complexity(law, ell) for ell in np.linspace(0.01, 0.99, 197)]
    curve = [point for point in curve if point.second_moment < 1000 * best.second_moment]
    ax.plot(
        [c.ell for c in curve], [c.second_moment for c in curve], color=style.BLUE, label="exact"
    )
    ells = np.array([c.ell for c in curve[3::8] if c.mean < _LONGEST_SIMULATED])
    squares = [coupling_times(law, n, ell=ell, rng=generator) ** 2.0 for ell in ells]
    _plot_simulated(ax, ells, squares, color="black", label=f"mean of {n:,} runs")
    optimum = rf"minimum {best.second_moment:.4g}, at $\ell = {best.ell:.3f}$"
    ax.plot(
        best.ell, best.second_moment, "*", color=style.RED, markersize=11, zorder=3, label=optimum
    )
    ax.set(xlabel=r"$\ell$", ylabel=_SECOND_MOMENT, yscale="log")
    ax.legend(frameon=False, loc="upper center")
    style.title(ax, law._label())
    return ax


def complexity_against_p(*, n: int = 10_000, rng: RngLike = None, ax: Axes | None = None) -> Axes:
    """E[T*^2] against p for BarakErdos(p), beside the sandwich's cost in n runs a point."""
    n, generator = _checks.count("n", n, least=1), np.random.default_rng(rng)
    ax = style.axes(ax)
    fine = np.linspace(0.1, 1, 181)
    exact = [complexity(BarakErdos(p), 0.5).second_moment for p in fine]
    ax.plot(fine, exact, color=style.BLUE, label=f"Algorithm 1: {_SECOND_MOMENT}, exact")
    coarse = np.linspace(0.2, 1, 17)
    squares = [coupling_times(BarakErdos(p), n, ell=0.5, rng=generator) ** 2.0 for p in coarse]
    _plot_simulated(ax, coarse, squares, color="black", label=f"Algorithm 1: mean of {n:,} runs")
    wide = np.array([0.02, 0.03, *np.linspace(0.05, 1, 20)])
    rows = [sandwich_depths(BarakErdos(p), n, generator) + 1.0 for p in wide]
    _plot_simulated(
        ax,
        wide,
        [r**2 for r in rows],
        fmt="s--",
        color=style.GREEN,
        label="sandwich: mean square of the rows read",
    )
    _plot_simulated(
        ax, wide, rows, fmt="^-", color=style.RED, label="sandwich: mean rows read (its cost)"
    )
    ax.set(
        xlabel="edge probability $p$",
        ylabel="cost of one perfect draw",
        yscale="log",
        xlim=(0, 1.02),
    )
    ax.legend(frameon=False)
    style.title(ax, "Barak\N{EN DASH}Erdős graphs")
    return ax

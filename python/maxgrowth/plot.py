"""Pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth import _checks
from maxgrowth._estimate.result import Estimate
from maxgrowth._graphs import trajectory
from maxgrowth._laws.text import as_law
from maxgrowth._pictures import style
from maxgrowth._pictures.paper import complexity_against_ell, complexity_against_p, triangular_array
from maxgrowth._seeds import RngLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = [
    "complexity_against_ell",
    "complexity_against_p",
    "particles",
    "passage_times",
    "sweep",
    "triangular_array",
]


def sweep(
    results: Sequence[Estimate],
    x: ArrayLike | None = None,
    *,
    xlabel: str | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Estimates with their intervals. `x` defaults to the one parameter that their laws vary."""
    if not results:
        raise ValueError("there are no results to plot")
    name, places = _varied(results) if x is None else ("", _checks.floats("x", x, ndim=1))
    if len(places) != len(results):
        raise ValueError(f"there are {len(results)} results but {len(places)} values of x")
    ax = style.axes(ax)
    order = np.argsort(places, kind="stable")
    value, low, high = np.array([(r.value, *r.interval) for r in results])[order].T
    ax.errorbar(
        places[order],
        value,
        (value - low, high - value),
        fmt="o-",
        markersize=3,
        linewidth=1,
        capsize=2,
        label=label,
    )
    ax.set_xlabel(name if xlabel is None else xlabel, **style.VERBATIM)
    ax.set_ylabel("last passage constant $C$")
    if label is not None:
        for text in ax.legend(
            ax.containers, [str(c.get_label()) for c in ax.containers], frameon=False
        ).get_texts():
            text.set(**style.VERBATIM)
    return ax


def _varied(results: Sequence[Estimate]) -> tuple[str, _checks.Floats]:
    parameters = [result.law._numeric_parameters() for result in results]
    shared = [name for name in parameters[0] if all(name in each for each in parameters)]
    varied = [name for name in shared if len({each[name] for each in parameters}) > 1]
    if len(varied) == 1:
        return varied[0], np.array([each[varied[0]] for each in parameters])
    return "law number", np.arange(1.0, len(results) + 1)


def particles(
    law: object = "ReflectedExponential()",
    n: int = 60,
    *,
    rng: RngLike = None,
    ax: Axes | None = None,
) -> Axes:
    """The particle system over n steps: where each particle is born, and the front."""
    law = as_law(law)
    ax = style.axes(ax)
    weights = trajectory(law, n, rng=rng)
    times, front = np.arange(weights.size), np.maximum.accumulate(weights)
    leads = np.diff(front, prepend=-1) > 0
    behind = ~leads & np.isfinite(weights)
    size = 4 if n <= 200 else 1
    if n <= 200:  # a particle stays where it is born
        ax.hlines(
            weights[leads | behind], times[leads | behind], n, color="0.9", linewidth=0.5, zorder=0
        )
    ax.step(times, front, where="post", color=style.BLUE, linewidth=1, label="front $M_t$")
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
    ax.set(xlabel="step $t$", ylabel="position $W_t$")
    ax.legend(loc="upper left", facecolor="white", edgecolor="none", framealpha=1)
    style.title(ax, law._label())
    return ax


def passage_times(times: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """The distribution of what `maxgrowth.passage_times` returned, beside a fitted normal law."""
    values = _checks.charges("times", times, ndim=1)
    ax = style.axes(ax)
    reached = values[values > -np.inf]
    missed = 1 - reached.size / values.size
    ax.set(xlabel="charge of the heaviest path", ylabel="share of the graphs")
    if missed:
        ax.set_xlabel(f"{ax.get_xlabel()} (not shown: {100 * missed:.3g}% with no path)")
    if reached.size == 0:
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
    if (sd := reached.std()) > 0:
        at = np.linspace(edges[0], edges[-1], 300)
        density = np.exp(-(((at - reached.mean()) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))
        ax.plot(
            at,
            density * (edges[1] - edges[0]) * (1 - missed),
            color=style.RED,
            linewidth=1.2,
            label="normal fit",
        )
    ax.legend(frameon=False)
    return ax


def _bin_edges(values: _checks.Floats) -> _checks.Floats:
    """Values on a lattice get bins of whole spacings, or the bars would beat against it."""
    low, spread = float(values.min()), float(np.ptp(values))
    if spread == 0:
        return low + max(1.0, abs(low) * 1e-6) * np.array([-0.5, 0.5])
    bins = int(np.clip(2 * values.size ** (1 / 3), 5, 60))
    gaps = np.diff(np.unique(values))
    spacing = gaps[gaps > 1e-9 * spread].min()
    if not np.allclose(gaps / spacing, np.round(gaps / spacing), rtol=0, atol=1e-3):
        return np.linspace(low, low + spread, bins + 1)
    width = spacing * np.ceil(spread / spacing / bins)
    start, count = float(low - spacing / 2), int(spread / width + 1e-6) + 1
    return np.linspace(start, start + float(width) * count, count + 1)

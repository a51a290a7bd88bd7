"""The paper's pictures of what a perfect draw costs."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth._complexity import complexity
from maxgrowth._errors import WorkLimitError
from maxgrowth._laws import view
from maxgrowth._laws.builtin import BarakErdos
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._perfect import DrawOptions, coupling_times, depths
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.seeds import RngLike
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SECOND_MOMENT = r"$\mathbb{E}[(T^*)^2]$"
_LONGEST_SIMULATED = 5000
_LEGEND_ROOM = 0.35  # of the data's height, which a curve can fill at any ell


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
    """The work of the paper's Algorithm 1 against its threshold ell: exact, and simulated.

    The work is E[T*^2], the mean square of the steps that it looks back.

    >>> ax = mg.plot.complexity_against_ell("Uniform(0, 1)", n=100, rng=1)

    Args:
        law: the distribution of an edge's charge (its weight): a `Law`, law text such as
            "Uniform(0, 1)", or a SciPy distribution.
        n: the simulated runs for each point.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    law, n, generator = as_law(law), checks.count("n", n, least=1), np.random.default_rng(rng)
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
    low, high = ax.get_ylim()
    ax.set_ylim(top=high * (high / low) ** _LEGEND_ROOM)
    ax.legend(frameon=False, loc="upper center")
    style.title(ax, view.label(law))
    return ax


def complexity_against_p(*, n: int = 10_000, rng: RngLike = None, ax: Axes | None = None) -> Axes:
    """What a perfect draw of BarakErdos(p) costs against p, by Algorithm 1 and by two quicker ones.

    >>> ax = mg.plot.complexity_against_p(n=10, rng=1)

    Args:
        n: the simulated runs for each point.
        rng: a seed, or anything else that `numpy.random.default_rng` takes.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    n, generator = checks.count("n", n, least=1), np.random.default_rng(rng)
    ax = style.axes(ax)
    fine = np.linspace(0.1, 1, 181)
    exact = [complexity(BarakErdos(p), 0.5).second_moment for p in fine]
    ax.plot(fine, exact, color=style.BLUE, label=f"Algorithm 1: {_SECOND_MOMENT}, exact")
    coarse = np.linspace(0.2, 1, 17)
    squares = [coupling_times(BarakErdos(p), n, ell=0.5, rng=generator) ** 2.0 for p in coarse]
    _plot_simulated(ax, coarse, squares, color="black", label=f"Algorithm 1: mean of {n:,} runs")
    wide = np.array([0.02, 0.03, *np.linspace(0.05, 1, 20)])
    rows = [depths(BarakErdos(p), n, DrawOptions("sandwich"), generator) + 1.0 for p in wide]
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
    sparse = np.array([0.005, 0.01, *wide])
    merged = [
        depths(BarakErdos(p), max(n // 10, 1), DrawOptions("geodesic"), generator) for p in sparse
    ]
    _plot_simulated(
        ax, sparse, merged, fmt="v-", color=style.PURPLE, label="geodesics: mean depth (their cost)"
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

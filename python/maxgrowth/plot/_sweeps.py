"""Estimates along a parameter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.result import Estimate
from maxgrowth._laws import view
from maxgrowth._support import checks
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# What Matplotlib calls a curve with no label, in one version or another.
_UNNAMED = re.compile(r"(_container\d+|_nolegend_)?")
_QUANTITIES: dict[str, str] = {
    Quantity.CONSTANT: "last passage constant $C$",
    Quantity.VARIANCE: r"variance $\sigma^2$",
}


def sweep(
    results: Sequence[Estimate],
    x: ArrayLike | None = None,
    *,
    xlabel: str | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Estimates with their intervals, against a parameter.

    >>> ax = mg.plot.sweep(mg.sweep([mg.BarakErdos(p) for p in (0.5, 0.7, 0.9)], atol=1e-3))

    Args:
        results: what `maxgrowth.sweep` returned.
        x: a position for each; by default the one parameter in which their laws differ.
        xlabel: the name of the horizontal axis.
        label: the name of this curve, in a legend.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    if not results:
        raise ValueError("there are no results to plot")
    name, places = _varied(results) if x is None else ("", checks.floats("x", x, ndim=1))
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
    xlabel = name if xlabel is None else xlabel
    ax.set_xlabel(xlabel, **style.verbatim(str(xlabel)))
    ax.set_ylabel(" or ".join(sorted({_QUANTITIES.get(r.quantity, "estimate") for r in results})))
    if label is not None:
        _add_legend(ax)
    return ax


def _add_legend(ax: Axes) -> None:
    """The texts are set afterwards, since Matplotlib may drop one that starts with "_"."""
    named = [c for c in ax.containers if not _UNNAMED.fullmatch(str(c.get_label() or ""))]
    texts = ax.legend(named, [" "] * len(named), frameon=False).get_texts()
    for text, container in zip(texts, named, strict=True):
        shown = str(container.get_label())
        text.set(text=shown, **style.verbatim(shown))


def _varied(results: Sequence[Estimate]) -> tuple[str, checks.Floats]:
    parameters = list(map(_parameters, results))
    shared = [name for name in parameters[0] if all(name in each for each in parameters)]
    varied = [name for name in shared if len({each[name] for each in parameters}) > 1]
    if len(varied) == 1:
        return varied[0], np.array([each[varied[0]] for each in parameters])
    return "law number", np.arange(1.0, len(results) + 1)


def _parameters(result: Estimate) -> dict[str, float]:
    of_vertices = view.numeric_parameters(result.vertex_law) if result.vertex_law else {}
    named = {f"{name} of the vertex law": value for name, value in of_vertices.items()}
    return view.numeric_parameters(result.law) | named

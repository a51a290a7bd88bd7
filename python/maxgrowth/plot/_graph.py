"""A small graph, with a path picked out."""

from __future__ import annotations

import graphlib
import itertools
import math
import reprlib
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth._graphs import Path, edges
from maxgrowth._graphs.given import WEIGHT, convention_of
from maxgrowth._planning.reading.network import network_of
from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._support import labels
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_VERTICES = 100
# With more vertices than these, the charges of short edges stand upright, and then have no room.
_MOST_FOR_LEVEL_TEXT, _MOST_FOR_TEXT = 10, 60
_INCHES_PER_VERTEX = 0.17
_MOST_NAMES = 25
_CHARACTERS_IN_A_ROW = 45  # of names that stand level, with a space after each


def graph(
    graph: Any,
    path: Path | None = None,
    *,
    weight: Hashable = WEIGHT,
    nonedge: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A small graph: the vertices in a row, and each edge as an arc that is shaded by its charge.

    >>> graph = mg.random_graph("Uniform(-1, 1)", 5, rng=1)
    >>> ax = mg.plot.graph(graph, mg.heaviest_path(graph))

    Args:
        graph: anything that `heaviest_path` takes, with at most 100 vertices.
        path: what `heaviest_path` returned. Its edges are drawn below the row.
        weight, nonedge: as for `heaviest_path`. By default they are those that found the path.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    if not isinstance(path, Path | None):
        raise TypeError(f"path must come from heaviest_path, not be {reprlib.repr(path)}")
    names, tails, heads, charges = _edges_of(graph, convention_of(path, weight, nonedge))
    if len(names) > _MOST_VERTICES:
        raise ValueError(f"a picture can show {_MOST_VERTICES} vertices, not {len(names):,}")
    order = _in_order(len(names), tails.tolist(), heads.tolist())
    places = np.argsort(order)
    index = {name: i for i, name in enumerate(names)}
    if strangers := [vertex for vertex in (path.vertices if path else ()) if vertex not in index]:
        raise ValueError(f"the path's vertex {strangers[0]!r} is not in this graph")
    on_path = [index[vertex] for vertex in path.vertices] if path else []

    ax = style.axes(ax)
    from matplotlib import cm, colors

    largest = np.abs(charges).max(initial=0) or 1
    palette = colors.LinearSegmentedColormap.from_list("charge", [style.RED, "0.82", style.BLUE])
    shades = cm.ScalarMappable(colors.Normalize(-largest, largest), palette)
    best: dict[tuple[int, int], float] = {}  # of parallel edges
    for k in np.argsort(charges):
        best[int(tails[k]), int(heads[k])] = charges[k]
        _arc(ax, places[tails[k]], places[heads[k]], 1, color=shades.to_rgba(charges[k]))
    steps = [step for step in itertools.pairwise(on_path) if step in best]
    look: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "top"}
    if _MOST_FOR_LEVEL_TEXT < len(names) <= _MOST_FOR_TEXT:
        look |= {"rotation": 90, "fontsize": "small"}
        style.make_room(ax, 1.5 + _INCHES_PER_VERTEX * len(names), 0)
    for tail, head in steps:
        x, y = _arc(ax, places[tail], places[head], -1, color="black", linewidth=2.5)
        if len(names) <= _MOST_FOR_TEXT:
            ax.annotate(f"{best[tail, head]:.3g}", (x, y), (0, -4), **look)
    fill = ["black" if vertex in on_path else "white" for vertex in order]
    ax.scatter(
        range(len(order)),
        np.zeros(len(order)),
        min(60, 1500 / len(order)),
        fill,
        edgecolors="black",
        zorder=3,
    )
    texts = short_names(names[vertex] for vertex in order)
    step = math.ceil(len(texts) / _MOST_NAMES)
    slant: dict[str, Any] = {}
    if len(texts[::step]) * (max(map(len, texts)) + 1) > _CHARACTERS_IN_A_ROW:
        slant = {"rotation": 90, "fontsize": "small"}
    ax.set_xticks(range(0, len(texts), step), texts[::step], **slant, **style.verbatim(*texts))
    ax.set_yticks([])
    ax.margins(y=0.2 if "rotation" in look else 0.12)
    ax.spines[:].set_visible(False)
    if np.unique(charges).size > 1:
        ax.figure.colorbar(shades, ax=ax, label="charge of an edge", shrink=0.8)
    if path is not None:
        ax.set_title(f"The path, in black, has the charge {path.charge:.4g}", fontsize="medium")
    return ax


def _edges_of(graph: Any, convention: edges.Convention) -> edges.Edges:
    if edges.is_networkx(graph):
        return edges.of_networkx(graph, convention)
    if edges.is_sparse(graph):
        return edges.of_sparse(graph, convention)
    if labels.by_label("the graph", graph) is not None:  # of predecessors, as `schedule` takes
        network = network_of(graph)
        tails, heads = np.array([link[:2] for link in network.links], np.intp).reshape(-1, 2).T
        return edges.Edges(network.tasks, tails, heads, np.ones(tails.size))
    table = edges.table_of(graph, convention)
    is_in_order = convention.nonedge in (None, -math.inf) and not labels.is_frame(graph)
    if table.rows == table.columns and is_in_order:
        table = table._replace(
            charges=np.where(np.tri(len(table.rows), dtype=np.bool_), -np.inf, table.charges)
        )
    return edges.of_table(table)


def _in_order(size: int, tails: list[int], heads: list[int]) -> list[int]:
    """The given order, if every edge follows it."""
    if all(tail < head for tail, head in zip(tails, heads, strict=True)):
        return list(range(size))
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter(
        dict.fromkeys(range(size), ())
    )
    for tail, head in zip(tails, heads, strict=True):
        sorter.add(head, tail)
    try:
        return list(sorter.static_order())
    except graphlib.CycleError:
        raise ValueError("the graph has a cycle, so its vertices cannot stand in a row") from None


def _arc(ax: Axes, left: int, right: int, side: int, **look: Any) -> tuple[float, float]:
    """Returns its outermost point. Long arcs are flattened, so that short ones show."""
    angles, radius = np.linspace(0, np.pi, 60), (right - left) / 2
    height = side * radius**0.7 * (1 if side > 0 else 0.6)
    ax.plot(left + radius * (1 - np.cos(angles)), height * np.sin(angles), **look)
    return left + radius, height

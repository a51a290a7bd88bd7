"""The heaviest path of a graph that the user has."""

import math
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias, cast, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maxgrowth import _core
from maxgrowth._graphs import doubts, edges
from maxgrowth._graphs.edges import Convention
from maxgrowth._graphs.passages import PathEnds
from maxgrowth._support import checks, labels
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

VertexCharges: TypeAlias = ArrayLike | Mapping[Any, float] | str | None

_MOST_NAMED = 12


class _Default(str):
    """An argument's default, which can be told from the same text given by the user."""


_TO_END, WEIGHT = cast("PathEnds", _Default("to_end")), _Default("weight")


@dataclass(frozen=True)
class Path:
    """A path and its charge. If there is none, the charge is -inf and there are no vertices."""

    charge: float
    vertices: tuple[Any, ...]
    """The graph's own labels, or a matrix's indices."""


class _Graph(NamedTuple):
    """A graph of any form. Its vertices are indices into `labels`."""

    labels: Sequence[Hashable]
    roots: Sequence[int]
    sinks: Sequence[int]
    solve: Callable[[int | None, int | None, Floats, Workers], _core.Path]
    doubts: Sequence[str] = ()
    is_ordered: bool = True
    """Whether the user has given the vertices an order."""
    takes_positions: bool = False
    """Whether a whole number that is no label names a vertex by its place, as in a DataFrame."""


def heaviest_path(
    matrix: Any,
    *,
    path: PathEnds = _TO_END,
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = WEIGHT,
    vertex_charges: VertexCharges = None,
    nonedge: float | None = None,
) -> Path:
    """The heaviest path of your own directed acyclic graph: the greatest sum of charges (weights).

    Where the graph seems to follow another convention than these, a warning says how to settle it.

    >>> mg.heaviest_path([[0, 2, 1], [0, 0, -0.5], [0, 0, 0]])
    Path(charge=1.5, vertices=(0, 1, 2))

    Args:
        matrix: a NetworkX directed graph or multigraph; a SciPy sparse matrix, whose stored
            entries are the edges; a pandas DataFrame, whose edges lead from its index to its
            columns; or a dense matrix. There `matrix[i, j]` is the charge of the edge i < j, or
            -inf or False if there is none, and the rest is ignored.
        path: "to_end" (from the source to the target), "from_start" (from the source to any
            vertex) or "anywhere" (from any vertex, as for a critical path, and to any unless there
            is a target).
        source: by default the only vertex with no edge into it, or the first vertex of a dense
            matrix or a `random_graph`.
        target: by default the only vertex with no edge out of it, or likewise the last vertex.
        weight: the attribute of NetworkX's edges, or None to ignore all weights. An edge with no
            weight, or True, counts 1, or 0 if there are vertex charges.
        vertex_charges: a sequence in the vertices' order, a mapping from their labels, or the name
            of a node attribute. A path counts every vertex after its first, and for "anywhere"
            the first too.
        nonedge: the entry of a matrix that stands for no edge, such as 0 or NaN. With any but -inf,
            the whole matrix is read, and its vertices may be in any order.

    Returns:
        A `Path`. If there is none, its charge is -inf.

    Raises:
        ValueError: if the graph has a cycle, or several roots or sinks and no `source` or `target`.
        TypeError: if it is no directed graph, or a weight is no number.
    """
    checks.choice("path", path, get_args(PathEnds))
    if path == "anywhere" and source is not None:
        raise ValueError(f"path={path!r} leaves the source free, so it cannot be {source!r}")
    if path == "from_start" and target is not None:
        raise ValueError(f"path={path!r} leaves the target free, so it cannot be {target!r}")
    convention = Convention(weight, 1.0 if vertex_charges is None else 0.0, _entry(nonedge))
    graph = _read(matrix, convention)
    first = None if path == "anywhere" else _end(graph, source, graph.roots, "source", "roots")
    has_target = path == "to_end" or target is not None
    last = _end(graph, target, graph.sinks, "target", "sinks") if has_target else None
    charges = _vertex_charges(matrix, graph, vertex_charges)
    found = graph.solve(first, last, charges, Workers())
    for doubt in filter(None, graph.doubts):
        warn(doubt)
    if path is _TO_END and charges.size and first is not None and charges[first] != 0:
        warn(
            f"the charge {charges[first]:g} of the first vertex, {graph.labels[first]!r}, is left "
            'out. Pass path="anywhere" to count it, as a critical path does, or path="to_end"'
        )
    result = Path(found.charge, tuple(graph.labels[vertex] for vertex in found.vertices))
    vars(result)["_convention"] = ("weight" if weight is WEIGHT else weight, *convention[1:])
    return result


def convention_of(path: Path | None, weight: Hashable, nonedge: object) -> Convention:
    """How to read a graph: as these arguments say, or by default as it was read for the path."""
    own = Convention(*getattr(path, "_convention", ("weight", 1.0, None)))
    own = own if weight is WEIGHT else own._replace(weight=weight)
    return own if nonedge is None else own._replace(nonedge=_entry(nonedge))


def _entry(nonedge: object) -> float | None:
    if nonedge is None:
        return None
    if nonedge is False or (isinstance(nonedge, float | np.floating) and math.isnan(nonedge)):
        return float(nonedge)
    return checks.number("nonedge", nonedge)


def _read(matrix: Any, convention: Convention) -> _Graph:
    if edges.is_networkx(matrix):
        if convention.nonedge is not None:
            raise ValueError("nonedge is an entry of a matrix, but a NetworkX graph has none")
        graph = _sorted(edges.of_networkx(matrix, convention))
        return graph._replace(doubts=[doubts.of_networkx(matrix, convention)])
    if convention.weight not in ("weight", None):
        raise ValueError(f"weight={convention.weight!r} names an attribute, but a matrix has none")
    may_be_adjacency = convention.weight is WEIGHT and convention.unweighted == 0
    if edges.is_sparse(matrix):
        listed = edges.of_sparse(matrix, convention)
        ones = doubts.of_ones(listed.charges) if may_be_adjacency else ""
        graph = _sorted(listed)._replace(doubts=[doubts.of_repeats(matrix, convention), ones])
        if hasattr(matrix, edges.IS_RANDOM_GRAPH):
            return graph._replace(roots=[0], sinks=[len(graph.labels) - 1])
        return graph
    table = edges.table_of(matrix, convention)
    zeros = doubts.of_zeros(table) if convention.nonedge is None else ""
    graph, read = _dense(table, convention, zeros, is_labelled=labels.is_frame(matrix))
    ones = doubts.of_ones(read()) if may_be_adjacency else ""
    return graph._replace(doubts=[*graph.doubts, zeros, ones, doubts.of_edge_list(matrix)])


def _dense(
    table: edges.Table, convention: Convention, zeros: str, *, is_labelled: bool
) -> tuple[_Graph, Callable[[], Floats]]:
    """The graph, and a function that lists the charges of its edges."""
    charges, is_square = table.charges, table.rows == table.columns
    if is_square and convention.nonedge in (None, -math.inf):
        below = _edges_below_the_diagonal(table)
        if not (below and is_labelled):
            doubt = (
                f"edges below the diagonal were ignored ({below}), since a dense matrix must have "
                "its vertices in order. For any order, pass a NetworkX graph or a SciPy sparse "
                "matrix, or mark the missing edges with NaN and pass nonedge=float('nan')"
            )
            solve = partial(_core.heaviest_path, charges)
            graph = _Graph(table.rows, [0], [len(charges) - 1], solve, [below and doubt])
            graph = graph._replace(takes_positions=not any(isinstance(x, int) for x in table.rows))
            return graph, lambda: charges[np.triu(charges > -math.inf, 1)]
        charges = np.where(np.eye(len(charges), dtype=np.bool_), -math.inf, charges)
    listed = edges.of_table(table._replace(charges=charges))
    return _sorted(listed, zeros)._replace(is_ordered=is_square), lambda: listed.charges


def _sorted(listed: edges.Edges, advice: str = "") -> _Graph:
    names, tails, heads, charges = listed
    native = _core.Digraph(len(names), tails, heads, charges, Workers())
    if cycle := native.cycle:
        named = _named(names, [*cycle, cycle[0]], " -> ")
        raise ValueError(f"the graph has a cycle: {named}{'; ' * bool(advice)}{advice}")

    def absent_from(ends: NDArray[np.intp]) -> list[int]:
        return list(np.flatnonzero(np.bincount(ends, minlength=len(names)) == 0))

    return _Graph(names, absent_from(heads), absent_from(tails), native.heaviest_path)


def _edges_below_the_diagonal(table: edges.Table) -> str:
    """Their count, as text. What lies there is filler if it is all 0, or would make a cycle."""
    if not np.tril(table.entries != 0, -1).any():
        return ""
    present = np.isfinite(table.charges)
    np.fill_diagonal(present, False)
    below = np.tril(present)
    if not below.any() or (below & present.T).any():
        return ""
    tails, heads = np.nonzero(present)
    has_cycle = _core.Digraph(len(present), tails, heads, np.zeros(tails.size), Workers()).cycle
    return "" if has_cycle else f"{below.sum()} of {tails.size}"


def _end(graph: _Graph, given: Hashable, natural: Sequence[int], name: str, kind: str) -> int:
    if given is None and len(natural) > 1:
        raise ValueError(
            f"the graph has several {kind} ({_named(graph.labels, natural, ', ')}); give a {name}, "
            'or use path="anywhere" for the heaviest of all paths'
        )
    if given is None:
        return natural[0]
    try:
        if isinstance(graph.labels, range) or (graph.takes_positions and isinstance(given, int)):
            return range(len(graph.labels)).index(cast("int", given))
        # By hash, since == between a NumPy integer and a tuple gives an array.
        return {label: i for i, label in enumerate(graph.labels)}[given]
    except (KeyError, TypeError, ValueError):
        raise ValueError(f"the {name} {given!r} is not a vertex of the graph") from None


def _named(names: Sequence[Hashable], vertices: Sequence[int], joint: str) -> str:
    text = joint.join(reprlib.repr(names[vertex]) for vertex in vertices[:_MOST_NAMED])
    return text if len(vertices) <= _MOST_NAMED else f"{text}{joint}..."


def _vertex_charges(matrix: Any, graph: _Graph, given: Any) -> Floats:
    if given is None:
        return np.empty(0)
    lack = "vertex_charges has nothing for the vertex"
    if isinstance(given, str):
        if not edges.is_networkx(matrix):
            raise ValueError(f"vertex_charges={given!r} names an attribute, but a matrix has none")
        lack = f"there is no attribute {given!r} on the vertex"
        given = {label: own[given] for label, own in matrix.nodes(data=True) if given in own}
    if labels.is_series(given):
        given = labels.by_label("vertex_charges", given)
    if hasattr(given, "keys"):
        by_place = graph.takes_positions and graph.labels[0] not in given and 0 in given
        try:
            given = [given[key] for key in (range(len(graph.labels)) if by_place else graph.labels)]
        except KeyError as error:
            raise ValueError(f"{lack} {error}") from None
    elif not graph.is_ordered:
        raise ValueError(
            "the DataFrame's rows and columns have different labels, so its vertices have no "
            "order; give vertex_charges as a mapping or a Series"
        )
    charges = checks.floats("vertex_charges", given, ndim=1)
    if charges.size != len(graph.labels):
        raise ValueError(
            f"there are {len(graph.labels)} vertices but {charges.size} vertex charges"
        )
    if not (finite := np.isfinite(charges)).all():
        k = int(finite.argmin())
        raise ValueError(
            f"the vertex {graph.labels[k]!r} has the charge {charges[k]}, which is not finite"
        )
    return charges

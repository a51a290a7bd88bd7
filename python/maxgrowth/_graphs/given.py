"""The heaviest path of a graph that the user has."""

import math
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maxgrowth import _core
from maxgrowth._graphs import edges
from maxgrowth._graphs.passages import PathEnds
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn
from maxgrowth._support.workers import Workers

VertexCharges: TypeAlias = ArrayLike | Mapping[Any, float] | str | None

_MOST_NAMED = 12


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


def heaviest_path(
    matrix: Any,
    *,
    path: PathEnds = "to_end",
    source: Hashable = None,
    target: Hashable = None,
    weight: Hashable = "weight",
    vertex_charges: VertexCharges = None,
) -> Path:
    """The heaviest path of a directed acyclic graph, in time linear in its edges.

    Args:
        matrix: a NetworkX directed graph or multigraph; a SciPy sparse matrix, whose stored
            entries are the edges; or a dense matrix. There `matrix[i, j]` is the charge of the
            edge i < j, or -inf or False if there is none, and the rest is ignored.
        path: "to_end" (from the source to the target), "from_start" (from the source to any
            vertex) or "anywhere" (both ends free, as for a critical path).
        source: by default a graph's only root, or a dense matrix's first vertex.
        target: by default a graph's only sink, or a dense matrix's last vertex.
        weight: the attribute of NetworkX's edges, or None to ignore all weights. An edge with no
            weight counts 1, or 0 if there are vertex charges.
        vertex_charges: a sequence in the vertices' order, a mapping from their labels, or the name
            of a node attribute. A path counts every vertex after its first, and for "anywhere"
            the first too.
    """
    checks.choice("path", path, get_args(PathEnds))
    free_start, free_end = path == "anywhere", path != "to_end"
    for name, end, is_free in (("source", source, free_start), ("target", target, free_end)):
        if is_free and end is not None:
            raise ValueError(f"path={path!r} leaves the {name} free, so it cannot be {end!r}")
    graph = _read(matrix, weight, unweighted=1.0 if vertex_charges is None else 0.0)
    found = graph.solve(
        None if free_start else _end(graph.labels, source, graph.roots, "source", "roots"),
        None if free_end else _end(graph.labels, target, graph.sinks, "target", "sinks"),
        _vertex_charges(matrix, graph.labels, vertex_charges),
        Workers(),
    )
    return Path(found.charge, tuple(graph.labels[vertex] for vertex in found.vertices))


def _read(matrix: Any, weight: Hashable, unweighted: float) -> _Graph:
    if edges.is_networkx(matrix):
        return _sorted(edges.of_networkx(matrix, weight, unweighted))
    if weight not in ("weight", None):
        raise ValueError(f"weight={weight!r} names an attribute, but a matrix has none")
    if edges.is_sparse(matrix):
        return _sorted(edges.of_sparse(matrix, weight, unweighted))
    charges = checks.floats("matrix", matrix, ndim=2)
    edges.require_square(charges.shape)
    if np.asarray(matrix).dtype == np.bool_:
        charges = np.where(charges, unweighted, -math.inf)
    elif weight is None:
        charges = np.where(np.isfinite(charges), unweighted, charges)
    _warn_if_out_of_order(charges)
    size = len(charges)
    return _Graph(range(size), [0], [size - 1], partial(_core.heaviest_path, charges))


def _sorted(listed: edges.Edges) -> _Graph:
    labels, tails, heads, charges = listed
    native = _core.Digraph(len(labels), tails, heads, charges, Workers())
    if cycle := native.cycle:
        raise ValueError(f"the graph has a cycle: {_named(labels, [*cycle, cycle[0]], ' -> ')}")

    def absent_from(ends: NDArray[np.intp]) -> list[int]:
        return list(np.flatnonzero(np.bincount(ends, minlength=len(labels)) == 0))

    return _Graph(labels, absent_from(heads), absent_from(tails), native.heaviest_path)


def _warn_if_out_of_order(charges: Floats) -> None:
    """What lies below the diagonal is filler if it is all 0, or would make a cycle."""
    if not np.tril(charges != 0, -1).any():
        return
    present = np.isfinite(charges)
    np.fill_diagonal(present, False)
    below = np.tril(present)
    if not below.any() or (below & present.T).any():
        return
    tails, heads = np.nonzero(present)
    if not _core.Digraph(len(present), tails, heads, np.zeros(tails.size), Workers()).cycle:
        warn(
            f"edges below the diagonal were ignored ({below.sum()} of {tails.size}), since a dense "
            "matrix must have its vertices in order. For any order, pass a NetworkX graph or a "
            "SciPy sparse matrix"
        )


def _end(
    labels: Sequence[Hashable], given: Hashable, natural: Sequence[int], name: str, kind: str
) -> int:
    if given is None and len(natural) > 1:
        raise ValueError(
            f"the graph has several {kind} ({_named(labels, natural, ', ')}); give a {name}, or "
            'use path="anywhere" for the heaviest of all paths'
        )
    try:
        return natural[0] if given is None else labels.index(given)
    except ValueError:
        raise ValueError(f"the {name} {given!r} is not a vertex of the graph") from None


def _named(labels: Sequence[Hashable], vertices: Sequence[int], joint: str) -> str:
    names = joint.join(reprlib.repr(labels[vertex]) for vertex in vertices[:_MOST_NAMED])
    return names if len(vertices) <= _MOST_NAMED else f"{names}{joint}..."


def _vertex_charges(graph: Any, labels: Sequence[Hashable], given: Any) -> Floats:
    if given is None:
        return np.empty(0)
    lack = "vertex_charges has nothing for the vertex"
    if isinstance(given, str):
        if not edges.is_networkx(graph):
            raise ValueError(f"vertex_charges={given!r} names an attribute, but a matrix has none")
        lack = f"there is no attribute {given!r} on the vertex"
        given = {label: own[given] for label, own in graph.nodes(data=True) if given in own}
    if hasattr(given, "keys"):  # a pandas Series too, whose order need not be the graph's
        try:
            given = [given[label] for label in labels]
        except KeyError as error:
            raise ValueError(f"{lack} {error}") from None
    charges = checks.floats("vertex_charges", given, ndim=1)
    if charges.size != len(labels):
        raise ValueError(f"there are {len(labels)} vertices but {charges.size} vertex charges")
    if not (finite := np.isfinite(charges)).all():
        k = int(finite.argmin())
        raise ValueError(
            f"the vertex {labels[k]!r} has the charge {charges[k]}, which is not finite"
        )
    return charges

"""The edges of a graph in any form. NetworkX, SciPy and pandas are not imported for this: whoever
has such a graph has done so.

Every form goes through `_charges_of`, so an entry means the same in all of them.
"""

import math
import numbers
import reprlib
import sys
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from maxgrowth._errors import WorkLimitError
from maxgrowth._support import checks, labels
from maxgrowth._support.checks import Floats
from maxgrowth._support.machine import memory_for_a_job

KINDS = (
    "a graph is a NetworkX DiGraph or MultiDiGraph, a SciPy sparse matrix, a pandas DataFrame or a "
    "square array. For a list of edges, use networkx.DiGraph(edges) or add_weighted_edges_from"
)

IS_RANDOM_GRAPH = "_is_maxgrowths_random_graph"
"""An attribute of what `random_graph` returns, whose paths lead from 0 to n."""

_BYTES_PER_VERTEX = 100  # of the sort and the search, and their results
_BOOLEANS = {bool, np.bool_}


class Convention(NamedTuple):
    """How the user wants entries read."""

    weight: Hashable
    """The attribute of NetworkX's edges. With None, every edge counts as having no weight."""
    unweighted: float
    """The charge of an edge that has no weight."""
    nonedge: float | None
    """The entry of a matrix that stands for no edge, beside -inf and False."""


class Edges(NamedTuple):
    """Vertices are indices into `labels`, and every charge is finite."""

    labels: Sequence[Hashable]
    tails: NDArray[np.intp]
    heads: NDArray[np.intp]
    charges: Floats


class Table(NamedTuple):
    """A dense matrix as charges, with -inf for no edge, and the labels of its two axes."""

    charges: Floats
    entries: Floats
    """As they were given, but with NaN for True and -inf for False."""
    rows: Sequence[Hashable]
    columns: Sequence[Hashable]


def is_networkx(graph: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def is_sparse(graph: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(graph))


def of_networkx(graph: Any, convention: Convention) -> Edges:
    if not graph.is_directed():
        raise TypeError("the graph must be directed, such as a networkx.DiGraph")
    vertices = list(graph)
    index = {label: i for i, label in enumerate(vertices)}
    name = "weight" if convention.weight is None else convention.weight
    tails, heads, weights = [], [], []
    for tail, head, attributes in graph.edges(data=True):
        tails.append(index[tail])
        heads.append(index[head])
        weights.append(attributes.get(name))
    if name != "weight" and weights and all(w is None for w in weights):
        raise ValueError(f"no edge has the attribute {name!r}")
    if convention.weight is None:  # only what says that there is no edge still counts
        weights = [w is not False and w is not np.False_ and not _is_no_edge(w) for w in weights]
    weights = [True if w is None else w for w in weights]
    try:
        charges = _charges_of("weights", weights, convention)[0].reshape(len(weights))
    except (TypeError, ValueError) as error:
        k = next((k for k, w in enumerate(weights) if not _is_number(w)), 0)
        edge = vertices[tails[k]], vertices[heads[k]]
        advice = str(error).partition("; convert")
        raise TypeError(
            f"the edge {edge} has the weight {reprlib.repr(weights[k])}, which is no float"
            + "".join(advice[1:])
        ) from None
    return _present(vertices, np.array(tails, np.intp), np.array(heads, np.intp), charges)


def of_sparse(matrix: Any, convention: Convention) -> Edges:
    require_square(matrix.shape)
    if (size := matrix.shape[0]) * _BYTES_PER_VERTEX > memory_for_a_job():
        raise WorkLimitError(
            f"a graph of {size:,} vertices does not fit in memory; number only those that have "
            "edges, or use a NetworkX graph"
        )
    entries = matrix.tocoo()
    charges = _charges_of("matrix", entries.data, convention)[0]
    # These formats store zeros to fill out their blocks and diagonals.
    if matrix.format in ("bsr", "dia"):
        charges = np.where(entries.data == 0, -math.inf, charges)
    return _present(range(size), entries.row, entries.col, charges)


def table_of(matrix: Any, convention: Convention) -> Table:
    """Where a DataFrame's axes have the same labels, its columns are put in the rows' order."""
    if not labels.is_frame(matrix):
        try:
            charges, entries = _charges_of("matrix", matrix, convention)
        except TypeError as error:
            raise TypeError(f"{error}; {KINDS}") from None
        require_square(charges.shape)
        return Table(charges, entries, range(len(charges)), range(len(charges)))
    rows, columns = labels.axes_of("the DataFrame", matrix)
    is_uniform = len(set(matrix.dtypes)) == 1 and isinstance(matrix.dtypes.iloc[0], np.dtype)
    if is_uniform and matrix.dtypes.iloc[0].kind != "O":
        cells = matrix.to_numpy()
    else:
        cells = matrix.astype(object).to_numpy(na_value=math.nan)
    if set(rows) == set(columns):
        place = {label: j for j, label in enumerate(columns)}
        cells, columns = cells[:, [place[label] for label in rows]], rows
    return Table(*_charges_of("the DataFrame", cells, convention), rows, columns)


def of_table(table: Table) -> Edges:
    """From every entry, whatever the order of the vertices. A vertex's 0 to itself is no edge."""
    vertices = list(dict.fromkeys([*table.rows, *table.columns]))
    index = {label: i for i, label in enumerate(vertices)}
    in_rows, in_columns = np.nonzero(table.charges != -math.inf)
    tails = np.array([index[label] for label in table.rows], np.intp)[in_rows]
    heads = np.array([index[label] for label in table.columns], np.intp)[in_columns]
    kept = (tails != heads) | (table.entries[in_rows, in_columns] != 0)
    charges = table.charges[in_rows, in_columns]
    advice = ". If NaN marks the missing edges, pass nonedge=float('nan')"
    return _present(vertices, tails[kept], heads[kept], charges[kept], advice)


def require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ValueError(f"matrix must be square and not empty, but has the shape {shape}; {KINDS}")


def _charges_of(name: str, values: Any, convention: Convention) -> tuple[Floats, Floats]:
    """The charges, and the entries as `Table` has them."""
    entries = checks.reals(name, values)
    is_boolean = _booleans_in(values, entries.shape)
    is_absent = entries == -math.inf
    if convention.nonedge is not None:
        is_nan = math.isnan(convention.nonedge)
        is_absent |= np.isnan(entries) if is_nan else entries == convention.nonedge
    is_unweighted = np.isfinite(entries) if convention.weight is None else is_boolean
    if is_boolean is not None:
        is_absent |= is_boolean & (entries == 0)
        given = np.where(is_boolean, np.where(entries == 0, -math.inf, math.nan), entries)
    else:
        given = entries
    charges = entries
    if is_unweighted is not None:
        charges = np.where(is_unweighted, convention.unweighted, charges)
    if is_unweighted is not None or convention.nonedge is not None:
        charges = np.where(is_absent, -math.inf, charges)
    return charges, given


def _booleans_in(values: Any, shape: tuple[int, ...]) -> NDArray[np.bool_] | None:
    """Where the entries are True or False, if any is. NumPy alone would make numbers of them."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind != "O":
        return np.ones(shape, np.bool_) if kind == "b" else None
    types = list(map(type, np.asarray(values, dtype=object).flat))
    if _BOOLEANS.isdisjoint(types):
        return None
    return np.array([each in _BOOLEANS for each in types]).reshape(shape)


def _is_number(value: object) -> bool:
    is_real = isinstance(value, numbers.Real | np.bool_)
    return is_real and not isinstance(value, np.timedelta64)


def _is_no_edge(value: object) -> bool:
    return isinstance(value, float | np.floating) and value == -math.inf


def _present(
    vertices: Sequence[Hashable],
    tails: NDArray[np.intp],
    heads: NDArray[np.intp],
    charges: Floats,
    advice: str = "",
) -> Edges:
    if not vertices:
        raise ValueError("the graph has no vertices")
    if not (valid := charges < math.inf).all():
        k = valid.argmin()
        raise ValueError(
            f"the edge {vertices[tails[k]], vertices[heads[k]]} has the charge {charges[k]}; a "
            f"charge is finite, or -inf for no edge{advice}"
        )
    kept = slice(None) if (charges > -math.inf).all() else charges > -math.inf
    return Edges(vertices, tails[kept], heads[kept], charges[kept])

"""Signs that a graph was written in another convention than the one in which it is read.

Each function gives the text of a warning, which names the argument that settles the matter, or
nothing.
"""

import numbers
import reprlib
from typing import Any

import numpy as np

from maxgrowth._graphs.edges import Convention, Table
from maxgrowth._support.checks import Floats


def of_networkx(graph: Any, convention: Convention) -> str:
    """Weights that are under another name, or that some edges lack."""
    if convention.weight is None:
        return ""
    listed = graph.edges(data=True)
    lacking = [(u, v) for u, v, own in listed if own.get(convention.weight) is None]
    if lacking and len(lacking) == len(listed):
        names = {key for *_, own in listed for key, value in own.items() if _is_measure(value)}
        if names:
            return (
                f"no edge has a 'weight', so each counts {convention.unweighted:g}, though edges "
                f"have {', '.join(sorted(map(repr, names)))}. Pass weight={min(map(repr, names))} "
                "to use that, or weight=None to ignore it"
            )
    # Beside vertex charges, a lag on only some of the edges is usual, and the others count 0.
    elif lacking and convention.unweighted != 0:
        return (
            f"{len(lacking)} of {len(listed)} edges, such as {reprlib.repr(lacking[0])}, have no "
            f"{convention.weight!r} and count 1. Give them one, or pass weight=None to count "
            "every edge as 1"
        )
    return ""


def of_repeats(matrix: Any, convention: Convention) -> str:
    """Entries of a sparse matrix that share a place."""
    if convention.weight is None or matrix.dtype == np.bool_:
        return ""
    if getattr(matrix, "has_canonical_format", True):
        return ""
    entries = matrix.tocoo()
    places = entries.row.astype(np.int64) * matrix.shape[1] + entries.col
    places.sort()
    if not (repeated := places[1:][places[1:] == places[:-1]]).size:
        return ""
    first = list(divmod(int(repeated[0]), matrix.shape[1]))
    return (
        f"the matrix has repeated entries, such as {first}"
        ". They were read as parallel edges, of which the greatest counts, but SciPy means their "
        "sum. Call sum_duplicates() first for that, or pass a networkx.MultiDiGraph"
    )


def of_ones(entries: Floats) -> str:
    """An adjacency matrix beside vertex charges. These are the entries of its edges."""
    if entries.size == 0 or not (entries == 1).all():
        return ""
    return (
        "every edge's entry is 1, as in an adjacency matrix, and each was added to the vertex "
        'charges. Pass weight=None if they only mark the edges, or weight="weight" if they are '
        "charges"
    )


def of_zeros(table: Table) -> str:
    """A dense matrix in which 0 seems to stand for no edge, as it does in NetworkX."""
    entries = table.entries
    if table.rows == table.columns:
        is_adjacency = not entries.diagonal().any() and np.triu(entries == 0, 1).any()
    else:
        is_adjacency = (entries == 0).any()
    if not is_adjacency or (entries == -np.inf).any():
        return ""
    return (
        "every 0 of the matrix was read as an edge of charge 0. Pass nonedge=0 if it means no "
        "edge, which also allows the vertices in any order, or nonedge=-inf if it does not"
    )


def of_edge_list(matrix: object) -> str:
    """Two pairs or three triples, which are a square matrix too."""
    if not isinstance(matrix, list | tuple) or len(matrix) not in (2, 3):
        return ""
    if not all(isinstance(row, tuple) and _could_be_an_edge(*row[:2]) for row in matrix):
        return ""
    return (
        "these tuples were read as the rows of a matrix. If they are edges, pass a "
        "networkx.DiGraph of them; otherwise pass a list of lists or an array"
    )


def _could_be_an_edge(tail: object, head: object) -> bool:
    are_vertices = all(isinstance(end, numbers.Integral) and int(end) >= 0 for end in (tail, head))
    return are_vertices and tail != head


def _is_measure(value: object) -> bool:
    """A number, or a time span."""
    is_number = isinstance(value, numbers.Number) and not isinstance(value, bool)
    return is_number or hasattr(value, "total_seconds")

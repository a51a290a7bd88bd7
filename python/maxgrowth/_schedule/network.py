"""The tasks and links of a project, from a graph in any form."""

import math
import reprlib
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from maxgrowth import _core
from maxgrowth._graphs import edges
from maxgrowth._support import labels
from maxgrowth._support.workers import Workers

_MOST_NAMED = 8


class Network(NamedTuple):
    """Link k makes task `heads[k]` wait for `tails[k]`. No link is repeated."""

    tasks: list[Hashable]
    tails: NDArray[np.intp]
    heads: NDArray[np.intp]
    is_matrix: bool
    """Whether the tasks have places, so that a sequence can give their durations."""

    def links(self) -> list[tuple[Hashable, Hashable]]:
        pairs = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        return [(self.tasks[tail], self.tasks[head]) for tail, head in pairs]

    def cycle(self) -> list[Hashable]:
        """The tasks of one, in order, or none."""
        graph = _core.Digraph(
            len(self.tasks), self.tails, self.heads, np.zeros(self.tails.size), Workers()
        )
        return [self.tasks[task] for task in graph.cycle]


def network_of(graph: Any) -> Network:
    if edges.is_networkx(graph):
        if not graph.is_directed():
            raise TypeError("the graph must be directed, such as a networkx.DiGraph")
        return _of_mapping(graph.pred)
    if edges.is_sparse(graph):
        listed = edges.of_sparse(graph, edges.Convention(None, 0, None))
        return _distinct(list(listed.labels), listed.tails, listed.heads, is_matrix=True)
    if (predecessors := labels.by_label("the graph", graph)) is not None:
        return _of_mapping(predecessors)
    table = edges.table_of(graph, edges.Convention(None, 0, nonedge=0))
    if np.isnan(table.charges).any():
        raise ValueError("the matrix has NaN; write 0 where one task does not precede another")
    listed = edges.of_table(table)
    return _distinct(
        list(listed.labels), listed.tails, listed.heads, is_matrix=table.rows == table.columns
    )


def cycle_text(cycle: list[Hashable]) -> str:
    names = [reprlib.repr(task) for task in [*cycle, cycle[0]]]
    return " -> ".join(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "..."])


def _of_mapping(graph: Mapping[Hashable, Any]) -> Network:
    index = {task: i for i, task in enumerate(graph)}
    tails, heads = [], []
    for head, (task, given) in enumerate(graph.items()):
        for predecessor in _predecessors(task, given, graph):
            tails.append(index.setdefault(predecessor, len(index)))
            heads.append(head)
    return _distinct(
        list(index), np.array(tails, np.intp), np.array(heads, np.intp), is_matrix=False
    )


def _predecessors(task: Hashable, given: Any, graph: Mapping[Hashable, Any]) -> Iterable[Hashable]:
    if given is None or (isinstance(given, float) and math.isnan(given)):
        return ()
    # graphlib would take each letter of a string for a task.
    is_a_word = isinstance(given, str) and len(given) > 1
    is_a_word = is_a_word and (given in graph or not set(given) <= graph.keys())
    if is_a_word or not np.iterable(given):
        raise TypeError(f"the predecessors of {task!r} must be a collection, such as [{given!r}]")
    return given


def _distinct(
    tasks: list[Hashable], tails: NDArray[np.intp], heads: NDArray[np.intp], *, is_matrix: bool
) -> Network:
    if not tasks:
        raise ValueError("the project has no tasks")
    pairs = np.unique(tails.astype(np.intp) * len(tasks) + heads)
    return Network(tasks, pairs // len(tasks), pairs % len(tasks), is_matrix)

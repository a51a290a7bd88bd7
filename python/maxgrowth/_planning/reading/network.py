"""The tasks, links and groups of a project, from a graph in any form."""

import collections
import difflib
import re
import reprlib
from collections.abc import Container, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from maxgrowth._graphs import edges
from maxgrowth._planning.link import Link
from maxgrowth._planning.plan import PlanLink
from maxgrowth._support import checks, labels
from maxgrowth._support.notices import warn

_SLIP_LIKENESS = 0.65  # on difflib's scale, which gives 2/3 to "dig" and "dgi"
_MOST_COMPARISONS = 100_000


class Network(NamedTuple):
    """What a graph says, before it has durations. A group is one of the tasks."""

    tasks: list[Hashable]
    links: list[PlanLink]
    groups: dict[int, list[int]]
    listed: int
    """How many tasks the graph lists. The others are only named, as predecessors or in groups."""
    is_matrix: bool = False
    """Whether the tasks have places, so that a sequence can give their durations."""

    def pairs(self) -> list[tuple[Hashable, Hashable]]:
        return [(self.tasks[link.predecessor], self.tasks[link.task]) for link in self.links]


def network_of(graph: Any, groups: Any = None) -> Network:
    network = _without_groups(graph)
    if groups is not None:
        network = _with_groups(network, groups)
    if not network.tasks:
        raise ValueError("the project has no tasks")
    return network


def warn_of_slips(network: Network, timed: Container[Hashable]) -> None:
    """A task that the graph does not list, and that is not in `timed`, may be misspelt."""
    listed = [task for task in network.tasks[: network.listed] if isinstance(task, str)]
    named = [
        task
        for place, task in enumerate(network.tasks[network.listed :], network.listed)
        if isinstance(task, str) and task not in timed and place not in network.groups
    ]
    # Whoever lists one task that waits for nothing means to list them all.
    lists_all = len({link.task for link in network.links}) < network.listed
    successors = collections.defaultdict(set)
    for predecessor, successor in network.pairs() if named else []:
        successors[predecessor].add(successor)
    for task in named[: 1 + _MOST_COMPARISONS // (len(listed) + 1)]:
        waiting = successors[task]
        others = [
            name
            for name in listed
            if name not in waiting and (lists_all or _stem(name) != _stem(task))
        ]
        likeness = _SLIP_LIKENESS if lists_all else (1 + _SLIP_LIKENESS) / 2
        meant = difflib.get_close_matches(task, others, 1, likeness)
        meant = meant or [
            name for name in others if sorted(name.casefold()) == sorted(task.casefold())
        ]
        if meant:
            warn(
                f"{task!r} is no key of the graph, so it is a new task; did you mean {meant[0]!r}?"
            )
            return


def _stem(name: str) -> str:
    """Tasks that differ only in a number are of one series."""
    return re.sub(r"\d+", "", name)


def _without_groups(graph: Any) -> Network:
    if edges.is_networkx(graph):
        if not graph.is_directed():
            raise TypeError("the graph must be directed, such as a networkx.DiGraph")
        return _of_mapping(graph.pred)
    if edges.is_sparse(graph):
        listed = edges.of_sparse(graph, edges.Convention(None, 0, None))
        return _plain(list(listed.labels), listed.tails, listed.heads)._replace(is_matrix=True)
    if (predecessors := labels.by_label("the graph", graph)) is not None:
        return _of_mapping(predecessors)
    table = edges.table_of(graph, edges.Convention(None, 0, nonedge=0))
    if np.isnan(table.charges).any():
        raise ValueError("the matrix has NaN; write 0 where one task does not precede another")
    listed = edges.of_table(table)
    network = _plain(list(listed.labels), listed.tails, listed.heads)
    return network._replace(is_matrix=table.rows == table.columns)


def _of_mapping(graph: Mapping[Hashable, Any]) -> Network:
    index = {task: i for i, task in enumerate(graph)}
    tails, heads = [], []
    others: list[PlanLink] = []
    for head, (task, given) in enumerate(graph.items()):
        for predecessor in _tasks_in(given, graph, "the predecessors of", task):
            if isinstance(predecessor, Link):
                tail = index.setdefault(predecessor.predecessor, len(index))
                kind, lag, share = predecessor.kind, predecessor.lag, float(predecessor.share)
                others.append(PlanLink(tail, head, kind, lag, share))
            else:
                tails.append(index.setdefault(predecessor, len(index)))
                heads.append(head)
    plain = _plain(list(index), np.array(tails, np.intp), np.array(heads, np.intp))
    return plain._replace(links=plain.links + others, listed=len(graph))


def _tasks_in(
    given: Any, known: Container[Hashable], what: str, task: Hashable
) -> Iterable[Hashable]:
    if checks.is_missing(given):
        return ()
    # graphlib would take each letter of a string for a task.
    is_a_word = isinstance(given, str) and len(given) > 1
    is_a_word = is_a_word and (given in known or not all(letter in known for letter in given))
    if is_a_word or not np.iterable(given):
        raise TypeError(f"{what} {task!r} must be a collection, such as [{given!r}]")
    return given


def _plain(tasks: list[Hashable], tails: NDArray[np.intp], heads: NDArray[np.intp]) -> Network:
    """Of links from finish to start, without repeats."""
    pairs = np.unique(tails.astype(np.intp) * len(tasks) + heads)
    tails, heads = np.divmod(pairs, max(len(tasks), 1))
    return Network(tasks, list(map(PlanLink, tails.tolist(), heads.tolist())), {}, len(tasks))


def _with_groups(network: Network, given: Any) -> Network:
    if (by_group := labels.by_label("groups", given)) is None:
        raise TypeError(f"groups must map each group to its members, not be {reprlib.repr(given)}")
    index = {task: i for i, task in enumerate(network.tasks)}
    groups = {}
    for group, members in by_group.items():
        listed = dict.fromkeys(_tasks_in(members, index, "the members of", group))
        if not listed:
            raise ValueError(f"the group {group!r} has no members")
        places = [index.setdefault(task, len(index)) for task in (group, *listed)]
        groups[places[0]] = places[1:]
    return network._replace(tasks=list(index), groups=groups)

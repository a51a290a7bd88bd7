"""The tasks, links and groups of a project, from a graph in any form."""

import difflib
import re
import reprlib
from collections.abc import Container, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from maxgrowth._graphs import edges
from maxgrowth._schedule.link import KINDS, Link
from maxgrowth._support import checks, labels
from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

_SLIP_LIKENESS = 0.65  # on difflib's scale, which gives 2/3 to "dig" and "dgi"
_MOST_COMPARISONS = 100_000


class Network(NamedTuple):
    """Link k makes task `heads[k]` wait for `tails[k]`. A group is one of the tasks."""

    tasks: list[Hashable]
    tails: NDArray[np.intp]
    heads: NDArray[np.intp]
    kinds: NDArray[np.intp]
    """Places in KINDS."""
    shares: Floats
    own_lags: dict[int, Any]
    """By link, where a `Link` gave one."""
    groups: dict[int, list[int]]
    listed: int
    """How many tasks the graph lists. The others are only named, as predecessors or in groups."""
    is_matrix: bool = False
    """Whether the tasks have places, so that a sequence can give their durations."""

    def links(self) -> list[tuple[Hashable, Hashable]]:
        pairs = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        return [(self.tasks[tail], self.tasks[head]) for tail, head in pairs]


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
        (place, task)
        for place, task in enumerate(network.tasks[network.listed :], network.listed)
        if isinstance(task, str) and task not in timed and place not in network.groups
    ]
    # Whoever lists one task that waits for nothing means to list them all.
    lists_all = np.unique(network.heads).size < network.listed
    for place, task in named[: 1 + _MOST_COMPARISONS // (len(listed) + 1)]:
        waiting = {network.tasks[head] for head in network.heads[network.tails == place]}
        others = [
            own for own in listed if own not in waiting and (lists_all or _stem(own) != _stem(task))
        ]
        likeness = _SLIP_LIKENESS if lists_all else (1 + _SLIP_LIKENESS) / 2
        meant = difflib.get_close_matches(task, others, 1, likeness)
        meant = meant or [
            own for own in others if sorted(own.casefold()) == sorted(task.casefold())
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
    others: list[tuple[int, int, Link]] = []
    for head, (task, given) in enumerate(graph.items()):
        for predecessor in _tasks_in(given, graph, "the predecessors of", task):
            if isinstance(predecessor, Link):
                others.append(
                    (index.setdefault(predecessor.predecessor, len(index)), head, predecessor)
                )
            else:
                tails.append(index.setdefault(predecessor, len(index)))
                heads.append(head)
    plain = _plain(list(index), np.array(tails, np.intp), np.array(heads, np.intp))
    return plain._replace(
        tails=np.append(plain.tails, np.array([tail for tail, _, _ in others], np.intp)),
        heads=np.append(plain.heads, np.array([head for _, head, _ in others], np.intp)),
        kinds=np.append(plain.kinds, np.array([KINDS.index(o.kind) for *_, o in others], np.intp)),
        shares=np.append(plain.shares, [float(own.share) for *_, own in others]),
        own_lags={
            k: own.lag
            for k, (*_, own) in enumerate(others, plain.tails.size)
            if not (isinstance(own.lag, int | float) and own.lag == 0)
        },
        listed=len(graph),
    )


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
    return Network(
        tasks, tails, heads, np.zeros_like(pairs), np.zeros(pairs.size), {}, {}, len(tasks)
    )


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

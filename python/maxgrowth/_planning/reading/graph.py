"""Makes a Plan of a graph in Python, with its durations and lags in any form."""

import itertools
import math
import reprlib
from collections.abc import Hashable
from typing import Any

import numpy as np

from maxgrowth._graphs import edges
from maxgrowth._laws.base import Law
from maxgrowth._planning.durations import WHAT_A_DURATION_IS, prepared, require_no_duration
from maxgrowth._planning.plan import Plan, PlanLink
from maxgrowth._planning.reading.network import Network, network_of, warn_of_slips
from maxgrowth._support import checks, labels


def plan_of(graph: Any, durations: Any, lags: Any, groups: Any) -> Plan:
    network = network_of(graph, groups)
    return Plan(
        keys=network.tasks,
        durations=_durations(graph, network, durations),
        links=_with_lags(graph, network, lags),
        groups=network.groups,
    )


def _durations(graph: Any, network: Network, given: Any) -> list[Any]:
    tasks, groups = network.tasks, network.groups
    if given is None:
        raise TypeError("give the tasks' durations; only a Plan, from read_plan, has its own")
    if isinstance(given, str) and edges.is_networkx(graph):
        given = {
            task: data[given] for task, data in graph.nodes(data=True) if given in data
        } or given
    if (by_task := labels.by_label("durations", given)) is not None:
        _require_known("durations", by_task, tasks, "task")
        warn_of_slips(network, by_task)
        values = [by_task.get(task) for task in tasks]
    elif isinstance(given, list | tuple | range) or np.ndim(given) > 0:
        if not network.is_matrix:
            raise TypeError(
                "this graph's tasks have no order; give durations as a mapping by task, in which "
                + WHAT_A_DURATION_IS
            )
        if len(values := list(given)) != network.listed:
            raise ValueError(f"there are {network.listed} tasks but {len(values)} durations")
        values += [None] * (len(tasks) - network.listed)
    else:
        warn_of_slips(network, ())
        one = _checked_for_all("durations", given, graph)
        return [0.0 if task in groups else one for task in range(len(tasks))]
    for group in groups:
        require_no_duration(tasks[group], values[group])
        values[group] = 0.0
    return values


def _with_lags(graph: Any, network: Network, given: Any) -> list[PlanLink]:
    """`given` serves the links that have no lag of their own."""
    if given is None:
        return network.links
    if isinstance(given, str) and edges.is_networkx(graph):
        given = _edge_attribute(graph, given) or given
    elif not hasattr(given, "items") or labels.is_frame(given):
        given = _entries(given, network) if edges.is_sparse(given) or np.ndim(given) > 0 else given
    pairs = network.pairs()
    is_free = [isinstance(link.lag, int | float) and link.lag == 0 for link in network.links]
    if (by_pair := labels.by_label("lags", given)) is None:
        by_pair = dict.fromkeys(pairs, _checked_for_all("lags", given, graph))
    else:
        _require_known("lags", by_pair, pairs, "(predecessor, task) of the graph")
        free = set(itertools.compress(pairs, is_free))
        if twice := [pair for pair in by_pair if pair not in free]:
            raise ValueError(f"the lag of {twice[0]!r} is given twice, in its Link and in lags")
    return [
        link._replace(lag=by_pair[pair]) if takes_one and pair in by_pair else link
        for link, pair, takes_one in zip(network.links, pairs, is_free, strict=True)
    ]


def _checked_for_all(name: str, given: object, graph: Any) -> float | Law:
    if isinstance(given, str) and edges.is_networkx(graph):
        name = f"{name}={given!r} is no attribute of the graph, nor a law"
    (duration,) = prepared([given], lambda _: name)
    return duration.mean if duration.law is None else duration.law


def _edge_attribute(graph: Any, name: str) -> dict[Hashable, Any]:
    found: dict[Hashable, Any] = {}
    for tail, head, data in graph.edges(data=True):
        if name in data and found.setdefault((tail, head), data[name]) != data[name]:
            raise ValueError(f"parallel edges from {tail!r} to {head!r} have different lags")
    return found


def _entries(matrix: Any, network: Network) -> dict[Hashable, Any]:
    """The entries of a matrix of lags, at the links. Elsewhere it must have none."""
    if labels.is_frame(matrix):
        rows, columns = labels.axes_of("lags", matrix)
        table = matrix.astype(object).where(matrix.notna(), math.nan).to_numpy()
    else:
        rows = columns = network.tasks[: network.listed]
        table = matrix.tocsr() if edges.is_sparse(matrix) else np.asarray(matrix, object)
        if not network.is_matrix or table.shape != (network.listed,) * 2:
            raise TypeError(
                "give lags as a mapping by (predecessor, task), or as a matrix like the graph"
            )
    row_of, column_of = ({task: i for i, task in enumerate(axis)} for axis in (rows, columns))
    links = [(a, b) for a, b in network.pairs() if a in row_of and b in column_of]
    found: dict[Hashable, Any] = {(a, b): table[row_of[a], column_of[b]] for a, b in links}
    for i, j in zip(*table.nonzero(), strict=True):
        is_a_lag = not checks.is_missing(table[i, j]) and table[i, j] != -math.inf
        if is_a_lag and (link := (rows[i], columns[j])) not in found:
            raise ValueError(
                f"lags has {table[i, j]} at {link!r}, which is a lag with no link; a row is a "
                "predecessor, and a column the task that waits for it"
            )
    return found


def _require_known(name: str, given: dict[Hashable, Any], known: list[Any], kind: str) -> None:
    if unknown := given.keys() - set(known):
        first = next(key for key in given if key in unknown)
        raise ValueError(f"{name} has {reprlib.repr(first)}, which is no {kind}")

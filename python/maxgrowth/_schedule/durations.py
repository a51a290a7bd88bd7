"""The durations and lags of a project, from any of the forms in which users give them."""

import math
import reprlib
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._graphs import edges
from maxgrowth._laws import view
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._schedule.network import Network
from maxgrowth._support import checks, labels
from maxgrowth._support.workers import Workers


class Duration(NamedTuple):
    """Of a task, or of a lag."""

    native: float | _core.Law
    mean: float
    has_heavy_tail: bool = False


def of_tasks(graph: Any, network: Network, given: Any) -> list[Duration]:
    tasks = network.tasks
    if isinstance(given, str) and edges.is_networkx(graph):
        given = {task: own[given] for task, own in graph.nodes(data=True) if given in own} or given
    if (by_task := labels.by_label("durations", given)) is not None:
        _require_known("durations", by_task, tasks, "task")
        values = [by_task.get(task) for task in tasks]
    elif isinstance(given, list | tuple | range) or np.ndim(given) > 0:
        if not network.is_matrix:
            raise TypeError("this graph's tasks have no order; give durations as a mapping by task")
        if len(values := list(given)) != len(tasks):
            raise ValueError(f"there are {len(tasks)} tasks but {len(values)} durations")
    else:
        return _read([given], lambda _: _of_one("durations", given, graph)) * len(tasks)
    return _read(values, lambda k: f"the duration of {tasks[k]!r}")


def of_links(graph: Any, network: Network, given: Any) -> list[Duration]:
    if given is None:
        return [Duration(0.0, 0.0)] * network.tails.size
    if isinstance(given, str) and edges.is_networkx(graph):
        given = _edge_attribute(graph, given) or given
    elif not hasattr(given, "items") or labels.is_frame(given):
        given = _entries(given, network) if edges.is_sparse(given) or np.ndim(given) > 0 else given
    if (by_link := labels.by_label("lags", given)) is None:
        return _read([given], lambda _: _of_one("lags", given, graph)) * network.tails.size
    links = network.links()
    _require_known("lags", by_link, links, "(predecessor, task) of the graph")
    return _read([by_link.get(link, 0.0) for link in links], lambda k: f"the lag of {links[k]!r}")


def _of_one(name: str, given: object, graph: Any) -> str:
    is_no_attribute = isinstance(given, str) and edges.is_networkx(graph)
    return f"{name}={given!r} is no attribute of the graph, nor a law" if is_no_attribute else name


def _edge_attribute(graph: Any, name: str) -> dict[Hashable, Any]:
    found: dict[Hashable, Any] = {}
    for tail, head, own in graph.edges(data=True):
        if name in own and found.setdefault((tail, head), own[name]) != own[name]:
            raise ValueError(f"parallel edges from {tail!r} to {head!r} have different lags")
    return found


def _entries(matrix: Any, network: Network) -> dict[Hashable, Any]:
    """The entries of a matrix of lags, at the links."""
    if labels.is_frame(matrix):
        rows, columns = labels.axes_of("lags", matrix)
        matrix = matrix.set_axis(rows).set_axis(columns, axis=1)
        links = [(a, b) for a, b in network.links() if a in matrix.index and b in matrix.columns]
        return {link: matrix.at[link] for link in links}
    table = matrix.tocsr() if edges.is_sparse(matrix) else np.asarray(matrix, object)
    if not network.is_matrix or table.shape != (len(network.tasks),) * 2:
        raise TypeError(
            "give lags as a mapping by (predecessor, task), or as a matrix like the graph"
        )
    places = zip(network.tails, network.heads, strict=True)
    return {link: table[place] for link, place in zip(network.links(), places, strict=True)}


def _require_known(name: str, given: dict[Hashable, Any], known: list[Any], kind: str) -> None:
    if unknown := given.keys() - set(known):
        first = next(key for key in given if key in unknown)
        raise ValueError(f"{name} has {reprlib.repr(first)}, which is no {kind}")


def _read(values: list[Any], name_of: Callable[[int], str]) -> list[Duration]:
    found = []
    known: dict[object, Duration] = {}  # a law that many share is prepared once
    for k, value in enumerate(values):
        if value is None or (isinstance(value, float) and math.isnan(value)):
            raise ValueError(f"{name_of(k)} is missing")
        key = value if isinstance(value, str) else id(value)
        try:
            known[key] = known.get(key) or _duration(value)
        except (TypeError, ValueError) as error:
            kind = next(
                each for each in (LawError, ValueError, TypeError) if isinstance(error, each)
            )
            raise kind(f"{name_of(k)}: {error}") from None
        found.append(known[key])
    return found


def _duration(value: object) -> Duration:
    if isinstance(value, int | float | np.number):
        if not math.isfinite(number := checks.number("it", value)):
            raise ValueError(f"it must be finite, not {number}")
        return Duration(number, number)
    law = as_law(value)
    native, mean = view.of_a_duration(law, Workers()), view.mean(law)
    if not math.isfinite(mean):
        raise LawError(f"{view.label(law)} has no finite mean")
    return Duration(
        mean if view.is_constant(law) else native, mean, view.has_heavy_tail(law, Workers())
    )

"""The durations and lags of a project, from any of the forms in which users give them."""

import datetime
import math
import reprlib
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._graphs import edges
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._plans.table.spans import WHAT_A_DURATION_IS, is_law_text
from maxgrowth._schedule.network import Network, warn_of_slips
from maxgrowth._support import checks, labels
from maxgrowth._support.workers import Workers


class Length(NamedTuple):
    """A duration or a lag."""

    native: float | _core.Law
    mean: float
    law: Law | None = None
    """None for a plain number. The engine gets a law of one value as a number too."""
    has_heavy_tail: bool = False
    chance_below_zero: float = 0.0


NOTHING = Length(0.0, 0.0)
_ONE_THREAD = Workers()


def of_tasks(graph: Any, network: Network, given: Any) -> list[Length]:
    tasks, groups = network.tasks, network.groups
    if given is None:
        raise TypeError("give the tasks' durations; only a Plan, from read_plan, has its own")
    if isinstance(given, str) and edges.is_networkx(graph):
        given = {task: own[given] for task, own in graph.nodes(data=True) if given in own} or given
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
        (one,) = read([given], lambda _: _of_one("durations", given, graph))
        return [NOTHING if task in groups else one for task in range(len(tasks))]
    for group in groups:
        require_no_duration(tasks[group], values[group])
        values[group] = 0.0
    return read(values, lambda k: f"the duration of {tasks[k]!r}")


def require_no_duration(group: Hashable, value: object) -> None:
    if not checks.is_missing(value) and not (
        isinstance(value, int | float | np.number) and value == 0
    ):
        raise ValueError(f"{group!r} is a group, so its members give its duration; leave it out")


def of_links(graph: Any, network: Network, given: Any) -> list[Length]:
    """`given` serves the links that have no lag of their own."""
    own_lags = network.own_lags
    if given is None and not own_lags:
        return [NOTHING] * network.tails.size
    if isinstance(given, str) and edges.is_networkx(graph):
        given = _edge_attribute(graph, given) or given
    elif not hasattr(given, "items") or labels.is_frame(given):
        given = _entries(given, network) if edges.is_sparse(given) or np.ndim(given) > 0 else given
    links = network.links()
    if (by_link := labels.by_label("lags", {} if given is None else given)) is None:
        read([given], lambda _: _of_one("lags", given, graph))
        by_link = dict.fromkeys(links, given)
    else:
        _require_known("lags", by_link, links, "(predecessor, task) of the graph")
        free = {link for k, link in enumerate(links) if k not in own_lags}
        if twice := [link for link in by_link if link not in free]:
            raise ValueError(f"the lag of {twice[0]!r} is given twice, in its Link and in lags")
    values = [own_lags.get(k, by_link.get(link, 0.0)) for k, link in enumerate(links)]
    return read(values, lambda k: f"the lag of {links[k]!r}")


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
    row_of, column_of = ({task: i for i, task in enumerate(own)} for own in (rows, columns))
    links = [(a, b) for a, b in network.links() if a in row_of and b in column_of]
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


def read(values: list[Any], name_of: Callable[[int], str]) -> list[Length]:
    found = []
    known: dict[object, Length] = {}  # a law that many share is prepared once
    for k, value in enumerate(values):
        key = value if isinstance(value, (str, float)) else (id(value),)
        if key not in known:
            if checks.is_missing(value):
                raise ValueError(f"{name_of(k)} is missing")
            try:
                known[key] = _length(value)
            except (TypeError, ValueError) as error:
                kind = next(
                    each for each in (LawError, ValueError, TypeError) if isinstance(error, each)
                )
                raise kind(f"{name_of(k)}: {error}") from None
        found.append(known[key])
    return found


def _length(value: object) -> Length:
    # A plan may have a hundred thousand of these, and none of the checks below can fail for them.
    if (
        isinstance(value, Law)
        and (bounds := view.common_range(value))
        and 0 <= bounds[0] < bounds[1]
    ):
        return Length(view.native(value), view.mean(value), value)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        raise TypeError(f"{WHAT_A_DURATION_IS}; convert {value!r} to working hours or days")
    if isinstance(value, (int, float, np.number)):
        if not math.isfinite(number := checks.number("it", value)):
            raise ValueError(f"it must be finite, not {number}")
        return Length(number, number, chance_below_zero=float(number < 0))
    law, workers = _law(value), _ONE_THREAD
    native, mean = view.of_a_duration(law, workers), view.mean(law)
    if not math.isfinite(mean):
        raise LawError(f"{view.label(law)} has no finite mean")
    if view.may_lack_a_mean(law, workers):
        raise LawError(f"{view.label(law)} has so heavy a tail that it may have no finite mean")
    return Length(
        mean if view.is_constant(law) else native,
        mean,
        law,
        view.has_heavy_tail(law, workers),
        view.chance_below_zero(law),
    )


def _law(value: object) -> Law:
    try:
        return as_law(value)
    except (TypeError, ValueError) as error:
        is_a_call = isinstance(value, type) or (isinstance(value, str) and is_law_text(value))
        if is_a_call or isinstance(error, LawError):
            raise
        if isinstance(error, ValueError):  # it may name the law that was meant
            raise ValueError(f"{error}; {WHAT_A_DURATION_IS}") from None
        raise TypeError(f"{WHAT_A_DURATION_IS}, and not {reprlib.repr(value)}") from None

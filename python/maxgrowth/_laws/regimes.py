"""Lines up the laws of a Modulated law with the rows and columns of its transition matrix."""

import reprlib
from collections.abc import Hashable, Iterable, Set
from typing import Any

from maxgrowth._support import labels

_Rows = dict[Hashable, Any]


def aligned(laws: Any, transition: Any) -> tuple[list[object], Any]:
    """Both in one order of the regimes. They are matched by label where both have labels. Labels
    that are 0, 1, 2 and so on, in any order, are also the positions in a plain list."""
    if isinstance(laws, str | Set) or labels.is_frame(laws) or not isinstance(laws, Iterable):
        raise TypeError(
            f"laws must be a list or a mapping with one for each regime, not {reprlib.repr(laws)}"
        )
    named = labels.by_label("laws", laws)
    listed = list(laws if named is None else named.values())
    order = None if named is None else _in_their_order(list(named))
    rows = _labelled_rows(transition, order)
    if rows is None:
        dense = transition.toarray() if hasattr(transition, "toarray") else transition
        return (listed if named is None or order is None else [named[k] for k in order]), dense
    regimes = _in_their_order(list(rows))
    if named is not None and order is not None:
        # pandas' default labels say nothing, so they give way to the other side's.
        is_unnamed = labels.are_positions(list(rows)) != labels.are_positions(list(named))
        if not (is_unnamed and named.keys() != rows.keys()):
            regimes = order
        listed = [named[label] for label in order]
    matrix = [_row(row, regimes) for row in labels.in_order("transition", rows, regimes)]
    return listed, matrix


def _in_their_order(names: list[Hashable]) -> list[Hashable]:
    positions: list[Hashable] = list(range(len(names)))
    return positions if set(names) == set(positions) else names


def _labelled_rows(transition: Any, order: list[Hashable] | None) -> _Rows | None:
    """None if the matrix has no labels at all."""
    if labels.is_frame(transition):
        rows, columns = labels.axes_of("transition", transition)
        if set(rows) != set(columns):
            raise ValueError(
                f"transition has the rows {reprlib.repr(rows)} but the columns "
                f"{reprlib.repr(columns)}; both must be the regimes"
            )
        cells = transition.to_numpy()
        return {row: dict(zip(columns, cells[i], strict=True)) for i, row in enumerate(rows)}
    if hasattr(transition, "toarray"):  # a DOK matrix is a mapping too
        return None
    if (named := labels.by_label("transition", transition)) is not None:
        return named
    has_labelled_rows = isinstance(transition, list | tuple) and any(
        labels.by_label("a row of transition", row) is not None for row in transition
    )
    if not has_labelled_rows:
        return None
    fits = order is not None and len(order) == len(transition)
    return dict(zip(order if order and fits else range(len(transition)), transition, strict=True))


def _row(row: Any, regimes: list[Hashable]) -> Any:
    """A mapping may leave out the regimes that never follow."""
    named = labels.by_label("a row of transition", row)
    if named is None:
        return row
    return labels.in_order("a row of transition", dict.fromkeys(regimes, 0) | named, regimes)

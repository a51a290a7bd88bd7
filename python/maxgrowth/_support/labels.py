"""Inputs that carry labels: mappings, and pandas' Series and DataFrame.

A label always wins over a position. pandas is not imported for this: whoever has one of its
objects has done so.
"""

import reprlib
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any


def is_frame(obj: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(obj, pandas.DataFrame)


def is_series(obj: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(obj, pandas.Series)


def are_positions(labels: Sequence[Hashable]) -> bool:
    """Whether they are 0, 1, 2 and so on, as pandas labels what it was given no labels for."""
    return list(labels) == list(range(len(labels)))


def distinct(name: str, labels: Iterable[Hashable]) -> list[Hashable]:
    listed = list(labels)
    if len(set(listed)) < len(listed):
        ((repeated, _),) = Counter(listed).most_common(1)
        raise ValueError(f"{name} has the label {repeated!r} more than once")
    return listed


def by_label(name: str, obj: Any) -> dict[Hashable, Any] | None:
    """The items of a mapping or a Series, and None for anything else."""
    if is_series(obj):
        return dict(zip(distinct(name, obj.index), obj, strict=True))
    return dict(obj) if isinstance(obj, Mapping) else None


def in_order(name: str, items: Mapping[Hashable, Any], order: Sequence[Hashable]) -> list[Any]:
    """The values for these labels, which must be all that `items` has."""
    if items.keys() != set(order):
        raise ValueError(
            f"the labels of {name} are {reprlib.repr(list(items))}, and do not match "
            f"{reprlib.repr(list(order))}"
        )
    return [items[label] for label in order]


def axes_of(name: str, frame: Any) -> tuple[list[Hashable], list[Hashable]]:
    """The labels of a DataFrame's rows and of its columns, where both name the same things."""
    rows, columns = distinct(name, frame.index), distinct(name, frame.columns)
    # A CSV file gives back its header as text, and its index as numbers.
    spelt = {str(label): label for label in rows}
    if len(spelt) == len(rows) and not set(rows) & set(columns):
        columns = [spelt.get(c, c) if isinstance(c, str) else c for c in columns]
    if len(rows) == len(columns) and not set(rows) & set(columns):
        # Only one side was given labels, and they serve for both.
        if type(frame.index).__name__ == "RangeIndex" and are_positions(rows):
            return columns, columns
        if type(frame.columns).__name__ == "RangeIndex" and are_positions(columns):
            return rows, rows
    return rows, columns

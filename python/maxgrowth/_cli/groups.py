"""Lets commands share groups of options, which Typer would have each of them spell out."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Any

# The help lists the others first, and then these in this order.
_LESS_USED = (
    *("method", "algorithm", "ell", "max_depth", "confidence"),
    *("vertex_law", "data", "column", "vertex_data", "vertex_column"),
    *("sheet", "header", "encoding", "delimiter", "decimal", "keep_totals"),
    *("plugin", "checkpoint", "scheduler", "threads", "progress"),
)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """A parameter whose type is a dataclass becomes that class's fields."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: p.annotation for name, p in own.items() if dataclasses.is_dataclass(p.annotation)
    }
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}
    flat = [
        each.replace(kind=each.KEYWORD_ONLY)
        for name, parameter in own.items()
        for each in (fields[name].values() if name in groups else [parameter])
    ]
    flat.sort(key=lambda each: _LESS_USED.index(each.name) if each.name in _LESS_USED else -1)

    @functools.wraps(command)
    def flattened(**values: Any) -> None:
        made = {
            name: groups[name](**{key: values.pop(key) for key in fields[name]}) for name in groups
        }
        command(**made, **values)

    vars(flattened)["__signature__"] = inspect.Signature(flat)
    flattened.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return flattened

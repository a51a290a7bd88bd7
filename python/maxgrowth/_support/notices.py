"""What a run tells its user: warnings, which point at the user's own line, and the log."""

import contextlib
import inspect
import logging
import re
import warnings
from collections.abc import Iterator
from typing import cast

log = logging.getLogger("maxgrowth")
"""It tells, at level INFO, what was chosen and why."""

# A longer run is announced: if its target asks for it, and if it has none and promised a second.
_LONG_SECONDS, _LONG_UNASKED_SECONDS = 600, 10
_UNITS = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60))


def warn(message: str) -> None:
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("maxgrowth."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)


@contextlib.contextmanager
def ignoring(
    category: type[Warning] = Warning, module: str = "", message: str = ""
) -> Iterator[None]:
    """Adds one filter, and removes that one. `warnings.catch_warnings` restores the whole list
    instead, so two threads that overlap can leave each other's filters in place for good."""
    filters = cast("list[object]", warnings.filters)
    filters.insert(0, own := ("ignore", re.compile(message), category, re.compile(module), 0))
    try:
        yield
    finally:
        with contextlib.suppress(ValueError):  # the user has reset the filters
            filters.remove(own)


def duration(seconds: float) -> str:
    name, size = next((unit for unit in _UNITS if seconds >= 2 * unit[1]), ("seconds", 1))
    return f"about {float(f'{seconds / size:.2g}'):g} {name}"


def announce_if_long(seconds: float, *, is_asked_for: bool = True) -> bool:
    if is_long := seconds > (_LONG_SECONDS if is_asked_for else _LONG_UNASKED_SECONDS):
        warn(f"this run is expected to take {duration(seconds)}; Ctrl-C stops it")
    return is_long

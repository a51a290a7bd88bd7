"""What a run tells its user: warnings, which point at the user's own line, and the log."""

import inspect
import logging
import warnings

log = logging.getLogger("maxgrowth")
"""It tells, at level INFO, what was chosen and why."""

_LONG_SECONDS = 600
_UNITS = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60))


def warn(message: str) -> None:
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("maxgrowth."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def duration(seconds: float) -> str:
    name, size = next((unit for unit in _UNITS if seconds >= 2 * unit[1]), ("seconds", 1))
    return f"about {float(f'{seconds / size:.2g}'):g} {name}"


def announce_if_long(seconds: float) -> bool:
    if seconds > _LONG_SECONDS:
        warn(f"this run is expected to take {duration(seconds)}; Ctrl-C stops it")
    return seconds > _LONG_SECONDS

"""The laws of compiled libraries, and of installed packages."""

import inspect
import itertools
import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from maxgrowth._errors import PluginError
from maxgrowth._laws.law_text.names import Entry, free_key, normal_form
from maxgrowth._laws.plugins import libraries
from maxgrowth._support.notices import warn

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "maxgrowth.laws"


def plugin_entries(path: str | os.PathLike[str], origin: str) -> dict[str, Entry]:
    try:
        factories = libraries.factories(Path(path))
        return {free_key(name): Entry(name, made, origin) for name, made in factories.items()}
    except ValueError as error:
        raise PluginError(
            f"{os.fspath(path)} declares a law that cannot be used: {error}"
        ) from None


class _Installed:
    """The laws of installed packages. An entry point names a factory, or the path of a plugin."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._found: dict[str, Entry] = {}
        self._waiting: list[EntryPoint] | None = None

    def __call__(self) -> dict[str, Entry]:
        """A package may name a law while it is imported, so this can be entered again. Its own
        entry points then wait for a later call."""
        with self._lock:
            if self._waiting is None:
                self._waiting = _entry_points()
            for point in list(self._waiting):
                if point in self._waiting and not _is_being_imported(point):
                    self._waiting.remove(point)
                    self._add(point)
            return self._found

    def _add(self, point: "EntryPoint") -> None:
        origin = point.dist.name if point.dist else point.value
        try:
            target = point.load()
            if isinstance(target, str | os.PathLike):
                added = plugin_entries(target, origin)
            elif callable(target):
                added = {free_key(point.name): Entry(point.name, target, origin)}
            else:
                raise TypeError("it is neither a factory nor the path of a plugin")
            for key in added.keys() & self._found.keys():
                if (taken := self._found[key]).origin != origin:
                    raise ValueError(f"{taken.origin} already provides {taken.name}")
        except (Exception, SystemExit) as error:
            warn(f"skipped the law {point.name} of {origin}: {type(error).__name__}: {error}")
        else:
            self._found.update(added)


entries = _Installed()


def _is_being_imported(point: "EntryPoint") -> bool:
    """Whether its package is still running its top level, and has not got to the law yet."""
    name, _, attribute = (part.strip() for part in point.value.partition(":"))
    if hasattr(sys.modules.get(name), attribute.partition(".")[0]):
        return False
    frame = inspect.currentframe()
    while frame is not None:
        running = frame.f_globals.get("__name__", "")
        if frame.f_code.co_name == "<module>" and running.split(".")[0] == name.split(".")[0]:
            return True
        frame = frame.f_back
    return False


def _entry_points() -> "list[EntryPoint]":
    """Package by package, so that one malformed file does not hide the rest."""
    from importlib.metadata import distributions  # slow, and built-in laws never need it

    points: dict[str, list[EntryPoint]] = {}
    for package in distributions():
        try:
            if own := list(package.entry_points.select(group=ENTRY_POINT_GROUP)):
                points.setdefault(normal_form(package.name), own)  # the first on the path wins
        except (TypeError, ValueError, OSError) as error:
            warn(f"skipped {package.name}, whose entry_points.txt cannot be read: {error}")
    return sorted(itertools.chain(*points.values()), key=lambda point: (point.name, point.value))

"""The names that law text can use: built in, registered, loaded, or found in entry points."""

import os
from collections.abc import Callable
from typing import TypeVar, overload

from maxgrowth._laws.law_text.names import (
    BUILT_IN,
    FALLBACKS,
    Entry,
    Factory,
    free_key,
    normal_form,
    unknown_name,
)
from maxgrowth._laws.plugins import installed
from maxgrowth._laws.scipy_laws import naming

_F = TypeVar("_F", bound=Factory)

_registered: dict[str, Entry] = {}


@overload
def register(name: str, factory: _F) -> _F: ...
@overload
def register(name: str) -> Callable[[_F], _F]: ...
def register(name: str, factory: _F | None = None) -> _F | Callable[[_F], _F]:
    """Gives a law of your own a name in law text. Without `factory` it is a decorator.

    A later registration replaces an earlier one, but never a built-in law.

    >>> @mg.register("Die")
    ... def die(faces=6):
    ...     return mg.Discrete(range(1, int(faces) + 1))
    >>> mg.as_law("Die(20)").supremum
    20.0

    Args:
        name: what law text is to call it.
        factory: a function of the law's parameters, which returns anything that `as_law` takes.

    Returns:
        The factory, or without one a decorator that registers it.

    Raises:
        ValueError: if the name is a built-in law's, or cannot stand in law text.
    """
    key = free_key(name)

    def add(made: _F) -> _F:
        if not callable(made):
            raise TypeError(f"the factory must be callable, such as `lambda: law`; not {made!r}")
        _registered[key] = Entry(name, made, "registered")
        return made

    return add if factory is None else add(factory)


def load_plugin(path: str | os.PathLike[str]) -> list[str]:
    """Registers the laws of a compiled library, and returns their names.

    A plugin is native code that runs with your rights: load only what you trust.

    >>> mg.load_plugin("tent.so")  # doctest: +SKIP
    ['Tent']

    Args:
        path: of the library. docs/own-laws.md shows how to build one.

    Returns:
        The names of its laws.

    Raises:
        PluginError: if the file cannot be loaded, or is no plugin.
    """
    found = installed.plugin_entries(path, os.fspath(path))
    _registered.update(found)
    return [entry.name for entry in found.values()]


def entries() -> list[Entry]:
    return list({**BUILT_IN, **FALLBACKS, **installed.entries(), **_registered}.values())


def known(name: str) -> Entry | None:
    key = normal_form(name)
    entry = BUILT_IN.get(key) or _registered.get(key) or installed.entries().get(key)
    return entry or FALLBACKS.get(key)


def find(name: str) -> Entry:
    if entry := known(name):
        return entry
    raise unknown_name(name, [*(entry.name for entry in entries()), *naming.known_names()])

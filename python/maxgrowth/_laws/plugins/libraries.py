"""Laws from compiled libraries."""

import hashlib
import inspect
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from maxgrowth import _core
from maxgrowth._errors import PluginError
from maxgrowth._laws.base import Law
from maxgrowth._laws.identity.code_digest import CodeDigest
from maxgrowth._support import checks


class _Build(NamedTuple):
    """One version of a library file."""

    inode: int
    digest: str


# For each path, the builds that this process has opened. The loader may keep even a refused one.
_opened: dict[Path, list[_Build]] = {}


class PluginLaw(Law):
    """A law of a loaded library, at given parameters. pickling.py says how it is pickled."""

    _path: Path
    _name: str
    _parameters: dict[str, float]
    _digest: str
    _runs_users_code = True

    def __init__(
        self, path: Path, digest: str, entry: _core.PluginEntry, parameters: dict[str, float]
    ) -> None:
        native = entry.make(list(parameters.values()))
        super().__init__(native, {"_path": path, "_name": entry.name, "_parameters": parameters})
        vars(self)["_digest"] = digest

    def _identity(self) -> object:
        return self._path, self._digest, repr(self)

    def _fingerprint(self) -> str:
        return self._fingerprint_by_draws()

    def _code_digest(self) -> CodeDigest:
        return CodeDigest(build=self._digest)

    def _numeric_parameters(self) -> dict[str, float]:
        return self._parameters

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self._parameters.items())
        return f"{self._name}({listed})"


def factories(path: Path) -> dict[str, Callable[..., object]]:
    path = path.expanduser().resolve()
    spelling, digest = _spelling(path)
    try:
        entries = _core.load_plugin(spelling)
    finally:
        if digest and not _core.is_loaded(spelling):
            _opened[path].pop()
    return {entry.name: _factory(path, digest, entry) for entry in entries}


def _spelling(path: Path) -> tuple[str, str]:
    """The name to open this build by, and its digest. The loader answers a name that it knows with
    the library that it already has, so each new build gets one more "./" in its name."""
    try:
        build = _Build(path.stat().st_ino, hashlib.sha256(path.read_bytes()).hexdigest())
    except OSError:
        return str(path), ""  # the loader says what is wrong
    builds = _opened.setdefault(path, [])
    if build not in builds:
        if any(earlier.inode == build.inode for earlier in builds):
            raise PluginError(
                f"{path} was overwritten while it was loaded; restart Python to use it"
            )
        builds.append(build)
    return os.path.join(path.parent, *["."] * builds.index(build), path.name), build.digest


def _factory(path: Path, digest: str, entry: _core.PluginEntry) -> Callable[..., object]:
    signature = inspect.Signature(
        [
            inspect.Parameter(
                name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=inspect.Parameter.empty if math.isnan(default) else default,
            )
            for name, default in entry.parameters
        ]
    )

    def make(*args: object, **keywords: object) -> PluginLaw:
        bound = signature.bind(*args, **keywords)
        bound.apply_defaults()
        values = {name: checks.number(name, value) for name, value in bound.arguments.items()}
        return PluginLaw(path, digest, entry, values)

    make.__dict__["__signature__"] = signature
    make.__doc__ = entry.summary
    return make

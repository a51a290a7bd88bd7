"""Laws from compiled libraries."""

import inspect
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from maxgrowth import _checks, _core
from maxgrowth._errors import PluginError
from maxgrowth._laws.base import Law


class PluginLaw(Law):
    """It pickles by reference: as the library's path, the law's name and its parameters."""

    _path: Path
    _name: str
    _parameters: dict[str, float]

    def __init__(self, path: Path, entry: _core.PluginEntry, parameters: dict[str, float]) -> None:
        native = entry.make(list(parameters.values()))
        super().__init__(native, {"_path": path, "_name": entry.name, "_parameters": parameters})

    def _identity(self) -> object:
        return self._path, repr(self)

    def _fingerprint(self) -> str:
        return self._fingerprint_by_draws()

    def _numeric_parameters(self) -> dict[str, float]:
        return self._parameters

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self._parameters.items())
        return f"{self._name}({listed})"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (str(self._path), self._name, self._parameters)


def restore(path: str, name: str, parameters: dict[str, float]) -> object:
    """Stored pickles name this function."""
    from maxgrowth._laws import registry  # which imports this module

    try:
        factory = factories(Path(path)).get(name)
    except PluginError as error:
        try:  # another machine may have it installed elsewhere
            factory = registry.find(name).factory
        except ValueError:
            raise error from None
    if factory is None:
        raise PluginError(f"{path} no longer has a law named {name}")
    return factory(**parameters)


def factories(path: Path) -> dict[str, Callable[..., object]]:
    path = path.expanduser().resolve()
    return {entry.name: _factory(path, entry) for entry in _core.load_plugin(path)}


def _factory(path: Path, entry: _core.PluginEntry) -> Callable[..., object]:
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
        values = {name: _checks.number(name, value) for name, value in bound.arguments.items()}
        return PluginLaw(path, entry, values)

    make.__dict__["__signature__"] = signature
    make.__doc__ = entry.summary
    return make

"""A costly part of a result, which is found when it is first asked for."""

import functools
from collections.abc import Callable
from typing import Generic, TypeVar

_T = TypeVar("_T")


class Deferred(Generic[_T]):
    """A pickle has the value."""

    def __init__(self, find: Callable[[], _T]) -> None:
        self._find = find

    @functools.cached_property
    def found(self) -> _T:
        found = self._find()
        self._find = lambda: found  # which lets the engine's project go
        return found

    def __getstate__(self) -> dict[str, _T]:
        return {"found": self.found}

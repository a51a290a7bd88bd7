"""Copies and pickles users' objects, which may hold lambdas or change class on the way.

A class that picks a subclass in `__new__`, as `scipy.stats.Normal` does, comes back from `copy` and
`pickle` as the wrong one, so SciPy's variables are rebuilt without calling it. A family with a
frozen class of its own, such as `poisson_binom`, loses what that sets up, so it is frozen again.
"""

import io
import pickle
import types
from dataclasses import dataclass
from typing import Any


def blank(kind: type) -> object:
    """Stored pickles name this function."""
    return object.__new__(kind)


def frozen(family: Any, args: tuple[Any, ...], keywords: dict[str, Any]) -> object:
    """Stored pickles name this function."""
    return family(*args, **keywords)


def _reduced(obj: Any) -> Any:
    kind = type(obj)
    if hasattr(kind, "iccdf"):
        return blank, (kind,), vars(obj)
    if kind.__base__ and kind.__base__.__name__ in ("rv_continuous_frozen", "rv_discrete_frozen"):
        return frozen, (obj.dist, obj.args, obj.kwds)
    return NotImplemented


class _Pickler(pickle.Pickler):
    """Rebuilds SciPy's objects as this module describes."""

    def reducer_override(self, obj: object) -> Any:
        return _reduced(obj)


def _dumps(content: object) -> bytes:
    """What a notebook or script defines goes whole if cloudpickle is there, for other processes."""
    file = io.BytesIO()
    try:
        _Pickler(file).dump(content)
        failure = None
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        failure = error
    if failure is None and b"__main__" not in file.getvalue():
        return file.getvalue()
    try:
        import cloudpickle
    except ImportError:
        if failure is None:
            return file.getvalue()
        raise pickle.PicklingError(
            f"this law cannot be pickled ({failure}); define its functions at the top level of a "
            "module, or install cloudpickle"
        ) from None

    class CloudPickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, obj: object) -> Any:
            reduced = _reduced(obj)
            return super().reducer_override(obj) if reduced is NotImplemented else reduced

    file = io.BytesIO()
    CloudPickler(file).dump(content)
    return file.getvalue()


def duplicate(content: object) -> Any:
    """A deep copy that shares functions and classes."""
    shared: list[object] = []

    class Writer(_Pickler):
        def persistent_id(self, obj: object) -> int | None:
            if not isinstance(obj, type | types.FunctionType | types.ModuleType):
                return None
            shared.append(obj)
            return len(shared) - 1

    class Reader(pickle.Unpickler):
        def persistent_load(self, index: int) -> object:
            return shared[index]

    file = io.BytesIO()
    Writer(file).dump(content)
    return Reader(io.BytesIO(file.getvalue())).load()


@dataclass(frozen=True)
class Portable:
    """Unpickles as `content` itself. It needs cloudpickle only where plain pickle fails."""

    content: object

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (_dumps(self.content),)

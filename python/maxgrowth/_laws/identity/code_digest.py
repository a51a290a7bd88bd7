"""What a user's functions are made of, so that a checkpoint can notice a change in them."""

import functools
import hashlib
import numbers
import sys
import types
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

_LIBRARIES = {"numpy", "scipy", "pandas", "maxgrowth", *sys.stdlib_module_names} - {"__main__"}
_MOST_OBJECTS, _DEEPEST = 200_000, 12


class CodeDigest(NamedTuple):
    """Two hashes, which are empty for a law that has no code of its own."""

    code: str = ""
    """Of the code and its fractional parameters. Any change here makes another job."""
    state: str = ""
    """Of all else that it can reach, which may be a parameter or only a counter or a flag."""


def code_digest(*functions: object) -> CodeDigest:
    code, state = hashlib.sha256(), hashlib.sha256()
    seen: dict[int, object] = {}

    def visit(obj: object, depth: int, is_own: bool) -> None:
        if isinstance(obj, types.CodeType):
            code.update(obj.co_code + repr((obj.co_names, list(_constants(obj)))).encode())
        elif isinstance(obj, np.ndarray) and obj.dtype.kind != "O":
            (code if is_own and obj.dtype.kind == "f" else state).update(obj.tobytes())
        elif isinstance(obj, numbers.Real | str | bytes | np.bool_ | None):
            is_fraction = isinstance(obj, numbers.Real) and 0 < abs(float(obj)) % 1 < 1
            (code if is_own and is_fraction else state).update(repr(obj).encode())
        elif id(obj) not in seen and len(seen) < _MOST_OBJECTS and depth < _DEEPEST:
            seen[id(obj)] = obj
            state.update(str(getattr(obj, "__name__", type(obj).__name__)).encode())
            is_container = isinstance(obj, _TRANSPARENT)
            for part in _parts(obj):
                visit(part, depth + 1, is_own and (is_container or not _is_library(type(obj))))

    visit(functions, 0, True)
    return CodeDigest(code.hexdigest(), state.hexdigest())


_TRANSPARENT = (
    list,
    tuple,
    dict,
    type,
    types.FunctionType,
    types.MethodType,
    types.SimpleNamespace,
    functools.partial,
)


def _is_library(obj: object) -> bool:
    name = obj.__name__ if isinstance(obj, types.ModuleType) else getattr(obj, "__module__", "")
    return str(name).partition(".")[0] in _LIBRARIES


def _constants(code: types.CodeType) -> Iterator[object]:
    for constant in code.co_consts:
        if isinstance(constant, frozenset):
            yield sorted(map(repr, constant))
        elif not isinstance(constant, types.CodeType):
            yield constant


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


def _parts(obj: object) -> list[object]:
    if isinstance(obj, types.FunctionType):
        return _function_parts(obj)
    if isinstance(obj, types.MethodType):
        return [obj.__func__, obj.__self__]
    if isinstance(obj, functools.partial):
        return [obj.func, obj.args, obj.keywords]
    if isinstance(obj, staticmethod | classmethod | property):
        return [obj.fget if isinstance(obj, property) else obj.__func__]
    if isinstance(obj, list | tuple):
        return list(obj)
    if isinstance(obj, dict):
        return [part for item in obj.items() for part in item]
    if isinstance(obj, type):
        own = (vars(kind) for kind in obj.__mro__ if not _is_library(kind))
        return [value for names in own for value in _without_metadata(names)]
    if isinstance(obj, types.ModuleType):
        return []
    slots = getattr(type(obj), "__slots__", ())
    fields = [getattr(obj, name, None) for name in slots if not name.startswith("__")]
    return [type(obj), *fields, *_without_metadata(getattr(obj, "__dict__", {}))]


def _without_metadata(names: Mapping[str, object]) -> list[object]:
    kept = ("__call__", "__wrapped__")
    return [value for name, value in names.items() if name in kept or not name.startswith("__")]


def _function_parts(function: types.FunctionType) -> list[object]:
    if _is_library(function):
        return []
    codes = list(_codes(function.__code__))
    names = sorted({name for code in codes for name in code.co_names})
    reached = [function.__globals__[name] for name in names if name in function.__globals__]
    for cell in function.__closure__ or ():
        try:
            reached.append(cell.cell_contents)
        except ValueError:  # not assigned yet
            continue
    modules = [obj for obj in reached if isinstance(obj, types.ModuleType) and not _is_library(obj)]
    reached += [vars(module).get(name) for module in modules for name in names]
    return [*codes, function.__defaults__, function.__kwdefaults__, *reached]

"""What a user's functions are made of, so that a checkpoint can notice a change in them."""

import decimal
import dis
import functools
import hashlib
import numbers
import sys
import types
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

_LIBRARIES = {"numpy", "scipy", "pandas", "maxgrowth", *sys.stdlib_module_names} - {"__main__"}
_MOST_OBJECTS, _DEEPEST = 200_000, 12
_OPERATORS = ("BINARY_OP", "COMPARE_OP", "UNARY_NEGATIVE", "UNARY_INVERT")
_PLAIN = (numbers.Real, decimal.Decimal, str, bytes, np.bool_, type(None))


class CodeDigest(NamedTuple):
    """Hashes, which are empty for a law that its text describes in full.

    Bytecode is left out, since a script and a notebook compile one function differently.
    """

    build: str = ""
    """Of a plugin's file. Any change here makes another job."""
    parameters: str = ""
    """Of the fractional numbers that the code holds or reads. So does any change here."""
    state: str = ""
    """Of all else that it can reach, which may be a parameter or only a counter or a flag."""


def code_digest(*functions: object) -> CodeDigest:
    parameters: list[bytes] = []
    state = hashlib.sha256()
    seen: dict[int, object] = {}

    def visit(obj: object, depth: int, is_own: bool) -> None:
        if isinstance(obj, np.ndarray) and obj.dtype.kind != "O":
            state.update(content := hashlib.sha256(obj.tobytes()).digest())
            if is_own and obj.dtype.kind == "f":
                parameters.append(content)
        elif isinstance(obj, _PLAIN):
            state.update(content := _text(obj).encode())
            if is_own and _is_fractional(obj):
                parameters.append(content)
        elif id(obj) not in seen and len(seen) < _MOST_OBJECTS and depth < _DEEPEST:
            seen[id(obj)] = obj
            state.update(type(obj).__name__.encode())
            if _is_library(obj):
                state.update(str(getattr(obj, "__name__", "")).encode())
            is_container = isinstance(obj, _TRANSPARENT) or _is_from_pandas(obj)
            for part in _parts(obj):
                visit(part, depth + 1, is_own and (is_container or not _is_library(type(obj))))

    visit(functions, 0, True)
    # Sorted, so that renaming a variable changes nothing.
    in_order = hashlib.sha256(b" ".join(sorted(parameters)))
    return CodeDigest(parameters=in_order.hexdigest(), state=state.hexdigest())


def _text(value: object) -> str:
    if isinstance(value, numbers.Rational):  # decimal text has a limit on its digits
        return f"{int(value.numerator):x}/{int(value.denominator):x}"
    return repr(float(value) if isinstance(value, numbers.Real) else value)


def _is_fractional(value: object) -> bool:
    if isinstance(value, numbers.Rational):
        return value.denominator != 1
    if isinstance(value, decimal.Decimal):
        return value.is_finite() and value != value.to_integral_value()
    return isinstance(value, numbers.Real) and 0 < abs(float(value)) % 1 < 1


def _is_from_pandas(obj: object) -> bool:
    return type(obj).__module__.startswith("pandas") and hasattr(obj, "to_numpy")


_TRANSPARENT = (
    list,
    tuple,
    set,
    frozenset,
    np.ndarray,
    Mapping,
    type,
    types.FunctionType,
    types.MethodType,
    types.SimpleNamespace,
    functools.partial,
)


def _is_library(obj: object) -> bool:
    name = obj.__name__ if isinstance(obj, types.ModuleType) else getattr(obj, "__module__", "")
    return str(name).partition(".")[0] in _LIBRARIES


def _constants(code: types.CodeType) -> list[object]:
    """Those that it loads, which a docstring is not, and its operators and attributes."""
    found: list[object] = []
    for step in dis.get_instructions(code):
        if step.opname in _OPERATORS or step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            found.append(step.argval if isinstance(step.argval, str) else step.argrepr)
        elif "CONST" in step.opname or step.opname == "LOAD_SMALL_INT":
            found += [] if isinstance(step.argval, types.CodeType) else [step.argval]
    return found


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


def _parts(obj: Any) -> list[object]:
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
    if isinstance(obj, set | frozenset):
        return sorted((part for part in obj if isinstance(part, _PLAIN)), key=_text)
    if isinstance(obj, np.ndarray):
        return list(obj.flat)
    if _is_from_pandas(obj):  # its own fields hold caches, and hide the values
        return [obj.to_numpy(), *(axis.to_numpy() for axis in getattr(obj, "axes", ()))]
    if isinstance(obj, Mapping):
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
    constants = [constant for code in codes for constant in _constants(code)]
    return [*constants, function.__defaults__, function.__kwdefaults__, *reached]

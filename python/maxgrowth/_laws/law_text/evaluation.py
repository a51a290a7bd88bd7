"""Turns law text, and anything else that stands for a law, into a Law."""

import contextlib
import inspect
import numbers
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass

from maxgrowth._laws.base import Law
from maxgrowth._laws.constant import Constant
from maxgrowth._laws.law_text import arithmetic, registry, syntax
from maxgrowth._laws.law_text.names import Entry, nearest
from maxgrowth._laws.scipy_laws import naming
from maxgrowth._laws.scipy_laws.law import SciPyLaw
from maxgrowth._laws.users_code.callback import Callback
from maxgrowth._support import checks
from maxgrowth._wording import Wording, sentence

_CLOSE_LIKENESS = 0.75  # of two names, on difflib's scale
_CONSTANTS = {"None": None, "True": True, "False": False}


def as_law(obj: object) -> Law:
    """Makes a `Law`, as every function does with the law that it is given.

    >>> mg.as_law("Diluted(Uniform(0, 2), p=1/10)")
    Diluted(Uniform(low=0.0, high=2.0), p=0.1)

    Args:
        obj: a Law, a number, a SciPy distribution, or law text: the call that makes a law, as a
            string. Law text is parsed, and never run as Python.

    Returns:
        A `Law`; the same one, if it was given one.

    Raises:
        ValueError: if law text is faulty, or names no law.
        TypeError: if the value is of no kind that gives a law.
    """
    if isinstance(obj, Law):
        return obj
    if isinstance(obj, str):
        return build(syntax.parse(obj), {})
    if isinstance(obj, arithmetic.FromExp):
        raise ValueError(
            "law text: exp(...) is a number, where a law is due; did you mean Exponential or "
            "ReflectedExponential? For that number as a charge, write Constant(exp(...))"
        )
    if isinstance(obj, numbers.Real) and not isinstance(obj, bool):
        return Constant(checks.number("a constant charge", obj))
    if naming.is_distribution(obj):
        return SciPyLaw(obj)
    if isinstance(obj, type) and issubclass(obj, Law):
        raise TypeError(f"{obj.__name__} is a class; call it to get a law: {obj.__name__}(...)")
    raise TypeError(
        sentence(
            f"expected a Law, a number, a SciPy distribution or law text, not {reprlib.repr(obj)}",
            Wording("; wrap a function in Callback, and data in Discrete", ""),
        )
    )


def as_optional_law(obj: object) -> Law | None:
    return None if obj is None else as_law(obj)


def build(node: syntax.Node, variables: Mapping[str, float]) -> Law:
    """The law that parsed text names. Bare names in `variables` stand for numbers."""
    value = _opened(_evaluate(node, variables), as_list=False)
    if isinstance(value, str):
        raise TypeError(f"law text must name a law, and not quote one: {reprlib.repr(value)}")
    return as_law(value)


def number(text: str) -> float:
    """The value of arithmetic such as "1/3"."""
    return checks.number(repr(text), _operand(syntax.parse(text), {}))


def _call(call: syntax.Call, variables: Mapping[str, float]) -> Law:
    entry = naming.find(call.name) or registry.find(call.name)
    values = [_evaluate(node, variables) for node in (*call.args, *call.keywords.values())]

    def made(*, as_list: bool) -> Law:
        opened = [_opened(value, as_list=as_list) for value in values]
        args, named = opened[: len(call.args)], opened[len(call.args) :]
        return _made(entry, args, dict(zip(call.keywords, named, strict=True)))

    # Discrete((1)) is released text for a list of one, so that reading comes first.
    if _has_brackets(values):
        with contextlib.suppress(TypeError, ValueError):
            return made(as_list=True)
    return made(as_list=False)


def _made(entry: Entry, args: list[object], keywords: dict[str, object]) -> Law:
    try:
        inspect.signature(entry.factory).bind(*args, **keywords)
    except TypeError as error:
        raise TypeError(f"{signature(entry)}: {error}") from None
    except ValueError:
        pass  # some compiled callables have no signature
    law = as_law(entry.factory(*args, **keywords))
    if isinstance(law, Callback):  # it has no text but the call that made it
        listed = [*map(repr, args), *(f"{key}={value!r}" for key, value in keywords.items())]
        return law._named(f"{entry.name}({', '.join(listed)})")
    return law


def signature(entry: Entry) -> str:
    try:
        parameters = inspect.signature(entry.factory).parameters.values()
    except ValueError:
        return f"{entry.name}(...)"
    listed = ", ".join(str(p.replace(annotation=p.empty)) for p in parameters)
    return f"{entry.name}({listed})"


@dataclass(frozen=True)
class _InBrackets:
    """A value in parentheses, which may yet turn out to be a list of one."""

    value: object


def _has_brackets(value: object) -> bool:
    return (
        any(map(_has_brackets, value))
        if isinstance(value, list)
        else isinstance(value, _InBrackets)
    )


def _opened(value: object, *, as_list: bool) -> object:
    if isinstance(value, _InBrackets):
        inner = _opened(value.value, as_list=as_list)
        return [inner] if as_list else inner
    return [_opened(item, as_list=as_list) for item in value] if isinstance(value, list) else value


def _evaluate(node: syntax.Node, variables: Mapping[str, float]) -> object:
    match node:
        case list():
            return [_evaluate(item, variables) for item in node]
        case syntax.Bracketed():
            return _InBrackets(_evaluate(node.inner, variables))
        case syntax.Arithmetic():
            _require_known_names(node, variables)
            total = _operand(node.first, variables)
            for mark, operand in node.rest:
                total = arithmetic.apply(total, mark, _operand(operand, variables))
            return total
        case syntax.Call(bare=True) if node.name in variables:
            return variables[node.name]
        case syntax.Call(bare=True) if node.name in _CONSTANTS:
            return _CONSTANTS[node.name]
        case syntax.Call(bare=True) if _is_arithmetic(node):
            return arithmetic.CONSTANTS[node.name]
        case syntax.Call() if _is_arithmetic(node):
            return arithmetic.call(node.name, [_operand(each, variables) for each in node.args])
        case syntax.Call():
            return _call(node, variables)
    return node


def _operand(node: syntax.Node, variables: Mapping[str, float]) -> object:
    return _opened(_evaluate(node, variables), as_list=False)


def _is_arithmetic(call: syntax.Call) -> bool:
    """Whether it names a function or a constant. A user's own law may have taken the name."""
    table = arithmetic.CONSTANTS if call.bare else arithmetic.FUNCTIONS
    return call.name in table and not call.keywords and registry.known(call.name) is None


def _require_known_names(node: syntax.Arithmetic, variables: Mapping[str, float]) -> None:
    operands = [node.first, *(operand for _, operand in node.rest)]
    calls = [
        each
        for each in operands
        if isinstance(each, syntax.Call)
        and not (each.bare and each.name in variables)
        and not _is_arithmetic(each)
    ]
    unknown = [call for call in calls if not (naming.find(call.name) or registry.known(call.name))]
    if not unknown or (len(calls) == 1 and not calls[0].bare):  # the call gives its own error
        return
    laws = [entry.name for entry in registry.entries()]
    hint = ""
    # A hyphenated name, such as Barak-Erdos, reads as a subtraction.
    whole = nearest("".join(call.name for call in calls), laws, _CLOSE_LIKENESS)
    if len(calls) > 1 and whole:
        hint = f"; did you mean {whole}?"
    raise ValueError(
        f"law text: arithmetic takes numbers, one law and a sweep's variable, "
        f"not {unknown[0].name[:80]!r}{hint}"
    )

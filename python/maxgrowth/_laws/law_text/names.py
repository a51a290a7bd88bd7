"""What a name in law text is, and the names of the built-in laws."""

import difflib
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

Factory: TypeAlias = Callable[..., object]
_Class = TypeVar("_Class", bound=type)


class Entry(NamedTuple):
    """A name of law text, what makes its law, and who provides it."""

    name: str
    factory: Factory
    origin: str


def normal_form(name: str) -> str:
    return name.replace("_", "").casefold()


BUILT_IN: dict[str, Entry] = {}
# These names were free in an earlier release, so a user's own law may have them.
FALLBACKS: dict[str, Entry] = {}


def built_in(law: _Class, table: dict[str, Entry] = BUILT_IN) -> _Class:
    """A decorator that lets law text name the class."""
    table[normal_form(law.__name__)] = Entry(law.__name__, law, "built in")
    return law


def built_in_unless_taken(law: _Class) -> _Class:
    return built_in(law, FALLBACKS)


# What textbooks and other libraries call the built-in laws.
_OTHER_NAMES = {
    "Normal": ("n", "norm", "gauss", "gaussian"),
    "Exponential": ("e", "exp", "expo", "expon"),
    "Uniform": ("u", "unif"),
    "BarakErdos": ("be", "erdos", "erdosrenyi"),
    "Constant": ("const", "dirac", "delta"),
    "Discrete": ("choice", "categorical", "empirical"),
}


def nearest(name: str, known: list[str], likeness: float = 0.5) -> str | None:
    """Of names that differ only in their prefix, the first that is known is suggested."""
    for law, others in _OTHER_NAMES.items():
        if normal_form(name) in others and law in known:
            return law
    spellings = {normal_form(other.rpartition(".")[2]): other for other in reversed(known)}
    wanted = normal_form(name[:80].rpartition(".")[2])
    matches = difflib.get_close_matches(wanted, spellings, n=1, cutoff=likeness)
    return spellings[matches[0]] if matches else None


def unknown_name(name: str, known: list[str]) -> ValueError:
    match = nearest(name, known)
    hint = f"did you mean {match}?" if match else "`maxgrowth laws` lists them"
    return ValueError(f"there is no law named {name[:80]!r}; {hint}")


def free_key(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f'give the law a name, as in @register("MyLaw"); not {name!r}')
    if not name.isidentifier() or normal_form(name) in ("", "inf", "infinity", "nan", "none"):
        raise ValueError(f"{name!r} cannot be a name in law text; use letters, digits and _")
    if normal_form(name) in BUILT_IN:
        raise ValueError(f"{name!r} is the name of a built-in law")
    return normal_form(name)

"""The names that law text can use."""

import difflib
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from maxgrowth._laws import builtin

Factory: TypeAlias = Callable[..., object]


class Entry(NamedTuple):
    name: str
    factory: Factory
    origin: str


def normal_form(name: str) -> str:
    return name.replace("_", "").casefold()


_BUILT_IN = (
    builtin.BarakErdos,
    builtin.TwoPoint,
    builtin.Discrete,
    builtin.Uniform,
    builtin.ReflectedExponential,
    builtin.Diluted,
)
_entries = {normal_form(law.__name__): Entry(law.__name__, law, "built in") for law in _BUILT_IN}


def entries() -> list[Entry]:
    return list(_entries.values())


def unknown_name(name: str, known: list[str]) -> ValueError:
    spellings = {normal_form(other): other for other in known}
    nearest = difflib.get_close_matches(normal_form(name[:80]), spellings, n=1, cutoff=0.5)
    hint = f"did you mean {spellings[nearest[0]]}?" if nearest else "`maxgrowth laws` lists them"
    return ValueError(f"there is no law named {name[:80]!r}; {hint}")


def find(name: str) -> Entry:
    if normal_form(name) not in _entries:
        raise unknown_name(name, [entry.name for entry in entries()])
    return _entries[normal_form(name)]

"""Knows a SciPy distribution when it sees one, and goes between it and its law text."""

import re
from typing import Any

import numpy as np

from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text import names


def has_methods(obj: object, *methods: str) -> bool:
    return not isinstance(obj, type) and all(hasattr(obj, name) for name in methods)


def is_distribution(obj: object) -> bool:
    """Of the classic family, such as beta(2, 3), or of the newer one, such as Normal(mu=1)."""
    is_classic = has_methods(obj, "rvs", "isf", "support")
    return is_classic or has_methods(obj, "sample", "iccdf", "support")


def _families() -> dict[str, Any]:
    from scipy import stats

    return {
        key: value
        for key, value in vars(stats).items()
        if is_distribution(value) or (isinstance(value, type) and hasattr(value, "iccdf"))
    }


def known_names() -> list[str]:
    """The classic ones first."""
    return [f"scipy.{key}" for key in sorted(_families(), reverse=True)]


def find(name: str) -> names.Entry | None:
    """The entry for a name such as scipy.beta, or None if it is not SciPy's."""
    match = re.fullmatch(r"scipy\.(?:stats\.)?(.*)", name, re.IGNORECASE)
    if match is None:
        return None
    known = _families()
    by_form = {names.normal_form(key): key for key in sorted(known)}  # the classic one wins
    key = match[1] if match[1] in known else by_form.get(names.normal_form(match[1]))
    if key is None:
        raise names.unknown_name(name, known_names())

    def make(*args: object, **keywords: object) -> object:
        for given in (*args, *keywords.values()):
            if isinstance(given, Law | str):
                raise TypeError(f"scipy.{key}: a parameter must be a number, not {given!r}")
        try:
            return known[key](*args, **keywords)
        except TypeError as error:
            raise TypeError(f"scipy.{key}: {str(error).rpartition('() ')[2]}") from None

    return names.Entry(f"scipy.{key}", make, "SciPy")


def text_of(distribution: Any) -> str:
    """Law text if SciPy has a name for the distribution, else a description in angle brackets."""
    from scipy import stats

    if hasattr(distribution, "dist"):
        name = distribution.dist.name
        if type(getattr(stats, name, None)) is not type(distribution.dist):
            return f"<SciPy {type(distribution.dist).__name__}>"
        listed = [repr(np.asarray(value).tolist()) for value in distribution.args]
        listed += [f"{k}={np.asarray(value).tolist()!r}" for k, value in distribution.kwds.items()]
        return f"scipy.{name}({', '.join(listed)})"
    text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", repr(distribution))
    text = " ".join(text.replace("StandardNormal", "Normal").split())
    simple = re.fullmatch(r"(\w+)\([^()]*\)", text)
    return f"scipy.{text}" if simple and hasattr(stats, simple[1]) else f"<SciPy {text}>"

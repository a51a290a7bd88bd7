"""Durations and lags, from any of the forms in which users give them."""

import datetime
import math
import re
import reprlib
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._support import checks
from maxgrowth._support.workers import Workers

WHAT_A_DURATION_IS = "a duration is a number or a law, such as Pert(1, 2, 4)"

_LAW_TEXT = re.compile(r"[^\W\d][\w.]*\s*\(")


class Duration(NamedTuple):
    """A duration, a lag or a factor, as the engine takes it."""

    native: float | _core.Law
    mean: float
    law: Law | None = None
    """None for a plain number. The engine gets a law of one value as a number too."""
    has_heavy_tail: bool = False
    chance_below_zero: float = 0.0


_ONE_THREAD = Workers()


def is_law_text(text: str) -> bool:
    return _LAW_TEXT.match(text) is not None


def require_no_duration(group: Hashable, value: object) -> None:
    if not checks.is_missing(value) and not (
        isinstance(value, int | float | np.number) and value == 0
    ):
        raise ValueError(f"{group!r} is a group, so its members give its duration; leave it out")


def prepared(values: list[Any], name_of: Callable[[int], str]) -> list[Duration]:
    found = []
    known: dict[object, Duration] = {}  # a law that many share is prepared once
    for k, value in enumerate(values):
        key = value if isinstance(value, (str, float)) else (id(value),)
        if key not in known:
            if checks.is_missing(value):
                raise ValueError(f"{name_of(k)} is missing")
            try:
                known[key] = _prepared(value)
            except (TypeError, ValueError) as error:
                kind = next(
                    each for each in (LawError, ValueError, TypeError) if isinstance(error, each)
                )
                raise kind(f"{name_of(k)}: {error}") from None
        found.append(known[key])
    return found


def _prepared(value: object) -> Duration:
    # A plan may have a hundred thousand of these, and none of the checks below can fail for them.
    if (
        isinstance(value, Law)
        and (bounds := view.common_range(value))
        and 0 <= bounds[0] < bounds[1]
    ):
        return Duration(view.native(value), view.mean(value), value)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        raise TypeError(f"{WHAT_A_DURATION_IS}; convert {value!r} to working hours or days")
    if isinstance(value, (int, float, np.number)):
        if not math.isfinite(number := checks.number("it", value)):
            raise ValueError(f"it must be finite, not {number}")
        return Duration(number, number, chance_below_zero=float(number < 0))
    law, workers = _law(value), _ONE_THREAD
    native, mean = view.of_a_duration(law, workers), view.mean(law)
    if not math.isfinite(mean):
        raise LawError(f"{view.label(law)} has no finite mean")
    if view.may_lack_a_mean(law, workers):
        raise LawError(f"{view.label(law)} has so heavy a tail that it may have no finite mean")
    return Duration(
        mean if view.is_constant(law) else native,
        mean,
        law,
        view.has_heavy_tail(law, workers),
        view.chance_below_zero(law),
    )


def _law(value: object) -> Law:
    try:
        return as_law(value)
    except (TypeError, ValueError) as error:
        is_a_call = isinstance(value, type) or (isinstance(value, str) and is_law_text(value))
        if is_a_call or isinstance(error, LawError):
            raise
        if isinstance(error, ValueError):  # it may name the law that was meant
            raise ValueError(f"{error}; {WHAT_A_DURATION_IS}") from None
        raise TypeError(f"{WHAT_A_DURATION_IS}, and not {reprlib.repr(value)}") from None

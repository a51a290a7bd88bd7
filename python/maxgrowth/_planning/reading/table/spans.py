"""Durations and lags as planners write them, such as "3 days" and "2,5d?"."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from maxgrowth._data import cells
from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._planning.durations import WHAT_A_DURATION_IS, is_law_text
from maxgrowth._planning.working_time import UNITS, WorkingTime, unit_named
from maxgrowth._wording import sentence

_WITH_UNIT = re.compile(r"(.*?[\d)])\.?\s*([^\W\d_]+)?\.?\s*\??", re.DOTALL)
_PLAIN_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_ELAPSED = re.compile(r"e(?:m|mins?|h|hrs?|d|days?|w|wks?|mo|mons?)", re.IGNORECASE)


class _Span(NamedTuple):
    text: str
    line: int
    unit: str
    """Its own or its column's, if either has one."""
    is_lag: bool
    is_law: bool


def is_span(cell: str) -> bool:
    text = _split(cell)[0]
    return cells.is_number(text) or is_law_text(text)


def _split(cell: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(cell)
    return (found[1], unit_named(found[2] or "")) if found else (cell, "")


class Spans:
    """Collects the spans of time of one table, and reads them together: they share one decimal
    mark, and come out in one unit."""

    def __init__(self, work: WorkingTime, unit: str = "", spans: Iterable[_Span] = ()) -> None:
        """If a unit is given, the spans come out in that one."""
        self.unit, self._work, self._is_fixed = unit, work, bool(unit)
        self._spans = list(spans)
        self._places: dict[tuple[str, str, bool], int] = {}  # cells that are alike share one
        self._has_own_units = False  # whether some duration names its unit in its cell

    def add(self, cell: str, line: int, unit: str = "", *, is_lag: bool = False) -> int:
        """Returns its place in `values`. `unit` serves if the cell names none."""
        if (place := self._places.get((cell, unit, is_lag))) is not None:
            return place
        is_plain = _PLAIN_NUMBER.fullmatch(cell)
        text, stated = (cell, "") if is_plain else _split(cell)
        is_zero, is_law = not text.strip("+-0., "), not (is_plain or cells.is_number(text))
        if is_law and (is_lag or not is_law_text(text)):
            kind = "plain" if cells.is_span_of_time(text) else "finite"
            what = "a lag is a number, such as 2 days or 50%" if is_lag else WHAT_A_DURATION_IS
            raise ValueError(f"line {line}: {cell[:40]!r} is not a {kind} number; {what}")
        self._has_own_units |= bool(stated) and not is_lag and not is_zero
        self._spans.append(_Span(text, line, unit if is_zero else stated or unit, is_lag, is_law))
        return self._places.setdefault((cell, unit, is_lag), len(self._spans) - 1)

    def on(self, work: WorkingTime) -> "Spans":
        """The same spans, where days and weeks have another length."""
        return Spans(work, self.unit, self._spans)

    def values(self, options: Options, delimiter: str, account: Account) -> list[float | str]:
        """Law text comes back as it is."""
        factors = self._factors(account)
        numeric = [span for span in self._spans if not span.is_law]
        texts, lines = [span.text for span in numeric], [span.line for span in numeric]
        numbers = iter(cells.to_numbers(texts, lines, options, delimiter).tolist())
        found: list[float | str] = []
        for span in self._spans:
            times, over = factors.get(span.unit, (1, 1))
            if not span.is_law:
                found.append(next(numbers) * times / over)
            elif times == over:
                found.append(span.text)
            else:
                raise ValueError(
                    f"line {span.line}: law text must be in {self.unit}, like the rest"
                )
        return found

    def _factors(self, account: Account) -> dict[str, tuple[float, float]]:
        """It chooses the unit. By unit, what to multiply and to divide by."""
        counted = [span for span in self._spans if span.text.strip("+-0., ")]
        named = [span for span in self._spans if span.unit and not span.is_lag]
        units = list(dict.fromkeys(span.unit for span in named))
        if not self._is_fixed:
            self.unit = _common_unit(units) or self._unit_of_lags(counted, account)
        firsts = {span.unit: span for span in reversed(counted)}
        reference = next((span for span in named if span.unit == self.unit), None)
        factors = {u: self._factor(span, reference) for u, span in reversed(firsts.items()) if u}
        is_mixed = any(factors.get(unit, (1, 1)) != (1, 1) for unit in units)
        for span in [] if self._is_fixed else counted:
            may_be_bare = not self._has_own_units or span.is_lag or span.is_law
            if not span.unit and (is_mixed or not may_be_bare):
                raise ValueError(
                    f"line {span.line}: {span.text[:40]!r} has no unit, but other durations are in "
                    f"{' and '.join(units)}"
                )
        return factors

    def _unit_of_lags(self, counted: list[_Span], account: Account) -> str:
        """For durations that name no unit. Days are so usual that they pass, with a warning."""
        lags = [span for span in counted if span.unit]
        if not lags or all(span.is_lag for span in counted):
            return _common_unit([span.unit for span in lags])
        lag = next((span for span in lags if span.unit != "days"), lags[0])
        mix = f"line {lag.line} has a lag in {lag.unit}, but the durations have no unit"
        advice = 'name theirs in the header, as in "Duration (days)"'
        if lag.unit != "days":
            raise ValueError(f"the units may be mixed: {mix}; {advice}")
        account.doubt(f"{mix}, so they were taken for days too; {advice}")
        return "days"

    def _factor(self, span: _Span, reference: _Span | None) -> tuple[float, float]:
        if _are_alike(span.unit, self.unit):
            return 1, 1
        other = f"line {reference.line} has" if reference else "the plan is in"
        mix = f"line {span.line}: the units are mixed: it has {span.unit}, but {other} {self.unit}"
        for unit in (span.unit, self.unit):
            if unit not in UNITS:
                cause = "counts elapsed time" if _ELAPSED.fullmatch(unit) else "is unknown"
                raise ValueError(
                    f"line {span.line}: {span.unit!r} cannot be turned into {self.unit!r}, since "
                    f"the unit {unit!r} {cause}; write working hours, days or weeks"
                )
        short, long = sorted((span.unit, self.unit), key=UNITS.index)
        if (count := self._work.ratio(short, long)) is None:
            raise ValueError(sentence(f"{mix}; ", self._work.advice(short, long)))
        return (count, 1) if span.unit == long else (1, count)


def _common_unit(units: list[str]) -> str:
    """Days if there are any, and otherwise the shortest; or the plural of an unknown word."""
    known = [unit for unit in ("days", *UNITS) if unit in units]
    return known[0] if known else max(units, key=len, default="")


def _are_alike(one: str, other: str) -> bool:
    """In a language that is not listed too, a plural mostly adds one letter."""
    shorter, longer = sorted((one.casefold(), other.casefold()), key=len)
    return shorter == longer or (len(shorter) > 2 and longer[:-1] == shorter)

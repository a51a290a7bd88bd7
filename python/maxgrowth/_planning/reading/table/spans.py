"""Durations, lags and percentages as planners write them, such as "3 days", "2,5d?" and "40%"."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from maxgrowth._data import cells
from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._planning.durations import WHAT_A_DURATION_IS, is_law_text
from maxgrowth._planning.units import ELAPSED, PERCENT, UNITS, split
from maxgrowth._planning.working_time import WorkingTime
from maxgrowth._wording import sentence, setting, together

_PLAIN_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")


class Percent(NamedTuple):
    number: float
    has_a_sign: bool


Value: TypeAlias = float | str | Percent
"""A number in the table's unit, law text, or a percentage."""


class _Span(NamedTuple):
    text: str
    line: int
    unit: str
    """Its own or its column's, if either has one."""
    has_own_unit: bool
    is_lag: bool
    is_law: bool

    @property
    def is_zero(self) -> bool:
        return not self.text.strip("+-0., ")


def is_span(cell: str) -> bool:
    text = split(cell)[0]
    return cells.is_number(text) or is_law_text(text)


class Spans:
    """Collects the spans of one table, and reads them together: they share one decimal mark, and
    their times come out in one unit."""

    def __init__(
        self,
        work: WorkingTime,
        unit: str = "",
        spans: Iterable[_Span] = (),
        *,
        has_holidays: bool = False,
    ) -> None:
        """If a unit is given, the times come out in that one."""
        self.unit, self.work, self._is_fixed = unit, work, bool(unit)
        self._spans, self._has_holidays = list(spans), has_holidays
        self._places: dict[tuple[str, str, bool], int] = {}  # cells that are alike share one

    def add(self, cell: str, line: int, unit: str = "", *, is_lag: bool = False) -> int:
        """Returns its place in `values`. `unit` serves if the cell names none."""
        if (place := self._places.get((cell, unit, is_lag))) is not None:
            return place
        is_plain = _PLAIN_NUMBER.fullmatch(cell)
        text, meant = (cell, unit) if is_plain else split(cell, unit)
        is_law = not (is_plain or cells.is_number(text))
        if is_law and (is_lag or not is_law_text(text)):
            kind = "plain" if cells.is_span_of_time(text) else "finite"
            what = "a lag is a number, such as 2 days or 50%" if is_lag else WHAT_A_DURATION_IS
            raise ValueError(f"line {line}: {cell[:40]!r} is not a {kind} number; {what}")
        if is_law and meant == PERCENT:
            raise ValueError(f"line {line}: law text cannot be in per cent; give three estimates")
        span = _Span(text, line, meant, not is_plain and bool(split(cell)[1]), is_lag, is_law)
        self._spans.append(span._replace(unit=unit) if span.is_zero and meant != PERCENT else span)
        return self._places.setdefault((cell, unit, is_lag), len(self._spans) - 1)

    def unit_at(self, place: int) -> str:
        return self._spans[place].unit

    def on(self, work: WorkingTime) -> "Spans":
        """The same spans, where days and weeks have another length."""
        return Spans(work, self.unit, self._spans)

    def values(self, options: Options, delimiter: str, account: Account) -> list[Value]:
        """It completes `unit` and `work`."""

        def numbers_of(spans: list[_Span]) -> list[float]:
            texts, lines = [span.text for span in spans], [span.line for span in spans]
            return list(cells.to_numbers(texts, lines, options, delimiter).tolist())

        times = self._as_working_time(
            [span for span in self._spans if span.unit != PERCENT], account
        )
        factors = self._factors(times, account)
        numbers = iter(numbers_of([span for span in times if not span.is_law]))
        in_percent = [span for span in self._spans if span.unit == PERCENT]
        percentages = dict(zip(in_percent, numbers_of(in_percent), strict=True))
        _doubt_fractions(percentages, account)
        found: list[Value] = []
        for span in self._spans:
            above, below = factors.get(span.unit.removeprefix(ELAPSED), (1, 1))
            if span.unit == PERCENT:
                found.append(Percent(percentages[span], span.text[0] in "+-"))
            elif not span.is_law:
                found.append(next(numbers) * above / below)
            elif above == below:
                found.append(span.text)
            else:
                raise ValueError(
                    f"line {span.line}: law text must be in {self.unit}, like the rest"
                )
        return found

    def _as_working_time(self, times: list[_Span], account: Account) -> list[_Span]:
        """Elapsed time is that only if no time is off, as in a table that has nothing else."""
        elapsed = [span for span in times if span.unit.startswith(ELAPSED) and not span.is_zero]
        durations = [span for span in times if not span.is_lag and not span.is_zero]
        is_alone = bool(elapsed) and all(span.unit.startswith(ELAPSED) for span in durations)
        self.work = self.work.completed(is_elapsed=is_alone and not self._is_fixed)
        for span in {(span.unit, span.has_own_unit): span for span in reversed(elapsed)}.values():
            unit = span.unit.removeprefix(ELAPSED)
            if not self._has_holidays and self.work.has_no_time_off(unit):
                continue
            options = [setting("days_per_week", 7)]
            options += [setting("hours_per_day", 24)] * (UNITS.index(unit) < UNITS.index("days"))
            complaint = sentence(
                f"line {span.line}: {span.text[:40]!r} counts elapsed time, but the plan counts "
                "working time; write working hours, days or weeks",
                *[", or if no time is off, pass ", together(options)] * (not self._has_holidays),
            )
            if span.has_own_unit or self.work.days_per_week or self._has_holidays:
                raise ValueError(complaint)
            account.doubt(complaint)  # with no week, the plan may count every day too
        return [
            span._replace(unit=span.unit.removeprefix(ELAPSED)) if ELAPSED in span.unit else span
            for span in times
        ]

    def _factors(self, times: list[_Span], account: Account) -> dict[str, tuple[float, float]]:
        """It chooses the unit. By unit, what to multiply and to divide by."""
        counted = [span for span in times if not span.is_zero]
        named = [span for span in times if span.unit and not span.is_lag]
        units = list(dict.fromkeys(span.unit for span in named))
        if not self._is_fixed:
            self.unit = _common_unit(units) or self._unit_of_lags(counted, account)
        firsts = {span.unit: span for span in reversed(counted)}
        reference = next((span for span in named if span.unit == self.unit), None)
        factors = {u: self._factor(span, reference) for u, span in reversed(firsts.items()) if u}
        is_mixed = any(factors.get(unit, (1, 1)) != (1, 1) for unit in units)
        has_own_units = any(span.has_own_unit and not span.is_lag for span in counted)
        for span in [] if self._is_fixed else counted:
            may_be_bare = not has_own_units or span.is_lag or span.is_law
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
                raise ValueError(
                    f"line {span.line}: {span.unit!r} cannot be turned into {self.unit!r}, since "
                    f"the unit {unit!r} is unknown; write working hours, days or weeks"
                )
        short, long = sorted((span.unit, self.unit), key=UNITS.index)
        if (count := self.work.ratio(short, long)) is None:
            raise ValueError(sentence(f"{mix}; ", self.work.advice(short, long)))
        return (count, 1) if span.unit == long else (1, count)


def _doubt_fractions(percentages: dict[_Span, float], account: Account) -> None:
    """A DataFrame, or an export of bare values, has 0.4 where a spreadsheet shows 40%."""
    bare = {span: abs(x) for span, x in percentages.items() if x and not span.has_own_unit}
    if bare and max(bare.values()) <= 1:
        span = next(iter(bare))
        account.doubt(
            f"line {span.line}: {span.text!r} was read as {bare[span]:g}%, since its column is in "
            f"per cent; write {bare[span]:g}% to confirm that, or else {100 * bare[span]:g}%"
        )


def _common_unit(units: list[str]) -> str:
    """Days if there are any, and otherwise the shortest; or the plural of an unknown word."""
    known = [unit for unit in ("days", *UNITS) if unit in units]
    return known[0] if known else max(units, key=len, default="")


def _are_alike(one: str, other: str) -> bool:
    """In a language that is not listed too, a plural mostly adds one letter."""
    shorter, longer = sorted((one.casefold(), other.casefold()), key=len)
    return shorter == longer or (len(shorter) > 2 and longer[:-1] == shorter)

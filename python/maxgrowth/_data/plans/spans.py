"""Durations and lags as planners write them, such as "3 days" and "2,5d?"."""

import re

from maxgrowth._data import cells
from maxgrowth._data.options import Options

_WITH_UNIT = re.compile(r"(.*?[\d)])\.?\s*([^\W\d_]+)?\.?\s*\??", re.DOTALL)
_LAW_TEXT = re.compile(r"[^\W\d][\w.]*\s*\(")
_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute",
    "hours": "h hr hrs hour",
    "days": "d dy dys day",
    "weeks": "w wk wks week",
    "months": "mo mon mons month",
    "years": "y yr yrs year",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


class Spans:
    """Collects the spans of time of one file, and reads them together: they share one unit, and
    one decimal mark."""

    def __init__(self) -> None:
        self.unit = ""
        self._unit_line = 0
        self._texts: list[str] = []
        self._lines: list[int] = []
        self._durations: list[tuple[int, str, bool]] = []  # line, cell, and whether it has a unit

    def add_header(self, name: str, line: int) -> None:
        """Such as "Duration (hours)"."""
        for word in re.findall(r"[a-z]{4,}", name.casefold()):
            if word in _SPELLINGS:
                self._note_unit(word, line)

    def add(self, cell: str, line: int, *, is_lag: bool = False) -> int | str:
        """Law text comes back as it is. For a number, its place in `values`."""
        found = _WITH_UNIT.fullmatch(cell)
        text, unit = (found[1], found[2]) if found else (cell, None)
        is_zero = not text.strip("+-0., ")
        if unit and not is_zero:
            self._note_unit(unit, line)
        if not is_lag and _LAW_TEXT.match(text):
            return text
        if not is_lag and not is_zero:
            self._durations.append((line, cell, bool(unit)))
        self._texts.append(text)
        self._lines.append(line)
        return len(self._texts) - 1

    def has_commas(self) -> bool:
        return any("," in text for text in self._texts)

    def values(self, options: Options, delimiter: str) -> list[float]:
        bare = [each for each in self._durations if not each[2]]
        if 0 < len(bare) < len(self._durations):
            line, cell, _ = bare[0]
            raise ValueError(
                f"line {line}: {cell!r} has no unit, but other durations are in {self.unit}"
            )
        values: list[float] = cells.to_numbers(
            self._texts, self._lines, options, delimiter
        ).tolist()
        return values

    def _note_unit(self, word: str, line: int) -> None:
        unit = _UNITS.get(word.casefold(), word)
        # In other languages too, a plural mostly adds one letter.
        shorter, longer = sorted((unit.casefold(), self.unit.casefold()), key=len)
        if self.unit and not (shorter == longer or (len(shorter) > 2 and longer[:-1] == shorter)):
            raise ValueError(
                f"line {line}: the units are mixed: it has {unit}, but line {self._unit_line} has "
                f"{self.unit}. Convert them, since a day may be 8 hours or 24"
            )
        if len(unit) > len(self.unit):
            self.unit, self._unit_line = unit, line

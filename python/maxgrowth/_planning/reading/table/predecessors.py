"""Reads a cell of predecessors or successors, such as "3; 4SS+2 days"."""

import functools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from maxgrowth._data.cells import is_missing
from maxgrowth._data.columns import key

# In English, and then in Spanish, Portuguese, French, German, Italian and Russian.
_ABBREVIATIONS = {
    "FS": "FS FC TI FD EA FI ОН",  # noqa: RUF001
    "SS": "SS CC II DD AA НН",  # noqa: RUF001
    "FF": "FF TT EE ОО",  # noqa: RUF001
    "SF": "SF CF IT DF AE IF НО",  # noqa: RUF001
}
_KINDS = {word: kind for kind, words in _ABBREVIATIONS.items() for word in words.split()}
_SPELT_KIND = re.compile(r"(finish|end|start)\W*(?:to)?\W*(finish|end|start)(?:\W*[fs]{2}\W*)?")
# Two such letters end many a word, so they count only after a number.
_KIND = rf"FS|SS|FF|SF|(?<=\d)(?:{'|'.join(_KINDS)})"
_LONGEST_SUFFIX = 60  # of a kind and a lag
_LIST = re.compile(r"(?:set)?(?:\[(.*)\]|\((.*)\)|\{(.*)\})", re.DOTALL)
_ITEM = re.compile(r"'([^']*)'|\"([^\"]*)\"|([^,\s][^,]*)")
_SEPARATOR = re.compile(r"[;,\n]")
_LOOSE_SEPARATOR = re.compile(r"\s+and\s+|\s*(?:[&|/]|\+(?![\s\d.]))\s*|\s+")
# A spreadsheet or pandas makes 3.0 or 003 of a lone 3.
_WHOLE_NUMBER = re.compile(r"(?=\d)0*+(\d*+)(?:\.0*+)?")
_AMBIGUOUS = -1


class NoTask(ValueError):
    """Its argument is the word that names none."""


class Reference(NamedTuple):
    """One link in a cell. What the cell leaves out is empty."""

    row: int
    kind: str = ""
    lag: str = ""


def kind_named(text: str) -> str | None:
    """Of a cell such as "SS" or "Start-to-Start"."""
    if found := _SPELT_KIND.fullmatch(text.casefold()):
        return "".join("S" if end == "start" else "F" for end in found.groups())
    return _KINDS.get(text.upper())


@functools.cache
def _forms(*, has_decimal_commas: bool) -> list[re.Pattern[str]]:
    mark = "[.,]" if has_decimal_commas else r"\."
    span = rf"\s*\d*{mark}?\d+\s*(?:e?%|[^\W\d]*\.?\??)"
    forms = (
        rf"(?P<task>.+?)\s*(?P<kind>)(?P<lag>[-+]{span})",
        rf"(?P<task>.+?)\s*\(?(?P<kind>{_KIND})\s*(?P<lag>[-+]{span})?\)?",
        rf"(?P<task>.+?)\s*:\s*(?P<kind>{_KIND})\s*(?P<lag>[-+]?{span})?",  # Primavera
        rf"(?P<task>.+?)-(?P<kind>{_KIND})(?:[=>]P(?P<lag>-?\d+D))?",  # GanttProject
    )
    return [re.compile(form, re.IGNORECASE) for form in forms]


class Directory:
    """Finds a task's row by its key in one of some columns, or else by a key in any case."""

    def __init__(
        self, *columns: Sequence[str], decimal_marks: str = ".", zero_is_none: bool = True
    ) -> None:
        """`decimal_marks` are those that a lag may have: both, if nothing settles it."""
        self._columns, self._zero_is_none = columns, zero_is_none
        self.decimal_marks = decimal_marks
        self._tables = [_places(texts) for texts in columns]
        self._forms = _forms(has_decimal_commas="," in decimal_marks)
        self._longest = max(max(map(len, texts), default=0) for texts in columns) + _LONGEST_SUFFIX

    def references(self, cell: str) -> list[Reference]:
        """It raises NoTask, or another ValueError for a name that several tasks have."""
        if not cell:
            return []
        if cell not in self._tables[0] and cell not in self._tables[-1]:
            try:  # the usual cell, at a tenth of the cost
                return [self._bare[word.strip()] for word in _SEPARATOR.split(cell)]
            except KeyError:
                pass
        if (whole := self._reference(cell)) is not None:
            return [whole]
        if listed := _LIST.fullmatch(cell):
            items = _ITEM.findall("".join(filter(None, listed.groups())))
            return [
                reference for item in items for reference in self._cut("".join(item).strip(), ())
            ]
        return self._cut(cell, (r"[;\n]", ","))

    def has(self, word: str) -> bool:
        return any(word in table for table in self._tables)

    def find(self, word: str) -> int | None:
        row = next((table[word] for table in self._tables if word in table), None)
        if row is None:
            loose = _loosely(word)
            row = next((table[loose] for table in self._loose if loose in table), None)
        if row == _AMBIGUOUS:
            raise ValueError(f"several tasks are called {word!r}; use the id of one")
        return row

    @functools.cached_property
    def _bare(self) -> dict[str, Reference]:
        return {word: Reference(row) for word, row in self._tables[0].items() if row != _AMBIGUOUS}

    @functools.cached_property
    def _loose(self) -> list[dict[str, int]]:
        return [_places([_loosely(text) for text in texts]) for texts in self._columns]

    def _cut(self, text: str, marks: tuple[str, ...]) -> list[Reference]:
        """A name may hold a comma, and so may a lag. So text is cut only as far as it must be."""
        if (whole := self._reference(text)) is not None:
            return [whole]
        if (
            is_missing(text)
            or text.casefold() == "nil"
            or (self._zero_is_none and _loosely(text) == "0")
        ):
            return []
        if marks:
            parts = (part.strip() for part in re.split(marks[0], text))
            return [reference for part in parts for reference in self._cut(part, marks[1:])]
        found = [self._reference(word) for word in _LOOSE_SEPARATOR.split(text) if word]
        if not found or None in found or (len(found) == 2 and self._may_be_a_lag(found)):
            raise NoTask(repr(text[:60]))
        return list(filter(None, found))

    @staticmethod
    def _may_be_a_lag(pair: list[Reference | None]) -> bool:
        """As the 2 of "1SS 2" may."""
        return bool(pair[0] and pair[0].kind and not pair[0].lag and pair[1] and not pair[1].kind)

    def _reference(self, word: str) -> Reference | None:
        if len(word) > self._longest:
            return None
        if (row := self.find(word)) is not None:
            return Reference(row)
        for form in self._forms:
            found = form.fullmatch(word)
            if found and (row := self.find(found["task"])) is not None:
                kind, lag = kind_named(found["kind"]) or "", (found["lag"] or "").replace(" ", "")
                # "1-3" is likelier a range of tasks than a lead.
                return Reference(row, kind, lag) if kind or not re.fullmatch(r"-\d+", lag) else None
        return None


def _loosely(word: str) -> str:
    return found[1] or "0" if (found := _WHOLE_NUMBER.fullmatch(word)) else key(word)


def _places(texts: Sequence[str]) -> dict[str, int]:
    counts = Counter(texts)
    return {text: i if counts[text] == 1 else _AMBIGUOUS for i, text in enumerate(texts) if text}

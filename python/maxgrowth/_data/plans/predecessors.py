"""Reads a cell of predecessors, such as "3; 4FS+2 days"."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from maxgrowth._data.cells import is_missing
from maxgrowth._data.columns import key

_KIND = r"(?P<task>.+?)\s*(?P<kind>FS|SS|FF|SF)?\s*"
_LAG = r"(?P<lag>[-+]\s*\d*{mark}?\d+\s*[^\W\d]*\.?\??)?"
_LINK = {
    has_commas: re.compile(_KIND + _LAG.format(mark="[.,]" if has_commas else r"\."), re.IGNORECASE)
    for has_commas in (False, True)
}
# A spreadsheet or pandas makes 3.0 of a lone 3.
_WHOLE_FLOAT = re.compile(r"\d+\.0")
_AMBIGUOUS = -1


class Directory:
    """Finds a task by its id, or else by its name, or else by either in any case."""

    def __init__(self, ids: Sequence[str], names: Sequence[str]) -> None:
        self._tables = [_places(ids), _places(names)]
        self._loose = [_places([_loosely(text) for text in texts]) for texts in (ids, names)]

    def links(self, cell: str, *, has_decimal_commas: bool) -> Iterator[tuple[int, str]]:
        """Each predecessor's place, and the text of its lag."""
        if self._find(cell) is None and is_missing(cell):
            return
        pattern = _LINK[has_decimal_commas]
        # A name may hold a comma, and so may a lag. So a cell is cut only as far as it must be.
        for part in self._cut(cell, r"[;\n]", pattern):
            for word in self._cut(part, ",", pattern):
                if (link := self._link(word, pattern)) is None:
                    raise ValueError(f"the predecessor {word[:60]!r} is no task of this file")
                yield link

    def _cut(self, text: str, marks: str, pattern: re.Pattern[str]) -> list[str]:
        parts = [part.strip() for part in re.split(marks, text)]
        return [text] if len(parts) > 1 and self._link(text, pattern) else list(filter(None, parts))

    def _link(self, word: str, pattern: re.Pattern[str]) -> tuple[int, str] | None:
        if (task := self._find(word)) is not None:
            return task, ""
        found = pattern.fullmatch(word)
        if found is None or (task := self._find(found["task"])) is None:
            return None
        if (found["kind"] or "FS").upper() != "FS":
            raise ValueError(
                f"{word!r} is a link of the kind {found['kind']}; only FS, finish to start, is read"
            )
        lag = found["lag"] or ""
        # "1-3" is likelier a range of tasks than a lead.
        return (
            None
            if not found["kind"] and re.fullmatch(r"-[\d\s]+", lag)
            else (task, lag.replace(" ", ""))
        )

    def _find(self, word: str) -> int | None:
        task = next((table[word] for table in self._tables if word in table), None)
        if task is None:
            loose = _loosely(word)
            task = next((table[loose] for table in self._loose if loose in table), None)
        if task == _AMBIGUOUS:
            raise ValueError(f"several tasks are called {word!r}; use the id of one")
        return task


def _loosely(word: str) -> str:
    return key(word.partition(".")[0] if _WHOLE_FLOAT.fullmatch(word) else word)


def _places(texts: Sequence[str]) -> dict[str, int]:
    counts = Counter(texts)
    return {text: i if counts[text] == 1 else _AMBIGUOUS for i, text in enumerate(texts) if text}

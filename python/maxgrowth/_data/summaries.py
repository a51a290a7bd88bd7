"""Finds a row of totals or averages among the charges."""

import re
from collections.abc import Iterator

import numpy as np

from maxgrowth._data.account import Account
from maxgrowth._support.checks import Floats

_TOTAL = r"(?:grand\W*|sub\W*)?(?:totals?|totale|totaal|totalt)|gesamt\w*|summe|итого|合計|合计"
_OTHER = r"sum|somme|suma|mean|average|avg|median|overall|all|max|min|maximum|minimum|count"
# Each word above holds one of these.
_STEMS = ("tota", "gesamt", "итого", "合", *_OTHER.split("|"))
LABEL = re.compile(rf"(?<![^\W_])(?:{_TOTAL}|{_OTHER})(?![^\W_])", re.IGNORECASE)
# "Test all systems" is a task.
_AT_AN_END = re.compile(rf"^[\W_]*{LABEL.pattern}|{LABEL.pattern}(?:[\W_]*|\s*\(.*\))$", re.I)
_ONLY_A_TOTAL = re.compile(rf"\W*(?:{_TOTAL})\W*", re.IGNORECASE)
_STARTS_AS_A_TOTAL = re.compile(rf"\W*(?:{_TOTAL})\b", re.IGNORECASE)
_ONLY_A_LABEL = re.compile(rf"\W*(?:{_TOTAL}|{_OTHER})\W*", re.IGNORECASE)

_MOST_EXAMINED = 50
# With fewer, a last value that equals their sum is too often chance.
_FEWEST_SUMMED = 3


def is_total(label: str) -> bool:
    return bool(_STARTS_AS_A_TOTAL.match(label) or _ONLY_A_LABEL.fullmatch(label))


def labels_in(texts: list[str], cells: list[list[str]], first: int) -> dict[int, str]:
    """By place, the cell that names a summary. The rows, as text and cells, begin at `first`."""
    # The pattern is slow, so it sees only the rows that hold a part of one of its words.
    whole = "".join(texts).lower()
    stems = [stem for stem in _STEMS if stem in whole]
    lowered = list(map(str.lower, texts)) if stems else []
    places = {i for stem in stems for i, text in enumerate(lowered) if stem in text}
    named = (i for i in places if LABEL.search(lowered[i]))
    return {first + i: next(filter(LABEL.search, cells[i]), texts[i]).strip() for i in named}


def require_none(
    values: Floats, cells: list[str], lines: list[int], labels: dict[int, str], account: Account
) -> None:
    """`labels` has, by place, the text of rows that name a summary; and "" for a last row that has
    no text where the others do."""
    last = values.size - 1
    places = sorted(labels)
    for i in sorted({*places[:_MOST_EXAMINED], *places[-_MOST_EXAMINED:]}):
        label = labels[i]
        if label and not _AT_AN_END.search(label) and not re.search(_TOTAL, label, re.IGNORECASE):
            continue
        names_a_total = _STARTS_AS_A_TOTAL.match(label) is not None
        is_at_an_end = i == 0 or all(j in labels for j in range(i, values.size))
        is_judged = names_a_total or is_at_an_end or _ONLY_A_LABEL.fullmatch(label)
        if (is_judged and _is_summary(values, i, cells[i], label)) or (
            _ONLY_A_TOTAL.fullmatch(label) and i == last
        ):
            what = repr(label[:40]) if label else "the row without a name"
            raise ValueError(
                f"line {lines[i]}: {what} is a summary, not a charge; remove the row, or pass "
                "--keep-totals to read it"
            )
        if names_a_total or (_ONLY_A_LABEL.fullmatch(label) and is_at_an_end):
            account.doubts.append(f"line {lines[i]}, {label[:40]!r}, was read as a charge")
    if (
        last >= _FEWEST_SUMMED
        and values[last] != 0
        and _equals(values[last], values[:last].sum(), "")
    ):
        account.doubts.append(
            f"line {lines[last]} was read as a charge, but is the sum of the others"
        )


def _is_summary(values: Floats, i: int, cell: str, label: str) -> bool:
    others = values[:i] if i > 0 else values[1:]
    others = others[np.isfinite(others)]
    if others.size < (1 if _STARTS_AS_A_TOTAL.match(label) else 2):
        return False
    return any(_equals(values[i], summary, cell) for summary in _named(others, label.casefold()))


def _named(values: Floats, label: str) -> Iterator[float]:
    """What a row with this label could hold."""
    yield values.sum()
    for words, summary in (
        (("mean", "average", "avg", "overall", "all"), np.mean),
        (("median",), np.median),
        (("max",), np.max),
        (("min",), np.min),
        (("count",), np.size),
    ):
        if not label or any(word in label for word in words):
            yield float(summary(values))


def _equals(value: float, summary: float, cell: str) -> bool:
    """To the last digit that the cell shows after its decimal mark."""
    decimals = re.search(r"[.,](\d+)$", cell)
    shown = 0.51 * 10.0 ** -len(decimals[1]) if decimals else 0
    return abs(summary) < np.inf and bool(abs(value - summary) <= shown + 1e-9 * abs(summary))

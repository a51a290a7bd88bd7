"""What a spreadsheet shows for a number: its percent sign, its unit and its zeros."""

import functools
import operator
import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

# Quoted or escaped text; a condition; a colour, a locale or padding; and any other code.
_TOKEN = re.compile(
    r'"(?P<text>[^"]*)"?|\\(?P<letter>.)|\[(?P<test>[<>=]{1,2})(?P<limit>-?\d+\.?\d*)\]'
    r"|\[[^\]]*\]|[_*].|(?P<code>General|E[-+]|.)",
    re.IGNORECASE | re.DOTALL,
)
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_TESTS |= {"=": operator.eq, "<>": operator.ne}
_DIGITS = ("0", "#", "?", "@", "general")
_SHOWN_NUMBER = re.compile(r"(\D*)(\d(?:[\d.,'\s]*\d)?)(\D*)")
_SHOWN_DIGITS = 15  # beyond which spreadsheets show none


class NumberFormat(NamedTuple):
    """It never rounds: a probability of 0.4% that is shown as 0% is still 0.4%."""

    before: str = ""
    whole_digits: int = 0
    decimals: int = 0
    exponent: int = 0
    """The power of ten by which it multiplies: 2 for a percentage."""
    after: str = ""

    def digits_of(self, value: float) -> str:
        text = f"{value:.{_SHOWN_DIGITS}g}"
        if not (self.whole_digits > 1 or self.decimals or self.exponent):
            return text
        whole, _, decimals = f"{abs(Decimal(text).scaleb(self.exponent)):f}".partition(".")
        decimals = decimals.rstrip("0").ljust(self.decimals, "0")
        return "-" * (value < 0) + whole.zfill(self.whole_digits) + f".{decimals}" * bool(decimals)


class _Section(NamedTuple):
    test: tuple[str, float] | None
    format: NumberFormat | None
    """None if it shows no digits, as the dash that stands for 0 in accounts."""


def of_code(code: str, value: float) -> NumberFormat:
    """From a code of Excel's, such as `0.0 "days"`, which may have sections for several ranges."""
    sections = _sections(code)
    if any(section.test for section in sections):
        fitting = [s for s in sections if not s.test or _TESTS[s.test[0]](value, s.test[1])]
    else:
        fitting = sections[0 if value > 0 else 1 if value < 0 else 2 :]
    return next(filter(None, (own.format for own in fitting[:1] + sections[:1])), NumberFormat())


def of_text(text: str, value: float) -> NumberFormat:
    """From what a cell shows, such as "1,10" or "40 %", in any locale."""
    if (found := _SHOWN_NUMBER.fullmatch(text)) is None:
        return NumberFormat()
    before, digits, after = found.groups()
    first, *others = re.split("[.,]", digits)
    shown = float(re.sub(r"\D", "", digits))
    # A percent sign may be mere text, and the last mark may part thousands or decimals.
    for exponent in (2, 0) if "%" in text else (0,):
        for decimals in (0, *map(len, others[-1:])):
            if abs(abs(value) * 10 ** (exponent + decimals) - shown) <= 0.5 + 1e-9 * shown:
                return _cleaned(before, len(first) * (first[0] == "0"), decimals, exponent, after)
    return _cleaned(before, 0, 0, 0, after)


@functools.lru_cache(maxsize=1000)
def _sections(code: str) -> list[_Section]:
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        if token["code"] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    tests = (next((t for t in tokens if t["test"] in _TESTS), None) for tokens in parts)
    return [
        _Section(test and (test["test"], float(test["limit"])), _format_of(tokens))
        for test, tokens in zip(tests, parts, strict=True)
    ]


def _format_of(tokens: list[re.Match[str]]) -> NumberFormat | None:
    codes = [(token["code"] or "").lower() for token in tokens]
    if not (places := [i for i, code in enumerate(codes) if code in _DIGITS]):
        return None
    first, end = places[0], places[-1] + 1
    texts = [token["text"] or token["letter"] or token["code"] or "" for token in tokens]
    thousands = next(i for i, code in enumerate([*codes[end:], ""]) if code != ",")
    pattern = "".join(codes[first:end])
    is_plain = re.fullmatch(r"[0#?,]*\.?[0#?]*", pattern)  # and no fraction or power of ten
    whole, _, decimals = pattern.partition(".") if is_plain else ("", "", "")
    if codes[first - 1 : first] == ["."]:
        first, whole, decimals = first - 1, "", whole
    return _cleaned(
        "".join(texts[:first]),
        whole.count("0"),
        decimals.count("0"),
        2 * codes.count("%") - 3 * thousands,
        "".join(texts[end + thousands :]),
    )


def _cleaned(before: str, whole: int, decimals: int, exponent: int, after: str) -> NumberFormat:
    """Without currency signs, or the marks of a negative number, which keeps its own minus."""
    before, after = (
        "".join(mark for mark in text if unicodedata.category(mark) != "Sc")
        for text in (before, after)
    )
    if "%" in before:  # as in Turkish
        before, after = before.replace("%", ""), f"%{after}"
    if "(" in before:
        before, after = before.replace("(", ""), "".join(after.rsplit(")", 1))
    if not any(map(str.isalpha, before)):
        before = before.strip(" -\N{MINUS SIGN}\N{EN DASH}")
    return NumberFormat(before, whole, decimals, exponent, after.rstrip())

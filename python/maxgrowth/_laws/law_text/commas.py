"""Notices commas in law text that were meant as a part of a number."""

import re

from maxgrowth._support.notices import warn

_INNERMOST_LIST = re.compile(r"[\[(]([^\[\]()]*+)[\])]")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})++(?:\.\d*+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?\d++,\d++")
# Nobody writes 50 as 050.
_LEADING_ZERO = re.compile(r"(?<![\w.])\d++,0\d++(?:\.\d*+)?(?![\w.])")
_RULE = (
    "In law text a comma always parts two values: write 1000 and 0.5, with no thousands separators"
)


def check(text: str) -> None:
    """It raises where the commas cannot be meant to part values, and warns where they may not."""
    for inside in _INNERMOST_LIST.findall(text):
        if found := _LEADING_ZERO.search(inside):
            raise ValueError(f"law text: {found[0][:40]!r} looks like one number. {_RULE}")
        # Where some commas have a space after them, those without one may be inside numbers.
        items = [item.rpartition("=")[2].strip() for item in re.split(r",\s", inside)]
        joined = [item for item in items if "," in item.strip(",")]
        are_numbers = all(_THOUSANDS.fullmatch(x) or _DECIMAL_COMMA.fullmatch(x) for x in joined)
        if len(items) > 1 and joined and are_numbers:
            warn(f"law text: {joined[0][:40]!r} was read as several numbers. {_RULE}")
            return

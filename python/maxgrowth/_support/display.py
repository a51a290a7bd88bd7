"""How results are shown: a number with its error bar, and a table in a notebook."""

import html
import math
import sys
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from maxgrowth._wording import printable

_MOST_ROWS = 50
_FINEST_SHARE = 1e-17  # of a float, which has no digits beyond that


def with_error(value: float, error: float) -> str:
    """Two digits of the error, and the value to the same place. The error is rounded up."""
    if error == 0 or not math.isfinite(error):
        return f"{value:.15g}" if error == 0 else f"{value:.2g} +/- inf"
    error = max(error, abs(value) * _FINEST_SHARE, sys.float_info.min)
    exponent = math.floor(math.log10(max(abs(value), error)))
    suffix = "" if -5 <= exponent < 6 and error < 100 else f"e{exponent:+03d}"
    if suffix:
        value, error = value / 10.0**exponent, error / 10.0**exponent
    places = max(0, 1 - math.floor(math.log10(error)))
    shown = round(value, places)
    error = math.ceil((error + abs(shown - value)) * 10**places - 1e-9) / 10**places
    return f"{shown:.{places}f}{suffix} +/- {error:.{places}f}{suffix}"


def with_range(value: float, low: float, high: float) -> str:
    """For an interval that is far longer on one side. Its ends are rounded outwards, to two digits
    of its length, or of the value if that is less."""
    size = min(high - low, abs(value) or math.inf)
    step, exact = Decimal(f"1e{math.floor(math.log10(size)) - 1}"), Context(prec=MAX_PREC)
    roundings = (value, ROUND_HALF_EVEN), (low, ROUND_FLOOR), (high, ROUND_CEILING)
    rounded = (Decimal(str(x)).quantize(step, way, exact) for x, way in roundings)
    return "{}, from {} to {}".format(*(f"{float(x):.15g}" for x in rounded))


def html_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """A long one loses its middle. The classes keep notebooks from reading $ as mathematics."""

    def line(tag: str, cells: Iterable[object]) -> str:
        texts = (html.escape(printable(str(cell))) for cell in cells)
        return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

    if (hidden := len(rows) - _MOST_ROWS) > 1:
        rows = [*rows[: _MOST_ROWS // 2], [f"({hidden:,} more)"], *rows[-_MOST_ROWS // 2 :]]
    body = "".join(line("td", row) for row in rows)
    table = f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}</div>'

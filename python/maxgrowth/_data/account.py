"""What became of each line of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

_MOST_SPANS = 4


def lines_text(lines: Sequence[int]) -> str:
    """Such as "lines 2-4, 7"."""
    numbers = np.asarray(lines)
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.append(0, breaks + 1)], numbers[np.append(breaks, -1)]
    spans = [
        f"{first}" if first == last else f"{first}-{last}"
        for first, last in zip(firsts[:_MOST_SPANS], lasts, strict=False)
    ]
    more = f" and {len(firsts) - _MOST_SPANS:,} more places up to {numbers[-1]}"
    listed = ", ".join(spans) + (more if len(firsts) > _MOST_SPANS else "")
    return f"line{'s' if len(lines) > 1 else ''} {listed}"


@dataclass
class Account:
    """What the reader tells the user: where the values came from, and what it left out."""

    count: int = 0
    noun: str = "value"
    source: str = ""
    skipped: dict[str, list[int]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    """What was skipped in a file that has no lines."""
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Readings that may be wrong, each with the way to settle it."""

    def skip(self, reason: str, line: int) -> None:
        self.skipped.setdefault(reason, []).append(line)

    def doubt(self, text: str) -> None:
        if text:
            self.doubts.append(text)

    def __str__(self) -> str:
        skipped = sorted(self.skipped.items(), key=lambda item: min(item[1]))
        spans = [f"{lines_text(sorted(lines))} ({reason})" for reason, lines in skipped]
        listed = ", ".join(spans + self.left_out)
        read = f"read {self.count:,} {self.noun}{'' if self.count == 1 else 's'} from {self.source}"
        return "; ".join([read, f"skipped {listed or 'nothing'}", *self.remarks])

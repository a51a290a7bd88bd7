"""Tasks' names, as reports and pictures show them."""

import collections
from collections.abc import Hashable, Iterable

from maxgrowth._wording import printable

_LONGEST_NAME = 40


def short_names(tasks: Iterable[Hashable]) -> list[str]:
    """Long names lose their middle. Those that would then look alike lose what they share."""
    texts = [printable(" ".join(str(task).split())) for task in tasks]
    alike = collections.defaultdict(list)
    for text in texts:
        alike[_shortened(text)].append(text)
    cuts = {
        short: _shared_words(min(group), max(group))
        for short, group in alike.items()
        if len(set(group)) > 1
    }
    return [
        _shortened(f"...{text[cut:]}" if (cut := cuts.get(_shortened(text))) else text)
        for text in texts
    ]


def _shared_words(first: str, last: str) -> int:
    """How many characters the whole words take with which both start."""
    same = next(
        (i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first)
    )
    return first.rfind(" ", 0, same) + 1


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 15]}...{text[-12:]}"

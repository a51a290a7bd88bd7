"""A link of any kind, for a mapping of predecessors."""

import math
from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from maxgrowth._support import checks

KINDS = ("FS", "SS", "FF", "SF")


@dataclass(frozen=True)
class Link:
    """Stands for a predecessor in the graph of `schedule`, and says how the task waits for it.

    >>> graph = {"dig": [], "pump": [mg.Link("dig", "SS", lag=2)]}
    >>> mg.schedule(graph, {"dig": 4, "pump": 3}).planned
    5.0

    Args:
        predecessor: a task or a group. Two tasks may have several links.
        kind: "FS", "SS", "FF" or "SF". The first letter is the predecessor's finish or start, and
            the second is the end of the task that waits for it.
        lag: a further wait, which is a number or a law, and may be negative.
        share: a fraction of the predecessor's duration, which is added to the lag.
    """

    predecessor: Hashable
    kind: str = "FS"
    lag: Any = 0
    _: KW_ONLY
    share: float = 0

    def __post_init__(self) -> None:
        kind = self.kind.upper() if isinstance(self.kind, str) else self.kind
        object.__setattr__(self, "kind", checks.choice("a link's kind", kind, KINDS))
        if not math.isfinite(checks.number("a link's share", self.share)):
            raise ValueError(f"a link's share must be finite, not {self.share}")

"""The merged summaries of a stage's first blocks."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from maxgrowth import _core

Summary: TypeAlias = list[_core.Moments]
"""Of a block, or of several merged. The first entry is the estimate, in engine units."""


class Layout(NamedTuple):
    """`units` independent values (draws or chains) of `length` steps, `per_block` to a block."""

    units: int
    per_block: int
    length: int

    @property
    def n(self) -> int:
        return self.units * self.length

    @property
    def blocks(self) -> int:
        return -(-self.units // self.per_block)

    def of_blocks(self, count: int) -> Layout:
        return self._replace(units=count * self.per_block)


def as_numbers(summary: Summary) -> list[tuple[int, float, float]]:
    return [(moments.count, moments.mean, moments.squares) for moments in summary]


def from_numbers(numbers: list[tuple[int, float, float]]) -> Summary:
    return [_core.Moments(*moments) for moments in numbers]


@dataclass(frozen=True)
class Tally:
    """How far a stage has got. It is immutable, so that Ctrl-C can never leave it half updated."""

    layout: Layout
    blocks_done: int = 0
    summary: Summary = dataclasses.field(default_factory=list)
    seconds: float = 0.0

    @property
    def n(self) -> int:
        return self.summary[0].count * self.layout.length if self.summary else 0

    def plus(self, block: Summary, seconds: float) -> Tally:
        merged = [total.merged(part) for total, part in zip(self.summary, block, strict=False)]
        return Tally(self.layout, self.blocks_done + 1, merged or block, seconds)

    def to_dict(self) -> dict[str, Any]:
        plain = {"layout": self.layout._asdict(), "summary": as_numbers(self.summary)}
        return vars(self) | plain

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> Tally:
        layout, summary = Layout(**fields["layout"]), from_numbers(fields["summary"])
        return cls(layout, fields["blocks_done"], summary, fields["seconds"])


def pooled(tallies: list[Tally]) -> Tally:
    """Of one or more stages whose blocks are alike, as if they had been one."""
    total, blocks = Tally(tallies[0].layout), sum(tally.blocks_done for tally in tallies)
    for tally in tallies:
        total = total.plus(tally.summary, total.seconds + tally.seconds) if tally.n else total
    return Tally(total.layout.of_blocks(blocks), blocks, total.summary, total.seconds)

"""How a plan compares with the dates that its tool stored."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from maxgrowth._wording import Wording, sentence

_MOST_NAMED = 3
# With more of its open tasks than this share lacking a successor, a plan looks too certain.
_MOST_WITHOUT_SUCCESSOR = 0.25


class Difference(NamedTuple):
    """A task that is off its stored end, although its predecessors are on theirs."""

    task: str
    end: str
    stored_end: str
    cause: str
    """Empty unless the task itself shows one."""

    def __str__(self) -> str:
        cause = f" ({self.cause})" * bool(self.cause)
        return f"{self.task!r} ends on {self.end} here and on {self.stored_end} in the file{cause}"


class Caution(NamedTuple):
    headline: str
    """It fits in a picture."""
    text: str


@dataclass(frozen=True, kw_only=True)
class Check:
    """Of the plan as it was read, whatever a run changes. An open task is one that is not finished,
    and no group. As text, it is the line that each run reports."""

    stored_ends: list[datetime.date | None]
    """By task."""
    open_tasks: int
    matching: int
    """How many of the open tasks end on their stored day."""
    undated: int
    """How many have no stored end."""
    first_differences: list[Difference]
    held: dict[int, str]
    """The likely cause, by task."""
    first_held: str
    lengths_from_dates: int
    without_successor: int

    def __str__(self) -> str:
        undated = f" and {self.undated:,} have none" * bool(self.undated)
        return (
            f"{self.matching:,} of {self.open_tasks:,} open tasks end on their stored day"
            f"{undated}; {len(self.held):,} held, {self.lengths_from_dates:,} with a length from "
            f"their dates, {self.without_successor:,} with no successor"
        )

    def cautions(self, *, is_random: bool) -> list[Caution]:
        found = []
        if self.first_differences:
            found.append(self._about_differences())
        if self.held:
            found.append(self._about_holds())
        # One task has to be the last.
        most = max(_MOST_WITHOUT_SUCCESSOR * self.open_tasks, 1)
        if is_random and self.without_successor > most:
            headline = (
                f"{self.without_successor:,} of {self.open_tasks:,} open tasks have no successor"
            )
            effect = (
                "so their delays reach no other task, and the end looks more certain than it is"
            )
            found.append(Caution(headline, f"{headline}, {effect}; add the missing links"))
        return found

    def _about_differences(self) -> Caution:
        count, firsts = self.open_tasks - self.matching - self.undated, self.first_differences
        ends = "ends on another day" if count == 1 else "end on other days"
        headline = f"{count:,} of {self.open_tasks:,} open tasks {ends} than in the file"
        named = "; ".join(map(str, firsts[:_MOST_NAMED]))
        more = f"; and {len(firsts) - _MOST_NAMED:,} more" * (len(firsts) > _MOST_NAMED)
        return Caution(headline, f"{headline}. The first to differ: {named}{more}")

    def _about_holds(self) -> Caution:
        tasks = "task is held at its" if len(self.held) == 1 else "tasks are held at their"
        headline = f"{len(self.held):,} {tasks} stored start"
        return Caution(
            headline,
            sentence(
                f"{headline}, which is later than the links explain; the first is "
                f"{self.first_held}. Held tasks will not push each other as real resources would. ",
                "To free them, pass ",
                Wording("logic_only=True", "--logic-only"),
            ),
        )

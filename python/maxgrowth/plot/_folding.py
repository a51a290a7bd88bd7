"""Which rows of a large plan fit on a page."""

import heapq
from collections.abc import Hashable
from typing import NamedTuple

from maxgrowth._planning.scheduling.result import Schedule

# With fewer rows to spare, a group is not worth showing in part.
_FEWEST_OF_A_PART = 10
# The weight of a group's size if it is never critical. One that always is gains 1.
_SIZE_ALONE = 0.25


class Row(NamedTuple):
    task: Hashable
    folded: int
    """Of a group whose members are not shown: how many tasks it stands for."""


def rows_of(result: Schedule, most: int) -> tuple[list[Row], int]:
    """In the order of the outline, and how many tasks no row stands for. Groups are opened from
    the largest and most critical, while they fit. Of too long a list, the least slack stays."""
    members, place = result.members, {task: k for k, task in enumerate(result.start)}
    inner = {task for below in members.values() for task in below}

    def tightest(tasks: list[Hashable], count: int) -> list[Hashable]:
        kept = sorted(tasks, key=lambda task: (-result.criticality[task], result.slack[task]))
        return sorted(kept[:count], key=place.__getitem__)

    def queued(tasks: list[Hashable]) -> list[tuple[float, int, Hashable]]:
        groups = filter(members.__contains__, tasks)
        return [
            (-_count(members, g) * (_SIZE_ALONE + result.criticality[g]), place[g], g)
            for g in groups
        ]

    top = tightest([task for task in result.start if task not in inner], most)
    waiting, room = sorted(queued(top)), most - len(top)
    opened: dict[Hashable, list[Hashable]] = {}
    too_large = []
    while waiting:
        *_, group = heapq.heappop(waiting)
        if len(members[group]) > room:
            too_large.append(group)
            continue
        opened[group] = sorted(members[group], key=place.__getitem__)
        room -= len(opened[group])
        for each in queued(opened[group]):
            heapq.heappush(waiting, each)
    if too_large and room >= _FEWEST_OF_A_PART:
        opened[too_large[0]] = tightest(list(members[too_large[0]]), room)
    rows, stack = [], top[::-1]
    while stack:
        task = stack.pop()
        stack += reversed(opened.get(task, []))
        is_folded = task in members and task not in opened
        rows.append(Row(task, _count(members, task) if is_folded else 0))
    shown = sum(row.folded or row.task not in members for row in rows)
    return rows, len(result.start) - len(members) - shown


def _count(members: dict[Hashable, tuple[Hashable, ...]], group: Hashable) -> int:
    count, waiting = 0, [group]
    while waiting:
        below = members.get(waiting.pop(), ())
        waiting += below
        count += not below
    return count

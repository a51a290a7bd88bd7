"""The critical path method on several calendars, by stepping through the clock an hour at a time.

Times are whole hours from time 0. A calendar is a function that says whether an hour is worked.
"""

import bisect
import math
from dataclasses import dataclass, field
from typing import NamedTuple


def always(_hour):
    return True


def later(calendar, time, hours):
    """After so many working hours, or before them. Before time 0 it stops at -1."""
    step = 1 if hours > 0 else -1
    while hours and time >= 0:
        hours -= step * calendar(min(time, time + step))
        time += step
    return time


def next_working(calendar, time):
    return later(calendar, max(time, 0), 1) - 1


def worked(calendar, first, last):
    return sum(map(calendar, range(first, last)))


class Task(NamedTuple):
    hours: int
    calendar: object
    is_milestone: bool = False
    """It keeps its instant. Any hours are a risk's delay, which moves it."""
    ends_at_a_start: bool = False


class Link(NamedTuple):
    predecessor: object
    task: object
    kind: str = "FS"
    lag: int = 0
    calendar: object = always
    share: float = 0


@dataclass
class Network:
    """Every link leads to a later one of the `tasks`, and the last ends the project."""

    tasks: dict = field(default_factory=dict)
    links: list = field(default_factory=list)
    not_before: list = field(default_factory=list)
    """Of (task, time, whether it holds the finish)."""

    def bound(self, link, starts, ends):
        earlier = self.tasks[link.predecessor]
        if earlier.is_milestone:
            return later(link.calendar, ends[link.predecessor], link.lag)
        time = (starts if link.kind[0] == "S" else ends)[link.predecessor]
        time = later(earlier.calendar, time, round(link.share * earlier.hours))
        return later(link.calendar, time, link.lag)

    def start_by(self, name, bound, holds_finish):
        """The earliest start that one bound allows."""
        task = self.tasks[name]
        if task.is_milestone:
            return next_working(task.calendar, bound) if task.ends_at_a_start else max(bound, 0)
        return next_working(task.calendar, later(task.calendar, bound, -task.hours * holds_finish))

    def times(self, held=None):
        starts, ends = {}, {}
        for name, task in self.tasks.items():
            bounds = [(0, False), ((held or {}).get(name, 0), False)]
            bounds += [(time, is_f) for whose, time, is_f in self.not_before if whose == name]
            bounds += [
                (self.bound(link, starts, ends), link.kind[1] == "F")
                for link in self.links
                if link.task == name
            ]
            starts[name] = max(self.start_by(name, *bound) for bound in bounds)
            ends[name] = later(task.calendar, starts[name], task.hours)
            if task.ends_at_a_start:
                ends[name] = next_working(task.calendar, ends[name])
        return starts, ends

    def slack(self, name):
        """In working hours: for how long it can be held without moving the end."""
        (starts, ends), last = self.times(), list(self.tasks)[-1]
        holds = range(starts[name], ends[last] + 2000)
        count = bisect.bisect(holds, ends[last], key=lambda at: self.times({name: at})[1][last])
        if count == len(holds):
            return math.inf
        return worked(self.tasks[name].calendar, starts[name], holds[count - 1])

    def critical(self):
        """Those from which links with nothing to spare lead to the end."""
        starts, ends = self.times()
        found = {list(self.tasks)[-1]}
        for name in reversed(self.tasks):
            for link in self.links if name in found else ():
                if link.task == name and self.is_tight(link, starts, ends):
                    found.add(link.predecessor)
        return found

    def is_tight(self, link, starts, ends):
        task, bound = self.tasks[link.task], self.bound(link, starts, ends)
        start, end = starts[link.task], ends[link.task]
        if bound < 0 or (task.is_milestone and not task.ends_at_a_start):
            return bound == start
        holds_finish = link.kind[1] == "F" and not task.is_milestone
        return worked(task.calendar, bound, end if holds_finish else start) == 0

"""Time in one estimate: its deadline, the machine's pace, and the sittings of a checkpoint.

Nothing else in an estimate decides anything by real time. Tests replace this module's `time`.
"""

import contextlib
import math
import time
from collections.abc import Iterator

from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate.checkpoint import Journal
from maxgrowth._estimate.target import Target
from maxgrowth._support.notices import announce_if_long, warn
from maxgrowth._wording import sentence, setting

# Of the time that is left, for a main run or a preparation. The rest is for the machine's changes
# of pace, or for the methods that are already in the race.
_USABLE_TIME = 0.8
_NOMINAL_PACE = 1e-9


class OutOfTime(Exception):
    """The time limit has passed."""


class Clock:
    """It starts when it is made. Every loop that may be long must call `check`.

    Costs are nominal nanoseconds, and a pace is the seconds that one of them takes on one thread.
    A sitting is a call with a time limit, whose checkpoint lets later calls go on to the target.
    """

    def __init__(self, target: Target, journal: Journal, threads: int) -> None:
        self._target, self._journal, self._threads = target, journal, threads
        self._started = time.monotonic()
        self._paces: dict[str, float] = {}
        self._last_pace = _NOMINAL_PACE
        self._has_announced = False
        self._is_a_sitting = journal.is_kept and target.has_an_end
        self.is_timed = target.time_limit is not None and not self._is_a_sitting
        """Whether plans must fit into the time limit. Those of a sitting ignore it."""
        seconds = target.time_limit or math.inf
        if self._is_a_sitting and journal.least_seconds > seconds:
            seconds = journal.least_seconds
            warn(
                "the last call stored nothing new in its time, since a fit, a bracket or one chain "
                f"takes longer. So this one may take {seconds:.3g} seconds"
            )
        self._deadline = self._started + seconds

    def seconds_spent(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def is_up(self) -> bool:
        return self.seconds_left() <= 0

    def check(self) -> None:
        if self.is_up():
            raise OutOfTime

    def note_pace(self, key: str, cost: float, seconds: float) -> None:
        """The estimator with this key did so much work in so many seconds, on all the threads."""
        self._paces[key] = self._last_pace = self._threads * seconds / cost

    def seconds_for(self, key: str, cost: float) -> float:
        """On all the threads, at that estimator's last pace."""
        return cost * self._paces.get(key, _NOMINAL_PACE) / self._threads

    def cost_in_time(self, key: str) -> float:
        """The most work that a main run of that estimator can count on."""
        return _ratio(self._usable_seconds(), self.seconds_for(key, 1))

    def affordable_cost(self) -> float:
        """The same for one thread, at the last pace of any estimator."""
        return _ratio(self._usable_seconds(), self._last_pace)

    @contextlib.contextmanager
    def keeping_time_back(self) -> Iterator[None]:
        """Brings the time limit forward, for a while."""
        deadline = self._deadline
        self._deadline = min(deadline, time.monotonic() + self._usable_seconds())
        try:
            yield
        finally:
            self._deadline = deadline

    def announce(self, seconds: float) -> None:
        """Warns once, if work of this length is ahead."""
        self._has_announced = self._has_announced or announce_if_long(
            min(seconds, self.seconds_left()), is_asked_for=not self._target.is_absent
        )

    def lengthen_the_next_sitting(self) -> None:
        """After one that stored nothing. A job would never end if they were all too short."""
        if self._is_a_sitting:
            self._journal.least_seconds = 2 * (self._deadline - self._started)

    def too_short(self) -> WorkLimitError:
        limit = setting("time_limit", self._target.time_limit or 0)
        return WorkLimitError(sentence(limit, " is too short for any estimate of this law"))

    def _usable_seconds(self) -> float:
        return _USABLE_TIME * max(self.seconds_left(), 0) if self.is_timed else math.inf


def _ratio(seconds: float, pace: float) -> float:
    """A coarse system clock may show a short round as taking no time."""
    return seconds / (pace or _NOMINAL_PACE)

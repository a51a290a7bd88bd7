"""Warns early when a user's function is so slow that the program would seem to hang.

The clock decides only the warning and how a call is cut up, so results do not depend on it.
"""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from maxgrowth._support.checks import Floats
from maxgrowth._support.notices import warn

# In seconds. A formula takes well under a microsecond a value.
_SLOW_VALUE = 5e-6
_PATIENCE = 2.5
_LONGEST_CALL = 0.5
_FIRST_CALL = 8


class Stopwatch:
    """Times the functions of one law."""

    def __init__(self, advice: str) -> None:
        self._advice = advice
        self._best: dict[str, float] = {}  # seconds a value, in each function's quickest call
        self._spent = 0.0

    def timed(self, role: str, size: int, call: Callable[[], Floats]) -> Floats:
        began = time.perf_counter()
        result = call()
        seconds = time.perf_counter() - began
        best = self._best[role] = min(self._best.get(role, math.inf), seconds / max(size, 1))
        if best > _SLOW_VALUE:
            self._spent += seconds
        if self._spent > _PATIENCE:
            self._spent = -math.inf
            warn(
                f"the law's {role} is slow, at {1e3 * seconds / size:.2g} ms a value, so this may "
                f"take long. {self._advice}"
            )
        return result

    def elementwise(
        self, role: str, function: Callable[[Floats], Floats]
    ) -> Callable[[Floats], Floats]:
        """The function, called in parts that are short enough for the warning to be timely."""

        def in_parts(at: Floats) -> Floats:
            values, done = np.empty(at.size), 0
            while done < at.size:
                each = self._best.get(role, math.inf)
                size = int(_LONGEST_CALL / each) if each > _SLOW_VALUE else at.size
                part = at[done : done + max(size, _FIRST_CALL)]
                values[done : done + part.size] = self.timed(
                    role, part.size, partial(function, part)
                )
                done += part.size
            return values

        return in_parts

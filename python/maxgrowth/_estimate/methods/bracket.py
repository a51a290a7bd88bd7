"""Narrows a deterministic bracket until it meets the target or a limit."""

import math
import sys
from dataclasses import replace
from functools import cached_property

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.target import DEFAULT_COST
from maxgrowth._laws import view
from maxgrowth._support.machine import memory_for_a_job
from maxgrowth._support.notices import log
from maxgrowth._wording import Wording, sentence, setting

# Relative to the value. Below about this, rounding is what stops a bracket.
_FINEST = 1e-11
# The least relative half-width that DEFAULT_COST of a simulation gives, where a bracket is slow.
_FINEST_SIMULATED = 1e-6
# What a doubling of the cost gains, in digits, grows at most this many times with each.
_MOST_ACCELERATION = 1.7


def exact_answer(engine: Engine, method: str) -> Answer | None:
    """A bracket of no width, if it takes no work. A simulation that is asked for by name still
    runs on a law with no randomness, unless its result must be 0."""
    job = engine.job
    if engine.model.never_grows or (job.is_deterministic and job.is_variance):
        value = 0.0
    elif job.is_deterministic and method in ("auto", Bracket.name):
        value = job.deterministic_constant()
    else:
        return None
    log.info("the answer is exactly %g, with no work", value)
    return Answer(Bracket.name, value, 0.0, (value, value), 1.0, n=0, unbiased=True)


class Bracket(Method):
    """It holds the constant at all times, and narrows round by round. Its n counts states."""

    name = "bracket"
    speeds_up = True
    _history: tuple[tuple[float, float], ...] = ()  # the cost and half-width after each round

    @cached_property
    def _native(self) -> _core.Bracket:
        job, forward = self.engine.job, setting("method", "forward")
        if view.is_modulated(job.law):
            advice = forward, Wording(' or "perfect"', " or perfect")
            raise LawError(sentence("a bracket cannot serve Modulated; use ", *advice))
        atoms = view.atoms(job.law) if job.vertex_law is None else None
        if native := atoms and _core.bracket(*atoms, memory_for_a_job()):
            return native
        raise LawError(
            sentence(
                "a bracket needs a discrete law, with no vertex law, whose finite atoms (at most "
                "2000) lie on a lattice no finer than 1/10000 of the supremum; use ",
                setting("method", "smoothed"),
                Wording(' or "forward"', " or forward"),
            )
        )

    def require_applicable(self) -> None:
        _ = self._native

    def drawback(self) -> str:
        asks_for_steps = self.target.n is not None and not self.target.has_tolerance
        return "n alone asks for so many steps of a simulation" if asks_for_steps else ""

    def run(self, budget: float) -> None:
        """It goes on past the budget while its trend passes what any simulation could do."""
        while not self._is_over and (self._native.cost < budget or self._is_unbeatable):
            # No share of the work is reported: a round's gain is too uneven to predict the end by.
            self._native.narrow(self.runner.workers)
            self.rounds += 1
            self._history += ((self._native.cost, self._half_width),)
            if self._native.cost > DEFAULT_COST and not self.target.n:
                most = min(self.remaining_cost(), self._native.cost_at_memory_limit)
                self.clock.announce(most / 1e9)
        log.info("bracket: %s states, half-width %.2g", self._native.states, self._half_width)

    def half_width_after(self, cost: float) -> float:
        """By the trend of the last two doublings of the cost."""
        spent = self._native.cost
        if self._is_over or not self._history:
            return self._half_width
        earlier, gain = (self._gain_in_doubling(spent * share) for share in (0.5, 1))
        doublings = math.log2(max(min(spent + cost, self._native.cost_at_memory_limit) / spent, 1))
        # The doublings to come gain g a, g a^2 and so on.
        a = min(max(gain / earlier, 1.001), _MOST_ACCELERATION) if earlier > 0 else 1.001
        return self._half_width * math.exp(-max(gain, 0) * a * (a**doublings - 1) / (a - 1))

    def remaining_cost(self) -> float:
        if self._is_met or self._is_exact:
            return 0.0
        cost = self._native.cost
        while self.target.has_tolerance and 0 < cost < self._native.cost_at_memory_limit:
            if self.half_width_after(cost) <= self._wanted:
                return cost
            cost *= 2
        return math.inf

    def is_ready(self, budget: float, work: float) -> bool:
        return self._is_over or (self.target.is_absent and budget > work)

    def answer_so_far(self) -> Answer:
        return self.finish()

    def finish(self) -> Answer:
        low, high, states = self._native.low, self._native.high, self._native.states
        obstacle, is_stopped = "", self.clock.is_up()
        if self._is_exact:
            obstacle = "; rounding allows no less"
        elif not self._native.can_narrow and not is_stopped:
            obstacle = "; the bracket can grow no further"
        middle = low + (high - low) / 2
        answer = Answer(self.name, middle, 0.0, (low, high), 1.0, states, unbiased=True)
        return replace(answer, obstacle=obstacle, can_improve=is_stopped)

    @property
    def _half_width(self) -> float:
        return (self._native.high - self._native.low) / 2

    @property
    def _wanted(self) -> float:
        """With no tolerance, the narrower the better."""
        return self.target.half_width(self._native.low) if self.target.has_tolerance else 0

    @property
    def _is_met(self) -> bool:
        return self._half_width * (1 + 1e-3) <= self._wanted  # with room to round the midpoint

    @property
    def _is_exact(self) -> bool:
        return not self._native.can_narrow and self._half_width < _FINEST * self._native.high

    @property
    def _is_over(self) -> bool:
        is_full = self.rounds > 0 and self._native.states >= (self.target.n or math.inf)
        return self._is_met or is_full or not self._native.can_narrow

    @property
    def _is_unbeatable(self) -> bool:
        untimed = DEFAULT_COST - self._native.cost
        cost = self.clock.affordable_cost() if self.clock.is_timed else untimed
        finest = _FINEST_SIMULATED * math.sqrt(DEFAULT_COST / max(cost, 1))
        return cost > self._native.cost and self.half_width_after(cost) < finest * self._native.low

    def _gain_in_doubling(self, cost: float) -> float:
        """How far the logarithm of the half-width fell, from half of this cost to all of it."""
        costs, widths = np.log(np.maximum(self._history, sys.float_info.min)).T
        before, after = np.interp(np.log([cost / 2, cost]), costs, widths)
        return float(before - after)

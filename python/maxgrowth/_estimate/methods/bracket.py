"""Narrows a deterministic bracket until it meets the target or a limit."""

import math
import sys
from collections.abc import Callable
from functools import cached_property

import numpy as np

from maxgrowth import _core
from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import Runner
from maxgrowth._estimate.target import DEFAULT_COST, Target
from maxgrowth._laws import view
from maxgrowth._support.machine import memory_for_a_job
from maxgrowth._support.notices import announce_if_long, log
from maxgrowth._wording import Wording, sentence, setting

# Relative to the value. Below about this, rounding is what stops a bracket.
_FINEST = 1e-11
# Nominal nanoseconds to spend before any simulation's pilot.
_FIRST_TRY = 2e7
# Of a time limit: what it may take to show its trend. Small rounds often gain more and more.
_TRIAL_SHARE = 0.04
# The least relative half-width that DEFAULT_COST of a simulation gives, where a bracket is slow.
_FINEST_SIMULATED = 1e-6
# The rounds that show a trend, and those that are over too soon to be worth a warning.
_TREND_ROUNDS, _QUICK_ROUNDS = 6, 15
# What a doubling of the cost gains, in digits, grows at most this many times with each.
_MOST_ACCELERATION = 1.7
_MOST_DOUBLINGS = 140  # any more count as endless
# A round costs at most about this many times all of the earlier ones.
_NEXT_ROUND = 0.8


class Bracket(Method):
    """It holds the constant at all times, and narrows round by round. Its n counts states."""

    name = "bracket"

    def __init__(self, engine: Engine, target: Target, runner: Runner) -> None:
        super().__init__(engine, target, runner)
        self._rounds: list[tuple[float, float]] = []  # the cost and half-width after each
        self._announced = False
        self._budget: float | None = None  # set by an offer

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

    def instant_answer(self) -> Answer | None:
        """Under a time limit it goes on, if it looks set to pass what any simulation could."""
        budget = self.runner.affordable_cost()
        self._narrow_while(lambda: self._next_round_fits(_FIRST_TRY))
        if 0 < budget < math.inf and not self.target.has_tolerance:
            finest = _FINEST_SIMULATED * math.sqrt(DEFAULT_COST / budget)
            self._narrow_while(
                lambda: (
                    self._next_round_fits(_TRIAL_SHARE * budget)
                    or self._native.cost + self._cost_to(finest * self._native.low) < budget
                )
            )
        return self._answer() if self._is_met or self._is_exact else None

    def offer_cost(self) -> float:
        return 0.0  # it spends only while it looks set to win

    def offer(self, rival: Offer | None) -> Offer:
        """Narrows for as long as it can hope to do what the rival offers, at less cost."""
        is_alone = rival is None and self.target.time_limit is None
        if is_alone and self._cost_to(self._wanted or self._native.low) == math.inf:
            raise WorkLimitError("it cannot become narrow enough to be of use")
        if rival is None or rival.cost == math.inf:
            return Offer(self._half_width, 0.0, self._is_met)
        budget = self._budget = min(rival.cost, self.runner.affordable_cost())
        finest = _FINEST * self._native.high
        to_beat = self._wanted if rival.meets_tolerance else max(rival.half_width, finest)

        def is_promising() -> bool:
            is_affordable = self.target.has_tolerance or self._next_round_fits(budget)
            return is_affordable and max(self._native.cost, self._cost_to(to_beat)) < budget

        self._narrow_while(is_promising)
        return Offer(0.0 if self._half_width <= finest else self._half_width, 0.0, self._is_met)

    def run(self) -> Answer:
        target = self.target
        if target.has_tolerance or target.n or target.time_limit:
            self._narrow_while(lambda: True, announces=target.n is None)
        else:
            self._narrow_while(lambda: self._next_round_fits(self._budget or DEFAULT_COST))
        return self._answer()

    def answer_so_far(self) -> Answer | None:
        return self._answer() if "_native" in vars(self) else None

    def _answer(self) -> Answer:
        low, high, states = self._native.low, self._native.high, self._native.states
        obstacle = ""
        if self._is_exact:
            obstacle = "; rounding allows no less"
        elif not self._native.can_narrow and self.runner.seconds_left() > 0:
            obstacle = "; the bracket can grow no further"
        middle = low + (high - low) / 2
        return Answer(self.name, middle, 0.0, (low, high), 1.0, states, True, obstacle=obstacle)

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

    def _next_round_fits(self, budget: float) -> bool:
        return self._native.cost * (1 + _NEXT_ROUND) < budget

    def _cost_to(self, half_width: float) -> float:
        """Of getting there, by the trend of the last two doublings of the cost."""
        if self._half_width <= half_width:
            return 0.0
        if not self._native.can_narrow or half_width <= 0:
            return math.inf
        if len(self._rounds) < _TREND_ROUNDS:
            return self._native.cost
        cost, reached = self._rounds[-1]
        earlier, gain = (self._gain_in_doubling(cost * share) for share in (0.5, 1))
        if not gain > 0:
            return math.inf
        # The doublings to come gain g a, g a^2 and so on, and must add up to what is wanted.
        wanted = math.log(reached / half_width) / gain
        a = min(max(gain / earlier, 1.001), _MOST_ACCELERATION) if earlier > 0 else 1.001
        doublings = math.log1p(wanted * (a - 1) / a) / math.log(a)
        return cost * (2**doublings - 1) if doublings < _MOST_DOUBLINGS else math.inf

    def _gain_in_doubling(self, cost: float) -> float:
        """How far the logarithm of the half-width fell, from half of this cost to all of it."""
        costs, widths = np.log(np.maximum(self._rounds, sys.float_info.min)).T
        before, after = np.interp(np.log([cost / 2, cost]), costs, widths)
        return float(before - after)

    def _narrow_while(self, worthwhile: Callable[[], bool], *, announces: bool = False) -> None:
        most_states, before = self.target.n or math.inf, len(self._rounds)
        while self._native.can_narrow and not self._is_met and worthwhile():
            if self._rounds and self._native.states >= most_states:
                break
            if announces:
                self._announce()
            self._narrow()
        if len(self._rounds) > before:
            states = f"{self._native.states:,}"
            log.info("bracket: %s states, half-width %.2g", states, self._half_width)

    def _narrow(self) -> None:
        # No share of the work is reported: a round's gain is too uneven to predict the end by.
        self._native.narrow(self.runner.workers)
        self._rounds.append((self._native.cost, self._half_width))

    def _announce(self) -> None:
        """Warns once if the tolerance, or else the memory limit, is a long way off."""
        if self._announced or len(self._rounds) < _QUICK_ROUNDS:
            return
        seconds = min(self._cost_to(self._wanted), self._native.cost_at_memory_limit) / 1e9
        self._announced = announce_if_long(min(seconds, self.runner.seconds_left()))

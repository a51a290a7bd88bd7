"""What the Monte Carlo methods share."""

import math
from functools import cached_property, partial

from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate import forecasts
from maxgrowth._estimate.estimator import Design, Estimator
from maxgrowth._estimate.methods.base import FIRST_BUDGET, Method
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import FIRST_ROUND, MAIN_STAGE
from maxgrowth._estimate.tally import Layout, Tally, pooled
from maxgrowth._estimate.target import DEFAULT_COST
from maxgrowth._support.checks import LARGEST_COUNT
from maxgrowth._support.intervals import normal_quantile
from maxgrowth._support.notices import duration
from maxgrowth._wording import sentence, setting

CHAIN_KURTOSIS = 6.0  # for chains whose values are mostly the work of a few rare states
_FEWEST_VALUES = 4  # in a first round; fewer say next to nothing of the variance
_MOST_UNASKED_COST = 2e11  # of a call with no target
_SHORTEST_ROUND = 1e-4  # in seconds, where the system's clock is too coarse to show it
_CENTURY = 3e9  # in seconds. A longer run is refused, since even a cluster would need years


class Simulation(Method):
    """Its rounds add up to a pilot, which fixes the length of a main run on other streams. So
    stopping adds no bias. The answer is the main run's alone, unless time runs out."""

    design: Design
    pilot: Tally | None = None

    @cached_property
    def estimator(self) -> Estimator:
        return Estimator(self.design, self.engine)

    def has_begun(self) -> bool:
        return self.runner.tally(self.design.key, MAIN_STAGE) is not None

    def preparation_cost(self) -> float:
        """With its shortest main run, or under a time limit with the two values of an answer."""
        shape = self._shape
        blocks = math.ceil(2 / shape.per_block) if self.clock.is_timed else shape.blocks
        return blocks * self.estimator.block_cost(shape)

    def prepare(self) -> None:
        if self.target.is_absent:  # before a fit, which may be what takes long
            self._require_modest(self.preparation_cost())
        if self.estimator.block_cost(self._shape) > _FEWEST_VALUES * self.clock.affordable_cost():
            raise self.clock.too_short()
        if self.target.is_absent:
            self._require_modest(self.remaining_cost())

    def _require_modest(self, cost: float) -> None:
        if cost > _MOST_UNASKED_COST:
            cause = (
                "moves of the front or changes of regime are so rare that even a rough estimate "
                f"takes {duration(cost / 1e9)} of one processor; give "
            )
            targets = setting("n"), ", ", setting("atol"), " or ", setting("rtol")
            raise WorkLimitError(sentence(cause, *targets, " to run it all the same"))

    def run(self, budget: float) -> None:
        block_cost = self.estimator.block_cost(self._shape)
        if self.target.n and not self.target.has_tolerance and not self._is_short_of_time():
            budget = min(budget, self.estimator.cost(self.target.n))  # all that a pilot is worth
        total = max(int(budget / block_cost), math.ceil(_FEWEST_VALUES / self._shape.per_block))
        if (blocks := total - (self.pilot.blocks_done if self.pilot else 0)) <= 0:
            return
        layout = self._shape.of_blocks(self.runner.with_no_idle_thread(blocks))
        self.clock.announce(layout.blocks * block_cost / 1e9 / self.runner.threads)
        tally = self.runner.run(self.estimator, FIRST_ROUND + self.rounds, layout)
        self.pilot = pooled([self.pilot, tally]) if self.pilot else tally
        self.rounds += 1

    def half_width_after(self, cost: float) -> float:
        n = self.estimator.length_for(cost)
        if self.pilot and self.clock.is_timed and cost >= self.clock.affordable_cost():
            # Or the rounds use up the time.
            seconds = max(self.pilot.seconds, _SHORTEST_ROUND)
            n = max(
                self._length_in_time(), (1 + self.clock.seconds_left() / seconds) * self.pilot.n
            )
        n = min(n, self.target.n or math.inf)
        return forecasts.half_width(self.estimator, self.pilot, n, self.target.confidence)

    def remaining_cost(self) -> float:
        pilot, target = self.pilot, self.target
        if not target.has_tolerance:
            return max(self.estimator.cost(self._length(pilot)), DEFAULT_COST)
        can_meet_it = pilot and forecasts.room(self.estimator, pilot, target) > 0
        return self.estimator.cost(self._length(pilot if can_meet_it else None, cautious=False))

    def is_ready(self, budget: float, work: float) -> bool:
        if not (pilot := self.pilot):
            return not self.target.has_tolerance and not self.clock.is_timed
        if self._is_short_of_time():
            return False
        least = self._length(pilot, cautious=False)
        is_limited = self._length_in_time() < least or least == self.target.n
        if is_limited or not self.target.has_tolerance:
            return True
        cost = self.estimator.cost
        saving = cost(self._length(pilot)) - cost(self._length(pooled([pilot, pilot])))
        return pilot.n >= self.estimator.least_pilot and not abs(saving) > cost(pilot.n)

    def look_ahead(self) -> None:
        if self.pilot:
            self._require_in_reach(self._length(self.pilot, cautious=False))

    def finish(self) -> Answer:
        return self.main_run(math.inf if self.has_begun() else self._length(self.pilot))

    def main_run(self, n: float, share_of_time: float = 1) -> Answer:
        """Of this length, or what fits in this share of the time; or the one that was begun."""
        if begun := self.runner.tally(self.design.key, MAIN_STAGE):
            return self.answer(self.runner.run(self.estimator, MAIN_STAGE, begun.layout))
        n = min(n, max(share_of_time * self._length_in_time(), 1))
        self._require_in_reach(n)
        layout = self.estimator.layout(math.ceil(n))
        return self.answer(self.runner.run(self.estimator, MAIN_STAGE, layout))

    def answer_so_far(self) -> Answer | None:
        if "estimator" not in vars(self):  # time ran out while it was prepared
            return None
        rounds = self.runner.rounds(self.design.key)
        tallies = self.runner.tally(self.design.key, MAIN_STAGE), pooled(rounds) if rounds else None
        usable = [tally for tally in tallies if tally and tally.n and tally.summary[0].count > 1]
        # A choice by their own errors would favour errors that are too small.
        t = partial(forecasts.critical_value, self.target.confidence)
        usable.sort(key=lambda tally: tally.n / t(tally.summary[0].count) ** 2)
        return self.answer(usable[-1], on_time=False) if usable else None

    @cached_property
    def _shape(self) -> Layout:
        """Every round has chains of this length, so that their values can be pooled. It is that of
        a short run, which spends at most half its cost on starts."""
        cost = max(FIRST_BUDGET, self.estimator.cost(1))
        n = min(cost / self.estimator.profile.step_cost, LARGEST_COUNT)
        return self.estimator.layout(math.ceil(n))

    def _length(self, pilot: Tally | None, *, cautious: bool = True) -> float:
        """The n of the main run, whatever the time limit."""
        target, most = self.target, self.target.n or math.inf
        if target.is_absent:
            return max(self._shape.n, DEFAULT_COST / self.estimator.profile.step_cost)
        if not target.has_tolerance or not pilot:
            return most
        needed = forecasts.length_for(self.estimator, pilot, target, cautious=cautious)
        # Chains shorter than the pilot's would have more variance a step than it has shown.
        return min(max(needed, self._shape.n if self._shape.length > 1 else 1), most)

    def _length_in_time(self) -> float:
        cost = self.clock.cost_in_time(self.design.key)
        return self.estimator.length_for(cost) if cost < math.inf else math.inf

    def _is_short_of_time(self) -> bool:
        """No main run could say as much as the pilot, so further rounds should use up the time."""
        if not (pilot := self.pilot) or not self.clock.is_timed:
            return False
        return self._length_in_time() < min(self._length(pilot), max(self._shape.n, pilot.n))

    def _require_in_reach(self, length: float) -> None:
        """Refuses an endless run, and announces a long one, unless the time limit cuts it."""
        length = min(length, self._length_in_time())
        seconds = self.clock.seconds_for(self.design.key, self.estimator.cost(length))
        if length > LARGEST_COUNT or (self.target.has_tolerance and seconds > _CENTURY):
            is_endless = length == math.inf
            cause = "is below rounding error" if is_endless else f"would take {duration(seconds)}"
            raise WorkLimitError(
                sentence(f"this target {cause}; loosen it, or set a ", setting("time_limit"))
            )
        self.clock.announce(seconds)

    def answer(self, tally: Tally, *, on_time: bool = True) -> Answer:
        confidence = self.target.confidence
        z = normal_quantile(confidence)
        value, stderr, low, high = self.estimator.native.error_bar(tally.summary[0], tally.n, z)
        return Answer(
            method=self.name,
            value=value,
            stderr=stderr,
            interval=(low, high),
            confidence=confidence,
            n=tally.n,
            # The clock favours quick blocks, whose values need not be typical.
            unbiased=self.estimator.profile.unbiased and on_time,
            cut_short=not on_time,
            finished=self.target.n is None or tally.n >= self.target.n,
        )

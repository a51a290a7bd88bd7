"""What the Monte Carlo methods share."""

import math
from functools import cached_property
from typing import ClassVar

from maxgrowth._estimate.estimator import Design, Estimator
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.planning import forecasts
from maxgrowth._estimate.planning.lengths import LengthPlanner, least_share_of_a_pilot
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import MAIN_STAGE
from maxgrowth._estimate.tally import Tally
from maxgrowth._estimate.target import normal_quantile
from maxgrowth._support.checks import LARGEST_COUNT

CHAIN_KURTOSIS = 6.0
"""For chains whose values are mostly the work of a few rare states or stretches."""


class Simulation(Method):
    """Pilots fix the length of the main run beforehand, so that stopping adds no bias. The answer
    is the main run's alone, unless time runs out."""

    design: ClassVar[Design]

    @cached_property
    def estimator(self) -> Estimator:
        return Estimator(self.design, self.engine)

    @cached_property
    def _planner(self) -> LengthPlanner:
        return LengthPlanner(self.estimator, self.target, self.runner)

    def has_begun(self) -> bool:
        return self.runner.main_length(self.design.key) > 0

    def offer_cost(self) -> float:
        share = least_share_of_a_pilot(self.target, self.runner)
        return share * self.estimator.cost(self._planner.rough_size())

    def fixed_cost(self) -> float:
        if not self.target.has_a_fixed_length:
            return math.inf
        self._planner.require_affordable_default()
        return self.estimator.cost(self._planner.fixed_length())

    def prepare(self) -> None:
        _ = self.estimator

    def offer(self, rival: Offer | None) -> Offer:
        self._planner.require_affordable_default()
        pilot = self._planner.pilot_for_an_offer
        needed, allowed = self._planner.needed(pilot), self._planner.allowed(pilot)
        n = math.ceil(min(needed, allowed, LARGEST_COUNT))
        # If time is too short for more, the pilot itself is the answer.
        answered = max(n, min(pilot.n, needed))
        findings = forecasts.Findings.of(pilot)
        return Offer(
            forecasts.half_width(self.estimator, findings, answered, self.target.confidence),
            cost=self.estimator.cost(n) if n < LARGEST_COUNT else math.inf,
            meets_tolerance=self.target.has_tolerance and needed <= min(allowed, LARGEST_COUNT),
        )

    def run(self) -> Answer:
        self._planner.require_affordable_default()
        n = self.runner.main_length(self.design.key) or self._planner.length()
        return self._answer(self.runner.run(self.estimator, MAIN_STAGE, n), on_time=True)

    def answer_so_far(self) -> Answer | None:
        if "estimator" not in vars(self):  # time ran out while it was prepared
            return None
        tallies = self.runner.tallies(self.design.key)
        usable = [tally for tally in tallies if tally.n and tally.summary[0].count > 1]

        def worth(tally: Tally) -> float:
            """By its length and its count of values: its own error would favour ones too small."""
            count = tally.summary[0].count
            return tally.n / forecasts.critical_value(self.target.confidence, count) ** 2

        return self._answer(max(usable, key=worth), on_time=False) if usable else None

    def _answer(self, tally: Tally, *, on_time: bool) -> Answer:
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

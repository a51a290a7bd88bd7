"""Chooses the method of an estimate, by a race in which the budget doubles every round.

Costs are nominal nanoseconds, so a seed repeats every choice unless a time limit ends the race.
The numbers in the comments are the lines of the rule in docs/methods.md.
"""

import math
from collections.abc import Sequence
from contextlib import nullcontext

from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate.clock import Clock, OutOfTime
from maxgrowth._estimate.methods.base import FIRST_BUDGET, Method
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.target import DEFAULT_COST, Target
from maxgrowth._support.notices import log

_FAR_BEHIND = 2  # times as wide as the leader
# Of the remaining work: to show a pace or a bracket's trend, and to decide a close race.
_SHARE_FOR_A_TRIAL, _SHARE_FOR_A_TIE = 1 / 32, 1 / 8


class Race:
    """Among methods that all apply, in the order in which they are to be let in. It runs once."""

    def __init__(self, methods: Sequence[Method], target: Target, clock: Clock) -> None:
        self._waiting = list(methods)
        self._entrants: list[Method] = []
        self._refusals: list[WorkLimitError] = []
        self._target = target
        self._clock = clock

    def run(self) -> Answer:
        budget = FIRST_BUDGET  # 1
        while True:
            self._clock.check()  # 10
            has_let_in = self._let_one_in(budget)  # 3
            is_complete = not (has_let_in and self._waiting)
            work = self._remaining_work()  # 2
            is_late = budget > min(_SHARE_FOR_A_TRIAL * work, DEFAULT_COST)
            leader, *rivals = self._contenders(work, is_late=is_late)  # 4
            if is_complete:
                self._require_hope(leader, work)
                is_alone = not rivals and (is_late or not self._clock.is_timed)
                is_decided = is_alone or budget > min(_SHARE_FOR_A_TIE * work, DEFAULT_COST)
                if is_decided:
                    leader.look_ahead()
                    if leader.is_ready(budget, work):  # 5
                        log.info("chose %s: it leads the race", leader.name)
                        return leader.finish()  # 8
            for method in (leader, *rivals):  # 6
                method.run(budget)
            budget *= 2  # 7

    def _remaining_work(self) -> float:
        """The least that an entrant still needs for the target, within the time limit."""
        work = min([self._clock.affordable_cost(), *(m.remaining_cost() for m in self._entrants)])
        is_open_ended = work == math.inf and self._target.is_absent and not self._waiting
        return DEFAULT_COST if is_open_ended else work

    def _let_one_in(self, budget: float) -> bool:
        """The first waiting method that costs less to prepare than the remaining work, if any."""
        work = self._remaining_work()
        if self._entrants and work < budget:  # a newcomer's first round alone would cost more
            return False
        for method in list(self._waiting):
            try:
                with self._clock.keeping_time_back() if self._entrants else nullcontext():  # 9
                    if self._entrants and not method.preparation_cost() < work:
                        continue
                    method.prepare()
            except WorkLimitError as refusal:
                self._rule_out(method, refusal)
            except OutOfTime:
                self._clock.check()  # which raises it again, unless time was kept back
                self._rule_out(method, self._clock.too_short())
            else:
                self._waiting.remove(method)
                self._entrants.append(method)
                return True
        return False

    def _rule_out(self, method: Method, refusal: WorkLimitError) -> None:
        log.info("%s is out of reach: %s", method.name, refusal)
        self._waiting.remove(method)
        self._refusals.append(refusal)
        if not self._waiting and not self._entrants:
            raise self._refusals[0]

    def _contenders(self, work: float, *, is_late: bool) -> list[Method]:
        """The leader first: it would be the narrowest after that much work."""
        widths = {method: method.half_width_after(work) for method in self._entrants}
        ranked = sorted(widths, key=widths.__getitem__)
        if len(ranked) > 1:
            listed = ", ".join(f"{method.name} {widths[method]:.2g}" for method in ranked)
            log.info("half-widths after about %.2g s more of work: %s", work / 1e9, listed)
        steady = min((widths[each] for each in ranked if not each.speeds_up), default=math.inf)

        def stays_in(method: Method) -> bool:
            # The early trend of a bracket is too hopeful to deny a simulation its first round.
            best = widths[ranked[0]] if method.rounds else steady
            return widths[method] <= _FAR_BEHIND * best or (method.speeds_up and not is_late)

        return list(filter(stays_in, ranked))

    def _require_hope(self, leader: Method, work: float) -> None:
        """A bracket is always true, but if it stays wider than C a refusal says more."""
        if self._refusals and leader.speeds_up and self._target.time_limit is None:
            answer = leader.answer_so_far()
            if answer and leader.half_width_after(work) > answer.interval[0]:
                raise self._refusals[0]

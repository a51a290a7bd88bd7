"""For a heavy upper tail: simulations at two caps, and a formula for the charges above them."""

import itertools
import math
from dataclasses import replace
from functools import cached_property

from maxgrowth import _core
from maxgrowth._errors import LawError
from maxgrowth._estimate.caps import Caps
from maxgrowth._estimate.extrapolation import Extrapolation
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.methods.capped_runs import CappedRuns
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import Runner
from maxgrowth._estimate.target import DEFAULT_COST, Target
from maxgrowth._laws import view
from maxgrowth._support.intervals import normal_quantile
from maxgrowth._support.notices import log
from maxgrowth._wording import sentence, setting

# A tail is heavy if it falls no faster than x to the minus this, near a probability of 1e-12.
_HEAVY_INDEX = 12
_SHARE_FOR_A_FIT, _SHARE_FOR_A_START = 1 / 10, 1 / 4  # of the work
_LEAST_SHARE_OF_THE_LOWER = 0.1  # of the main runs' cost
_MOST_GROWTH = 3  # of a half-width, from one cap to the next
_GROWTH_OF_A_START = 4  # likewise, of its cost
_CAPS_AHEAD = range(4)  # that a forecast tries
_FEWEST_CHAINS = 12  # to stop on: with fewer, an error bar may be narrow by luck
# If no cap can meet the tolerance, it stops at this many times the bias.
_NEAR_THE_BIAS = 1.25
_FAR_LARGER = 2  # times a band
_MOST_COST = 1e20


class Capped(Method):
    """Its rounds raise the cap while that would narrow the answer. Only a run as precise as the
    answer can show that its bias fits a tolerance, so the rounds go on until they meet it. For any
    other target, and where a limit comes first, it ends with main runs on other streams.

    Its n counts the steps at both caps. A checkpoint resumes by repeating the choices.
    """

    name = "capped"

    def __init__(self, engine: Engine, target: Target, runner: Runner) -> None:
        super().__init__(engine, target, runner)
        self._level = 1  # of the higher cap
        self._extrapolations: dict[int, tuple[Extrapolation, float]] = {}

    def require_applicable(self) -> None:
        job = self.engine.job
        if view.is_modulated(job.law):
            cause = "the capped method cannot serve Modulated"
        elif not any(self._are_heavy):
            cause = "the capped method needs an unbounded law with a quantile function"
        else:
            return
        raise LawError(sentence(f"{cause}; use ", setting("method", "forward")))

    def drawback(self) -> str:
        return "no tail is heavy" if min(self._indices) > _HEAVY_INDEX else ""

    def preparation_cost(self) -> float:
        return sum(self._runs.forward(level).preparation_cost() for level in (0, 1))

    def prepare(self) -> None:
        for level in (0, 1):
            self._runs.forward(level).prepare()

    def run(self, budget: float) -> None:
        self._run_the_pair(budget)
        while self._should_rise():
            if not self._runs.prepare(self._level + 1, _SHARE_FOR_A_START * self._work):
                break
            self._level += 1
            self._run_the_pair(budget)
        if not self.target.has_tolerance or self._cost_to_meet(self._level) > self._work:
            self._level = min(range(1, self._level + 1), key=self._badness)
        self.rounds += 1

    def half_width_after(self, cost: float) -> float:
        if not self.rounds:
            return 0.0
        if self.clock.is_timed and cost >= self.clock.affordable_cost():
            cost = self._work
        return min(self._half_width(self._level, cost, ahead) for ahead in _CAPS_AHEAD)

    def remaining_cost(self) -> float:
        if not self.target.has_tolerance:
            return self._allowed_cost
        costs = (self._cost_to_meet(self._level, ahead) for ahead in _CAPS_AHEAD)
        return min(*costs, self._allowed_cost) if self.rounds else math.inf

    def is_ready(self, budget: float, work: float) -> bool:
        if not self.rounds or self._met_by_the_rounds():
            return self.rounds > 0
        if self.clock.is_timed and self._work < budget / 2:
            return False  # further rounds use up the time
        # Rounds double, and spend half their cost on starts.
        is_limited = self._work < min(4 * self._cost_to_meet(self._level), _MOST_COST)
        return not self.target.has_tolerance or is_limited

    def look_ahead(self) -> None:
        if self.target.has_tolerance and self._work == _MOST_COST:
            self._runs.best(self._level, DEFAULT_COST).look_ahead()

    def finish(self) -> Answer:
        cost, level = self._work, self._level
        log.info("capped: the laws are %s", view.graph_label(*self._caps.laws_at(level)))
        if answer := self._met_by_the_rounds():
            return answer
        share = self._share_of_the_lower(level, cost)
        lower, higher = (self._runs.best(each, cost / 2) for each in (level - 1, level))
        lengths = [
            lower.estimator.length_for(share * cost),
            higher.estimator.length_for((1 - share) * cost),
        ]
        if self.target.n:
            lengths = [self.target.n * length / sum(lengths) for length in lengths]
        elif self.clock.is_timed:
            lengths = [math.inf, math.inf]
        return self._answer(level, lower.main_run(lengths[0], share), higher.main_run(lengths[1]))

    def answer_so_far(self) -> Answer | None:
        if "_runs" not in vars(self):
            return None
        pairs = enumerate(itertools.pairwise(self._runs.answers_so_far()), 1)
        answers = [self._answer(level, low, high) for level, (low, high) in pairs if low and high]
        return min(answers, key=lambda answer: answer.half_width, default=None)

    @cached_property
    def _indices(self) -> tuple[float, float]:
        """Of the edges and the vertices; infinite for a law that cannot be capped. It raises if the
        constant is infinite."""
        job = self.engine.job
        can = [
            law is not None and law.supremum == math.inf and view.has_quantile(law)
            for law in (job.law, job.vertex_law)
        ]
        found = _core.tail_indices(self.engine.model, self.engine.workers) if any(can) else (0, 0)
        edges, vertices = (
            min(index, 1 / math.ulp(1)) if may else math.inf
            for index, may in zip(found, can, strict=True)
        )
        return edges, vertices

    @property
    def _are_heavy(self) -> tuple[bool, bool]:
        """If neither is, it caps those that it can."""
        limit = _HEAVY_INDEX if min(self._indices) <= _HEAVY_INDEX else 1 / math.ulp(1)
        return self._indices[0] <= limit, self._indices[1] <= limit

    @cached_property
    def _caps(self) -> Caps:
        return Caps(self.engine.job.law, self.engine.job.vertex_law, self._are_heavy)

    @cached_property
    def _runs(self) -> CappedRuns:
        return CappedRuns(self, self._caps)

    def _run_the_pair(self, budget: float) -> None:
        for level in (self._level - 1, self._level):
            self._runs.run(level, budget / 4, min(_SHARE_FOR_A_FIT * self._work, 2 * budget))
        self._extrapolations.clear()

    def _met_by_the_rounds(self) -> Answer | None:
        (lower, few), (higher, fewer) = map(self._runs.by_pilots, (self._level - 1, self._level))
        if not self.target.has_tolerance or min(few, fewer) < _FEWEST_CHAINS:
            return None
        answer = self._answer(self._level, lower, higher)
        wanted = self.target.half_width(answer.value)
        if self._level >= self._runs.highest:
            wanted = max(wanted, _NEAR_THE_BIAS * self._half_width(self._level, _MOST_COST))
        return replace(answer, finished=True) if answer.half_width <= wanted else None

    def _pilots(self, level: int) -> tuple[Extrapolation, float]:
        """What the rounds at this cap and the one below give, and the noise of the difference."""
        if level not in self._extrapolations:
            lower, higher = (self._runs.by_pilots(each)[0] for each in (level - 1, level))
            found = Extrapolation.of(self._caps, level, lower.value, higher.value)
            self._extrapolations[level] = found, found.noise((lower.half_width, higher.half_width))
        return self._extrapolations[level]

    def _errors(self, level: int, cost: float, share: float) -> tuple[float, float]:
        lower, higher = (self._runs.best(each, cost / 2) for each in (level - 1, level))
        return self._runs.error(lower, share * cost), self._runs.error(higher, (1 - share) * cost)

    def _share_of_the_lower(self, level: int, cost: float) -> float:
        """Of the cost. It goes by the part that each has in the error."""
        found, errors = self._pilots(level)[0], self._errors(level, cost, 0.5)
        remaining = min(found.remaining(errors), 1 / _LEAST_SHARE_OF_THE_LOWER)
        lower = found.error((errors[0], 0), remaining)
        higher = found.error((0, errors[1]), remaining)
        return min(max(lower / (lower + higher or 1), _LEAST_SHARE_OF_THE_LOWER), 0.5)

    def _half_width(self, level: int, cost: float, ahead: int = 0) -> float:
        """After main runs of this cost, at this cap or so many higher."""
        found, noise = self._pilots(level)
        lower, higher = self._errors(level, cost, self._share_of_the_lower(level, cost))
        size = math.sqrt(max(found.difference**2 - noise**2 / 2, 0))
        found = found._replace(difference=math.copysign(size, found.difference))
        growth = min(max(higher / lower if lower else 1, 1), _MOST_GROWTH)
        for _ in range(min(ahead, self._runs.highest - level)):
            found, lower, higher = found.one_higher((lower, higher)), higher, growth * higher
        return found.half_width((lower, higher))

    def _wanted(self, level: int) -> float:
        """The half-width, as the answer will be judged."""
        return self.target.half_width(self._pilots(level)[0].result((0, 0))[0])

    def _cost_to_meet(self, level: int, ahead: int = 0) -> float:
        """It is at least _MOST_COST where the bias alone misses the tolerance."""
        wanted = self._wanted(level)
        cost: float = _GROWTH_OF_A_START**ahead * self._runs.forward(level).estimator.cost(1)
        for factor in (16, 2, 2 ** (1 / 2)):
            while cost < _MOST_COST and self._half_width(level, cost * factor, ahead) > wanted:
                cost *= factor
        return cost * factor

    def _badness(self, level: int, ahead: int = 0) -> tuple[float, float]:
        """Its half-width after all the work, unless that meets the tolerance; and then its cost."""
        width = self._half_width(level, self._work, ahead)
        if not self.target.has_tolerance:
            return width, 0
        is_met = width <= self._wanted(level)
        return (0, self._cost_to_meet(level, ahead)) if is_met else (width, 0)

    def _should_rise(self) -> bool:
        found, noise = self._pilots(self._level)
        if found.remaining((0, 0)) == math.inf or found.peak > _FAR_LARGER * found.band:
            return self._badness(self._level)[0] > 0  # the charges that count lie higher
        # With no limit on the work, rounds would never end at a cap whose bias is too large.
        is_stuck = self._work == _MOST_COST and self._badness(self._level)[0] > 0
        return found.size > noise and (is_stuck or self._is_better_higher())

    def _is_better_higher(self) -> bool:
        higher = (self._badness(self._level, ahead) for ahead in _CAPS_AHEAD[1:])
        return min(higher) < self._badness(self._level)

    @property
    def _allowed_cost(self) -> float:
        """By the target's n, or by its lack of one."""
        if self.target.n:
            return self._runs.forward(self._level).estimator.cost(self.target.n)
        return DEFAULT_COST if self.target.is_absent else math.inf

    @property
    def _work(self) -> float:
        """The most that the main runs may cost."""
        key = self._runs.forward(self._level).design.key
        return max(min(self._allowed_cost, self.clock.cost_in_time(key), _MOST_COST), 1)

    def _answer(self, level: int, lower: Answer, higher: Answer) -> Answer:
        found = Extrapolation.of(self._caps, level, lower.value, higher.value)
        value, low, high = found.result((lower.half_width, higher.half_width))
        n = lower.n + higher.n
        return replace(
            higher,
            method=self.name,
            value=value,
            # With the bias, which may be far the greater part.
            stderr=(high - low) / 2 / normal_quantile(self.target.confidence),
            interval=(max(low, min(higher.interval[0], value)), high),
            n=n,
            unbiased=False,
            cut_short=lower.cut_short or higher.cut_short,
            finished=self.target.n is None or n >= self.target.n,
            obstacle="; no higher cap can be simulated" * (level >= self._runs.highest),
        )

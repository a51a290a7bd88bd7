"""Fixes the length n of a simulation's main run, by pilots."""

import math
from functools import cached_property

from maxgrowth._errors import WorkLimitError
from maxgrowth._estimate.estimator import SMALLEST_PILOT, Estimator
from maxgrowth._estimate.planning import forecasts
from maxgrowth._estimate.stages import ROUGH_STAGE, OutOfTime, Runner
from maxgrowth._estimate.tally import Tally
from maxgrowth._estimate.target import DEFAULT_COST, Target
from maxgrowth._support.checks import LARGEST_COUNT
from maxgrowth._support.notices import announce_if_long, duration
from maxgrowth._wording import sentence, setting

# Nominal nanoseconds: of the steps of a rough pilot, the most for a pilot that sharpens an offer,
# and the most for work that nobody asked for.
_ROUGH_COST, _MOST_OFFER_COST, _MOST_UNASKED_COST = 2e6, 2.5e8, 1e11
_CENTURY = 3e9  # seconds, which no cluster makes up for

# A relative tolerance cannot be planned for until a pilot knows the value to this share of it.
_ROUGH_VALUE = 0.25

# A further pilot is usually this many times as long as the last, and at least that many.
_PILOT_GROWTH, _LEAST_GROWTH = 8, 3
# The most that it may be, as a share of the main run.
_PILOT_SHARE = 1 / 32
# A plan that is this many times what it might be is worth a larger share.
_MOSTLY_MARGIN = 2
# With this many values, the margin on a variance is already small.
_AMPLE_UNITS = 2048
# Where steps are slow, a call with no target takes this share of a pilot: a percent of precision.
_DEFAULT_SHARE_OF_PILOT = 1 / 4
# The rest of a time limit is for the machine's changes of pace.
_USED_TIME = 0.85
_TIME_FOR_A_PILOT = 1 / 8
# Of a rough pilot: the share that gives a pace and a first answer, 3 chains of 16. Of the time that
# is left: what the rest may take.
_FIRST_SHARE, _TIME_FOR_THE_REST = 3 / 16, 1 / 32


def least_share_of_a_pilot(target: Target, runner: Runner) -> float:
    """A run that only the clock ends needs a pace, but a tolerance needs a well-known variance."""
    return _FIRST_SHARE if runner.is_timed and not target.has_tolerance else 1


class LengthPlanner:
    """Runs pilots on stages of their own, each longer than the last. Their values plan the main
    run, and never enter it."""

    def __init__(self, estimator: Estimator, target: Target, runner: Runner) -> None:
        self._estimator = estimator
        self._target = target
        self._runner = runner
        self._pilots: list[Tally] = []
        self._announced = False

    def length(self) -> int:
        """The n of the main run. It raises WorkLimitError if that is out of reach."""
        if self._target.has_a_fixed_length:
            n = self.fixed_length()
            self._announce(self._nominal_seconds(n))
            return n
        pilot = self._pilots[-1] if self._pilots else self._first_pilot()
        while size := self._pilot_to_find_the_value(pilot) or self._pilot_to_cut_the_margin(pilot):
            pilot = self._run_pilot(size)
        if self._length_in_time(pilot) < min(pilot.layout.n, self.needed(pilot)):
            # The pilot says more than a main run still could.
            if not pilot.complete:
                self._run_stage(ROUGH_STAGE, self.rough_size())
            raise OutOfTime
        return self._within_reach(self._planned(pilot), pilot)

    def fixed_length(self) -> int:
        """The n of a run with no tolerance and no time limit."""
        return self._target.n or self._default_length()

    def needed(self, pilot: Tally, *, hopeful: bool = False) -> float:
        """The n that the target calls for, whatever limits it sets. If `hopeful`, the pilot is
        taken to have missed no rare steps."""
        target = self._target
        if not target.has_tolerance:
            return target.n or (math.inf if target.time_limit else self._default_length())
        n = forecasts.length_for(
            self._estimator, pilot, self._sampling_error(pilot), target.confidence, hopeful=hopeful
        )
        # Chains shorter than a pilot's would have more variance a step than it has shown.
        least = self._first_pilot_size() if pilot.layout.length > 1 else 0
        return max(n, least)

    def allowed(self, pilot: Tally) -> float:
        """The greatest n that the target's length and time limit allow."""
        return min(self._target.n or math.inf, max(self._length_in_time(pilot), 1))

    def length_for_cost(self, budget: float) -> float:
        """About the n that so many nominal nanoseconds pay for, with the starts of its chains."""
        if budget == math.inf:
            return math.inf
        n = min(max(1.0, budget / self._estimator.profile.step_cost), LARGEST_COUNT)
        return n * min(1.0, budget / self._estimator.cost(math.ceil(n)))

    def rough_size(self) -> int:
        """Of the shortest run that shows about what a step's variance is."""
        starts = self._estimator.cost(1)
        size = max(_ROUGH_COST, starts) / self._estimator.profile.step_cost
        return min(math.ceil(max(size, SMALLEST_PILOT)), self._first_pilot_size())

    @cached_property
    def rough_pilot(self) -> Tally:
        """Enough to compare methods by, and to answer with if time runs out. Where chains are
        slow to start, the whole of it would take the time that a better method needs."""
        size, runner = self.rough_size(), self._runner
        if _LEAST_GROWTH * size > self._first_pilot_size() and not runner.is_timed:
            return self._run_pilot(self._first_pilot_size())
        pilot = self._run_stage(ROUGH_STAGE, size, least_share_of_a_pilot(self._target, runner))
        rest = self._seconds_per_cost(pilot) * self._estimator.cost(size) - pilot.seconds
        if pilot.complete or rest > _TIME_FOR_THE_REST * runner.seconds_to_plan_for():
            return pilot
        return self._run_stage(ROUGH_STAGE, size)

    @cached_property
    def pilot_for_an_offer(self) -> Tally:
        """The rough one, unless its plan is mostly a margin that a cheap pilot would cut."""
        pilot, cost = self.rough_pilot, self._estimator.cost
        while self._target.has_tolerance:
            size = max(self._first_pilot_size(), _PILOT_GROWTH * pilot.n)
            planned = self._planned(pilot)
            is_cheap = cost(size) <= min(_MOST_OFFER_COST, _PILOT_SHARE * cost(planned))
            if not is_cheap or planned <= _MOSTLY_MARGIN * self.needed(pilot, hopeful=True):
                break
            pilot = self._run_pilot(size)
        return pilot

    def require_affordable_default(self) -> None:
        """A call with no target should never turn into an hour's work."""
        if self._target.n or not self._target.has_a_fixed_length:
            return
        n = self._default_length()
        cost = self._estimator.cost(n) if n < LARGEST_COUNT else math.inf
        if cost > _MOST_UNASKED_COST:
            raise WorkLimitError(
                sentence(
                    "moves of the front or changes of regime are so rare that even a rough "
                    f"estimate takes {duration(cost / 1e9)} of one processor; give ",
                    *(setting("n"), ", ", setting("atol"), " or ", setting("rtol")),
                    " to run it all the same",
                )
            )

    def _first_pilot(self) -> Tally:
        """Under a time limit, the rough one stands in for one that would take much of the time."""
        size = self._first_pilot_size()
        if self._runner.is_timed:
            rough = self.rough_pilot
            if self._estimator.cost(size) > _TIME_FOR_A_PILOT * self._budget(rough):
                return rough
        return self._run_pilot(size)

    def _pilot_to_find_the_value(self, pilot: Tally) -> int:
        """Its size, or 0. A relative tolerance means nothing until the value is roughly known."""
        size = _PILOT_GROWTH * pilot.n
        is_affordable = (
            size < min(self._length_in_time(pilot) / 4, self._target.n or math.inf)
            and self._estimator.cost(size) <= _MOST_UNASKED_COST / 4
        )
        if self._target.rtol is None or not is_affordable:
            return 0
        return size if self._error_below(pilot) >= _ROUGH_VALUE * pilot.summary[0].mean else 0

    def _pilot_to_cut_the_margin(self, pilot: Tally) -> int:
        """Its size, or 0. A plan has a margin for the pilot's noise and for the steps that it
        missed. A longer pilot cuts that margin, and is run if it is a small share of the run."""
        planned = self._planned(pilot)
        # This refuses a hopeless target before more pilots are spent on it.
        at_best = self._within_reach(
            min(self.needed(pilot, hopeful=True), self.allowed(pilot)), pilot
        )
        size = min(
            math.floor(_PILOT_SHARE * planned),
            _PILOT_GROWTH**2 * pilot.n,
            max(at_best, _PILOT_GROWTH * pilot.n),
        )
        cost = self._estimator.cost
        # A margin for missed steps falls as the pilot grows, so their sum is least at this size.
        balanced = max(math.isqrt(planned * pilot.n), _LEAST_GROWTH * pilot.n)
        if planned > _MOSTLY_MARGIN * at_best and _LEAST_GROWTH * cost(balanced) < cost(planned):
            return max(size, min(balanced, _PILOT_GROWTH * pilot.n))
        if size < _LEAST_GROWTH * pilot.n or cost(size) > 2 * _PILOT_SHARE * cost(planned):
            return 0
        is_ample = pilot.layout.units >= _AMPLE_UNITS and cost(pilot.n) > DEFAULT_COST / 4
        return 0 if is_ample and planned < 2 * at_best else size

    def _planned(self, pilot: Tally) -> int:
        return math.ceil(min(self.needed(pilot), self.allowed(pilot), LARGEST_COUNT))

    def _within_reach(self, length: float, pilot: Tally) -> int:
        """Refuses a length that is out of reach, and announces one that takes long."""
        pace = self._seconds_per_cost(pilot)
        seconds = length * self._estimator.profile.step_cost * pace
        if length > LARGEST_COUNT or (self._target.has_tolerance and seconds > _CENTURY):
            is_endless = length == math.inf
            cause = "is below rounding error" if is_endless else f"would take {duration(seconds)}"
            raise WorkLimitError(
                sentence(f"this target {cause}; loosen it, or set a ", setting("time_limit"))
            )
        n = max(math.ceil(length), 1)
        self._announce(pace * self._estimator.cost(n))
        return n

    def _sampling_error(self, pilot: Tally) -> float:
        """The half-width that the tolerance leaves beside the bias, in engine units."""
        profile, mean = self._estimator.profile, pilot.summary[0].mean
        error = self._error_below(pilot)
        cautious_value = max(mean - 3 * error, _ROUGH_VALUE * max(mean, error))
        allowed = self._target.half_width(cautious_value * profile.unit) / profile.unit
        bias = profile.shortfall + profile.bias
        # Where the bias alone misses the target, a much finer error bar is of no use.
        return max(allowed - bias, bias / 4)

    def _error_below(self, pilot: Tally) -> float:
        return forecasts.standard_errors(self._estimator, pilot, self._target.confidence)[0]

    def _length_in_time(self, pilot: Tally) -> float:
        return self.length_for_cost(self._budget(pilot))

    def _budget(self, pilot: Tally) -> float:
        """The nominal nanoseconds that the time limit leaves, at the pilot's pace."""
        return _USED_TIME * self._runner.seconds_to_plan_for() / self._seconds_per_cost(pilot)

    def _seconds_per_cost(self, pilot: Tally) -> float:
        return pilot.seconds / self._estimator.cost_of_blocks(pilot.layout, pilot.blocks_done)

    def _first_pilot_size(self) -> int:
        most = max(self._target.n or LARGEST_COUNT, SMALLEST_PILOT)
        return min(self._estimator.pilot_size(), most)

    def _default_length(self) -> int:
        return max(
            math.floor(_DEFAULT_SHARE_OF_PILOT * self._estimator.pilot_size()),
            math.ceil(DEFAULT_COST / self._estimator.profile.step_cost),
        )

    def _run_pilot(self, n: int) -> Tally:
        self._pilots.append(self._run_stage(len(self._pilots) + 1, n))
        return self._pilots[-1]

    def _run_stage(self, stage: int, n: int, share: float = 1) -> Tally:
        self._announce(self._nominal_seconds(n))
        return self._runner.run(self._estimator, stage, n, share)

    def _nominal_seconds(self, n: int) -> float:
        seconds = self._estimator.cost(n) / 1e9 / self._runner.threads
        return min(seconds, self._runner.seconds_left())

    def _announce(self, seconds: float) -> None:
        self._announced = self._announced or announce_if_long(seconds)

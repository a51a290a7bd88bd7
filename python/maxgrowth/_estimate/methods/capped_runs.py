"""The simulations of the capped method, at each cap."""

from dataclasses import replace

from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate import forecasts
from maxgrowth._estimate.caps import Caps
from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.methods.forward import Forward
from maxgrowth._estimate.methods.simulation import Simulation
from maxgrowth._estimate.methods.smoothed import Smoothed
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.target import DEFAULT_COST
from maxgrowth._support.seeds import child_seed

_MOST_LEVELS = 30
_UNTRIED = 1 / 32  # of what a fit may cost, if smoothing was not tried at the cap below


class CappedRuns:
    """Each cap has forward chains, on streams of its own, and perhaps a smoothed estimator too. A
    cap is named by its level, from 0 for the lowest."""

    def __init__(self, owner: Method, caps: Caps) -> None:
        self._owner, self._caps = owner, caps
        self._by_level: dict[int, list[Simulation]] = {}
        self._first_unsmoothed = _MOST_LEVELS
        self.highest = _MOST_LEVELS
        """No higher cap can be simulated."""

    def forward(self, level: int) -> Simulation:
        if level not in self._by_level:
            job, (law, vertex_law) = self._owner.engine.job, self._caps.laws_at(level)
            goal = job.goal._replace(cost=job.goal.cost / 4, steps=job.goal.steps / 2)
            seed = child_seed(job.seed, level)
            job = replace(job, law=law, vertex_law=vertex_law, seed=seed, goal=goal)
            engine = Engine(job, self._owner.engine.workers)
            self._by_level[level] = [self._made(Forward, engine, level)]
        return self._by_level[level][0]

    def prepare(self, level: int, most_cost: float) -> bool:
        """Whether the cap can be simulated."""
        try:
            if level <= self.highest and self.forward(level).preparation_cost() < most_cost:
                self.forward(level).prepare()
                return True
        except WorkLimitError:
            self._by_level.pop(level, None)
        self.highest = min(self.highest, level - 1)
        return False

    def run(self, level: int, budget: float, most_for_a_fit: float) -> None:
        """It tries smoothing once the fit is cheap, unless that lost at the cap below."""
        self.best(level, 4 * budget).run(budget)
        below = self._by_level.get(level - 1, [])
        has_lost = len(below) > 1 and self.best(level - 1, DEFAULT_COST) is below[0]
        if len(self._by_level[level]) > 1 or has_lost or level >= self._first_unsmoothed:
            return
        most_for_a_fit *= 1 if level == 0 or len(below) > 1 else _UNTRIED
        smoothed = self._made(Smoothed, self.forward(level).engine, level)
        try:
            smoothed.require_applicable()
            if smoothed.drawback() or not smoothed.preparation_cost() < most_for_a_fit:
                return
            smoothed.prepare()
        except (LawError, WorkLimitError):
            self._first_unsmoothed = level
            return
        self._by_level[level].append(smoothed)
        smoothed.run(budget)

    def best(self, level: int, cost: float) -> Simulation:
        """For a run of this cost."""
        tried = [own for own in self._by_level.get(level, []) if own.pilot]
        return min(tried, key=lambda own: self.error(own, cost), default=self.forward(level))

    def error(self, simulation: Simulation, cost: float) -> float:
        """Its half-width after a run of this cost."""
        estimator, confidence = simulation.estimator, self._owner.target.confidence
        length = estimator.length_for(cost)
        return forecasts.half_width(estimator, simulation.pilot, length, confidence)

    def by_pilots(self, level: int) -> tuple[Answer, int]:
        """The narrowest answer of this cap's rounds, and the count of its chains."""
        pilots = [(own, own.pilot) for own in self._by_level[level] if own.pilot]
        tried = [(own.answer(pilot), pilot.summary[0].count) for own, pilot in pilots]
        return min(tried, key=lambda pair: pair[0].half_width)

    def answers_so_far(self) -> list[Answer | None]:
        """By level."""
        found = [[own.answer_so_far() for own in each] for each in self._by_level.values()]
        return [
            min(filter(None, each), key=lambda answer: answer.half_width, default=None)
            for each in found
        ]

    def _made(self, kind: type[Simulation], engine: Engine, level: int) -> Simulation:
        made = kind(engine, replace(self._owner.target, n=None), self._owner.runner)
        made.design = kind.design._replace(key=f"{kind.design.key} at cap {level}")
        return made

"""What every method says of itself, so that "auto" can choose one without knowing any."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import Runner
from maxgrowth._estimate.target import Target


class Offer(NamedTuple):
    """What a method expects to deliver, within the target's limits on length and time."""

    half_width: float
    """In the user's units."""
    cost: float
    """Nominal nanoseconds still to spend. It is infinite if the target is out of reach."""
    meets_tolerance: bool


class Method(ABC):
    """One way to compute one quantity for one job. Making one does no work.

    Any call that works may raise OutOfTime, and `answer_so_far` then has what can be saved.
    """

    name: ClassVar[str]
    """What users call it."""
    quantity: ClassVar[Quantity] = Quantity.CONSTANT

    def __init__(self, engine: Engine, target: Target, runner: Runner) -> None:
        self.engine = engine
        self.target = target
        self.runner = runner

    def require_applicable(self) -> None:  # noqa: B027  (most methods leave it to the engine)
        """Raises LawError, with the reason, if it cannot serve the law."""

    def drawback(self) -> str:
        """Why "auto" should pass it over although it applies, or nothing."""
        return ""

    def has_begun(self) -> bool:
        """Whether a checkpoint holds a part of its main run."""
        return False

    def advantage(self) -> str:
        """Why "auto" should take it without asking the others for offers, if it should."""
        return ""

    def fixed_cost(self) -> float:
        """Of its whole run, if that is known without a pilot."""
        return math.inf

    def instant_answer(self) -> Answer | None:
        """An answer that meets the target, if a moment's work gives one."""
        return None

    @abstractmethod
    def offer_cost(self) -> float:
        """About the nominal nanoseconds that `offer` will spend."""

    def prepare(self) -> None:  # noqa: B027
        """The part of `offer` that yields no answer yet. It is given up if it takes too long."""

    @abstractmethod
    def offer(self, rival: Offer | None) -> Offer:
        """Works until it knows what it can do. `rival` is the best offer so far.

        Under a time limit it is asked again, with no rival, after a later method has used time.
        """

    @abstractmethod
    def run(self) -> Answer:
        """Works towards the target, and goes on from whatever `offer` has done."""

    @abstractmethod
    def answer_so_far(self) -> Answer | None:
        """The best that its work up to now gives, without any more."""

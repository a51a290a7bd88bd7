"""What the race knows of a method."""

from abc import ABC, abstractmethod
from typing import ClassVar

from maxgrowth._estimate.job import Engine
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import Runner
from maxgrowth._estimate.target import Target

FIRST_BUDGET = 1e7
"""Of the race. Like every cost here, it is in nominal nanoseconds."""


class Method(ABC):
    """One way to compute one quantity for one job. Making one does no work.

    Any call that works may raise OutOfTime, and `answer_so_far` then has what can be saved. The
    questions from `half_width_after` to `is_ready` do no work, and neither warn nor raise.
    """

    name: ClassVar[str]
    """What users call it."""
    quantity: ClassVar[Quantity] = Quantity.CONSTANT
    speeds_up: ClassVar[bool] = False
    """Whether it may come from far behind, so that the race keeps it in for longer."""
    is_last_resort: ClassVar[bool] = False
    """Whether it serves laws that no other can, so that a refusal by "auto" gives its reason."""

    def __init__(self, engine: Engine, target: Target, runner: Runner) -> None:
        self.engine = engine
        self.target = target
        self.runner = runner
        self.clock = runner.clock
        self.rounds = 0

    def require_applicable(self) -> None:  # noqa: B027  (most methods leave it to the engine)
        """Raises LawError, with the reason, if it cannot serve the law."""

    def drawback(self) -> str:
        """Why "auto" leaves it out although it applies, or nothing."""
        return ""

    def has_begun(self) -> bool:
        """Whether a checkpoint holds a part of its main run."""
        return False

    def preparation_cost(self) -> float:
        """The least that it can cost. Here and in `prepare`, WorkLimitError rules it out."""
        return 0.0

    def prepare(self) -> None:  # noqa: B027
        """The work that yields no answer yet."""

    @abstractmethod
    def run(self, budget: float) -> None:
        """Works until all its rounds together have cost the budget."""

    @abstractmethod
    def half_width_after(self, cost: float) -> float:
        """As its rounds so far suggest, in the user's units."""

    @abstractmethod
    def remaining_cost(self) -> float:
        """Of meeting the target, whatever the time limit. It may be infinite."""

    @abstractmethod
    def is_ready(self, budget: float, work: float) -> bool:
        """Whether it would rather finish than run a round, when the job has this much work left."""

    def look_ahead(self) -> None:  # noqa: B027
        """Called on the leader, to refuse a target that is out of reach or announce a long run."""

    @abstractmethod
    def finish(self) -> Answer:
        """Makes the main run, if the method has one."""

    @abstractmethod
    def answer_so_far(self) -> Answer | None:
        """The best that its work up to now gives, without any more."""

"""An event that may strike several tasks at once."""

import reprlib
from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from maxgrowth._errors import LawError
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._support import checks
from maxgrowth._wording import message_of, sentence


@dataclass(frozen=True)
class Risk:
    """It happens or not once a scenario, and its factor and its delay are drawn once too.

    All its tasks share those draws, so a risk is also how durations come to be correlated. A task
    is multiplied by the factors of all its risks, and then gains their delays.

    >>> rain = mg.Risk("rain", ["dig"], probability=0.5, delay=4)
    >>> result = mg.schedule({"pour": ["dig"]}, 3, risks=[rain], rng=1)
    >>> result.planned, result.quantile(0.8), round(result.risk_delay["rain"])
    (6.0, 10.0, 2)

    Args:
        name: what the results call it.
        tasks: the tasks or groups that it strikes; by default all. It leaves work that is done.
        probability: that it happens.
        factor: a number or a law, which must not be negative.
        delay: a number or a law, in the project's unit of time.
    """

    name: Hashable
    tasks: Any = None
    _: KW_ONLY
    probability: float = 1
    factor: Any = 1
    delay: Any = 0

    def __post_init__(self) -> None:
        subject = f"the risk {reprlib.repr(self.name)}"
        if not isinstance(self.name, Hashable):
            raise TypeError(f"a risk's name comes before its tasks; it cannot be {self.name!r}")
        if self.tasks is not None:
            is_one = isinstance(self.tasks, str) or not isinstance(self.tasks, Iterable)
            object.__setattr__(self, "tasks", (self.tasks,) if is_one else tuple(self.tasks))
            if not self.tasks:
                raise ValueError(f"{subject} has no tasks; leave them out for it to strike all")
        checks.probability(f"the probability of {subject}", self.probability)
        object.__setattr__(self, "factor", checked_factor(f"the factor of {subject}", self.factor))


def checked_factor(name: str, value: object) -> float | Law:
    try:
        law = as_law(value)
    except (TypeError, ValueError) as error:
        raise type(error)(sentence(f"{name}: ", message_of(error))) from None
    if view.chance_below_zero(law) > 0:
        raise LawError(
            f"{name} can be negative, being {view.label(law)}; use a law such as LogNormal(0, 0.2) "
            "or Triangular(0.9, 1, 1.4)"
        )
    return value if isinstance(value, int | float) else law

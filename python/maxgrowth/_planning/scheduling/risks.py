"""A project's uncertainty and risks, as the engine takes them, and what each risk costs."""

import re
import reprlib
import unicodedata
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

from maxgrowth._planning.durations import Duration, prepared
from maxgrowth._planning.job import Job, PreparedRisk, Uncertainty
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.risk import Risk, checked_factor
from maxgrowth._planning.scheduling.deferred import Deferred
from maxgrowth._support import labels
from maxgrowth._support.notices import warn

Delays: TypeAlias = dict[Hashable, tuple[float, float]]
"""By risk, its mean delay and the standard error of that."""

_ONE = Duration(1.0, 1.0)


class RiskDelays(Deferred[Delays]):
    """Pickles name it."""


def uncertainty_of(job: Job, given: Any) -> list[Uncertainty]:
    """That of the plan's estimates, and what is given beside it or in its place."""
    tasks, groups = job.plan.tasks, job.plan.groups
    found, by_place = [], dict[int, Any](job.plan.uncertainty)
    if given is None and not by_place:
        return []
    if given is not None and labels.by_label("uncertainty", given) is None:
        found.append(Uncertainty(_factor("uncertainty", given), None))
    elif given is not None:
        by_place |= job.plan.by_place("uncertainty", given)
    known: dict[int, Duration] = {}  # a law that many share is prepared once
    for place, value in by_place.items():
        if id(value) not in known:
            known[id(value)] = _factor(f"the uncertainty of {tasks[place]!r}", value)
        found.append(Uncertainty(known[id(value)], place))
    if with_laws := [place for place in by_place if job.durations[place].law is not None]:
        warn(f"{tasks[with_laws[0]]!r} has a law of its own, so its uncertainty is not used")
    plain = [
        duration
        for k, duration in enumerate(job.durations)
        if duration.law is None and k not in groups
    ]
    if not any(duration.mean for duration in plain):
        warn("no duration is a plain number above 0, so the uncertainty changes nothing")
    # The engine takes a law of one value for a plain number.
    return found + [
        Uncertainty(_ONE, place)
        for place, duration in enumerate(job.durations)
        if duration.law is not None and isinstance(duration.native, float)
    ]


def risks_of(plan: Plan, given: Any) -> list[PreparedRisk]:
    is_listed = isinstance(given, Iterable) and not isinstance(given, str)
    found: dict[Hashable, PreparedRisk] = {}
    for risk in (*plan.risks, *(given if is_listed else [given])):
        if not isinstance(risk, Risk):
            raise TypeError(
                f"risks must be a list of Risk, but there is {reprlib.repr(risk)}; for a table of "
                "them, pass risks= to read_plan"
            )
        if risk.name in found:
            raise ValueError(f"two risks have the name {risk.name!r}")
        found[risk.name] = _for_the_engine(plan, risk)
    return list(found.values())


def _for_the_engine(plan: Plan, risk: Risk) -> PreparedRisk:
    # An object's address would give it other draws in the next process.
    label = re.sub(r" at 0x\w+", "", repr(risk.name))
    if isinstance(risk.name, str):
        label = repr(unicodedata.normalize("NFC", str(risk.name)))
    try:
        tasks = None if risk.tasks is None else list(map(plan.place_of, risk.tasks))
    except ValueError as error:
        raise ValueError(f"the risk {label}: {error}") from None
    roles = ("factor", "delay")
    factor, delay = prepared(
        [risk.factor, risk.delay], lambda k: f"the {roles[k]} of the risk {label}"
    )
    return PreparedRisk(risk.name, label, tasks, float(risk.probability), factor, delay)


def _factor(name: str, value: object) -> Duration:
    return prepared([checked_factor(name, value)], lambda _: name)[0]

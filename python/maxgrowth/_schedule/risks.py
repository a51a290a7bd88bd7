"""A project's uncertainty and risks, as the engine takes them, and what each risk costs."""

import functools
import reprlib
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeAlias

from maxgrowth._plans.risk import Risk, checked_factor
from maxgrowth._schedule import lengths
from maxgrowth._schedule.lengths import Length
from maxgrowth._schedule.project import EngineRisk, Project, Uncertainty
from maxgrowth._support import labels
from maxgrowth._support.notices import warn

Delays: TypeAlias = dict[Hashable, tuple[float, float]]
"""By risk, its mean delay and the standard error of that."""

_ONE = Length(1.0, 1.0)


class RiskDelays:
    """They take a pass through the scenarios for each risk, so they are found when first asked for.
    A pickle has them."""

    def __init__(self, find: Callable[[], Delays] = dict) -> None:
        self._find = find

    @functools.cached_property
    def found(self) -> Delays:
        found, self._find = self._find(), dict  # which lets the engine's project go
        return found

    def __getstate__(self) -> dict[str, Delays]:
        return {"found": self.found}


def uncertainty_of(project: Project, given: Any) -> list[Uncertainty]:
    tasks, groups = project.network.tasks, project.network.groups
    if labels.by_label("uncertainty", given) is None:
        found = [Uncertainty(_factor("uncertainty", given), None)]
    else:
        by_place = project.by_place("uncertainty", given)
        known: dict[int, Length] = {}  # a law that many share is prepared once
        for place, value in by_place.items():
            if id(value) not in known:
                known[id(value)] = _factor(f"the uncertainty of {tasks[place]!r}", value)
        found = [Uncertainty(known[id(value)], place) for place, value in by_place.items()]
        if own := [place for place in by_place if project.durations[place].law is not None]:
            warn(f"{tasks[own[0]]!r} has a law of its own, so its uncertainty is not used")
    plain = [own for k, own in enumerate(project.durations) if own.law is None and k not in groups]
    if not any(own.mean for own in plain):
        warn("no duration is a plain number above 0, so the uncertainty changes nothing")
    # The engine takes a law of one value for a plain number.
    return found + [
        Uncertainty(_ONE, place)
        for place, own in enumerate(project.durations)
        if own.law is not None and isinstance(own.native, float)
    ]


def risks_of(project: Project, given: Any) -> list[EngineRisk]:
    is_listed = isinstance(given, Iterable) and not isinstance(given, str)
    found: dict[Hashable, EngineRisk] = {}
    for risk in (*(project.plan.risks if project.plan else ()), *(given if is_listed else [given])):
        if not isinstance(risk, Risk):
            raise TypeError(
                f"risks must be a list of Risk, but there is {reprlib.repr(risk)}; for a table of "
                "them, pass risks= to read_plan"
            )
        if risk.name in found:
            raise ValueError(f"two risks have the name {risk.name!r}")
        found[risk.name] = _for_the_engine(project, risk)
    return list(found.values())


def _for_the_engine(project: Project, risk: Risk) -> EngineRisk:
    label = reprlib.repr(risk.name)
    try:
        tasks = None if risk.tasks is None else list(map(project.place_of, risk.tasks))
    except ValueError as error:
        raise ValueError(f"the risk {label}: {error}") from None
    roles = ("factor", "delay")
    factor, delay = lengths.read(
        [risk.factor, risk.delay], lambda k: f"the {roles[k]} of the risk {label}"
    )
    return EngineRisk(risk.name, label, tasks, float(risk.probability), factor, delay)


def _factor(name: str, value: object) -> Length:
    return lengths.read([checked_factor(name, value)], lambda _: name)[0]

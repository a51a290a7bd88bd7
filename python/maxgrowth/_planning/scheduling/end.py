"""When something ends: the whole project, or one of its milestones."""

import bisect
import datetime
import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._planning.calendar import Calendar, as_date
from maxgrowth._planning.scheduling.dates import Dates, Day, Instants
from maxgrowth._planning.scheduling.deferred import Deferred
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.display import with_error
from maxgrowth._support.intervals import half_width, normal_quantile
from maxgrowth._wording import Wording, sentence

LEVELS = (0.5, 0.8, 0.95)
"""Of the quantiles that reports show."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class End:
    """The times at which it ends in the scenarios of one run, and what follows from them."""

    times: Floats
    """The end in each independent scenario."""
    planned: float
    """The end when every duration and lag is at its mean, with no uncertainty or risks."""
    exact: bool
    """Whether nothing was random, so that every scenario is the plan."""
    calendar: Calendar | None = None
    """What gives the times dates, if they have any."""
    rounding: float = 1e-14
    """Times that differ by no more than this, relatively, count as equal."""
    instants: Instants | None = None

    def _allowance(self) -> float:
        raise NotImplementedError

    @property
    def mean(self) -> float:
        """The mean of `times`."""
        return self.planned if self.exact else float(self.times.mean())

    @property
    def stderr(self) -> float:
        """The standard error of `mean`, with an allowance for events too rare to have been seen."""
        if self.exact or self.times.size == 1:
            return 0.0 if self.exact else math.inf
        # As for an estimate of C, the sample gains z^2 imagined scenarios of that size.
        unseen = normal_quantile(0.95) * self._allowance() / self.times.size
        return math.hypot(float(self.times.std(ddof=1)) / math.sqrt(self.times.size), unseen)

    @overload
    def quantile(self, q: float) -> float: ...
    @overload
    def quantile(self, q: ArrayLike) -> Floats: ...
    def quantile(self, q: ArrayLike) -> float | Floats:
        """The earliest time by which the share q of the scenarios has ended."""
        levels = checks.quantile_levels(q)
        found = np.quantile(self.times, levels, method="inverted_cdf")
        return found if levels.ndim else float(found)

    def quantile_interval(self, q: float, confidence: float = 0.95) -> tuple[float, float]:
        """Two of the times that hold the true quantile with at least this confidence. An end is
        infinite if there are too few scenarios for it."""
        from scipy.special import bdtr

        q, size = checks.probability("q", q), self.times.size
        if not 0 < checks.number("confidence", confidence) < 1:
            raise ValueError(f"confidence must be between 0 and 1, such as 0.95; not {confidence}")
        if self.exact:
            return self.planned, self.planned
        # The count of times below the true quantile is binomial.
        low, high = (
            bisect.bisect_left(range(size + 1), level, key=lambda k: float(bdtr(k, size, q)))
            for level in ((1 - confidence) / 2, (1 + confidence) / 2)
        )
        ranked = np.partition(np.append(self.times, [-math.inf, math.inf]), [low, high + 1])
        return float(ranked[low]), float(ranked[high + 1])

    @property
    def planned_date(self) -> datetime.date:
        """The day on which the plan ends."""
        return self.date(self.planned)

    def quantile_date(self, q: float) -> datetime.date:
        """The first day by the end of which the share q of the scenarios has ended."""
        q = checks.probability("q", q)
        return _required(self._dates().of_quantile(q), self.quantile(q))

    def date(self, time: float) -> datetime.date:
        """The day on which that much working time ends: five days from a Monday end on Friday. For
        a time at which the plan or a scenario ends, it is the day on which that does."""
        return _required(self._dates().of_time(checks.number("time", time)), time)

    def _dates(self) -> Dates:
        if (dates := dates_of(self)) is None:
            option = Wording("start= to read_plan", "--start")
            raise ValueError(sentence("the project has no dates; to give it some, pass ", option))
        return dates

    @overload
    def probability(self, deadline: float | datetime.date) -> float: ...
    @overload
    def probability(self, deadline: ArrayLike) -> Floats: ...
    def probability(self, deadline: Any) -> float | Floats:
        """The share of the scenarios that end by the deadline, which is a time or a date's end."""
        if (day := as_date(deadline)) is not None:
            return float(self._dates().shares_by([day])[0])
        if np.ndim(deadline) == 1 and len(deadline) > 0 and all(map(as_date, deadline)):
            return self._dates().shares_by(list(filter(None, map(as_date, deadline))))
        limits = checks.reals("deadline", deadline)
        if np.isnan(limits).any():
            raise ValueError("the deadline must be a number, not nan")
        limits = limits * (1 + self.rounding * np.sign(limits))
        shares = np.searchsorted(np.sort(self.times), limits, side="right") / self.times.size
        return shares if np.ndim(shares) else float(shares)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Milestone(End):
    """When one task or group ends, in the scenarios of a `Schedule`."""

    allowance: Deferred[float]

    def _allowance(self) -> float:
        return self.allowance.found

    def __repr__(self) -> str:
        return "\n".join(f"{what}: {text}" for what, text in lines_of(self))


class Milestones(Mapping[Hashable, Milestone]):
    """By task, as the other results call it. An id by which it was asked for serves too."""

    def __init__(self, by_task: dict[Hashable, Milestone], asked: dict[Hashable, Hashable]) -> None:
        self._by_task, self._asked = by_task, asked

    def __getitem__(self, task: Hashable) -> Milestone:
        return self._by_task[task if task in self._by_task else self._asked[task]]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._by_task)

    def __len__(self) -> int:
        return len(self._by_task)

    def __repr__(self) -> str:
        return f"<milestones {', '.join(map(repr, self))}>"

    def __hash__(self) -> int:  # so that a dataclass takes one as a default
        return id(self)


def summary_of(end: End) -> dict[str, Any]:
    """In strict JSON values."""
    summary = {
        "planned": plain(end.planned),
        "mean": plain(end.mean),
        "stderr": plain(end.stderr),
        "quantiles": {str(q): plain(end.quantile(q)) for q in LEVELS},
        "quantile_intervals": {str(q): plain(end.quantile_interval(q)) for q in LEVELS},
    }
    if (dates := dates_of(end)) is not None:
        summary["planned_date"] = plain(dates.of_time(end.planned))
        summary["quantile_dates"] = {str(q): plain(dates.of_quantile(q)) for q in LEVELS}
    return summary


def lines_of(end: End) -> list[tuple[str, str]]:
    """Its planned end and its quantiles, each with what it is."""
    planned = ("planned", dated(end, end.planned, f"{end.planned:.10g}"))
    return [planned, *((f"{q:.0%} end by", quantile_text(end, q)) for q in LEVELS if not end.exact)]


def dates_of(end: End) -> Dates | None:
    if end.calendar is None:
        return None
    return Dates(end.calendar, end.instants, end.planned, end.times)


def quantile_text(end: End, q: float) -> str:
    time = end.quantile(q)
    shown = with_error(time, half_width(time, end.quantile_interval(q)))
    dates = dates_of(end)
    return _after_its_day(dates and dates.of_quantile(q), shown)


def dated(end: End, time: float, shown: str) -> str:
    dates = dates_of(end)
    return _after_its_day(dates and dates.of_time(time), shown)


def _after_its_day(day: Day, shown: str) -> str:
    return shown if day is None else f"{day}, at time {shown}"


def _required(day: Day, time: float) -> datetime.date:
    if day is None:
        raise ValueError(f"the time {time:g} ends after the year 9999")
    return day


def plain(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)

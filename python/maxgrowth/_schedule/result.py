"""What `schedule` returns."""

import bisect
import datetime
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._compat import pickles
from maxgrowth._estimate.result import half_width, with_error
from maxgrowth._estimate.target import normal_quantile
from maxgrowth._plans.calendar import Calendar, as_date
from maxgrowth._schedule.names import short_names
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._wording import Wording, sentence

LEVELS = (0.5, 0.8, 0.95)
"""Of the quantiles that reports show."""

_MOST_LISTED = 10
# A project that ends this much after its deadline, relatively, misses it only by rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Schedule:
    """When a project ends, and which tasks decide that.

    The mappings are by task. A group starts with its first member, ends with its last, and has the
    least slack of any.
    """

    times: Floats
    """The end of the project in each independent scenario."""
    criticality: dict[Hashable, float]
    """The share of the scenarios in which the task lies on some heaviest path."""
    start: dict[Hashable, float]
    """Its earliest start, on average."""
    slack: dict[Hashable, float]
    """How long it can be delayed without delaying the end, on average. It is infinite for a task
    that does not lead to the target."""
    planned: float
    """The end when every duration and lag is at its mean."""
    critical_path: tuple[Hashable, ...]
    """The tasks of a heaviest path in that plan. It has no groups."""
    exact: bool
    """Whether nothing was random, so that every scenario is the plan."""
    seed: int
    """The same call with `rng=seed` gives the same bits."""
    end: dict[Hashable, float] = field(default_factory=dict)
    """Its earliest end, on average."""
    groups: frozenset[Hashable] = frozenset()
    """The tasks that are groups."""
    calendar: Calendar | None = None
    """What gives the times dates, if they have any."""

    def __setstate__(self, stored: dict[str, Any]) -> None:
        vars(self).update(pickles.schedule_fields(stored))

    @property
    def mean(self) -> float:
        """The mean of `times`."""
        return self.planned if self.exact else float(self.times.mean())

    @property
    def stderr(self) -> float:
        """The standard error of `mean`."""
        if self.exact or self.times.size == 1:
            return 0.0 if self.exact else math.inf
        return float(self.times.std(ddof=1)) / math.sqrt(self.times.size)

    @overload
    def quantile(self, q: float) -> float: ...
    @overload
    def quantile(self, q: ArrayLike) -> Floats: ...
    def quantile(self, q: ArrayLike) -> float | Floats:
        """The earliest time by which the share q of the scenarios has ended."""
        levels = checks.reals("q", q)
        if not np.all((levels >= 0) & (levels <= 1)):
            raise ValueError(f"q must be from 0 to 1, such as 0.8; not {q!r}")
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

    def date(self, time: float) -> datetime.date:
        """The day on which that much working time ends: five days from a Monday end on Friday."""
        (day,) = self._calendar().dates([checks.number("time", time)])
        if day is None:
            raise ValueError(f"the time {time:g} ends after the year 9999")
        return day

    def _calendar(self) -> Calendar:
        if self.calendar is None:
            option = Wording("start= to read_plan", "--start")
            raise ValueError(sentence("the project has no dates; to give it some, pass ", option))
        return self.calendar

    @overload
    def probability(self, deadline: float | datetime.date) -> float: ...
    @overload
    def probability(self, deadline: ArrayLike) -> Floats: ...
    def probability(self, deadline: Any) -> float | Floats:
        """The share of the scenarios that end by the deadline, which is a time or a date's end."""
        if (day := as_date(deadline)) is not None:
            deadline = self._calendar().last_time_of(day)
        elif np.ndim(deadline) == 1 and all(map(as_date, deadline)):
            days = filter(None, map(as_date, deadline))
            deadline = [self._calendar().last_time_of(own) for own in days]
        limits = checks.reals("deadline", deadline)
        if np.isnan(limits).any():
            raise ValueError("the deadline must be a number, not nan")
        limits = limits * (1 + _ROUNDING * np.sign(limits))
        shares = np.searchsorted(np.sort(self.times), limits, side="right") / self.times.size
        return shares if np.ndim(shares) else float(shares)

    def table(self) -> dict[str, list[Any]]:
        """A row for each task, as columns that `pandas.DataFrame` takes."""
        columns = {"start": self.start, "slack": self.slack, "criticality": self.criticality}
        table: dict[str, list[Any]] = {"task": list(self.start)}
        table |= {
            key: list(own.values()) for key, own in (columns | {"end": self.end}).items() if own
        }
        if self.calendar is not None:
            ends = self.calendar.dates(table["end"])
            starts = self.calendar.dates(table["start"], of_starts=True)
            # A milestone at the end of a day stays on that day.
            pairs = zip(starts, ends, strict=True)
            table |= {"start_date": [a and b and min(a, b) for a, b in pairs], "end_date": ends}
        return table

    def to_dict(self) -> dict[str, Any]:
        """A summary in strict JSON values, with None for what is infinite."""
        table = self.table()
        rows = (map(_plain, row) for row in zip(*table.values(), strict=True))
        summary = {
            "planned": self.planned,
            "mean": self.mean,
            "stderr": _plain(self.stderr),
            "quantiles": {str(q): self.quantile(q) for q in LEVELS},
            "quantile_intervals": {str(q): _plain(self.quantile_interval(q)) for q in LEVELS},
            "critical_path": _plain(self.critical_path),
            "tasks": [dict(zip(table, row, strict=True)) for row in rows],
            "size": self.times.size,
            "seed": self.seed,
        }
        if self.calendar is not None:
            planned, *ends = map(
                _plain, self.calendar.dates([self.planned, *self.quantile(LEVELS)])
            )
            summary["planned_date"] = planned
            summary["quantile_dates"] = dict(zip(map(str, LEVELS), ends, strict=True))
        return summary

    def __repr__(self) -> str:
        path = short_names(self.critical_path)
        if len(path) > 2 * _MOST_LISTED:
            path[_MOST_LISTED:-_MOST_LISTED] = [f"({len(path) - 2 * _MOST_LISTED:,} more)"]
        planned = dated(self, self.planned, f"{self.planned:.{10 if self.exact else 6}g}")
        if self.exact:
            return f"planned end: {planned} (exact)\ncritical path: {' > '.join(path)}"
        mean = with_error(self.mean, normal_quantile(0.95) * self.stderr)
        lines = [
            f"planned end: {planned}, with every duration at its mean",
            f"critical path of that plan: {' > '.join(path)}",
            f"in {self.times.size:,} scenarios, with 95% error bars:",
            f"  mean end: {dated(self, self.mean, mean)}",
        ]
        for q in LEVELS:
            end = self.quantile(q)
            shown = with_error(end, half_width(end, self.quantile_interval(q)))
            lines.append(f"  {q:.0%} end by: {dated(self, end, shown)}")
        lines.append("tasks that are most often critical:")
        tasks = most_critical(self, _MOST_LISTED)
        for task, name in zip(tasks, short_names(tasks), strict=True):
            lines.append(f"  {self.criticality[task]:6.1%}  {name}")
        return "\n".join(lines)


def dated(result: Schedule, time: float, shown: str) -> str:
    """The time as it is shown, after its date if it has one."""
    (day,) = result.calendar.dates([time]) if result.calendar else [None]
    return shown if day is None else f"{day}, at time {shown}"


def most_critical(result: Schedule, count: int) -> list[Hashable]:
    """Of equally critical tasks, the earlier comes first."""
    ever = [task for task, share in result.criticality.items() if share > 0]
    ever = [task for task in ever if task not in result.groups]
    return sorted(ever, key=lambda task: (-result.criticality[task], result.start[task]))[:count]


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)

"""What `schedule` returns."""

import bisect
import datetime
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._planning.calendar import Calendar, as_date
from maxgrowth._planning.check import Check
from maxgrowth._planning.scheduling.dates import Dates, Day, Instants
from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.risks import RiskDelays
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats
from maxgrowth._support.display import html_table, with_error
from maxgrowth._support.intervals import half_width, normal_quantile
from maxgrowth._wording import Wording, sentence

LEVELS = (0.5, 0.8, 0.95)
"""Of the quantiles that reports show."""

_MOST_LISTED = 10
_NO_RISKS = RiskDelays()


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Schedule:
    """When a project ends, and which tasks decide that.

    The mappings are by task. A group starts with its first member, ends with its last, and has the
    least slack of any. Of a tool's file, times are in working days of the main calendar, and slack
    in those of the task's own.
    """

    times: Floats
    """The end of the project in each independent scenario."""
    criticality: dict[Hashable, float]
    """The share of the scenarios in which the task lies on some heaviest path: links with no time
    to spare lead from it to the end."""
    start: dict[Hashable, float]
    """Its earliest start, on average."""
    slack: dict[Hashable, float]
    """How long it can be delayed without delaying the end, on average. It is infinite for a task
    that does not lead to the target."""
    planned: float
    """The end when every duration and lag is at its mean, with no uncertainty or risks."""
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
    unit: str = ""
    """Of the times, if a file named one."""
    sensitivity: dict[Hashable, float] = field(default_factory=dict)
    """The correlation between its duration and the project's end; 0 if either is fixed."""
    allowance: float = 0.0
    """How far an event that the scenarios may have missed would move the end. `stderr` has it."""
    rounding: float = 1e-14
    """Times that differ by no more than this, relatively, count as equal."""
    has_risks: bool = False
    """Whether it has uncertainty or risks, which `planned` leaves out."""
    delays_of_risks: RiskDelays = _NO_RISKS
    instants: Instants | None = None
    check: Check | None = None

    def __setstate__(self, stored: dict[str, Any]) -> None:
        # Release 0.3.0 stored no ends or sensitivities. The other new fields have plain defaults.
        vars(self).update({"end": {}, "sensitivity": {}} | stored)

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
        unseen = normal_quantile(0.95) * self.allowance / self.times.size
        return math.hypot(float(self.times.std(ddof=1)) / math.sqrt(self.times.size), unseen)

    @property
    def risk_delay(self) -> dict[Hashable, float]:
        """By risk, how much earlier the mean end would be without it, on the same draws.

        It is found when first asked for, by a further pass through the scenarios for each risk.
        """
        return {name: delay for name, (delay, _) in self.delays_of_risks.found.items()}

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

    def table(self) -> dict[str, list[Any]]:
        """A row for each task, as columns that `pandas.DataFrame` takes."""
        columns = {"start": self.start, "slack": self.slack, "criticality": self.criticality}
        table: dict[str, list[Any]] = {"task": list(self.start)}
        table |= {
            key: list(column.values())
            for key, column in (
                columns | {"end": self.end, "sensitivity": self.sensitivity}
            ).items()
            if column
        }
        if (dates := dates_of(self)) is not None:
            table["start_date"], table["end_date"] = dates.of_tasks(table["start"], table["end"])
        if self.check is not None:
            table["stored_end_date"] = list(self.check.stored_ends)
            table["held"] = [self.check.held.get(place, "") for place in range(len(self.start))]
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
            "risk_delay": {str(name): _plain(delay) for name, delay in self.risk_delay.items()},
        }
        if (dates := dates_of(self)) is not None:
            summary["planned_date"] = _plain(dates.of_time(self.planned))
            summary["quantile_dates"] = {str(q): _plain(dates.of_quantile(q)) for q in LEVELS}
        if self.check is not None:
            summary["check"] = str(self.check)
        return summary

    def __repr__(self) -> str:
        return "\n".join(report(self))

    def _repr_html_(self) -> str:
        z = normal_quantile(0.95)
        ends = [("planned", dated(self, self.planned, f"{self.planned:.10g}"))]
        if not self.exact:
            ends.append(("mean", dated(self, self.mean, with_error(self.mean, z * self.stderr))))
            ends += [(f"{q:.0%} end by", _quantile_text(self, q)) for q in LEVELS]
        tasks = most_sensitive(self, _MOST_LISTED)
        rows = [
            (name, f"{self.sensitivity.get(task, math.nan):.2f}", f"{self.criticality[task]:.1%}")
            for task, name in zip(tasks, short_names(tasks), strict=True)
        ]
        ends += [("check", str(self.check))] * (self.check is not None)
        by_task = html_table(["task", "sensitivity", "criticality"], rows)
        return html_table(["end of the project", "with 95% error bars"], ends) + by_task


def dates_of(result: Schedule) -> Dates | None:
    if result.calendar is None:
        return None
    return Dates(result.calendar, result.instants, result.planned, result.times)


def report(result: Schedule) -> list[str]:
    """The dates, and then the risks and the tasks that move them most."""
    path = short_names(result.critical_path)
    if len(path) > 2 * _MOST_LISTED:
        path[_MOST_LISTED:-_MOST_LISTED] = [f"({len(path) - 2 * _MOST_LISTED:,} more)"]
    digits = 10 if result.exact else 6 if abs(result.planned) < 1e6 else 15
    planned = dated(result, result.planned, f"{result.planned:.{digits}g}")
    check = [f"check: {result.check}"] * (result.check is not None)
    if result.exact:
        return [f"planned end: {planned} (exact)", f"critical path: {' > '.join(path)}", *check]
    z, without = normal_quantile(0.95), ", before uncertainty and risks" * result.has_risks
    lines = [
        f"planned end: {planned}, with every duration at its mean{without}",
        f"in {result.times.size:,} scenarios, with 95% error bars:",
        f"  mean end: {dated(result, result.mean, with_error(result.mean, z * result.stderr))}",
    ]
    lines += [f"  {q:.0%} end by: {_quantile_text(result, q)}" for q in LEVELS]
    if risks := costliest_risks(result, _MOST_LISTED):
        delays = [result.delays_of_risks.found[risk] for risk in risks]
        texts = [
            with_error(delay, z * error) if delay or error else "none seen"
            for delay, error in delays
        ]
        lines.append("risks, by how much earlier the mean end would be without each:")
        lines += [
            f"  {text:>{max(map(len, texts))}}  {name}"
            for text, name in zip(texts, short_names(risks), strict=True)
        ]
    tasks = most_sensitive(result, _MOST_LISTED)
    lines += ["tasks that move the end most:", "  sensitivity  criticality  task"]
    for task, name in zip(tasks, short_names(tasks), strict=True):
        shown = f"{result.sensitivity[task]:.2f}" if result.sensitivity else "?"
        lines.append(f"  {shown:>11}  {result.criticality[task]:11.1%}  {name}")
    return [*lines, f"critical path of that plan: {' > '.join(path)}", *check]


def _quantile_text(result: Schedule, q: float) -> str:
    end = result.quantile(q)
    shown = with_error(end, half_width(end, result.quantile_interval(q)))
    dates = dates_of(result)
    return _after_its_day(dates and dates.of_quantile(q), shown)


def dated(result: Schedule, time: float, shown: str) -> str:
    dates = dates_of(result)
    return _after_its_day(dates and dates.of_time(time), shown)


def _after_its_day(day: Day, shown: str) -> str:
    return shown if day is None else f"{day}, at time {shown}"


def _required(day: Day, time: float) -> datetime.date:
    if day is None:
        raise ValueError(f"the time {time:g} ends after the year 9999")
    return day


def costliest_risks(result: Schedule, count: int) -> list[Hashable]:
    delays = result.risk_delay
    return sorted(delays, key=lambda risk: -abs(delays[risk]))[:count]


def most_sensitive(result: Schedule, count: int) -> list[Hashable]:
    """By sensitivity. A task that is never critical moves nothing, though it may share a risk."""
    ever = most_critical(result, len(result.start))
    return sorted(ever, key=lambda task: -abs(result.sensitivity.get(task, 0)))[:count]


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

"""What `schedule` returns."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from maxgrowth._planning.check import Check
from maxgrowth._planning.scheduling.end import (
    LEVELS,
    End,
    Milestones,
    dated,
    dates_of,
    lines_of,
    plain,
    quantile_text,
    summary_of,
)
from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.risks import RiskDelays
from maxgrowth._support.display import html_table, with_error
from maxgrowth._support.intervals import normal_quantile

_MOST_LISTED = 10
_RANKING = ("cruciality", "sensitivity", "criticality")
_NO_RISKS, _NO_MILESTONES = RiskDelays(dict), Milestones({}, {})


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Schedule(End):
    """When a project ends, and which tasks decide that.

    The mappings are by task. A group starts with its first member, ends with its last, and has the
    least slack of any. Of a tool's file, times are in working days of the main calendar, and slack
    in those of the task's own.
    """

    criticality: dict[Hashable, float]
    """The share of the scenarios in which the task lies on some heaviest path: links with no time
    to spare lead from it to the end."""
    start: dict[Hashable, float]
    """Its earliest start, on average."""
    slack: dict[Hashable, float]
    """How long it can be delayed without delaying the end, on average. It is infinite for a task
    that does not lead to the target."""
    critical_path: tuple[Hashable, ...]
    """The tasks of a heaviest path in that plan. It has no groups."""
    seed: int
    """The same call with `rng=seed` gives the same bits."""
    end: dict[Hashable, float] = field(default_factory=dict)
    """Its earliest end, on average."""
    groups: frozenset[Hashable] = frozenset()
    """The tasks that are groups."""
    members: dict[Hashable, tuple[Hashable, ...]] = field(default_factory=dict)
    """By group, the tasks and groups that are directly in it."""
    milestones: Milestones = _NO_MILESTONES
    """By task or group that was asked for, its end in the same scenarios. Each has `times`,
    `planned`, `mean`, `stderr` and the methods for quantiles, dates and deadlines, as this has."""
    unit: str = ""
    """Of the times, if a file named one."""
    sensitivity: dict[Hashable, float] = field(default_factory=dict)
    """The correlation between its duration and the project's end; 0 if either is fixed."""
    allowance: float = 0.0
    """How far an event that the scenarios may have missed would move the end. `stderr` has it."""
    has_risks: bool = False
    """Whether it has uncertainty or risks, which `planned` leaves out."""
    delays_of_risks: RiskDelays = _NO_RISKS
    check: Check | None = None

    def __setstate__(self, stored: dict[str, Any]) -> None:
        # Earlier releases stored fewer fields. The other new ones have plain defaults.
        vars(self).update({"end": {}, "sensitivity": {}, "members": {}} | stored)

    def _allowance(self) -> float:
        return self.allowance

    @property
    def risk_delay(self) -> dict[Hashable, float]:
        """By risk, how much earlier the mean end would be without it, on the same draws.

        It is found when first asked for, by a further pass through the scenarios for each risk.
        """
        return {name: delay for name, (delay, _) in self.delays_of_risks.found.items()}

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
        rows = (map(plain, row) for row in zip(*table.values(), strict=True))
        summary = summary_of(self) | {
            "critical_path": plain(self.critical_path),
            "tasks": [dict(zip(table, row, strict=True)) for row in rows],
            "size": self.times.size,
            "seed": self.seed,
            "risk_delay": {str(name): plain(delay) for name, delay in self.risk_delay.items()},
        }
        if self.milestones:
            summary["milestones"] = {str(k): summary_of(end) for k, end in self.milestones.items()}
        if self.check is not None:
            summary["check"] = str(self.check)
        return summary

    def __repr__(self) -> str:
        return "\n".join(report(self))

    def _repr_html_(self) -> str:
        z = normal_quantile(0.95)
        ends = lines_of(self)
        mean = "" if self.exact else dated(self, self.mean, with_error(self.mean, z * self.stderr))
        ends[1:1] = [("mean", mean)] * bool(mean)
        ends += [("check", str(self.check))] * (self.check is not None)
        tables = [html_table(["end of the project", "with 95% error bars"], ends)]
        if self.milestones:
            lines = [dict(lines_of(end)) for end in self.milestones.values()]
            named = zip(short_names(self.milestones), lines, strict=True)
            rows = [[name, *texts.values()] for name, texts in named]
            tables.append(html_table(["milestone", *lines[0]], rows))
        return "".join([*tables, html_table(["task", *_RANKING], _ranking(self))])


def report(result: Schedule) -> list[str]:
    """The dates, and then the risks and the tasks that move them most."""
    path = short_names(result.critical_path)
    if len(path) > 2 * _MOST_LISTED:
        path[_MOST_LISTED:-_MOST_LISTED] = [f"({len(path) - 2 * _MOST_LISTED:,} more)"]
    digits = 10 if result.exact else 6 if abs(result.planned) < 1e6 else 15
    planned = dated(result, result.planned, f"{result.planned:.{digits}g}")
    check = [f"check: {result.check}"] * (result.check is not None)
    milestones = []
    for name, end in zip(short_names(result.milestones), result.milestones.values(), strict=True):
        milestones += [f"milestone {name}:", *(f"  {what}: {text}" for what, text in lines_of(end))]
    if result.exact:
        first = f"planned end: {planned} (exact)"
        return [first, *milestones, f"critical path: {' > '.join(path)}", *check]
    z, without = normal_quantile(0.95), ", before uncertainty and risks" * result.has_risks
    lines = [
        f"planned end: {planned}, with every duration at its mean{without}",
        f"in {result.times.size:,} scenarios, with 95% error bars:",
        f"  mean end: {dated(result, result.mean, with_error(result.mean, z * result.stderr))}",
    ]
    lines += [f"  {q:.0%} end by: {quantile_text(result, q)}" for q in LEVELS]
    lines += milestones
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
    lines += ["tasks that move the end most:", f"  {'  '.join(_RANKING)}  task"]
    lines += [f"  {a:>10}  {b:>11}  {c:>11}  {name}" for name, a, b, c in _ranking(result)]
    return [*lines, f"critical path of that plan: {' > '.join(path)}", *check]


def _ranking(result: Schedule) -> list[tuple[str, str, str, str]]:
    tasks = most_crucial(result, _MOST_LISTED)
    return [
        (
            name,
            f"{cruciality(result, task):.2f}",
            f"{result.sensitivity.get(task, math.nan):.2f}",
            f"{result.criticality[task]:.1%}",
        )
        for task, name in zip(tasks, short_names(tasks), strict=True)
    ]


def costliest_risks(result: Schedule, count: int) -> list[Hashable]:
    delays = result.risk_delay
    return sorted(delays, key=lambda risk: -abs(delays[risk]))[:count]


def cruciality(result: Schedule, task: Hashable) -> float:
    """A task that is seldom critical moves little, though it may share a risk with others."""
    return result.sensitivity.get(task, 0) * result.criticality[task]


def most_crucial(result: Schedule, count: int) -> list[Hashable]:
    ever = most_critical(result, len(result.start))
    return sorted(ever, key=lambda task: -abs(cruciality(result, task)))[:count]


def most_critical(result: Schedule, count: int) -> list[Hashable]:
    """Of equally critical tasks, the earlier comes first."""
    ever = [task for task, share in result.criticality.items() if share > 0]
    ever = [task for task in ever if task not in result.groups]
    return sorted(ever, key=lambda task: (-result.criticality[task], result.start[task]))[:count]

"""A schedule as the command prints and writes it."""

import csv
import datetime
import io
import math
from typing import Any, TypeAlias

from maxgrowth import Plan, Schedule
from maxgrowth._cli import tables
from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._support.display import with_error
from maxgrowth._support.intervals import normal_quantile

Deadline: TypeAlias = float | datetime.date | None

_MOST_ROWS = 40


def summary(result: Schedule, plan: Plan, deadline: Deadline) -> dict[str, Any]:
    found: dict[str, Any] = result.to_dict() | {"unit": plan.unit or None}
    if any(plan.ids):
        found["tasks"] = [
            {"id": own} | row for own, row in zip(plan.ids, found["tasks"], strict=True)
        ]
    if isinstance(deadline, datetime.date) and result.calendar is not None:
        found |= {"deadline": result.calendar.end_of(deadline), "deadline_date": str(deadline)}
    elif isinstance(deadline, float):
        found["deadline"] = deadline if math.isfinite(deadline) else None
    if deadline is not None:
        found["probability"] = result.probability(deadline)
    return found


def as_csv(found: dict[str, Any]) -> str:
    """The tasks of a summary."""
    table, tasks = io.StringIO(), found["tasks"]
    writer = csv.writer(table, lineterminator="\n")
    writer.writerows([tasks[0].keys(), *(map(tables.inert, task.values()) for task in tasks)])
    return table.getvalue()


def text(result: Schedule, plan: Plan, deadline: Deadline) -> str:
    lines = [f"times are in {plan.unit}"] * bool(plan.unit)
    if (calendar := plan.calendar) is not None:
        lines = [f"times count from {calendar.origin.date()}, in {calendar.description}"]
    lines.append(str(result))
    if deadline is not None:
        lines.append(_chance(result, deadline))
    if len(result.start) <= _MOST_ROWS:
        lines += _rows(result)
    return "\n".join(lines + [f"seed: {result.seed}"] * (not result.exact))


def _chance(result: Schedule, deadline: float | datetime.date) -> str:
    share, size = result.probability(deadline), result.times.size
    # With two more scenarios on either side, the error bar holds near 0 and 1 too.
    padded = (share * size + 2) / (size + 4)
    error = 0 if result.exact else normal_quantile(0.95) * math.sqrt(padded * (1 - padded) / size)
    shown = f"{deadline:g}" if isinstance(deadline, float) else deadline
    return f"chance of ending by {shown}, in percent: {with_error(100 * share, 100 * error)}"


def _rows(result: Schedule) -> list[str]:
    scale, table = abs(result.mean) or 1, result.table()
    places = 9 if result.exact else max(3 - math.floor(math.log10(scale)), 0)
    dates = [""] * (len(result.start) + 1)
    if result.calendar is not None:
        pairs = zip(table["start_date"], table["end_date"], strict=True)
        dates = [f"  {first!s:10}  {last!s:10}" for first, last in [("from", "to"), *pairs]]
    lines = [f"earliest start and slack{'' if result.exact else ', on average'}:"]
    lines.append(f"{'start':>10}{'slack':>10}{dates[0]}  task")
    for task, name, days in zip(result.start, short_names(result.start), dates[1:], strict=True):
        start, slack = (round(each[task], places) for each in (result.start, result.slack))
        lines.append(
            f"{start:10g}{slack:10g}{days}  {name}{' (summary)' * (task in result.groups)}"
        )
    return lines

"""The end of a project, and the tasks that decide it."""

from __future__ import annotations

import datetime
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth._planning.calendar import as_date
from maxgrowth._planning.scheduling.end import LEVELS, dates_of
from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.result import Schedule, most_critical
from maxgrowth._support import checks
from maxgrowth.plot import style
from maxgrowth.plot._times import label_times, require_schedule, show_cautions, when

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BINS, _MOST_TASKS, _CURVE_STEPS = 60, 20, 1000
# The share that is left out on either side, so that a heavy tail does not squeeze the rest.
_CUT = 0.001
# A deadline that is further from the ends than this many times their range would squeeze them.
_FARTHEST_MARK = 2


def schedule(
    result: Schedule, deadline: float | datetime.date | None = None, *, ax: Axes | None = None
) -> Axes:
    """The distribution of the project's end and its cumulative curve, with quantiles marked.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.schedule(plan, deadline=9)

    Args:
        result: what `maxgrowth.schedule` returned.
        deadline: a time or a date to mark too.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    require_schedule(result)
    due = None if deadline is None else as_date(deadline) or checks.number("deadline", deadline)
    met = None if due is None else result.probability(due)
    ax, times = style.axes(ax), result.times
    low, high = result.quantile([_CUT, 1 - _CUT])
    values, counts = np.unique(times[(times >= low) & (times <= high)], return_counts=True)
    look: dict[str, Any] = {"color": style.BLUE, "alpha": 0.6}
    if values.size <= _MOST_BINS:
        gap = np.diff(values).min() if values.size > 1 else (abs(values[0]) or 1) / 20
        ax.bar(values, counts / times.size, max(0.8 * gap, (high - low) / 200), **look)
        ax.margins(x=0.05 if values.size > 1 else 4)
    else:
        shares, edges = np.histogram(values, _MOST_BINS, weights=counts / times.size)
        ax.stairs(shares, edges, fill=True, **look)
    dates = dates_of(result)
    planned = when(result, result.planned, dates and dates.of_time(result.planned))
    ax.axvline(result.planned, color="black", label=f"planned: {planned}")
    for q, line in zip(() if result.exact else LEVELS, ("--", "-.", ":"), strict=False):
        end = result.quantile(q)
        label = f"{q:.0%} end by {when(result, end, dates and dates.of_quantile(q))}"
        ax.axvline(end, color=style.PURPLE, linestyle=line, label=label)
    if due is not None:
        _mark_deadline(ax, result, due, f"met in {met:.1%}")
    ax.set(ylabel="share of the scenarios")
    ax.yaxis.set_major_formatter(_percent)
    _draw_cumulative_curve(ax, result)
    label_times(ax, result, "end of the project")
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False, fontsize="small"
    )
    show_cautions(ax, result)
    return ax


def _draw_cumulative_curve(ax: Axes, result: Schedule) -> None:
    """On an axis of its own, at the right. It leaves the range of the times as it is."""
    left, right = ax.get_xlim()
    steps = np.unique(result.quantile(np.linspace(0, 1, _CURVE_STEPS + 1)))
    times = np.concatenate([[left], steps[(steps > left) & (steps < right)], [right]])
    curve = ax.twinx()
    curve.plot(times, result.probability(times), drawstyle="steps-post", color=style.GREEN)
    curve.set(xlim=(left, right), ylim=(0, 1.02))
    curve.set_ylabel("chance of ending by then", color=style.GREEN)
    curve.tick_params(axis="y", colors=style.GREEN)
    curve.spines["top"].set_visible(False)
    curve.yaxis.set_major_formatter(_percent)
    ax.figure.sca(ax)  # so that pyplot goes on with the axes that are returned


def _mark_deadline(ax: Axes, result: Schedule, due: float | datetime.date, met: str) -> None:
    if isinstance(due, float):
        time, shown = due, when(result, due)
    else:
        time, shown = result.calendar.end_of(due) if result.calendar else math.nan, str(due)
    left, right = ax.get_xlim()
    look: dict[str, Any] = {"color": style.RED, "linewidth": 2}
    if max(left - time, time - right) <= _FARTHEST_MARK * (right - left):
        ax.axvline(time, label=f"deadline {shown}: {met}", **look)
    else:
        side = "right" if time > right else "left"
        ax.plot([], [], label=f"deadline {shown}, far to the {side}: {met}", **look)


def criticality(result: Schedule, *, ax: Axes | None = None) -> Axes:
    """The twenty tasks that are most often on a critical path, as bars.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.criticality(plan)

    Args:
        result: what `maxgrowth.schedule` returned.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    require_schedule(result)
    ax, tasks = style.axes(ax), most_critical(result, _MOST_TASKS)
    shares = [result.criticality[task] for task in tasks]
    bars = ax.barh(range(len(tasks)), shares, color=style.BLUE)
    ax.bar_label(bars, [f"{share:.1%}" for share in shares], padding=3, fontsize="x-small")
    names = short_names(tasks)
    ax.set_yticks(range(len(tasks)), names, fontsize="small", **style.verbatim(*names))
    ax.set(
        xlabel="share of scenarios on a critical path",
        xlim=(0, 1.15),
        ylim=(len(tasks) - 0.4, -0.6),
    )
    ax.set_xticks(np.linspace(0, 1, 5))
    ax.xaxis.set_major_formatter(_percent)
    show_cautions(ax, result)
    return ax


def _percent(share: float, _place: float) -> str:
    return f"{100 * share:.3g}%"

"""The end of a project, and the tasks that decide it."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np

from maxgrowth._schedule.names import short_names
from maxgrowth._schedule.result import LEVELS, Schedule, most_critical
from maxgrowth._support import checks
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BINS, _MOST_TASKS = 60, 20
# The share that is left out on either side, so that a heavy tail does not squeeze the rest.
_CUT = 0.001


def schedule(result: Schedule, deadline: float | None = None, *, ax: Axes | None = None) -> Axes:
    """The distribution of the project's end, with its plan and its quantiles marked.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.schedule(plan, deadline=9)

    Args:
        result: what `maxgrowth.schedule` returned.
        deadline: a time to mark too.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    _require_schedule(result)
    deadline = None if deadline is None else checks.number("deadline", deadline)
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
    ax.axvline(result.planned, color="black", label=f"planned: {result.planned:.4g}")
    for q, line in zip(() if result.exact else LEVELS, ("--", "-.", ":"), strict=False):
        end = result.quantile(q)
        ax.axvline(end, color=style.PURPLE, linestyle=line, label=f"{q:.0%} end by {end:.4g}")
    if deadline is not None:
        label = f"deadline {deadline:.4g}: met in {result.probability(deadline):.1%}"
        ax.axvline(deadline, color=style.RED, linewidth=2, label=label)
    ax.set(xlabel="end of the project", ylabel="share of the scenarios")
    ax.yaxis.set_major_formatter(_percent)
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, frameon=False, fontsize="small"
    )
    return ax


def criticality(result: Schedule, *, ax: Axes | None = None) -> Axes:
    """The twenty tasks that are most often on a critical path, as bars.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.criticality(plan)

    Args:
        result: what `maxgrowth.schedule` returned.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    _require_schedule(result)
    ax, tasks = style.axes(ax), most_critical(result, _MOST_TASKS)
    shares = [result.criticality[task] for task in tasks]
    bars = ax.barh(range(len(tasks)), shares, color=style.BLUE)
    ax.bar_label(bars, [f"{share:.1%}" for share in shares], padding=3, fontsize="x-small")
    ax.set_yticks(range(len(tasks)), short_names(tasks), fontsize="small", **style.VERBATIM)
    ax.set(
        xlabel="share of scenarios on a critical path",
        xlim=(0, 1.15),
        ylim=(len(tasks) - 0.4, -0.6),
    )
    ax.set_xticks(np.linspace(0, 1, 5))
    ax.xaxis.set_major_formatter(_percent)
    return ax


def _require_schedule(result: object) -> None:
    if not isinstance(result, Schedule):
        raise TypeError(f"result must come from schedule, not be {reprlib.repr(result)}")


def _percent(share: float, _place: float) -> str:
    return f"{100 * share:.3g}%"

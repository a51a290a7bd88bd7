"""The risks and the tasks that move a project's end most."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.result import (
    Schedule,
    costliest_risks,
    cruciality,
    most_crucial,
)
from maxgrowth._support.intervals import normal_quantile
from maxgrowth.plot import style
from maxgrowth.plot._times import require_schedule, show_cautions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_RISKS, _MOST_TASKS = 10, 15
_WIDTH, _ROW_HEIGHT, _MARGINS = 7.5, 0.22, 1.6  # in inches
_ROOM_FOR_LABELS = 0.15  # of the longest bar


def sensitivity(result: Schedule, *, ax: Axes | None = None) -> Axes:
    """Ranked bars of risks by their delay, with its error bar, and of tasks by cruciality.

    A task's cruciality is its sensitivity times its criticality.

    >>> rain = mg.Risk("rain", ["dig"], probability=0.3, delay=4)
    >>> plan = mg.schedule({"pour": ["dig"]}, "Pert(2, 3, 7)", risks=[rain])
    >>> ax = mg.plot.sensitivity(plan)

    Args:
        result: what `maxgrowth.schedule` returned.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    require_schedule(result)
    risks = costliest_risks(result, _MOST_RISKS)
    tasks = [task for task in most_crucial(result, _MOST_TASKS) if cruciality(result, task)]
    delays = [result.risk_delay[risk] for risk in risks]
    crucialities = [cruciality(result, task) for task in tasks]
    ax, gap = style.axes(ax), 0.6 * bool(risks)
    longest = max(map(abs, crucialities), default=1)
    # The two kinds have an axis each, and their longest bars are alike.
    per_width = (max(map(abs, delays), default=0) or 1) / longest
    rows = [*range(len(risks)), *(len(risks) + gap + row for row in range(len(tasks)))]
    widths = [delay / per_width for delay in delays] + crucialities
    colours = [style.RED] * len(risks) + [style.BLUE] * len(tasks)
    texts = [f"{delay:,.0f}" if abs(delay) >= 100 else f"{delay:.2g}" for delay in delays]
    texts += [f"{own:.2f}" for own in crucialities]
    z = normal_quantile(0.95) / per_width
    errors = [z * result.delays_of_risks.found[risk][1] for risk in risks] + [0] * len(tasks)
    errors = [error if error < math.inf else 0 for error in errors]
    bars = ax.barh(rows, widths, xerr=errors, color=colours, error_kw={"elinewidth": 0.8})
    ax.bar_label(bars, texts, padding=3, fontsize="x-small")
    names = short_names(risks) + short_names(tasks)
    ax.set_yticks(rows, names, fontsize="small", **style.verbatim(*names))
    room, least = _ROOM_FOR_LABELS * longest + max(errors, default=0), min(widths, default=0)
    ax.set(xlim=(least - room if least < 0 else 0, longest + room))
    ax.set(ylim=(max(rows, default=0) + 0.6, -0.6))
    ax.set_xlabel("tasks: cruciality, which is sensitivity times criticality", color=style.BLUE)
    if risks:
        top = ax.secondary_xaxis(
            "top",
            functions=(lambda x: np.multiply(x, per_width), lambda x: np.divide(x, per_width)),
        )
        unit = f" ({result.unit})" * bool(result.unit)
        top.set_xlabel(
            f"risks: delay of the mean end{unit}", color=style.RED, **style.verbatim(unit)
        )
    if not rows:
        ax.text(0.5, 0.5, "nothing random moves the end", ha="center", transform=ax.transAxes)
    style.make_room(ax, _WIDTH, _MARGINS + _ROW_HEIGHT * len(rows))
    show_cautions(ax, result)
    return ax

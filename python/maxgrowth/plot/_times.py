"""What the pictures of a schedule share: its times, as numbers or as dates."""

from __future__ import annotations

import datetime
import math
import reprlib
from typing import TYPE_CHECKING

import numpy as np

from maxgrowth._planning.scheduling.result import Schedule
from maxgrowth.plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DATE_TICKS = 5


def require_schedule(result: object) -> None:
    if not isinstance(result, Schedule):
        raise TypeError(f"result must come from schedule, not be {reprlib.repr(result)}")


def show_cautions(ax: Axes, result: Schedule) -> None:
    """A picture travels without the warnings of its run, so it has their headlines at its foot."""
    if result.check is None or not (cautions := result.check.cautions(is_random=not result.exact)):
        return
    ax.annotate(
        "\n".join(f"Warning: {caution.headline}" for caution in cautions),
        (0.5, 0),
        xycoords=("axes fraction", ax.get_legend() or ax.xaxis.label),
        xytext=(0, -4),
        textcoords="offset points",
        ha="center",
        va="top",
        color=style.RED,
        fontsize="small",
    )


def when(result: Schedule, time: float, day: datetime.date | None = None) -> str:
    """Its date, or else a number with enough digits to tell the ends apart. `day` is its date, if
    that is known better than its time tells."""
    if result.calendar is not None and (day := day or result.calendar.dates([time])[0]):
        return str(day)
    spread = float(np.subtract(*result.quantile([0.95, 0.05]))) or abs(time) / 10 or 1
    if not (math.isfinite(time) and 1e-4 < max(abs(time), spread) < 1e15):
        return f"{time:.4g}"
    text = f"{time:,.{min(max(2 - math.floor(math.log10(spread)), 0), 12)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def label_times(ax: Axes, result: Schedule, label: str, *remarks: str) -> None:
    """The axis counts working time, so days off take no room."""
    from matplotlib.ticker import MaxNLocator

    has_a_unit = result.unit and result.calendar is None
    text = "\n".join([f"{label} ({result.unit})" if has_a_unit else label, *remarks])
    ax.set_xlabel(text, **style.verbatim(text))
    if result.calendar is not None:
        ax.xaxis.set_major_locator(MaxNLocator(_DATE_TICKS, integer=True, min_n_ticks=1))
        ax.xaxis.set_major_formatter(lambda time, _: when(result, time) if time >= 0 else "")
        ax.tick_params(axis="x", labelsize="small")

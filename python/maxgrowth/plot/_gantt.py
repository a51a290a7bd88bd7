"""Each task of a project, from its start to its end."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.result import Schedule
from maxgrowth.plot import style
from maxgrowth.plot._times import label_times, require_schedule, show_cautions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ROWS = 250
_WIDTH, _ROW_HEIGHT, _MARGINS = 10, 0.145, 1.5  # in inches
_ROWS_BETWEEN_AXES = 40  # a taller picture has the times at its top too
# From never critical to always. It darkens steadily, so that it serves in grey print too.
_SHADES = ("#c5d8ee", "#e8a13c", "#a32a12")


def gantt(result: Schedule, *, ax: Axes | None = None) -> Axes:
    """Each task as a bar from its mean start to its mean end, coloured by its criticality.

    A group is a black line, and a milestone a diamond. Of more than 250 rows, those with the least
    slack are shown.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.gantt(plan)

    Args:
        result: what `maxgrowth.schedule` returned.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    require_schedule(result)
    if not result.end:
        raise ValueError("this result is from release 0.3.0, which kept no ends; run it again")
    ax, tasks = style.axes(ax), _shown(result)
    from matplotlib import cm, colors

    shades = cm.ScalarMappable(
        colors.Normalize(0, 1), colors.LinearSegmentedColormap.from_list("", _SHADES)
    )
    for row, task in enumerate(tasks):
        start, end = result.start[task], result.end[task]
        colour = shades.cmap(float(result.criticality[task]))
        if task in result.groups:
            ax.plot([start, end], [row, row], "|-", color="black", markersize=5, linewidth=1.2)
        elif end - start <= result.rounding * abs(end):
            ax.plot(start, row, "D", color=colour, markeredgecolor="0.3", markersize=4.5)
        else:  # its edge keeps a short bar in sight
            ax.barh(row, end - start, 0.7, start, color=colour, edgecolor=colour, linewidth=0.6)
    size = "small" if len(tasks) <= _ROWS_BETWEEN_AXES // 2 else "x-small"
    ax.set_yticks(range(len(tasks)), short_names(tasks), fontsize=size, **style.VERBATIM)
    for task, label in zip(tasks, ax.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if task in result.groups else "normal")
    ax.use_sticky_edges = False
    ax.margins(x=0.02)
    ax.set(ylim=(len(tasks) - 0.3, -0.7), axisbelow=True)
    ax.grid(color="0.92", linewidth=0.5)
    left_out = len(result.start) - len(tasks)
    what = "start and end" if result.exact else "mean start and end"
    label_times(
        ax, result, what + f"; {left_out:,} rows with more slack are left out" * bool(left_out)
    )
    if len(tasks) > _ROWS_BETWEEN_AXES:
        ax.tick_params(axis="x", top=True, labeltop=True)
    ax.tick_params(axis="y", length=0)
    height = _MARGINS + _ROW_HEIGHT * len(tasks)
    style.make_room(ax, _WIDTH, height)
    ax.figure.colorbar(
        shades,
        ax=ax,
        label="criticality",
        format=lambda share, _: f"{share:.0%}",
        shrink=min(1, 3 / height),
        anchor=(0, 1),
        pad=0.02,
    )
    show_cautions(ax, result)
    return ax


def _shown(result: Schedule) -> list[Hashable]:
    """In the project's own order."""
    kept = set(sorted(result.start, key=result.slack.__getitem__)[:_MOST_ROWS])
    return [task for task in result.start if task in kept]

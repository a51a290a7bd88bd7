"""Each task of a project, from its start to its end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from maxgrowth._planning.scheduling.names import short_names
from maxgrowth._planning.scheduling.result import Schedule
from maxgrowth.plot import style
from maxgrowth.plot._folding import rows_of
from maxgrowth.plot._times import label_times, require_schedule, show_cautions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH, _ROW_HEIGHT, _MARGINS = 8, 0.14, 1.9  # in inches
_MOST_ROWS = 60  # which then fit on A4 and on Letter paper
_ROWS_BETWEEN_AXES = 40  # a taller picture has the times at its top too
# From never critical to always. It darkens steadily, so that it serves in grey print too.
_SHADES = ("#c5d8ee", "#e8a13c", "#a32a12")


def gantt(result: Schedule, *, ax: Axes | None = None) -> Axes:
    """Each task as a bar from its mean start to its mean end, coloured by its criticality.

    A group is a black line, and a milestone a diamond. It fits one page: beyond 60 rows, the
    smaller and less critical groups are folded into one bar each, and it says what it leaves out.

    >>> plan = mg.schedule({"dig": [], "order": [], "pour": ["dig", "order"]}, "Pert(2, 3, 7)")
    >>> ax = mg.plot.gantt(plan)

    Args:
        result: what `maxgrowth.schedule` returned.
        ax: the Matplotlib axes to draw on; by default those of a new figure. They are returned.
    """
    require_schedule(result)
    if not result.end:
        raise ValueError("this result is from release 0.3.0, which kept no ends; run it again")
    ax, (rows, left_out) = style.axes(ax), rows_of(result, _MOST_ROWS)
    tasks = [row.task for row in rows]
    from matplotlib import cm, colors

    shades = cm.ScalarMappable(
        colors.Normalize(0, 1), colors.LinearSegmentedColormap.from_list("", _SHADES)
    )
    for row, (task, folded) in enumerate(rows):
        start, end = result.start[task], result.end[task]
        colour = shades.cmap(float(result.criticality[task]))
        if task in result.groups and not folded:
            ax.plot([start, end], [row, row], "|-", color="black", markersize=5, linewidth=1.2)
        elif end - start <= result.rounding * abs(end):
            ax.plot(start, row, "D", color=colour, markeredgecolor="0.3", markersize=4.5)
        else:  # its edge keeps a short bar in sight
            ax.barh(row, end - start, 0.7, start, color=colour, edgecolor=colour, linewidth=0.6)
    size = "small" if len(tasks) <= _ROWS_BETWEEN_AXES // 2 else "x-small"
    names = [
        name + f" [{row.folded:,}]" * bool(row.folded)
        for name, row in zip(short_names(tasks), rows, strict=True)
    ]
    ax.set_yticks(range(len(tasks)), names, fontsize=size, **style.verbatim(*names))
    for task, label in zip(tasks, ax.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if task in result.groups else "normal")
    ax.use_sticky_edges = False
    ax.margins(x=0.02)
    ax.set(ylim=(len(tasks) - 0.3, -0.7), axisbelow=True)
    ax.grid(color="0.92", linewidth=0.5)
    lines = ["start and end" if result.exact else "mean start and end"]
    if folded := sum(bool(row.folded) for row in rows):
        groups = "1 group is" if folded == 1 else f"{folded} groups are"
        lines.append(f"{groups} folded, with the count of tasks in brackets")
    lines += [f"{left_out:,} rows with more slack are left out"] * bool(left_out)
    label_times(ax, result, *lines)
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

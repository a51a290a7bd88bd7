"""When a project of one's own will end."""

import contextlib
import datetime
import functools
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output, schedule_report
from maxgrowth._data.cells import is_number
from maxgrowth._planning.calendar import as_date
from maxgrowth._support import checks
from maxgrowth._support.files import replacing
from maxgrowth._support.notices import warn
from maxgrowth.plot import style

_HOW_TO_ADD_CHANCE = (
    "nothing in this plan is random; to see how late it may end, add --uncertainty "
    '"Triangular(0.9, 1, 1.4)", --estimates FILE or --risks FILE'
)
# A time above both of these may be a year, a month, or a spreadsheet's count of days.
_YEAR_LIKE, _FAR_LATER = 1900, 3


def _column(what: str) -> Any:
    return typer.Option(help=f"The column of {what}, if it has no usual name.")


@dataclass(frozen=True)
class Layout:
    """The options that say what to read, and how. They are the arguments of `read_plan`."""

    estimates: Annotated[
        Path | None,
        typer.Option(
            help="A table of three estimates by id or name, which replace those tasks' durations. "
            "As percentages, they may be of a summary task."
        ),
    ] = None
    risks: Annotated[
        Path | None,
        typer.Option(help="A table with the columns name, probability, factor, delay and tasks."),
    ] = None
    project: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Of a file or an archive that has several; by default the largest."
        ),
    ] = None
    logic_only: Annotated[
        bool,
        typer.Option(
            "--logic-only",
            help="Hold no task at its stored start, and take no length from stored dates.",
        ),
    ] = False
    three_point: Annotated[
        str, typer.Option(help="The law of three estimates: pert or triangular.")
    ] = "pert"
    start: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The day on which a table's work starts, as 2027-03-01."),
    ] = None
    hours_per_day: Annotated[
        float | None, typer.Option(help="For a table that mixes units; with --start, 8 by default.")
    ] = None
    days_per_week: Annotated[
        float | None, typer.Option(help="For a table that mixes units; with --start, 5 by default.")
    ] = None
    id_column: Annotated[str | None, _column("ids")] = None
    name_column: Annotated[str | None, _column("task names")] = None
    predecessors_column: Annotated[str | None, _column("predecessors")] = None
    successors_column: Annotated[str | None, _column("successors")] = None
    level_column: Annotated[str | None, _column("outline levels or codes")] = None
    duration_column: Annotated[str | None, _column("durations")] = None
    optimistic_column: Annotated[str | None, _column("optimistic estimates")] = None
    likely_column: Annotated[str | None, _column("most likely estimates")] = None
    pessimistic_column: Annotated[str | None, _column("pessimistic estimates")] = None
    encoding: Annotated[
        str | None, typer.Option(help="Of a file that is not Unicode, such as cp1251 or gbk.")
    ] = None
    delimiter: options.Delimiter = None
    decimal: options.DecimalMark = None
    keep_totals: options.KeepTotals = False
    sheet: options.Sheet = None
    estimates_sheet: Annotated[str | None, typer.Option(help="Likewise, of --estimates.")] = None
    risks_sheet: Annotated[str | None, typer.Option(help="Likewise, of --risks.")] = None


def schedule(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A file of MS Project, Primavera or another tool; or a table or spreadsheet with "
            "a row for each task: its id or name, its predecessors, and a duration or optimistic, "
            "most likely and pessimistic ones. Use - for stdin.",
        ),
    ],
    *,
    uncertainty: Annotated[
        str | None,
        typer.Option(
            metavar="LAW",
            help='Multiply each single duration by a draw, as from "Triangular(0.9, 1, 1.4)".',
        ),
    ] = None,
    deadline: Annotated[
        str | None,
        typer.Option(metavar="WHEN", help="Say how often the project ends by this time or date."),
    ] = None,
    target: Annotated[
        str | None,
        typer.Option(metavar="TASK", help="The task that ends the project; by default the last."),
    ] = None,
    milestone: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TASK", help="Give its dates too, from the same scenarios; repeat it."
        ),
    ] = None,
    size: Annotated[int, options.count_option("How many scenarios.", "--size")] = 10_000,
    seed: options.Seed = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None, typer.Option(help="Write each task's figures to a .csv or .json file.")
    ] = None,
    picture: options.Picture = None,
    plot_sensitivity: Annotated[
        Path | None, typer.Option(help="Likewise draw the risks and tasks that move the end most.")
    ] = None,
    plot_gantt: Annotated[
        Path | None, typer.Option(help="Likewise draw each task from its start to its end.")
    ] = None,
    threads: options.Threads = None,
    progress: options.Progress = None,
    plugin: options.Plugins = None,
    layout: Layout,
) -> None:
    """Say when your own project will end, and which tasks decide it.

    It simulates many scenarios, each with its own random durations. The header of a table might be:
    task, predecessors, optimistic, most likely, pessimistic.

    \b
    Example:
      maxgrowth schedule plan.csv --deadline 30 --out tasks.csv
    """
    output.check_destination(out, (".csv", ".json"))
    pictures = (picture, plot_sensitivity, plot_gantt)
    for path in pictures:
        output.check_picture(path)
    inputs = (file, layout.estimates, layout.risks)
    if inputs.count(Path("-")) > 1:
        raise ValueError("standard input can serve only one of FILE, --estimates and --risks")
    for path in inputs:
        output.require_distinct(path, out, *pictures)
    due = None if deadline is None else _time_or_date(deadline)
    options.load_plugins(plugin)
    if uncertainty is not None and is_number(uncertainty.strip()):
        raise ValueError(
            f"--uncertainty {uncertainty} would multiply every duration by just that; give the law "
            'of the factor, such as "Uniform(0.8, 1.2)"'
        )
    plan = mg.read_plan(file, **vars(layout))
    for line in plan.note.split("\n"):
        print(f"maxgrowth: {line}", file=sys.stderr)
    if plan.calendar is not None and deadline is not None:
        due = _date_without_dashes(deadline) or due
    if isinstance(due, datetime.date) and plan.calendar is None:
        raise ValueError("--deadline is a date, but the table has none; give it some with --start")
    result = mg.schedule(
        plan,
        uncertainty=uncertainty,
        target=target,
        milestones=milestone or (),
        size=size,
        rng=seed,
        threads=threads,
        progress=progress,
    )
    if isinstance(due, float) and due > _FAR_LATER * result.quantile(1):
        _doubt_a_late_deadline(due, has_dates=plan.calendar is not None)
    if as_json or out is not None:
        summary = schedule_report.summary(result, plan, due)
    print(output.strict_json(summary) if as_json else schedule_report.text(result, plan, due))
    if as_json and result.check is not None:
        print(f"maxgrowth: check: {result.check}", file=sys.stderr)
    if result.exact:
        print(_HOW_TO_ADD_CHANCE, file=sys.stderr if as_json else sys.stdout)
    if out is not None:
        is_json = out.suffix.lower() == ".json"
        text = output.strict_json(summary) + "\n" if is_json else schedule_report.as_csv(summary)
        with replacing(out) as written:
            written.write(text.encode())
    draws: tuple[Callable[..., object], ...] = (
        functools.partial(mg.plot.schedule, deadline=due),
        mg.plot.sensitivity,
        mg.plot.gantt,
    )
    for path, draw in zip(pictures, draws, strict=True):
        if path is not None:
            with style.saved_to(path) as ax:
                draw(result, ax=ax)
                style.title(ax, file.name)


def _doubt_a_late_deadline(time: float, *, has_dates: bool) -> None:
    text = f"{time:.15g}"
    if _YEAR_LIKE < time < math.inf and (has_dates or _date_without_dashes(text)):
        warn(
            f"--deadline {text} was read as a time, far after the end; write a date as 2027-03-01"
            + ", and pass --start" * (not has_dates)
        )


def _date_without_dashes(text: str) -> datetime.date | None:
    with contextlib.suppress(ValueError):
        day = datetime.date.fromisoformat(text.strip())
        return day if day.year >= _YEAR_LIKE else None
    return None


def _time_or_date(text: str) -> float | datetime.date:
    if (day := as_date(text)) is not None:
        return day
    try:
        return checks.number("--deadline", float(text))
    except ValueError:
        raise ValueError(
            f"--deadline must be a number, or a date such as 2027-03-01; not {text!r}"
        ) from None

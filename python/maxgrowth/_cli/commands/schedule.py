"""When a project of one's own will end."""

import csv
import io
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output, tables
from maxgrowth._data import read_plan
from maxgrowth._data.options import Options
from maxgrowth._data.plans.tasks import Estimate, Plan
from maxgrowth._estimate.result import with_error
from maxgrowth._estimate.target import normal_quantile
from maxgrowth._schedule.network import cycle_text, network_of
from maxgrowth._schedule.result import short_names
from maxgrowth._support import checks
from maxgrowth._support.files import replacing
from maxgrowth.plot import style

_Shape: TypeAlias = Callable[[float, float, float], mg.Law]

_SHAPES: dict[str, _Shape] = {"pert": mg.Pert, "triangular": mg.Triangular}
_MOST_ROWS = 40


def _column(what: str) -> Any:
    return typer.Option(help=f"The column of {what}, if it has no usual name.")


@dataclass(frozen=True)
class Layout:
    """The options that say how to read the table of tasks."""

    id_column: Annotated[str | None, _column("ids")] = None
    name_column: Annotated[str | None, _column("task names")] = None
    predecessors_column: Annotated[str | None, _column("predecessors")] = None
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

    def read(self, file: Path) -> Plan:
        named = {
            k.removesuffix("_column"): v
            for k, v in vars(self).items()
            if k.endswith("_column") and v
        }
        reading = Options(
            None, self.decimal, None, self.delimiter, self.keep_totals, if_missing="fill it in"
        )
        return read_plan(
            file,
            reading,
            named,
            self.encoding,
            lambda told: print(f"maxgrowth: {told}", file=sys.stderr),
        )


def schedule(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A table with a row for each task: its id or name, its predecessors, and a "
            "duration or optimistic, most likely and pessimistic ones. Use - for stdin.",
        ),
    ],
    *,
    three_point: Annotated[
        str, typer.Option(help="The law of three estimates: pert or triangular.")
    ] = "pert",
    deadline: Annotated[
        float | None, typer.Option(help="Say how often the project ends by then.")
    ] = None,
    target: Annotated[
        str | None,
        typer.Option(metavar="TASK", help="The task that ends the project; by default the last."),
    ] = None,
    size: Annotated[int, options.count_option("How many scenarios.", "--size")] = 10_000,
    seed: options.Seed = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None, typer.Option(help="Write each task's figures to a .csv or .json file.")
    ] = None,
    picture: options.Picture = None,
    threads: options.Threads = None,
    progress: options.Progress = None,
    plugin: options.Plugins = None,
    layout: Layout,
) -> None:
    """Say when your own project will end, and which tasks decide it.

    It simulates many scenarios, each with its own random durations. The header of FILE might be:
    task, predecessors, optimistic, most likely, pessimistic.

    \b
    Example:
      maxgrowth schedule plan.csv --deadline 30 --out tasks.csv
    """
    output.check_destination(out, (".csv", ".json"))
    output.check_picture(picture)
    output.require_distinct(file, out, picture)
    shape = _SHAPES[checks.choice("--three-point", three_point.lower(), _SHAPES)]
    deadline = None if deadline is None else checks.number("--deadline", deadline)
    options.load_plugins(plugin)
    plan = layout.read(file)
    labels = plan.labels
    result = mg.schedule(
        _graph(plan, file),
        {
            label: _law(own, shape, f"{file}: line {line}")
            for label, own, line in zip(labels, plan.durations, plan.lines, strict=True)
        },
        lags={(labels[a], labels[b]): lag for (a, b), lag in plan.lags.items() if lag} or None,
        target=None if target is None else _task(plan, target),
        size=size,
        rng=seed,
        threads=threads,
        progress=progress,
    )
    summary = _summary(result, plan, deadline)
    print(output.strict_json(summary) if as_json else _report(result, plan.unit, deadline))
    if out is not None:
        with replacing(out) as written:
            is_json = out.suffix.lower() == ".json"
            written.write(
                (
                    output.strict_json(summary) + "\n" if is_json else _as_csv(summary["tasks"])
                ).encode()
            )
    if picture is not None:
        with style.saved_to(picture) as ax:
            mg.plot.schedule(result, deadline, ax=ax)
            style.title(ax, file.name)
            if plan.unit:
                ax.set_xlabel(f"{ax.get_xlabel()} ({plan.unit})", **style.VERBATIM)


def _graph(plan: Plan, file: Path) -> dict[str, list[str]]:
    graph: dict[str, list[str]] = {label: [] for label in plan.labels}
    for predecessor, task in plan.lags:
        graph[plan.labels[task]].append(plan.labels[predecessor])
    if cycle := network_of(graph).cycle():
        line = plan.lines[plan.labels.index(str(cycle[0]))]
        raise ValueError(
            f"{file}: line {line}: the tasks wait for each other in a cycle: {cycle_text(cycle)}"
        )
    return graph


def _law(estimate: Estimate, shape: _Shape, where: str) -> object:
    try:
        if isinstance(estimate, tuple):
            return shape(*estimate)
        return mg.as_law(estimate) if isinstance(estimate, str) else estimate
    except (TypeError, ValueError) as error:
        raise ValueError(f"{where}: {error}") from None


def _task(plan: Plan, given: str) -> str:
    for known in (plan.ids, plan.labels):
        if given in known:
            return plan.labels[known.index(given)]
    raise ValueError(f"--target {given!r} is not the id or the name of one task")


def _summary(result: mg.Schedule, plan: Plan, deadline: float | None) -> dict[str, Any]:
    summary: dict[str, Any] = result.to_dict() | {"unit": plan.unit or None}
    if any(plan.ids):
        summary["tasks"] = [
            {"id": own} | row for own, row in zip(plan.ids, summary["tasks"], strict=True)
        ]
    if deadline is not None:
        summary["deadline"] = deadline if math.isfinite(deadline) else None
        summary["probability"] = result.probability(deadline)
    return summary


def _report(result: mg.Schedule, unit: str, deadline: float | None) -> str:
    lines = [f"times are in {unit}"] * bool(unit) + [str(result)]
    if deadline is not None:
        share, size = result.probability(deadline), result.times.size
        # With two more scenarios on either side, the error bar holds near 0 and 1 too.
        padded = (share * size + 2) / (size + 4)
        error = (
            0 if result.exact else normal_quantile(0.95) * math.sqrt(padded * (1 - padded) / size)
        )
        lines.append(
            f"chance of ending by {deadline:g}, in percent: {with_error(100 * share, 100 * error)}"
        )
    if len(result.start) <= _MOST_ROWS:
        scale = abs(result.mean) or 1
        places = 9 if result.exact else max(3 - math.floor(math.log10(scale)), 0)
        on_average = "" if result.exact else ", on average"
        lines += [f"earliest start and slack{on_average}:", f"{'start':>10}{'slack':>10}  task"]
        for task, name in zip(result.start, short_names(result.start), strict=True):
            start, slack = (round(each[task], places) for each in (result.start, result.slack))
            lines.append(f"{start:10g}{slack:10g}  {name}")
    return "\n".join(lines + [f"seed: {result.seed}"] * (not result.exact))


def _as_csv(tasks: list[dict[str, Any]]) -> str:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerows([tasks[0].keys(), *(map(tables.inert, task.values()) for task in tasks)])
    return table.getvalue()

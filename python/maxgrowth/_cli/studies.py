"""The commands for whole studies: sweep and figures."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import maxgrowth as mg
from maxgrowth import plot
from maxgrowth._cli import cluster, options, output, sweeps
from maxgrowth._estimate.api import Keywords, checked_method, run_study
from maxgrowth._files import replacing
from maxgrowth._pictures import style


def sweep(
    law: Annotated[
        str,
        typer.Argument(metavar="LAW", help='Law text with a variable, such as "BarakErdos(p)".'),
    ],
    over: Annotated[
        str, typer.Option(help="p=0.05:1:20 (first, last, count), p=1e-4:0.1:4:log, or p=0.1,0.2.")
    ],
    plugin: options.Plugins = None,
    method: options.Method = "auto",
    n: options.Length = None,
    atol: options.Atol = None,
    rtol: options.Rtol = None,
    time_limit: options.TimeLimit = None,
    confidence: options.Confidence = 0.95,
    vertex_law: options.VertexLaw = None,
    seed: options.Seed = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    progress: options.Progress = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None, typer.Option(help="Write the table to a .csv or .json file.")
    ] = None,
    picture: options.Picture = None,
) -> None:
    """Estimate C along a parameter, and print a CSV table."""
    output.check_destination(out, (".csv", ".json"))
    output.check_picture(picture)
    output.require_distinct(out, picture, checkpoint)
    options.load_plugins(plugin)
    axis = sweeps.Axis.parse(over)
    laws = axis.laws(law)
    table = sweeps.as_json if as_json else sweeps.as_csv
    results: list[mg.Estimate] = []
    try:
        with cluster.executor_at(scheduler) as executor:
            keywords = Keywords(
                n=n,
                atol=atol,
                rtol=rtol,
                time_limit=time_limit,
                confidence=confidence,
                vertex_law=vertex_law,
                rng=seed,
                threads=threads,
                executor=executor,
                checkpoint=checkpoint,
                progress=progress,
            )
            run_study(laws, checked_method(method), keywords, is_sweep=True, finished=results)
        if out is not None:
            in_file = sweeps.as_json if out.suffix.lower() == ".json" else sweeps.as_csv
            with replacing(out) as file:
                file.write(in_file(axis, results).encode())
    except BaseException:
        sys.stdout.write(table(axis, results) if results else "")  # what is done is not lost
        raise
    if out is None or as_json:
        sys.stdout.write(table(axis, results))
    if picture is not None:
        with style.saved_to(picture) as ax:
            plot.sweep(results, axis.values, xlabel=axis.name, ax=ax)
            style.title(ax, law)
            if axis.logarithmic:
                ax.set(
                    xscale="log", yscale="log" if min(r.value for r in results) > 0 else "linear"
                )


def figures(
    out: Annotated[Path, typer.Option(help="The folder to write to; it is made if need be.")],
    suffix: Annotated[str, typer.Option("--format", help="png, pdf or svg.")] = "png",
    seed: Annotated[int, typer.Option(help="For the simulated parts.")] = 1,
) -> None:
    """Draw the paper's three figures, and the curve C(p)."""
    names = (
        "triangular_array",
        "complexity_against_ell",
        "complexity_against_p",
        "constant_against_p",
    )
    paths = [out / f"{name}.{suffix}" for name in names]
    style.require_matplotlib()
    out.mkdir(parents=True, exist_ok=True)
    for path in paths:
        output.check_picture(path)
    pictures: tuple[Callable[..., object], ...] = (
        plot.triangular_array,
        plot.complexity_against_ell,
        plot.complexity_against_p,
    )
    for path, draw in zip(paths, pictures, strict=False):
        with style.saved_to(path) as ax:
            draw(rng=seed, ax=ax)
        print(path)
    with style.saved_to(paths[-1]) as ax:
        ps = [0.002, 0.01, *(k / 40 for k in range(1, 41))]
        results = mg.sweep(map(mg.BarakErdos, ps), atol=1e-4, rng=seed)
        ax.plot([0, 1], [0, 1], color="0.6", linewidth=0.8, linestyle=":")
        plot.sweep(results, ax=ax)
        ax.set_xlabel("edge probability $p$", parse_math=True)
        ax.annotate("$C = p$", (0.42, 0.36), color="0.4")
        style.title(ax, "Barak\N{EN DASH}Erdős graphs")
    print(paths[-1])

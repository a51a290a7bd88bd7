"""The constant along a parameter."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import maxgrowth as mg
from maxgrowth import plot
from maxgrowth._cli import options, output, sources, tables
from maxgrowth._cli.axis import Axis
from maxgrowth._cli.run import Run
from maxgrowth._estimate.api import run_study
from maxgrowth._perfect import DrawOptions
from maxgrowth._support.files import replacing
from maxgrowth.plot import style


def sweep(
    law: Annotated[
        str,
        typer.Argument(
            metavar="LAW",
            help='Such as "BarakErdos(p)". The variable may also be in --vertex-law.',
        ),
    ],
    over: Annotated[
        str,
        typer.Option(
            help="The variable and its values: p=0.05:1:20 (first, last, count), "
            "p=1e-4:0.1:4:log, or p=0.1,0.2."
        ),
    ],
    vertex_options: sources.Vertices,
    run: Run,
    method: options.Method = "auto",
    algorithm: options.Algorithm = "auto",
    ell: options.Ell = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None, typer.Option(help="Write the table to a .csv or .json file.")
    ] = None,
    picture: options.Picture = None,
) -> None:
    """Estimate C along a parameter, and print a CSV table.

    \b
    Example:
      maxgrowth sweep "BarakErdos(p)" --over p=0.5:1:6 --atol 1e-4
    """
    output.check_destination(out, (".csv", ".json"))
    output.check_picture(picture)
    vertex_options.prepare(out, picture, run.checkpoint)
    axis, source = Axis.parse(over), vertex_options.vertex_source
    varies = source.text is not None and axis.occurs_in(source.text)
    if not (varies or axis.occurs_in(law)):
        raise ValueError(
            f"the law or the vertex law must use the variable {axis.name}, "
            f'as in "BarakErdos({axis.name})"'
        )
    laws = axis.laws(law)
    vertex_law = axis.laws(source.text) if source.text and varies else vertex_options.vertices()
    table = tables.as_json if as_json else tables.as_csv
    results: list[mg.Estimate] = []
    try:
        with run.keywords(vertex_law) as keywords:
            run_study(
                laws,
                method,
                keywords,
                draw_options=DrawOptions.checked(algorithm, ell),
                is_sweep=True,
                finished=results,
            )
        if out is not None:
            in_file = tables.as_json if out.suffix.lower() == ".json" else tables.as_csv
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
            style.title(ax, law, source.name)
            if axis.logarithmic:
                ax.set(
                    xscale="log", yscale="log" if min(r.value for r in results) > 0 else "linear"
                )

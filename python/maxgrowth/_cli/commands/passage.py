"""Finite random graphs."""

from typing import Annotated, cast, get_args

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output, passages, sources
from maxgrowth._graphs.passages import PathEnds
from maxgrowth._laws import view
from maxgrowth._support import checks
from maxgrowth._support.seeds import as_seed, child_seed
from maxgrowth.plot import style


def passage(
    graph: sources.Graph,
    n: Annotated[int, options.count_option("The graph has the vertices 0 to n.", "--n")],
    rows: Annotated[
        str,
        typer.Option(
            help="For a grid of vertices: the number of rows, or which rows precede which, as in "
            "0-1,0-2,1-3,2-3."
        ),
    ] = "1",
    size: Annotated[int, options.count_option("How many independent graphs.", "--size")] = 1000,
    path: Annotated[
        str,
        typer.Option(help="to_end (from 0 to n), from_start (from 0 to any vertex) or anywhere."),
    ] = "to_end",
    with_limit: Annotated[
        bool,
        typer.Option("--limit", help="Give the distribution for large n too; --plot draws it."),
    ] = False,
    seed: options.Seed = None,
    threads: options.Threads = None,
    progress: options.Progress = None,
    as_json: options.Json = False,
    out: options.ValuesOut = None,
    picture: options.Picture = None,
) -> None:
    """Summarise the heaviest path of random graphs. For your own graph, use schedule.

    Each vertex has an edge to each later one, with a random weight (its charge) from the
    distribution LAW.

    \b
    Example:
      maxgrowth passage "Normal(0, 1)" --n 1000 --size 200
    """
    output.check_destination(out, output.VALUE_FORMATS)
    output.check_picture(picture)
    graph.prepare(out, picture)
    edges, vertices = graph.edges(), graph.vertices()
    order, seed = passages.parse_rows(rows), as_seed(seed)
    size = checks.count("size", size, least=1)
    checks.choice("path", path, get_args(PathEnds))
    limit = None
    if with_limit:
        limit = mg.limit_law(
            edges,
            n,
            cast("int", order),
            vertex_law=vertices,
            rng=child_seed(seed, 0),
            threads=threads,
            progress=progress,
        )
    times = mg.passage_times(
        edges,
        n,
        rows=order,
        size=size,
        path=cast("PathEnds", path),
        vertex_law=vertices,
        rng=seed,
        threads=threads,
        progress=progress,
    )
    vertex_law = graph.vertex_law or (vertices and view.label(vertices))
    job = {"law": view.label(edges), "vertex_law": vertex_law, "n": n, "rows": order}
    summary = job | {"path": path, "seed": seed} | passages.summarise(times)
    if as_json:
        print(output.strict_json(summary | {"limit": limit and passages.summarise_limit(limit)}))
    else:
        print(
            passages.describe(summary),
            *([passages.describe_limit(limit)] if limit else []),
            sep="\n",
        )
    if out is not None:
        output.write_values(times, out)
    if picture is not None:
        with style.saved_to(picture) as ax:
            mg.plot.passage_times(times, limit, ax=ax)
            shape = f"n = {n}" if order == 1 else f"n = {n}, rows {rows}"
            laws = graph.edge_source.name, graph.vertex_source.name
            style.title(ax, *laws, f"{shape}, path {path}")

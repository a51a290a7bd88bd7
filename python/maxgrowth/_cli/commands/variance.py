"""The variance of one law's limit."""

from typing import Annotated, cast

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output, sources
from maxgrowth._cli.run import Run
from maxgrowth._estimate.api import VarianceMethod


def variance(
    graph: sources.Graph,
    run: Run,
    method: Annotated[
        str, typer.Option(help="auto picks the quicker of forward and smoothed.")
    ] = "auto",
    as_json: options.Json = False,
) -> None:
    """Estimate sigma^2, which says how much the heaviest path varies.

    The heaviest path over n vertices is about C n, give or take sigma sqrt(n).

    \b
    Example:
      maxgrowth variance "BarakErdos(0.3)" --rtol 0.01
    """
    graph.prepare(run.checkpoint)
    edges = graph.edges()
    with run.keywords(graph.vertices()) as keywords:
        result = mg.estimate_variance(edges, method=cast("VarianceMethod", method), **keywords)
    print(output.strict_json(result.to_dict()) if as_json else output.describe(result))

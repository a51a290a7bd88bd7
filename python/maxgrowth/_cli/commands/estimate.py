"""The constant of one law."""

from typing import cast

import maxgrowth as mg
from maxgrowth._cli import options, output, sources
from maxgrowth._cli.run import Run
from maxgrowth._estimate.api import MethodName
from maxgrowth._perfect import Algorithm


def estimate(
    graph: sources.Graph,
    run: Run,
    method: options.Method = "auto",
    algorithm: options.Algorithm = "auto",
    ell: options.Ell = None,
    as_json: options.Json = False,
) -> None:
    """Estimate C, the rate at which the heaviest path grows.

    Each vertex has an edge to each later one, with a random weight (its charge) from the
    distribution LAW. The heaviest path over n vertices then weighs about C n. With no tolerance or
    limit, this works for about a second.

    \b
    Examples:
      maxgrowth estimate "Uniform(-1, 1)" --atol 1e-4
      maxgrowth estimate "BarakErdos(0.5)" --rtol 1e-6 --json
    """
    graph.prepare(run.checkpoint)
    edges = graph.edges()
    with run.keywords(graph.vertices()) as keywords:
        result = mg.estimate(
            edges,
            method=cast("MethodName", method),
            algorithm=cast("Algorithm", algorithm),
            ell=ell,
            **keywords,
        )
    print(output.strict_json(result.to_dict()) if as_json else output.describe(result))

"""The exact cost of Algorithm 1."""

import math
from typing import Annotated

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output, sources
from maxgrowth._laws import view


def complexity(
    graph: sources.Edges,
    ell: Annotated[
        float | None,
        typer.Option(
            help="Its threshold, as a fraction of the highest possible charge; by default the best."
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Compute how far back the paper's Algorithm 1 looks.

    That algorithm makes a perfect draw by looking back a random number of steps, |T*|. This gives
    that number's exact mean and mean square.

    \b
    Example:
      maxgrowth complexity "ReflectedExponential()" --ell 0.7
    """
    graph.prepare()
    law = graph.edges()
    cost = mg.complexity(law, ell)
    if as_json:
        fields = {name: x if x < math.inf else None for name, x in vars(cost).items()}
        print(output.strict_json({"law": view.label(law), **fields}))
        return
    print(
        f"law: {view.label(law)}",
        f"ell: {cost.ell:.6g}{' (the best)' if ell is None else ''}",
        f"mean of |T*|, the steps that it looks back: {cost.mean:.10g}",
        f"second moment: {cost.second_moment:.10g}",
        f"renovation probability: {cost.renovation_probability:.10g}",
        sep="\n",
    )

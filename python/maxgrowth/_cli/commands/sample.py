"""Perfect draws."""

from typing import Annotated, cast

import maxgrowth as mg
from maxgrowth._cli import options, output, sources
from maxgrowth._perfect import Algorithm


def sample(
    graph: sources.Graph,
    n: Annotated[int, options.count_option("How many draws.", "--n")] = 1000,
    algorithm: options.Algorithm = "auto",
    ell: options.Ell = None,
    max_depth: Annotated[
        int | None,
        options.count_option("The most steps that one draw may look back.", "--max-depth"),
    ] = None,
    seed: options.Seed = None,
    threads: options.Threads = None,
    progress: options.Progress = None,
    out: options.ValuesOut = None,
) -> None:
    """Make perfect draws of the gain of one more vertex.

    The gain is the heaviest path to the new vertex, less the heaviest to any earlier one. A perfect
    draw has exactly its law in an infinitely long graph. Gains can be negative, and C is the mean
    of their positive parts. It prints one a line.

    \b
    Example:
      maxgrowth sample "Uniform(-1, 1)" --n 5 --seed 1
    """
    output.check_destination(out, output.VALUE_FORMATS)
    graph.prepare(out)
    draws = mg.sample(
        graph.edges(),
        n,
        algorithm=cast("Algorithm", algorithm),
        ell=ell,
        max_depth=max_depth,
        vertex_law=graph.vertices(),
        rng=seed,
        threads=threads,
        progress=progress,
    )
    output.write_values(draws, out)

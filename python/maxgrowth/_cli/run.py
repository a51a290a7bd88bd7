"""The options that say how far an estimate goes, and where it runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from maxgrowth._cli import cluster, options
from maxgrowth._estimate.api import Keywords


@dataclass(frozen=True)
class Run:
    """The options that `estimate`, `variance` and `sweep` share."""

    atol: Annotated[
        float | None, typer.Option(help="Run until the error bar is at most this, such as 1e-4.")
    ] = None
    rtol: Annotated[float | None, typer.Option(help="The same, as a fraction of the value.")] = None
    time_limit: Annotated[float | None, typer.Option(help="Seconds to spend at most.")] = None
    n: Annotated[
        int | None,
        options.count_option("The work, in draws or steps; with a tolerance, the most.", "--n"),
    ] = None
    confidence: Annotated[
        float, typer.Option(help="The probability that the error bar holds the true value.")
    ] = 0.95
    seed: options.Seed = None
    threads: options.Threads = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None
    checkpoint: Annotated[
        Path | None, typer.Option(help="Save progress here; the same command resumes from it.")
    ] = None
    progress: options.Progress = None

    @contextmanager
    def keywords(self, vertex_law: object) -> Iterator[Keywords]:
        with cluster.executor_at(self.scheduler) as executor:
            yield Keywords(
                n=self.n,
                atol=self.atol,
                rtol=self.rtol,
                time_limit=self.time_limit,
                confidence=self.confidence,
                vertex_law=vertex_law,
                rng=self.seed,
                threads=self.threads,
                executor=executor,
                checkpoint=self.checkpoint,
                progress=self.progress,
            )

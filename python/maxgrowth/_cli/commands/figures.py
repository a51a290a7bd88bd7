"""The paper's figures, and more."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from maxgrowth import plot
from maxgrowth._cli import output
from maxgrowth.plot import curves, style


def figures(
    out: Annotated[Path, typer.Option(help="The folder to write to; it is made if need be.")],
    suffix: Annotated[str, typer.Option("--format", help="png, pdf or svg.")] = "png",
    seed: Annotated[int, typer.Option(help="The same seed gives the same pictures.")] = 1,
) -> None:
    """Draw the paper's three figures, the curve C(p), and its limit for small p.

    \b
    Example:
      maxgrowth figures --out pictures --format pdf
    """
    pictures: tuple[Callable[..., object], ...] = (
        plot.triangular_array,
        plot.complexity_against_ell,
        plot.complexity_against_p,
        curves.constant_against_p,
        curves.sparse_limit,
    )
    paths = [out / f"{draw.__name__}.{suffix}" for draw in pictures]
    style.require_matplotlib()
    out.mkdir(parents=True, exist_ok=True)
    for path in paths:
        output.check_picture(path)
    for path, draw in zip(paths, pictures, strict=True):
        with style.saved_to(path) as ax:
            draw(rng=seed, ax=ax)
        print(path)

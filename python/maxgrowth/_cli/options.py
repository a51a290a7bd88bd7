"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from maxgrowth import load_plugin


def whole_number(text: str) -> int:
    """Reads 10000000, 10_000_000 and 1e7 alike."""
    try:
        return int(text)
    except ValueError:
        pass
    try:
        if float(text).is_integer():
            return int(float(text))
    except ValueError:
        pass
    raise typer.BadParameter(f"{text!r} is not a whole number")


def load_plugins(paths: list[Path] | None) -> None:
    for path in paths or ():
        load_plugin(path)


def count_option(help_text: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        *names, parser=whole_number, metavar="INTEGER", help=help_text
    )
    return option


Plugins = Annotated[
    list[Path] | None,
    typer.Option("--plugin", help="Load the laws of a compiled library, which is trusted code."),
]
Method = Annotated[
    str,
    typer.Option(
        help="forward, smoothed, hybrid, capped or bracket; auto, for the quickest; or perfect."
    ),
]
Algorithm = Annotated[
    str,
    typer.Option(
        help="How to make perfect draws: auto, bounding, sandwich, geodesic, or triangular, "
        "which is the paper's Algorithm 1."
    ),
]
Ell = Annotated[
    float | None,
    typer.Option(
        help="The threshold of triangular, as a fraction of the highest possible charge; by "
        "default the best."
    ),
]
Seed = Annotated[int | None, typer.Option(help="The same seed gives the same result.")]
Threads = Annotated[
    int | None, typer.Option(help="How many to use; by default all usable processors.")
]
Progress = Annotated[
    bool | None, typer.Option(help="A progress bar; by default, on long work in a terminal.")
]
Picture = Annotated[Path | None, typer.Option("--plot", help="Draw to a .png, .pdf or .svg file.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
ValuesOut = Annotated[
    Path | None, typer.Option("--out", help="Write to a .npy, .csv or .txt file.")
]
DecimalMark = Annotated[
    str | None,
    typer.Option(
        metavar="MARK", help="The decimal mark of data files, where it is ambiguous: . or ,"
    ),
]
Delimiter = Annotated[
    str | None,
    typer.Option(
        metavar="MARK",
        help="What separates the cells of data files: a character, tab, space or none.",
    ),
]
Sheet = Annotated[
    str | None, typer.Option(help="The sheet of a spreadsheet: its name, or its number from 1.")
]
KeepTotals = Annotated[
    bool, typer.Option("--keep-totals", help="Read rows of data files that look like totals.")
]

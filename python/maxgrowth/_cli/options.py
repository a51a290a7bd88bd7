"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer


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


def count_option(help_text: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        *names, parser=whole_number, metavar="INTEGER", help=help_text
    )
    return option


LawText = Annotated[
    str | None,
    typer.Argument(metavar="LAW", help='Law text, such as "BarakErdos(0.3)".', show_default=False),
]
Method = Annotated[str, typer.Option(help="auto, perfect or forward.")]
Length = Annotated[int | None, count_option("Draws or steps; with a tolerance, the most.", "--n")]
Atol = Annotated[float | None, typer.Option(help="The largest half-width of the interval.")]
Rtol = Annotated[float | None, typer.Option(help="The same, relative to the value.")]
TimeLimit = Annotated[float | None, typer.Option(help="Seconds to spend at most.")]
Confidence = Annotated[float, typer.Option(help="The confidence level of the interval.")]
Seed = Annotated[int | None, typer.Option(help="Repeats a run, on any number of threads.")]
Threads = Annotated[int | None, typer.Option(help="By default, all usable processors.")]
Progress = Annotated[
    bool | None, typer.Option(help="A progress bar; by default, on long work in a terminal.")
]
Json = Annotated[bool, typer.Option("--json", help="Print strict JSON.")]
ValuesOut = Annotated[
    Path | None, typer.Option("--out", help="Write to a .npy, .csv or .txt file.")
]

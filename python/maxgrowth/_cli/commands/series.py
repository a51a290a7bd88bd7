"""The exact power series of C."""

import math
import sys
from typing import Annotated

import typer

import maxgrowth as mg
from maxgrowth._cli import options, output


def series(
    order: Annotated[
        int,
        typer.Argument(parser=options.whole_number, metavar="ORDER", help="The highest power."),
    ],
    x: Annotated[
        float,
        typer.Option(help="The other charge: -inf for no edge, or a whole number up to 0."),
    ] = -math.inf,
    as_json: options.Json = False,
    threads: options.Threads = None,
    progress: options.Progress = None,
) -> None:
    """Compute the exact power series of C at p = 1.

    An edge has the charge 1 with probability p, and otherwise x. Then C is the sum of a_n (p - 1)^n
    for whole numbers a_n. This prints a line "n a_n" for each, as in a b-file of the OEIS.

    \b
    Examples:
      maxgrowth series 50
      maxgrowth series 200 --x -1 --json
    """
    terms = mg.series(order, x, threads=threads, progress=progress)
    sys.set_int_max_str_digits(0)  # by default Python prints no more than 4,300 digits
    if as_json:
        charge = int(x) if math.isfinite(x) else None
        print(output.strict_json({"order": order, "x": charge, "coefficients": terms}))
    else:
        print(*(f"{n} {term}" for n, term in enumerate(terms)), sep="\n")

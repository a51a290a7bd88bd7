"""What the commands print and write."""

import json
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from maxgrowth import Estimate
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._laws import view
from maxgrowth._support.checks import Floats
from maxgrowth._support.files import replacing, require_writable, resolved
from maxgrowth.plot import style

VALUE_FORMATS = (".npy", ".csv", ".txt")


def check_destination(path: Path | None, suffixes: Collection[str]) -> None:
    if path is None:
        return
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"the name {path} must end in one of {', '.join(suffixes)}")
    require_writable(path)


def check_picture(path: Path | None) -> None:
    check_destination(path, style.FORMATS)
    if path is not None:
        style.require_matplotlib()


def require_distinct(*paths: Path | None) -> None:
    """Otherwise one output would replace another, or the data."""
    given = [resolved(path) for path in paths if path is not None]
    for path in given:
        if given.count(path) > 1:
            raise ValueError(f"{path} is named for two purposes; give each a file of its own")


def strict_json(value: object) -> str:
    return json.dumps(value, indent=2, allow_nan=False)


def describe(result: Estimate) -> str:
    lines = [f"{Quantity(result.quantity).symbol} = {result}", f"law: {view.label(result.law)}"]
    if result.vertex_law is not None:
        lines.append(f"vertex law: {view.label(result.vertex_law)}")
    if not result.unbiased:
        lines.append(f"note: not exactly unbiased ({_cause_of_bias(result)})")
    lines.append(f"seed: {result.seed}, seconds: {result.seconds:.3g}")
    return "\n".join(lines)


def _cause_of_bias(result: Estimate) -> str:
    if result.cut_short or result.method == "perfect":
        return "the time limit cut the run short"
    if result.quantity == Quantity.VARIANCE:
        return "correlations between far-apart steps are left out"
    if result.method == "hybrid":
        return "the interval includes a bound on the method's bias"
    if result.method == "capped":
        return "the interval includes the bias that the run measured"
    return "each run began with a long warm-up, since an exact start was out of reach"


def write_values(values: Floats, path: Path | None) -> None:
    """One value a line, to standard output or a file, or an array in a .npy file."""
    if path is None:
        sys.stdout.writelines(_lines(values))
        sys.stdout.flush()
        return
    with replacing(path) as file:
        if path.suffix.lower() == ".npy":
            np.save(file, values)
        else:
            file.writelines(lines.encode() for lines in _lines(values))


def _lines(values: Floats) -> Iterator[str]:
    for start in range(0, values.size, 65536):
        yield "".join(f"{value!r}\n" for value in values[start : start + 65536].tolist())

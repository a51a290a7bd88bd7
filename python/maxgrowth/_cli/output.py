"""What the commands print and write."""

import json
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from maxgrowth import Estimate
from maxgrowth._checks import Floats
from maxgrowth._files import replacing, require_writable

VALUE_FORMATS = (".npy", ".csv", ".txt")


def check_destination(path: Path | None, suffixes: Collection[str]) -> None:
    if path is None:
        return
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"the name {path} must end in one of {', '.join(suffixes)}")
    require_writable(path)


def strict_json(value: object) -> str:
    return json.dumps(value, indent=2, allow_nan=False)


def describe(result: Estimate) -> str:
    lines = [f"C = {result}", f"law: {result.law._label()}"]
    if not result.unbiased:
        lines.append("note: not exactly unbiased (chains were burnt in, or time ran out)")
    lines.append(f"seed: {result.seed}, seconds: {result.seconds:.3g}")
    return "\n".join(lines)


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

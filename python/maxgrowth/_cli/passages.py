"""The rows of the command `passage`, and its summary."""

import re
from typing import Any

import numpy as np
import typer

from maxgrowth import LimitLaw
from maxgrowth._cli.options import whole_number
from maxgrowth._limits.limit import name
from maxgrowth._support.checks import Floats
from maxgrowth._support.display import with_error

_LEVELS = (0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)


def parse_rows(text: str) -> int | list[tuple[int, int]]:
    pairs = [re.fullmatch(r"\s*(\d+)\s*[-<]\s*(\d+)\s*", word) for word in text.split(",")]
    if all(pairs):
        return [(int(pair[1]), int(pair[2])) for pair in pairs if pair]
    try:
        return whole_number(text)
    except typer.BadParameter:
        raise ValueError(
            f"--rows must be a count, or pairs such as 0-1,0-2; not {text!r}"
        ) from None


def summarise(times: Floats) -> dict[str, Any]:
    """The moments and quantiles are those of the graphs whose end can be reached."""
    reached = times[times > -np.inf]
    summary: dict[str, Any] = {"size": times.size, "unreachable": 1 - reached.size / times.size}
    summary |= dict.fromkeys(("mean", "stderr", "sd", "quantiles"))
    if reached.size > 0:
        scale = 2.0 ** (np.frexp(np.abs(reached).max())[1] - 1)  # keeps squares in range
        quantiles = np.quantile(reached, _LEVELS, method="inverted_cdf").tolist()
        summary["quantiles"] = dict(zip(map(str, _LEVELS), quantiles, strict=True))
        summary["mean"] = float(scale * (reached / scale).mean())
        if reached.size > 1:
            summary["sd"] = float(scale * (reached / scale).std(ddof=1))
            summary["stderr"] = summary["sd"] / reached.size**0.5
    return summary


def describe(summary: dict[str, Any]) -> str:
    rows = summary["rows"]
    slab = f" in {rows} rows" if isinstance(rows, int) else " in partly ordered rows"
    vertices = f"0..{summary['n']}{'' if rows == 1 else slab}"
    lines = [
        f"{summary['size']:,} random graphs on the vertices {vertices}, path {summary['path']}"
    ]
    if summary["unreachable"]:
        lines.append(f"unreachable: {100 * summary['unreachable']:.4g}%, left out of what follows")
    if summary["sd"] is not None:
        lines.append(f"mean: {with_error(summary['mean'], summary['stderr'])} (standard error)")
        lines.append(f"standard deviation: {summary['sd']:.4g}")
    elif summary["mean"] is not None:
        lines.append(f"mean: {summary['mean']:.15g}")
    for level, value in (summary["quantiles"] or {}).items():
        lines.append(f"{float(level):4.0%} quantile: {value:.8g}")
    lines.append(f"seed: {summary['seed']}")
    return "\n".join(lines)


def summarise_limit(limit: LimitLaw) -> dict[str, Any]:
    return {
        "kind": name(limit),
        "mean": limit.mean(),
        "sd": limit.std(),
        "constant": limit.constant.to_dict(),
        "sigma_squared": limit.sigma_squared.to_dict(),
    }


def describe_limit(limit: LimitLaw) -> str:
    lines = [
        f"{name(limit)} limit: mean {limit.mean():.8g}, standard deviation {limit.std():.4g}",
        f"C = {limit.constant}",
        f"sigma^2 = {limit.sigma_squared}",
    ]
    return "\n".join(lines)

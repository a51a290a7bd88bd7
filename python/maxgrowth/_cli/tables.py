"""A sweep's results as CSV or JSON."""

import csv
import io
import math

from maxgrowth import Estimate
from maxgrowth._cli.axis import Axis
from maxgrowth._cli.output import strict_json
from maxgrowth._wording import printable


def as_json(axis: Axis, results: list[Estimate]) -> str:
    points = zip(axis.values, results, strict=False)
    rows = [
        {"parameters": {axis.name: x if math.isfinite(x) else str(x)}, **r.to_dict()}
        for x, r in points
    ]
    return strict_json(rows) + "\n"


def as_csv(axis: Axis, results: list[Estimate]) -> str:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    for index, (x, result) in enumerate(zip(axis.values, results, strict=False)):
        fields = result.to_dict()
        low, high = fields.pop("interval")
        fields = {"value": fields.pop("value"), "low": low, "high": high, **fields}
        if index == 0:
            name = f"{axis.name} (parameter)" if axis.name in fields else axis.name
            writer.writerow(map(inert, [name, *fields]))
        writer.writerow(map(inert, [x, *fields.values()]))
    return table.getvalue()


def inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    if not isinstance(cell, str):
        return cell
    return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + printable(cell)

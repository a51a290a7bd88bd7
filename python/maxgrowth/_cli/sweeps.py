"""The parts of the sweep command: its points, and its table."""

import csv
import io
import math
from dataclasses import dataclass

import numpy as np

from maxgrowth import Estimate, Law
from maxgrowth._cli.output import strict_json
from maxgrowth._laws import syntax, text

_MOST_POINTS = 100_000
_FORMS = "p=0.05:1:20 (first, last, count), p=1e-4:0.1:4:log, or p=0.1,0.2,0.5"


@dataclass(frozen=True)
class Axis:
    name: str
    values: list[float]
    logarithmic: bool = False

    @classmethod
    def parse(cls, over: str) -> "Axis":
        name, _, listed = (part.strip() for part in over.partition("="))
        logarithmic = listed.endswith(":log")
        try:
            words = listed.removesuffix(":log").split(":" if ":" in listed else ",")
            numbers = [float(word) for word in words]
            if not name.isidentifier() or (":" in listed and len(numbers) != 3):
                raise ValueError
        except ValueError:
            raise ValueError(f"--over must look like {_FORMS}; not {over!r}") from None
        if ":" not in listed:
            return cls(name, numbers)
        first, last, count = numbers
        if not (count.is_integer() and 1 <= count <= _MOST_POINTS):
            raise ValueError(f"--over needs a count from 1 to {_MOST_POINTS}, not {count:g}")
        if not math.isfinite(last - first) or (logarithmic and min(first, last) <= 0):
            raise ValueError("--over needs finite ends, and positive ones with :log")
        spaced = (np.geomspace if logarithmic else np.linspace)(first, last, int(count))
        # Rounding restores 0.15 from 0.15000000000000002, and with it the law's lattice.
        places = 14 - math.floor(math.log10(max(abs(first), abs(last)) or 1))
        tidy = [float(f"{x:.14g}") if logarithmic else round(float(x), places) for x in spaced]
        return cls(name, tidy, logarithmic)

    def laws(self, law_text: str) -> list[Law]:
        call = syntax.parse(law_text)
        if not self._occurs_in(call):
            raise ValueError(
                f'the law must use the variable {self.name}, as in "BarakErdos({self.name})"'
            )
        return [text.build(call, {self.name: value}) for value in self.values]

    def _occurs_in(self, node: syntax.Node) -> bool:
        if isinstance(node, syntax.Call):
            return (
                node.name == self.name
                if node.bare
                else self._occurs_in([*node.args, *node.keywords.values()])
            )
        return isinstance(node, list) and any(map(self._occurs_in, node))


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
    is_live = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_live else cell

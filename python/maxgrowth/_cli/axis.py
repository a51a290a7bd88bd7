"""The points that a sweep's --over names."""

import math
from dataclasses import dataclass

import numpy as np

from maxgrowth import Law
from maxgrowth._laws.law_text import evaluation, syntax

_MOST_POINTS = 100_000
_FORMS = "p=0.05:1:20 (first, last, count), p=1e-4:0.1:4:log, or p=0.1,0.2,0.5"


@dataclass(frozen=True)
class Axis:
    """A sweep's variable and its values."""

    name: str
    values: list[float]
    logarithmic: bool = False

    @classmethod
    def parse(cls, over: str) -> "Axis":
        name, _, listed = (part.strip() for part in over.partition("="))
        logarithmic = listed.endswith(":log")
        try:
            words = listed.removesuffix(":log").split(":" if ":" in listed else ",")
            numbers = list(map(_number, words))
            if not name.isidentifier() or (":" in listed and len(numbers) != 3):
                raise ValueError
        except (ValueError, TypeError):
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

    def occurs_in(self, law_text: str) -> bool:
        return self.name in syntax.bare_names(syntax.parse(law_text))

    def laws(self, law_text: str) -> list[Law]:
        if not self.occurs_in(law_text):  # made once, since a table can take seconds
            return [evaluation.as_law(law_text)] * len(self.values)
        node, made = syntax.parse(law_text), []
        for index, value in enumerate(self.values):
            try:
                made.append(evaluation.build(node, {self.name: value}))
            except (TypeError, ValueError) as error:
                error.add_note(f"at point {index + 1} of the sweep, {self.name} = {value:.15g}")
                raise
        return made


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return evaluation.number(word)

"""What a row gives in one column or in three: a number, law text or three estimates."""

import re
from collections.abc import Callable
from typing import TypeAlias

from maxgrowth._data.cells import is_missing
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.three_point import Pert, Triangular
from maxgrowth._planning.durations import WHAT_A_DURATION_IS
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.roles import three_points
from maxgrowth._planning.reading.table.spans import Percent, Spans, Value
from maxgrowth._planning.units import PERCENT, split, unit_in_header, unit_named
from maxgrowth._wording import message_of, sentence, setting

Shape: TypeAlias = Callable[[float, float, float], Law]

_SHAPES: dict[str, Shape] = {"pert": Pert, "triangular": Triangular}
# A factor under so many per cent is likelier to be meant as an increase.
_LEAST_PERCENT = 50


def shape_named(name: str) -> Shape:
    if not isinstance(name, str) or name.lower() not in _SHAPES:
        raise ValueError(
            sentence(setting("three_point"), f" must be one of {', '.join(_SHAPES)}; not {name!r}")
        )
    return _SHAPES[name.lower()]


class Estimates:
    """Of one role, such as "duration" or "delay". It reads in two steps, since the numbers of a
    table are read together: `add` each row, and then ask for it with the values of the spans."""

    def __init__(self, body: Body, spans: Spans, shape: Shape, role: str = "duration") -> None:
        self._lines, self._spans, self._shape, self._role = body.lines, spans, shape, role
        points = [point for point in three_points(role) if point in body.roles]
        names = list(map(body.name, points))
        # In the first of three, "min" means the minimum.
        names[:1] = [re.sub(r"(?i)\bmin\b", "least", name, count=1) for name in names[:1]]
        units = list(map(unit_in_header, names))
        units = [unit or next(filter(None, units), "") for unit in units]
        self._points = list(zip(map(body.cells, points), units, strict=True))
        self._single = [(body.cells(role), unit_in_header(body.name(role)))]
        self.units = [cell and unit_named(cell) for cell in body.cells("unit")]
        """By row, as the column of units gives them."""
        self.times: dict[int, list[int]] = {}
        self.percentages: dict[int, list[int]] = {}
        """By row, their places among the spans. A row may have a duration and a range about it."""
        self._laws: dict[tuple[float | str, ...], Law] = {}  # rows that are alike share one

    def _is_in_percent(self, row: int) -> bool:
        """Whether its estimates are, or with none its single value."""
        filled = [
            (c[row], unit) for c, unit in self._points + self._single if not is_missing(c[row])
        ]
        return bool(filled) and split(*filled[0])[1] == PERCENT

    def add(self, row: int, *, is_a_group: bool = False) -> None:
        """Three points if the row has any, and its single value if those give no time. A group can
        only have percentages."""
        if is_a_group and not self._is_in_percent(row):
            return
        line, lacking = self._lines[row], [is_missing(cells[row]) for cells, _ in self._points]
        if any(lacking) and not all(lacking):
            raise ValueError(f"line {line}: one of the three estimates is missing")
        for given in (self._points, self._single):
            if not given or is_missing(given[0][0][row]) or row in self.times:
                continue
            if is_a_group and row in self.percentages:
                break
            places = [
                self._spans.add(
                    cells[row], line, unit if unit == PERCENT else self.units[row] or unit
                )
                for cells, unit in given
            ]
            is_percent = PERCENT in map(self._spans.unit_at, places)
            (self.percentages if is_percent else self.times).setdefault(row, places)

    def number(self, row: int, values: list[Value]) -> float | Law:
        """Of a row that has a time, or a factor that is a plain number."""
        return self._law(row, tuple(map(values.__getitem__, self.times[row])))  # type: ignore[arg-type]

    def factor(self, row: int, values: list[Value]) -> float | Law:
        """Of a row in per cent. A delay is a change, and so is a percentage with a sign."""
        given = [values[place] for place in self.percentages[row]]
        points = [Percent(0, False) if value == 0 else value for value in given]
        if len(percentages := [each for each in points if isinstance(each, Percent)]) < len(points):
            raise ValueError(f"line {self._lines[row]}: the estimates mix percentages with others")
        is_a_change = self._role == "delay" or any(each.has_a_sign for each in percentages)
        if not is_a_change and (likeliest := percentages[len(points) // 2].number) < _LEAST_PERCENT:
            raise ValueError(
                f"line {self._lines[row]}: '{likeliest:g}%' is no factor; write "
                f"{100 + likeliest:g}% for that much longer, or {likeliest - 100:g}% for that share"
            )
        factors = tuple((each.number + 100 * is_a_change) / 100 for each in percentages)
        return self._law(row, factors)

    def _law(self, row: int, points: tuple[float | str, ...]) -> float | Law:
        if points not in self._laws:
            try:
                found = self._checked(points)
            except (TypeError, ValueError) as error:
                raise ValueError(
                    sentence(f"line {self._lines[row]}: ", message_of(error))
                ) from None
            if isinstance(found, float):
                return found
            self._laws[points] = found
        return self._laws[points]

    def _checked(self, points: tuple[float | str, ...]) -> float | Law:
        if len(points) == 1 and isinstance(points[0], str):
            try:
                return as_law(points[0])
            except (TypeError, ValueError) as error:
                raise ValueError(sentence(message_of(error), f"; {WHAT_A_DURATION_IS}")) from None
        numbers = [x for x in points if isinstance(x, float) and (x >= 0 or self._role == "delay")]
        if len(numbers) < len(points):
            raise ValueError(f"a {self._role} must be a number that is not negative")
        if numbers != sorted(numbers):
            raise ValueError(
                f"the estimates {', '.join(f'{number:g}' for number in numbers)} are out of order; "
                "optimistic, most likely and pessimistic must not decrease"
            )
        return numbers[0] if len(numbers) == 1 else self._shape(*numbers)

"""The durations of a table's rows: a number, law text or three estimates."""

from collections.abc import Callable
from typing import TypeAlias

from maxgrowth._data.cells import is_missing
from maxgrowth._laws.base import Law
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.three_point import Pert, Triangular
from maxgrowth._planning.durations import WHAT_A_DURATION_IS
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.roles import THREE_POINTS
from maxgrowth._planning.reading.table.spans import Spans
from maxgrowth._planning.working_time import UNITS, unit_in_header, unit_named
from maxgrowth._wording import message_of, sentence, setting

Shape: TypeAlias = Callable[[float, float, float], Law]

_SHAPES: dict[str, Shape] = {"pert": Pert, "triangular": Triangular}


def shape_named(name: str) -> Shape:
    if not isinstance(name, str) or name.lower() not in _SHAPES:
        raise ValueError(
            sentence(setting("three_point"), f" must be one of {', '.join(_SHAPES)}; not {name!r}")
        )
    return _SHAPES[name.lower()]


class Estimates:
    """Reads in two steps, since the numbers of a table are read together: `add` each row, and then
    get its `duration` from the values of the spans."""

    def __init__(self, body: Body, spans: Spans, shape: Shape) -> None:
        self._lines, self._spans, self._shape = body.lines, spans, shape
        self._points, self._single = (
            [
                (body.cells(role), unit_in_header(body.name(role)))
                for role in roles
                if role in body.roles
            ]
            for roles in (THREE_POINTS, ("duration",))
        )
        self._units = [unit_named(cell.removesuffix("(s)")) for cell in body.cells("unit")]
        if not set(self._units) <= {"", *UNITS}:
            body.give_up("unit")
            self._units = body.cells("unit")
        self._places: dict[int, list[int]] = {}
        self._laws: dict[tuple[float | str, ...], Law] = {}  # rows that are alike share one

    def add(self, row: int) -> None:
        """Three points if the row has any, and otherwise its duration."""
        lacking = [is_missing(cells[row]) for cells, _ in self._points]
        has_points = not all(lacking)
        given = self._points if has_points or not self._single else self._single
        line = self._lines[row]
        if any(lacking) if given is self._points else is_missing(given[0][0][row]):
            what = "one of the three estimates" if has_points else "a duration"
            raise ValueError(f"line {line}: {what} is missing")
        self._places[row] = [
            self._spans.add(cells[row], line, self._units[row] or unit) for cells, unit in given
        ]

    def unit_of(self, row: int) -> str:
        """As the column of units gives it."""
        return self._units[row]

    def duration(self, row: int, values: list[float | str]) -> float | Law:
        points = tuple(map(values.__getitem__, self._places[row]))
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
        numbers = [number for number in points if isinstance(number, float) and number >= 0]
        if len(numbers) < len(points):
            raise ValueError("a duration must be a number that is not negative")
        if numbers != sorted(numbers):
            raise ValueError(
                f"the estimates {', '.join(f'{number:g}' for number in numbers)} are out of order; "
                "optimistic, most likely and pessimistic must not decrease"
            )
        return numbers[0] if len(numbers) == 1 else self._shape(*numbers)

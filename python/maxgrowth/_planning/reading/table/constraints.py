"""The dates of a table that hold its tasks back."""

import re
from collections.abc import Iterator

from maxgrowth._data.cells import is_missing
from maxgrowth._planning.calendar import Calendar, as_date
from maxgrowth._planning.plan import NotBefore
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.body import Body

# Whether each type holds a task's finish. They are MS Project's, and then Primavera's.
_TYPES = dict.fromkeys(("startnoearlierthan", "muststarton", "startonorafter", "starton"), False)
_TYPES |= dict.fromkeys(
    ("finishnoearlierthan", "mustfinishon", "finishonorafter", "finishon"), True
)
_UNCONSTRAINED = ("assoonaspossible", "asap")
# A table has no working hours to place such a time in.
_AFTERNOON = re.compile(r"[T ](?:1[2-9]|2\d):")


def read(body: Body, places: dict[int, int], calendar: Calendar | None) -> list[NotBefore]:
    """`places` has those of the tasks, by row. Columns that cannot be read whole are given up."""
    found: list[NotBefore] = []
    for columns, given in (
        (("not_before",), _of_one_column(body)),
        (("constraint", "constraint_date"), _of_two_columns(body)),
    ):
        bounds = [
            _bound(places[row], kind, cell, calendar) for row, kind, cell in given if row in places
        ]
        if None in bounds:
            body.give_up(*columns)
        else:
            found += filter(None, bounds)
    return found


def _of_one_column(body: Body) -> Iterator[tuple[int, str, str]]:
    for row, cell in enumerate(body.cells("not_before")):
        if not is_missing(cell):
            yield row, "startnoearlierthan", cell


def _of_two_columns(body: Body) -> Iterator[tuple[int, str, str]]:
    pairs = zip(body.cells("constraint"), body.cells("constraint_date"), strict=True)
    for row, (kind, cell) in enumerate(pairs):
        if not (is_missing(kind) and is_missing(cell)) and roles.bare(kind) not in _UNCONSTRAINED:
            yield row, roles.bare(kind), cell


def _bound(task: int, kind: str, cell: str, calendar: Calendar | None) -> NotBefore | None:
    if calendar is None or kind not in _TYPES or (day := as_date(cell)) is None:
        return None
    if _TYPES[kind]:
        return NotBefore(task, calendar.end_of(day), holds_finish=True)
    return None if _AFTERNOON.search(cell) else NotBefore(task, calendar.start_of(day))

"""The dates of a table that hold its tasks back."""

import re
from collections.abc import Iterable, Iterator

from maxgrowth._data.cells import is_missing
from maxgrowth._planning.calendar import Calendar, as_date
from maxgrowth._planning.plan import NotBefore
from maxgrowth._planning.reading.table import roles
from maxgrowth._planning.reading.table.body import Body

# They are MS Project's, and then Primavera's.
_HOLD_START = ("startnoearlierthan", "muststarton", "startonorafter", "starton")
_HOLD_FINISH = ("finishnoearlierthan", "mustfinishon", "finishonorafter", "finishon")
_UNCONSTRAINED = ("assoonaspossible", "asap")
# A table has no working hours to place such a time in.
_AFTERNOON = re.compile(r"[T ](?:1[2-9]|2\d):")


def misfits(body: Body, rows: list[int], *, has_dates: bool) -> Iterator[str]:
    """The roles whose columns cannot be read whole."""
    for _, kind, cell, columns in _given(body, rows):
        is_known = kind in _HOLD_FINISH or (kind in _HOLD_START and not _AFTERNOON.search(cell))
        if not (has_dates and is_known and as_date(cell)):
            yield from columns


def read(body: Body, places: dict[int, int], calendar: Calendar) -> Iterator[NotBefore]:
    """`places` has those of the tasks, by row."""
    for row, kind, cell, _ in _given(body, places):
        if day := as_date(cell):
            time = calendar.end_of(day) if kind in _HOLD_FINISH else calendar.start_of(day)
            yield NotBefore(places[row], time, holds_finish=kind in _HOLD_FINISH)


def _given(body: Body, rows: Iterable[int]) -> Iterator[tuple[int, str, str, tuple[str, ...]]]:
    """Each has its row, its kind, its date, and the roles that give them."""
    days, kinds, cells = map(body.cells, ("not_before", "constraint", "constraint_date"))
    for row in rows:
        if not is_missing(days[row]):
            yield row, _HOLD_START[0], days[row], ("not_before",)
        is_given = not (is_missing(kinds[row]) and is_missing(cells[row]))
        if is_given and (kind := roles.bare(kinds[row])) not in _UNCONSTRAINED:
            yield row, kind, cells[row], ("constraint", "constraint_date")

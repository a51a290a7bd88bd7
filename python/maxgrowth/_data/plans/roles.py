"""Finds the header of a table of tasks, and what each of its columns is for."""

import re
from collections.abc import Mapping

from maxgrowth._data import header
from maxgrowth._data.columns import key
from maxgrowth._data.rows import LONGEST_PREAMBLE, Row

THREE_POINTS = ("optimistic", "likely", "pessimistic")

# Without case, spaces or a unit. Where a table has several of one role, the earliest here wins.
_USUAL_NAMES = {
    "id": "id taskid activityid # no nr number code",
    "name": "taskname task activityname activity name job title description",
    "predecessors": "predecessors predecessor immediatepredecessors immediatepredecessor "
    "predecessorids dependson dependencies dependency prerequisites preds pred after",
    "duration": "duration days hours weeks months minutes time estimate",
    "optimistic": "optimistic opt bestcase best minimum min low o a",
    "likely": "mostlikely likely mode ml m",
    "pessimistic": "pessimistic pess worstcase worst maximum max high p b",
}
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_UNIT_AT_END = re.compile(r"(?<=\w)(?:in)?(?:days|hours|weeks)$")
_NOUN_AT_END = re.compile(r"(?<=\w)(?:duration|time|estimate)$")


def find(sample: list[Row], chosen: Mapping[str, str]) -> tuple[Row, dict[str, int]]:
    """The header, and the column of each role that it has."""
    found = [(row, _roles_in(row, chosen)) for row in sample[:LONGEST_PREAMBLE]]
    # A number that the user gave fits any row, so it tells nothing.
    by_number = {role for role, wanted in chosen.items() if wanted.isdecimal()}
    row, roles = max(found, key=lambda each: len(each[1].keys() - by_number))
    points = roles.keys() & set(THREE_POINTS)
    # One name such as "Max" may be chance.
    has_points = bool(chosen.keys() & set(THREE_POINTS)) or (
        len(points) > 1 and "duration" not in chosen
    )
    needed = [*chosen, "id" if "id" in roles else "name"]
    needed += [*(THREE_POINTS if has_points else ["duration"]), "predecessors"]
    if lacking := next((role for role in needed if role not in roles), None):
        what = repr(chosen[lacking]) if lacking in chosen else f"for {lacking!r}"
        raise ValueError(
            f"line {row.line}: the header has no column {what}, only {row.cells[:12]}; name one "
            f"with --{lacking}-column"
        )
    return row, {role: i for role, i in roles.items() if has_points or role not in points}


def _roles_in(row: Row, chosen: Mapping[str, str]) -> dict[str, int]:
    names = [key(name) for name in header.names_in(row)]
    roles = {}
    for role, wanted in chosen.items():
        if key(wanted) in names:
            roles[role] = names.index(key(wanted))
        elif wanted.isdecimal() and 1 <= int(wanted) <= row.width:
            roles[role] = int(wanted) - 1
    bare = [re.sub(r"[^\w#]|_", "", _BRACKETS.sub("", name)) for name in names]
    for role, usual in _USUAL_NAMES.items():
        free = [i for i in range(len(bare)) if i not in roles.values()]
        for name in [] if role in chosen else usual.split():
            if matches := [i for i in free if name in _forms(bare[i])]:
                if len(matches) > 1 and len(name) > 1:
                    raise ValueError(
                        f"line {row.line}: several columns could give {role!r}; choose one, by its "
                        f"number if need be, with --{role}-column"
                    )
                roles[role] = matches[0]
                break
    return roles


def _forms(name: str) -> tuple[str, ...]:
    """Such as "optimistictimeindays", "optimistictime" and "optimistic"."""
    without_unit = _UNIT_AT_END.sub("", name)
    return name, without_unit, _NOUN_AT_END.sub("", without_unit)

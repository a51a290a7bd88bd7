"""Finds the header of a table of tasks, and what each of its columns is for."""

import re
from collections.abc import Mapping

from maxgrowth._data import header
from maxgrowth._data.columns import key
from maxgrowth._data.rows import LONGEST_PREAMBLE, Row

THREE_POINTS = ("optimistic", "likely", "pessimistic")

# Without case, spaces or a unit. Where a table has several of one role, the earliest here wins.
_USUAL_NAMES = {
    "id": "id taskid activityid # no nr number code uniqueid uid wbs",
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
    found = [_roles_in(row, chosen) for row in sample[:LONGEST_PREAMBLE]]
    # A number that the user gave fits any row, so it tells nothing.
    named = [[r for r in roles if not chosen.get(r, "").isdecimal()] for roles in found]
    place = max(range(len(found)), key=lambda i: len(named[i]))
    roles, row = found[place], sample[place]
    has_three = set(THREE_POINTS) <= roles.keys()
    if "duration" in chosen or (not has_three and not chosen.keys() & set(THREE_POINTS)):
        roles = {role: column for role, column in roles.items() if role not in THREE_POINTS}
    lacking = [role for role in chosen if role not in roles]
    lacking += [] if roles.keys() & {"id", "name"} else ["name"]
    if not has_three and ("duration" not in roles or roles.keys() & set(THREE_POINTS)):
        is_meant = len(found[place].keys() & set(THREE_POINTS)) > 1 or chosen.keys() & set(
            THREE_POINTS
        )
        lacking += [r for r in THREE_POINTS if r not in found[place]] if is_meant else ["duration"]
    lacking += [] if "predecessors" in roles else ["predecessors"]
    if lacking:
        role = lacking[0]
        what = repr(chosen[role]) if role in chosen else f"for {role!r}"
        raise ValueError(
            f"line {row.line}: the header has no column {what}, only {row.cells[:12]}; name one "
            f"with --{role}-column"
        )
    return row, roles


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

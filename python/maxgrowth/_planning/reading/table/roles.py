"""Finds the header of a table of tasks, and what each of its columns is for."""

import re
from collections.abc import Callable, Mapping
from typing import TypeAlias

from maxgrowth._data import header
from maxgrowth._data.columns import key
from maxgrowth._data.rows import LONGEST_PREAMBLE, Row
from maxgrowth._planning.reading.table.spans import is_span
from maxgrowth._planning.units import is_a_unit, unit_named
from maxgrowth._wording import sentence, setting

Roles: TypeAlias = Mapping[str, list[int]]
"""The columns of each role. Only those of links may have several."""

THREE_POINTS = ("optimistic", "likely", "pessimistic")
LINKS = ("predecessors", "successors")

# Without case, spaces or a unit. Where a table has several of one role, the earliest here wins.
TASK_NAMES = {
    "id": "id taskid activityid # no nr number code",
    "name": "taskname task activityname activity name job title description summary "
    "taskdescription activitydescription",
    "duration": "duration days hours weeks months minutes time estimate expectedduration "
    "expectedtime estimatedduration estimatedtime originalduration originalestimate "
    "plannedduration taskduration activityduration activitytime dur",
    "optimistic": "optimistic opt bestcase best minimum min low least o a to",
    "likely": "mostlikely likely likeliest mode ml m mostprobable probable tm",
    "pessimistic": "pessimistic pess worstcase worst maximum max high most p b tp",
}
PLAN_NAMES = TASK_NAMES | {
    "predecessors": "predecessors predecessor immediatepredecessors immediatepredecessor "
    "predecessorids dependson dependencies dependency prerequisites preds pred after "
    "predecessorid predecessortaskids predecessortasks predecessoractivities predecessoractivity "
    "predecessordetails precedingactivity precedingactivities "
    "precededby blockedby inwardissuelinkblocks",
    "successors": "successors successor immediatesuccessors successorids successortaskids "
    "successordetails outwardissuelinkblocks",
    "lag": "lag lags lagtime laglead leadlag",
    "kind": "dependencytype linktype relationshiptype relationtype relationship relation type",
    "level": "outlinelevel wbslevel indentlevel indent",
    "code": "outlinenumber wbs wbscode wbsnumber outline",
    "active": "active enabled include included",
    "unit": "durationunit durationunits timeunit unit units",
    "not_before": "notbefore startnoearlierthan",
    "constraint": "constrainttype primaryconstraint constraint",
    "constraint_date": "constraintdate primaryconstraintdate",
}
# These may come in several columns, as "Predecessor 1" and "Predecessor 2" do.
_REPEATED = (*LINKS, "lag", "kind")

_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_UNIT_AT_END = re.compile(r"(?<=\w)(?:in)?(?:days|hours|hrs|weeks)$")
_NOUN_AT_END = re.compile(r"(?<=\w)(?:duration|time|estimate)$")
_FILLERS = ("in", "of", "duration", "working", "calendar")
_COUNTER = re.compile(r"(?<=[^\d#])[\s._#-]*\d+$")


def three_points(role: str) -> tuple[str, ...]:
    return THREE_POINTS if role == "duration" else tuple(f"{each} {role}" for each in THREE_POINTS)


def find(
    sample: list[Row], chosen: Mapping[str, str], usual: Mapping[str, str]
) -> tuple[Row, list[str], Roles]:
    """The header, its names, and the roles that it has. `chosen` has the user's names, by role."""
    row, names, roles = _likeliest(sample, chosen, usual)
    unmeant: set[str] = set()
    for role in usual.keys() - set(THREE_POINTS):
        three = three_points(role)
        # One name such as "Max" may be chance. Of a duration's, two get advice on the third.
        is_partial = len(roles.keys() & set(three)) < (2 if role == "duration" else 3)
        if not chosen.keys() & set(three) and (is_partial or role in chosen):
            unmeant.update(three)
    meant = {role: known for role, known in usual.items() if role not in unmeant}
    return row, names, _roles_in(row, names, chosen, meant)


def without_rivals(
    roles: Roles, column: Callable[[int], list[str]], line: int, usual: Mapping[str, str]
) -> Roles:
    """A second column that is empty or says the same, as under a merged name, is none."""
    found = {}
    for role, (first, *others) in roles.items():
        if role in _REPEATED:
            found[role] = [first, *others]
        elif all(
            cell in ("", own)
            for i in others
            for own, cell in zip(column(first), column(i), strict=True)
        ):
            found[role] = [first]
        elif role in TASK_NAMES or usual is not PLAN_NAMES:
            option = ["choose one, by its number if need be, with ", setting(f"{role}_column")]
            way = option if usual is PLAN_NAMES else ["rename all but one"]
            raise ValueError(sentence(f"line {line}: several columns could give {role!r}; ", *way))
    return found


def has_header(
    sample: list[Row], chosen: Mapping[str, str], usual: Mapping[str, str], *needs: set[str]
) -> bool:
    """Whether the rows start a table that has a role of each of these sets."""
    roles = _likeliest(sample, chosen, usual)[2] if sample else {}
    return all(need & roles.keys() for need in needs)


def bare(name: str) -> str:
    """Without case, spaces, marks or anything in brackets."""
    return re.sub(r"[^\w#]|_", "", _BRACKETS.sub("", key(name)))


def _likeliest(
    sample: list[Row], chosen: Mapping[str, str], usual: Mapping[str, str]
) -> tuple[Row, list[str], Roles]:
    """The first row with the most usual names, or else the first that is all words and as wide as
    the rows below it."""
    top = sample[:LONGEST_PREAMBLE]
    widths = sorted(len(row.cells) for row in top)
    # A number that the user gave fits any row, so it tells nothing.
    by_number = {role for role, wanted in chosen.items() if wanted.isdecimal()}

    def merit(found: tuple[Row, list[str], Roles]) -> tuple[int, bool]:
        row, _, roles = found
        is_words = not any(is_span(cell) and cell[:1].isdigit() for cell in row.cells)
        # A task may well be called A or B, but it has a duration beside it.
        count = sum(
            is_words or len(row.cells[roles[role][0]]) > 2 for role in roles.keys() - by_number
        )
        is_wide = len(row.cells) >= widths[len(widths) // 2]
        return count if count > 1 else 0, is_words and is_wide

    named = ((row, _names(row, above)) for row, above in zip(top, [None, *top], strict=False))
    return max(
        ((row, names, _roles_in(row, names, chosen, usual)) for row, names in named), key=merit
    )


def _names(row: Row, above: Row | None) -> list[str]:
    """Three estimates may stand under one heading, such as "Delay (weeks)". Each then gains it."""
    names = [*header.names_in(row), *[""] * (max(row.width, 1) - len(row.cells))]
    for i, heading in enumerate(above.cells if above and above.line == row.line - 1 else ()):
        three = zip(THREE_POINTS, names[i : i + 3], strict=False)
        if i and heading and sum(bare(name) in TASK_NAMES[p].split() for p, name in three) == 3:
            words = " ".join(re.findall(r"[^\W\d]+|%", heading[:200]))
            names[i : i + 3] = [f"{name} ({words})" for name in names[i : i + 3]]
    return names


def _roles_in(
    row: Row, full_names: list[str], chosen: Mapping[str, str], usual: Mapping[str, str]
) -> Roles:
    names = [key(name[:200]) for name in header.names_in(row)]
    stems = [_COUNTER.sub("", name) for name in names]
    roles = {}
    for role, wanted in chosen.items():
        if key(wanted) in names:
            roles[role] = [names.index(key(wanted))]
        elif wanted.isdecimal() and 1 <= int(wanted) <= row.width:
            roles[role] = [int(wanted) - 1]
    # The names of tasks may give the outline too.
    taken = {columns[0] for role, columns in roles.items() if role != "level"}
    for role in roles.keys() & set(LINKS):
        stem = stems[first] if (first := roles[role][0]) < len(stems) else ""
        roles[role] += [
            i for i, each in enumerate(stems) if each and each == stem and i not in taken
        ]
        taken.update(roles[role])
    forms = [_forms(key(name[:200]), stem) for name, stem in zip(full_names, stems, strict=False)]
    for role, known in usual.items():
        form = (
            "repeated"
            if role in _REPEATED
            else "point"
            if role.startswith(THREE_POINTS)
            else "single"
        )
        for name in [] if role in chosen else known.split():
            if matches := [
                i for i, spellings in enumerate(forms) if name in spellings[form] and i not in taken
            ]:
                roles[role] = matches if len(name) > 1 else matches[:1]
                taken.update(roles[role])
                break
    return roles


def _forms(name: str, stem: str) -> dict[str, set[str]]:
    """Such as "optimistictimeindays", "optimistictime" and "optimistic", by the kind of role."""
    without_unit = _UNIT_AT_END.sub("", bare(name))
    single = {bare(name), without_unit}
    words = re.findall(r"[^\W\d_]+", name)
    words = [w for w in words if w == "min" or not (w in _FILLERS or is_a_unit(unit_named(w)))]
    return {
        "single": single,
        "point": single | {_NOUN_AT_END.sub("", without_unit), "".join(words)},
        "repeated": single | {bare(stem), re.sub(r"\W", "", stem)},
    }

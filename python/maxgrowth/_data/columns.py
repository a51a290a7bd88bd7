"""Picks the column that --column names, or else the only one that can be meant."""

import itertools
import re
import unicodedata

from maxgrowth._data.cells import is_span_of_time
from maxgrowth._data.decoding import plain
from maxgrowth._data.options import Options

_NAMES_AN_ID = re.compile(
    r"(?:.*[\W_])?(?:u?id|no|nr)\.?|(?:task|job|row|unique)(?:id|no|nr)|#|unnamed: 0"
    r"|(?:(?:task|job|row|line|serial) )?(?:number|num|#)|index|idx|row|line|key|seq|wbs"
)
_NAMES_A_DURATION = re.compile(r"duration|dauer|durée|effort|elapsed|hours|days|minutes|seconds")
# Two measurements are too often consecutive by chance.
_FEWEST_ROW_NUMBERS = 3


def key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", plain(name)).casefold().split())


def label(index: int, names: list[str]) -> str:
    name = names[index] if index < len(names) else ""
    return f"column {index + 1}" + (f" ({name[:40]!r})" if name else "")


def column_index(options: Options, names: list[str], numeric: list[int], width: int) -> int:
    wanted, option = options.column, options.column_option
    labels = [repr(names[i]) if i < len(names) and names[i] else str(i + 1) for i in numeric[:12]]
    if wanted is None:
        if len(numeric) == 1:
            return numeric[0]
        if not numeric:
            raise ValueError("it has no column of numbers")
        raise ValueError(
            f"there are several numeric columns ({', '.join(labels)}); choose one with {option}"
        )
    matches = [i for i, name in enumerate(names) if name == wanted]
    matches = matches or [i for i, name in enumerate(names) if key(name) == key(wanted)]
    if len(matches) > 1:
        raise ValueError(f"several columns are named {wanted!r}; give {option} a number instead")
    if matches:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    raise ValueError(
        f"there is no column {wanted!r}; the numeric ones are {', '.join(labels) or 'none'}"
    )


def require_measurements(
    options: Options, names: list[str], index: int, table: list[list[str]]
) -> None:
    """The only numeric column is not chosen unasked if it numbers the rows, or if another has the
    durations in some other form. `table` has the first rows of data."""
    columns = list(itertools.zip_longest(*table, fillvalue=""))
    keys = [key(name) for name in names] + [""] * len(columns)
    others = [i for i, cells in enumerate(columns) if i != index and any(cells)]
    if options.column is not None or not others or _NAMES_A_DURATION.search(keys[index]):
        return
    steps = _steps(columns[index]) if index < len(columns) else set()
    meant = [i for i in others if _NAMES_A_DURATION.search(keys[i])]
    if steps and min(steps) > 0:
        meant += [i for i in others if any(map(is_span_of_time, columns[i]))]
    counts_rows = steps == {1} and len(table) >= _FEWEST_ROW_NUMBERS and index < others[-1]
    if meant or counts_rows or _NAMES_AN_ID.fullmatch(keys[index]):
        other = (meant or others[-1:])[0]
        first = next(filter(None, columns[other]))
        raise ValueError(
            f"{label(other, names)} starts with {first[:40]!r}, which is not a plain number. Only "
            f"{label(index, names)} has numbers, and they do not look like charges; to read them "
            f"all the same, pass {options.column_option} {index + 1}"
        )


def _steps(cells: tuple[str, ...]) -> set[int]:
    """The differences between neighbours, if all are whole numbers."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return set()
    return {int(after) - int(before) for before, after in itertools.pairwise(cells)}

"""For a header that lacks a usual name: the options with which the table is read."""

import contextlib
import itertools
from collections.abc import Iterator

from maxgrowth._data.cells import is_missing
from maxgrowth._planning.reading.table import ids
from maxgrowth._planning.reading.table.body import Body
from maxgrowth._planning.reading.table.predecessors import Directory
from maxgrowth._planning.reading.table.roles import LINKS, THREE_POINTS
from maxgrowth._planning.reading.table.spans import is_span
from maxgrowth._wording import sentence, setting

_MOST_CHOICES, _MOST_COLUMNS = 3, 40
_MOST_ROWS_TRIED = 50_000  # by all trials together, which then take seconds


def require_roles(body: Body) -> None:
    """Those that the user chose, durations and links."""
    points = THREE_POINTS if (body.roles.keys() | body.chosen.keys()) & set(THREE_POINTS) else ()
    links = ["predecessors"] * (not body.roles.keys() & set(LINKS))
    needed = [*body.chosen, *(points or ["duration"]), *links]
    if lacking := [role for role in needed if role not in body.roles]:
        raise lack(body, lacking)


def lack(body: Body, lacking: list[str]) -> ValueError:
    role = lacking[0]
    what = repr(body.chosen[role]) if role in body.chosen else f"for {role!r}"
    parts = [f"line {body.head.line}: the header has no column {what}, only {body.shown_header}; "]
    most = (
        0 if body.chosen.keys() & set(lacking) else 1 + _MOST_ROWS_TRIED // (len(body.rows) + 100)
    )
    working = filter(None, map(body.tried, itertools.islice(_choices(body, lacking), most)))
    for options in itertools.islice(working, _MOST_CHOICES):
        parts += ["try " if len(parts) == 1 else ", or else ", options]
    if len(parts) == 1:
        parts += ["name one with ", setting(f"{role}_column")]
    return ValueError(sentence(*parts))


def _choices(body: Body, lacking: list[str]) -> Iterator[dict[str, int]]:
    """Each has a column for every role that is lacking."""
    for links in _links(body) if "predecessors" in lacking else [{}]:
        free = [i for i in body.free_columns[:_MOST_COLUMNS] if i not in links.values()]
        words = [i for i in free if not _holds_spans(body, i) and ids.could_be_ids(body, i)]
        name = {"name": words[0]} if words and "name" not in body.roles else {}
        if "name" in lacking and not name:
            return
        for durations in _durations(body, lacking, free):
            yield name | durations | links


def _links(body: Body) -> Iterator[dict[str, int]]:
    """Columns that refer to other rows, each with the ids that it needs."""
    free = body.free_columns[:_MOST_COLUMNS]
    named = [index for role in ("id", "name", "code") for index in body.roles.get(role, [])]
    keys = {i: Directory(body.column(i)) for i in named + free if ids.could_be_ids(body, i)}
    if "id" not in body.roles:
        keys[-1] = Directory([str(row + 1) for row in range(len(body.rows))])
    # A true column of links has a task with none, and mostly says so with an empty cell.
    for index in sorted(free, key=lambda i: all(body.column(i))):
        for key, directory in keys.items():
            if key != index and (role := _direction(body, index, directory)):
                yield ({"id": key} if key in free else {}) | {role: index}
                break
    yield from (
        {"predecessors": i} for i in free if body.names[i] and all(map(is_missing, body.column(i)))
    )


def _direction(body: Body, index: int, directory: Directory) -> str | None:
    """Tasks mostly come after their predecessors."""
    with contextlib.suppress(ValueError):
        column = ids.references_in(body, index, directory, "")
        steps = [link.row - row for row, links in enumerate(column) for link in links]
        if steps and 0 not in steps and not all(column):
            return "successors" if min(steps) > 0 else "predecessors"
    return None


def _durations(body: Body, lacking: list[str], free: list[int]) -> Iterator[dict[str, int]]:
    wanted = [role for role in THREE_POINTS if role in lacking]
    spans = [index for index in free if _holds_spans(body, index)]
    if wanted:
        for columns in itertools.permutations(spans + body.roles.get("duration", []), len(wanted)):
            yield dict(zip(wanted, columns, strict=True))
    elif "duration" in lacking:
        for three in zip(spans, spans[1:], spans[2:], strict=False):
            yield dict(zip(THREE_POINTS, three, strict=True))
        spans.sort(key=body.counts_rows)
        yield from ({"duration": index} for index in spans)
    else:
        yield {}


def _holds_spans(body: Body, index: int) -> bool:
    filled = list(filter(None, body.column(index)))
    return 2 * len(filled) >= len(body.rows) and all(map(is_span, filled))

"""Picks the column that --column names."""

import unicodedata

from maxgrowth._data.decoding import plain
from maxgrowth._data.options import Options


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

"""Gives the cells of a spreadsheet's sheets, through python-calamine. child.py runs it."""

import contextlib
import json
import resource
import sys
from pathlib import Path
from typing import Any

# Calamine fills the whole rectangle from a sheet's first cell to its last.
_MOST_BYTES, _MOST_CELLS = 4 << 30, 30_000_000


def _sheets(wanted: str | None) -> dict[str, Any]:
    """The visible sheets, or the one that is wanted, by name or by number from 1."""
    import python_calamine as calamine

    with open("input0", "rb") as file:
        book = calamine.CalamineWorkbook.from_filelike(file)
    sheets = [own for own in book.sheets_metadata if own.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [own.name for own in sheets]
    if wanted is None:
        chosen = [own.name for own in sheets if own.visible == calamine.SheetVisibleEnum.Visible]
    else:
        chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        chosen = chosen or [name for i, name in enumerate(names, 1) if str(i) == wanted]
    cells = {}
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        if height * width > _MOST_CELLS:
            raise OverflowError
        cells[name] = sheet.to_python(skip_empty_area=False)
    return {"names": names, "cells": cells}


def _answer(sheet: str | None) -> dict[str, Any]:
    try:
        return {"found": _sheets(sheet)}
    except ImportError as error:
        return {"lack": str(error)}
    except BaseException as error:  # a panic in Rust is no Exception
        if type(error).__name__ == "PasswordError":
            return {"error": "it is encrypted; save it without a password"}
        if isinstance(error, OverflowError) or "limit exceeded" in str(error):
            return {"error": "a sheet is too large; delete any stray cell far from the table"}
        return {"error": f"it is a damaged spreadsheet ({str(error)[:200]!r})"}


if __name__ == "__main__":
    for kind, limit in ((resource.RLIMIT_AS, _MOST_BYTES), (resource.RLIMIT_CORE, 0)):
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(kind, (limit, limit))
    # Dates and times become their ISO text.
    Path("answer.json").write_text(json.dumps(_answer(**json.load(sys.stdin)), default=str))

"""Copies the filled cells of a spreadsheet's sheets, each with its format. child.py runs it."""

import contextlib
import datetime
import json
import re
import resource
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

_MOST_BYTES, _MOST_CELLS = 4 << 30, 30_000_000
_UNSAVED = "#UNSAVED!"  # as in cells.py

Cell: TypeAlias = tuple[int, int, object, str]
"""Its row and its column from 0, its value, and its number format; in ods, the text that it
shows. A formula that was never worked out has the value `_UNSAVED`, and an error is its text."""
Range: TypeAlias = tuple[int, int, int, int]
"""Of merged cells: the first row and column, and the last."""


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    read: Callable[[], tuple[list[Cell], list[Range]]]


def _of_xlsx(file: Any) -> Iterator[Sheet]:
    import openpyxl
    from openpyxl.cell.read_only import ReadOnlyCell

    # openpyxl's public modes give either values or formulas, and fill in every empty cell.
    from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> Any:
            cell = super().parse_cell(element)
            if element.find(FORMULA_TAG) is not None:
                cell["is_formula"] = True
                is_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
                if cell["value"] is None and not is_empty_text:
                    cell["value"] = _UNSAVED
            return cell

    book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    with zipfile.ZipFile(file) as archive:
        awaits_values = re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml"))

    def read(sheet: Any) -> tuple[list[Cell], list[Range]]:
        parser = Parser(
            sheet._get_source(),
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        cells: list[Cell] = []
        formulas, formats = [], {}
        for cell in (cell for _, row in parser.parse() for cell in row):
            if cell["value"] is None:
                continue
            if (style := cell["style_id"] or 0) not in formats:
                formats[style] = ReadOnlyCell(sheet, 1, 1, None, style_id=style).number_format
            formulas += [len(cells)] * ("is_formula" in cell)
            cells.append((cell["row"] - 1, cell["column"] - 1, cell["value"], formats[style]))
        # XlsxWriter stores 0 for every formula, and asks the next program to work them out.
        if awaits_values and all(cells[k][2] == 0 for k in formulas):
            for k in formulas:
                cells[k] = (*cells[k][:2], _UNSAVED, "")
        merged = parser.merged_cells.mergeCell if parser.merged_cells else []
        return cells, [(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1) for m in merged]

    for sheet in book.worksheets:
        yield Sheet(sheet.title, sheet.sheet_state == "visible", partial(read, sheet))


def _of_xls(file: Any) -> Iterator[Sheet]:
    import xlrd

    content = file.read()
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True)
    # Libraries store empty text for a formula, and leave out the summary that office programs add.
    is_from_a_library = "SummaryInformation".encode("utf-16-le") not in content

    def value_of(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return _UNSAVED if cell.value == "" and is_from_a_library else cell.value

    def read(sheet: Any) -> tuple[list[Cell], list[Range]]:
        formats = [book.format_map[style.format_key].format_str for style in book.xf_list]
        cells = [
            (row, column, value_of(cell), formats[cell.xf_index] or "")
            for row, each in enumerate(sheet.get_rows())
            for column, cell in enumerate(each)
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
        ]
        return cells, [(a, c, b - 1, d - 1) for a, b, c, d in sheet.merged_cells]

    for sheet in book.sheets():
        yield Sheet(sheet.name, not sheet.visibility, partial(read, sheet))


def _of_ods(file: Any) -> Iterator[Sheet]:
    import odfdo

    def count(element: Any, name: str) -> int:
        return int(element.get_attribute_string(f"table:number-{name}") or 1)

    def content_of(cell: Any) -> tuple[object, str]:
        text = "\n".join(line.inner_text for line in cell.get_elements("text:p"))
        value = cell.get_attribute_string("office:value")
        if value is not None and not text.startswith(("#", "Err:")):
            return float(value), text + "%" * (cell.type == "percentage" and "%" not in text)
        if cell.type in ("date", "time", "boolean"):
            return cell.value, ""
        if cell.formula and cell.type is None and not cell.get_elements("text:p"):
            return _UNSAVED, ""
        return text or cell.get_attribute_string("office:string-value") or "", ""

    def read(table: Any) -> tuple[list[Cell], list[Range]]:
        cells: list[Cell] = []
        merged, top = [], 0
        for row in table.get_elements(".//table:table-row"):
            height, left = count(row, "rows-repeated"), 0
            for cell in row.children:
                width, (value, text) = count(cell, "columns-repeated"), content_of(cell)
                if value != "":
                    if len(cells) + height * width > _MOST_CELLS:
                        raise OverflowError
                    down, across = count(cell, "rows-spanned"), count(cell, "columns-spanned")
                    for i in range(top, top + height):
                        cells += [(i, j, value, text) for j in range(left, left + width)]
                        merged += [(i, left, i + down - 1, left + across - 1)] * (down * across > 1)
                left += width
            top += height
        return cells, merged

    document: Any = odfdo.Document(file.name)
    for table in document.body.get_elements("table:table"):
        yield Sheet(table.name, document.get_table_displayed(table.name), partial(read, table))


def _of_any_format(file: Any) -> Iterator[Sheet]:
    """With bare values alone."""
    import python_calamine as calamine

    file.seek(0)
    book = calamine.CalamineWorkbook.from_filelike(file)

    def read(name: str) -> tuple[list[Cell], list[Range]]:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        if height * width > _MOST_CELLS:
            raise OverflowError
        rows = enumerate(sheet.to_python(skip_empty_area=False))
        return [(i, j, v, "") for i, row in rows for j, v in enumerate(row) if v != ""], []

    for own in book.sheets_metadata:
        if own.typ == calamine.SheetTypeEnum.WorkSheet:
            is_visible = own.visible == calamine.SheetVisibleEnum.Visible
            yield Sheet(own.name, is_visible, partial(read, own.name))


_READERS = {"xlsx": _of_xlsx, "xls": _of_xls, "ods": _of_ods}


def _copied(every: Iterator[Sheet], wanted: str | None) -> dict[str, Any]:
    """The visible sheets, or the one that is wanted, by name or by number from 1."""
    sheets = list(every)
    if wanted is None:
        chosen = [sheet for sheet in sheets if sheet.is_visible]
    else:
        chosen = [s for s in sheets if s.name.strip().casefold() == wanted.strip().casefold()]
        chosen = chosen or [sheet for i, sheet in enumerate(sheets, 1) if str(i) == wanted]
    names = [sheet.name for sheet in sheets]
    return {"names": names, "sheets": {sheet.name: sheet.read() for sheet in chosen}}


def _found(kind: str, sheet: str | None) -> dict[str, Any]:
    # openpyxl would import NumPy, which takes time and much of the address space.
    sys.modules["numpy"] = None  # type: ignore[assignment]
    with open("input0", "rb") as file:
        try:
            return _copied(_READERS[kind](file), sheet) | {"has_formats": True}
        except (ImportError, MemoryError, OverflowError):
            raise
        except Exception:  # it is xlsb, or has a flaw that calamine may pass over
            return _copied(_of_any_format(file), sheet) | {"has_formats": False}


def _answer(kind: str, sheet: str | None) -> dict[str, Any]:
    try:
        return {"found": _found(kind, sheet)}
    except ImportError as error:
        return {"lack": str(error)}
    except BaseException as error:  # a panic in Rust is no Exception
        if type(error).__name__ == "PasswordError":
            return {"error": "it is encrypted; save it without a password"}
        if isinstance(error, OverflowError | MemoryError) or "limit exceeded" in str(error):
            return {"error": "a sheet is too large; delete any stray cell far from the table"}
        return {"error": f"it is a damaged spreadsheet ({str(error)[:200]!r})"}


def _text_of(time: object) -> str:
    is_a_day = isinstance(time, datetime.datetime) and time.time() == datetime.time.min
    return str(time)[:10] if is_a_day else str(time)


if __name__ == "__main__":
    for resource_kind, limit in ((resource.RLIMIT_AS, _MOST_BYTES), (resource.RLIMIT_CORE, 0)):
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(resource_kind, (limit, limit))
    warnings.simplefilter("ignore")
    Path("answer.json").write_text(json.dumps(_answer(**json.load(sys.stdin)), default=_text_of))

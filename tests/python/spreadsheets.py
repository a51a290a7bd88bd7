"""Writes small spreadsheets. A cell is a value, or a number and its format; or a formula."""

import io
import re

import odfdo
import openpyxl
import xlsxwriter
import xlwt
from openpyxl.utils import range_boundaries


def _cells(rows):
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            if cell is not None:
                yield i, j, *(cell if isinstance(cell, tuple) else (cell, "General"))


def _ranges(merged):
    """The first and last row, and the first and last column, from 0."""
    return [(b - 1, d - 1, a - 1, c - 1) for a, b, c, d in map(range_boundaries, merged)]


def xlsx(rows, merged=()):
    book = openpyxl.Workbook()
    for i, j, value, code in _cells(rows):
        cell = book.active.cell(i + 1, j + 1, value)
        cell.number_format = cell.number_format if code == "General" else code
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


def by_xlsxwriter(rows, values=()):
    """`values` are those of its formulas, by their text."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for i, j, value, _ in _cells(rows):
            sheet.write(i, j, value, None, *([values[value]] if value in values else []))
    return file.getvalue()


def xls(rows, merged=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for top, bottom, left, right in _ranges(merged):
        sheet.merge(top, bottom, left, right)
    for i, j, value, code in _cells(rows):
        if str(value).startswith("#"):
            sheet.row(i).set_cell_error(j, value)
        else:
            value = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
            sheet.write(i, j, value, xlwt.easyxf(num_format_str=code))
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, merged=()):
    """It knows formats such as 0%, 0.00 and 0 "days", and shows decimal commas."""
    table = odfdo.Table("Plan")
    for i, j, value, code in _cells(rows):
        if str(value).startswith("="):
            cell = odfdo.Cell(formula=f"of:{value}")
        elif code == "General":
            cell = odfdo.Cell(value)
        else:
            decimals, unit = re.fullmatch(r'0\.?(0*)"?(.*?)"?', code.replace(' "', '" ')).groups()
            text = f"{value * (100 if unit == '%' else 1):.{len(decimals)}f}".replace(".", ",")
            cell = odfdo.Cell(value, text + unit, "percentage" if unit == "%" else None)
        table.set_cell((j, i), cell)
    for cells in merged:
        table.set_span(cells)
    document = odfdo.Document("spreadsheet")
    document.body.clear()
    document.body.append(table)
    document.save(file := io.BytesIO())
    return file.getvalue()

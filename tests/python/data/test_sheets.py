import io
import sys

import openpyxl
import pytest

import maxgrowth as mg
import spreadsheets
from processes import assert_mistake, command

TASKS = [[], [None, "Spring plan"], [None, "ID", "Task", "Days", "After"]]
TASKS += [
    [None, 1, "saw\nand sand", 1.125],
    [],
    [None, 2, "glue", 2, 1],
    [None, 3, "test", 1, "1\n2"],
]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book"


def test_the_one_sheet_of_tasks_is_found(path):
    path.write_bytes(workbook(People=[["Name", "Rate"], ["x", 3]], Plan=TASKS, Empty=[]))
    plan = mg.read_plan(path)
    assert (
        mg.schedule(plan).planned == mg.schedule(mg.read_plan(path, decimal=",")).planned == 4.125
    )
    assert "from lines 4, 6-7" in plan.note
    assert "the sheet 'Plan', and not 'People', 'Empty'" in plan.note


def test_one_of_several_must_be_chosen(path):
    path.write_bytes(workbook(Old=TASKS[:-1], New=TASKS))
    assert_mistake(command("schedule", path), "choose one of 'Old', 'New' with --sheet")
    assert_mistake(command("schedule", path, "--sheet", "Newer"), "no sheet 'Newer'")
    assert [len(mg.read_plan(path, sheet=own).tasks) for own in ("new", 1)] == [3, 2]


def test_measured_charges(read):
    content = workbook(
        Notes=[["dry"]], Data=[["Site A"], ["link", "gain"], ["a", 1.234], ["b", "-inf"]]
    )
    assert read(content, sheet="Data") == [1.234, float("-inf")]


def test_measured_charges_keep_their_bare_numbers(read):
    column = [["gain"], [(0.4, "0%")], [(1 / 3, '"$"0.00')], [(2, '0 "days"')], [(1, '0 "day"')]]
    assert read(spreadsheets.xlsx(column)) == [0.4, 1 / 3, 2, 1]
    with pytest.raises(ValueError, match="'2 days' is not a plain number"):
        read(spreadsheets.xlsx([*column, [(4, '0 "hours"')]]))
    with pytest.raises(ValueError, match="cell A6 has the error #DIV/0!"):
        read(spreadsheets.xlsx([*column, ["#DIV/0!"], [3]]))
    titled = [["Site A"], ["link", "gain"], ["a", 1.5], ["b", None]]
    assert read(spreadsheets.xlsx(titled, ["A1:B1", "B3:B4"])) == [1.5, 1.5]


@pytest.mark.parametrize("far", ["Z1048576", "XFD1048576", "XFD1"])
def test_a_stray_cell_far_away_is_passed_over(path, far):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Plan=TASKS)))
    book["Plan"][far] = "x"
    book.save(path)
    assert mg.schedule(mg.read_plan(path)).planned == 4.125


def test_without_the_extra_it_says_what_to_install(path, monkeypatch):
    path.write_bytes(workbook(Plan=TASKS))
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert_mistake(command("schedule", path), "maxgrowth[plans]")

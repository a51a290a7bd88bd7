import io
import sys

import openpyxl
import pytest

import maxgrowth as mg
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


def test_a_failed_formula_is_warned_of(path):
    path.write_bytes(workbook(Plan=[*TASKS, [None, 4, "ship", 1, "#REF!"]]))
    with pytest.warns(RuntimeWarning, match="such as #REF!"):
        mg.read_plan(path)


def test_a_stray_cell_far_away_costs_only_an_error(path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Plan=TASKS)))
    book["Plan"]["XFD1048576"] = 1
    book.save(path)
    assert_mistake(command("schedule", path), "too large")


def test_without_the_extra_it_says_what_to_install(path, monkeypatch):
    path.write_bytes(workbook(Plan=TASKS))
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert_mistake(command("schedule", path), "maxgrowth[plans]")

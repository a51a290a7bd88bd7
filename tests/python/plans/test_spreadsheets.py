"""A cell means what it shows. A warning fails a test that does not expect it."""

import csv
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.utils import get_column_letter

import maxgrowth as mg
import spreadsheets
from naive_plans import random_project, solve
from processes import assert_mistake, command

FOUR = ["ID", "Task", "Duration", "Predecessors"]
EVERY_KIND = pytest.mark.parametrize(
    "write", [spreadsheets.xlsx, spreadsheets.xls, spreadsheets.ods]
)
TENTH = [["WBS", *FOUR[1:]], ["1.1", "a", 1], ["1.10", "b", 10]]

READ = {
    "a lag in per cent": ([[*FOUR, "Lag"], [1, "a", 20], [2, "b", 5, 1, (0.5, "0%")]], [], 35),
    "merged links": ([FOUR, [1, "a", 5], [2, "b", 2, 1], [3, "c", 9]], ["D3:D4"], 14),
    "a trailing zero": ([*TENTH, ["2", "c", 1, (1.1, "0.00")]], [], 11),
    "units": ([FOUR, [1, "a", (2, '0 "days"')], [2, "b", (4, '0 "hours"'), 1]], [], 2.5),
}
LAID_OUT = {
    "zeros that mean nothing": ([FOUR, [(1, "000"), "a", 2], [2, "b", 3, (1, "0.00")]], [], 5),
    "titles and headings": (
        [["Plan 2027"], FOUR, ["1. Groundwork"], [1, "a", 2], ["Roof"], [2, "b", 3, 1]],
        ["A1:D1", "A3:D3", "A5:D5"],
        5,
    ),
    "a summary's name across its row": (
        [["WBS", *FOUR[1:]], [1, "Phase"], ["1.1", "a", 2], [2, "b", 3, 1]],
        ["B2:D2"],
        5,
    ),
    "tall rows and wide columns": (
        [[None, None, "x"], ["ID", "Task", None, "Days", "After"], [], [1, "a", None, 2], []],
        ["A2:A3", "B2:C3", "D2:D3", "E2:E3", "A4:A5", "B4:C5", "D4:D5"],
        2,
    ),
    "one name over two columns of links": (
        [FOUR, [1, "a", 2], [2, "b", 8], [3, "c", 1, 1, 2]],
        ["D1:E1"],
        9,
    ),
    "one heading over three estimates": (
        [
            ["Task", "Duration (hours)", None, None, "After", "Lag (days)"],
            [None, "Min", "Likely", "Max"],
            ["a", 1, 2, 15],
            ["b", 5, None, None, "a", 1],
        ],
        ["A1:A2", "B1:D1", "E1:E2", "F1:F2", "B4:D4"],
        17,
    ),
    "faults in a column that is not read": ([[*FOUR, "Cost"], [1, "a", 2, None, "#N/A"]], [], 2),
}


@EVERY_KIND
@pytest.mark.parametrize(("rows", "merged", "end"), READ.values(), ids=READ)
def test_it_is_read_as_it_is_shown(plan_of, write, rows, merged, end):
    assert mg.schedule(plan_of(write(rows, merged), hours_per_day=8)).planned == end


@pytest.mark.parametrize(("rows", "merged", "end"), LAID_OUT.values(), ids=LAID_OUT)
def test_a_layout_changes_nothing(plan_of, rows, merged, end):
    assert mg.schedule(plan_of(spreadsheets.xlsx(rows, merged), hours_per_day=8)).planned == end


@EVERY_KIND
@pytest.mark.parametrize(
    ("cell", "cause"),
    [("=A2", "cell D3 has no stored value; open"), ("#REF!", "cell D3 has the error #REF!")],
)
def test_a_failed_formula_is_named(plan_of, write, cell, cause):
    with pytest.raises(ValueError, match=cause):
        plan_of(write([FOUR, [1, "a", 5], [2, "b", 5, cell]]))


def test_a_formula_counts_with_the_value_that_was_stored(plan_of):
    rows = [FOUR, [1, "a", 5, "=B9"], [2, "b", 5, "=A2"]]
    assert mg.schedule(plan_of(spreadsheets.by_xlsxwriter(rows, {"=A2": 1}))).planned == 10
    with pytest.raises(ValueError, match="cell D2 has no stored value"):
        plan_of(spreadsheets.by_xlsxwriter(rows))
    content = edited(
        spreadsheets.xlsx(rows[:2]), "sheet1.xml", b'<c r="D2">', b'<c r="D2" t="str">'
    )
    assert mg.schedule(plan_of(content)).planned == 5


def test_failed_formulas_elsewhere(plan_of):
    book = openpyxl.load_workbook(io.BytesIO(spreadsheets.xlsx([FOUR, [1, "a", 5]])))
    book.create_sheet("Notes")["A1"] = "#N/A"
    book.save(file := io.BytesIO())
    assert plan_of(file.getvalue()).tasks == ["a"]
    with pytest.warns(RuntimeWarning, match="'Start'.* was not read"):
        plan_of(spreadsheets.xlsx([[*FOUR, "Start"], [1, "a", 5, None, "=TODAY()"]]))
    with pytest.warns(RuntimeWarning, match="cell C3 has the error #REF!.*taken to be empty"):
        plan_of("Task,Days,After / a,1, / b,1,#REF!")


def edited(content, name, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as given,
        zipfile.ZipFile(out := io.BytesIO(), "w") as made,
    ):
        for member in given.namelist():
            part = given.read(member)
            assert old in part or not member.endswith(name)
            made.writestr(member, part.replace(old, new) if member.endswith(name) else part)
    return out.getvalue()


def test_a_file_whose_formats_cannot_be_read_is_questioned(plan_of):
    content = spreadsheets.xlsx([FOUR, [1, "a", 5]])
    content = edited(content, "styles.xml", b'<color theme="1"', b'<color rgb="black"')
    with pytest.warns(RuntimeWarning, match="shows 40% counts as 0.4"):
        assert mg.schedule(plan_of(content)).planned == 5


def test_each_file_has_its_own_sheet(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in {
        "Plan": [FOUR, [1, "a", 100]],
        "Before": [["Risk", "Delay", "Tasks"], ["strike", 20, 1]],
        "After": [["Risk", "Delay", "Tasks"], ["strike", 5, 1]],
        "Ranges": [["ID", "Duration"], [1, 50]],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "all.xlsx")
    words = ["schedule", path, "--risks", path]
    assert_mistake(command(*words), "'After', 'Ranges' with --risks-sheet")
    assert_mistake(command(*words[:2], "--risks-sheet", 2), "--risks-sheet needs a file")
    done = command(*words, "--risks-sheet", "After", "--estimates", path, "--estimates-sheet", 5)
    assert "mean end: 55\n" in done.stdout


def tables_of(project, rng):
    """A plan, its estimates and its risks. Each cell is its text, or a number and a unit."""
    ids = {task: (k, "") for k, (task, _) in enumerate(project.outline, 1)}
    plan = [[*FOUR, "Link type", "Lag", "Outline level"]]
    for task, level in project.outline:
        days = project.durations.get(task)
        time = (
            None
            if days is None
            else (8 * days, " hours")
            if rng.random() < 0.4
            else (days, " days")
        )
        links = [
            (ids[a], kind, (100 * share, "%") if share else (lag, " days"))
            for a, b, kind, lag, share in project.links
            if b == task
        ]
        plan.append([ids[task], task, time, *(links or [[None] * 3])[0], (level, "")])
    estimates = [["Task", "Least", "Likeliest", "Most"]]
    ranges = {}
    for task, _ in project.outline:
        if rng.random() < 0.4 or task == project.outline[0][0]:
            points = [(92.5, 100, 150), (80, 110, 300)][rng.integers(2)]
            ranges[task] = mg.Pert(*(point / 100 for point in points))
            estimates.append([task, *((point, "%") for point in points)])
    register = [["Risk", "Probability (%)", "Min delay", "Likely delay", "Max delay", "Tasks"]]
    risks = []
    for k in range(4):
        task, chance = str(rng.choice(list(ids))), [0.4, 12.5, 40][rng.integers(3)]
        unit, points = [("%", (5, 20, 50)), (" days", (1, 2, 9))][rng.integers(2)]
        register.append([f"r{k}", (chance, "%"), *((point, unit) for point in points), ids[task]])
        effect = {"factor": mg.Pert(1.05, 1.2, 1.5)} if unit == "%" else {"delay": mg.Pert(*points)}
        risks.append(mg.Risk(f"r{k}", [task], probability=chance / 100, **effect))
    return (plan, estimates, register), {"uncertainty": ranges, "risks": risks}


def as_csv(rows):
    texts = ([f"{c[0]:g}{c[1]}" if isinstance(c, tuple) else c for c in row] for row in rows)
    csv.writer(text := io.StringIO()).writerows(texts)
    return text.getvalue().encode()


def as_shown(write, rows):
    """Units are in the formats, which round, and equal cells below each other are merged."""

    def cell_of(number, unit):
        return (
            (number / 100, "0%") if unit == "%" else (number, f'0 "{unit[1:]}"') if unit else number
        )

    cells = [[cell_of(*c) if isinstance(c, tuple) else c for c in row] for row in rows]
    merged = []
    for j, column in enumerate(zip(*rows, strict=True)):
        firsts = [i for i in range(len(rows)) if i == 0 or column[i] != column[i - 1]]
        for first, end in zip(firsts, [*firsts[1:], len(rows)], strict=True):
            if end > first + 1 and column[first] is not None:
                merged.append(
                    f"{get_column_letter(j + 1)}{first + 1}:{get_column_letter(j + 1)}{end}"
                )
                for row in cells[first + 1 : end]:
                    row[j] = None
    return write(cells, merged)


@pytest.mark.parametrize("seed", range(6))
def test_text_and_spreadsheets_give_one_answer(tmp_path, seed):
    project = random_project(rng := np.random.default_rng(seed), 14)
    last = {b: (a, b, kind, 0 if share else lag, share) for a, b, kind, lag, share in project.links}
    project.links, project.not_before = list(last.values()), {}
    tables, in_python = tables_of(project, rng)
    paths = [tmp_path / name for name in ("plan", "estimates", "risks")]
    results = []
    other = [spreadsheets.xls, spreadsheets.ods][seed % 2]
    for write in (None, spreadsheets.xlsx, other)[: 2 + (seed < 2)]:
        for path, rows in zip(paths, tables, strict=True):
            path.write_bytes(as_shown(write, rows) if write else as_csv(rows))
        plan = mg.read_plan(paths[0], estimates=paths[1], risks=paths[2], hours_per_day=8)
        results.append(mg.schedule(plan, size=20_000, rng=1))
        assert np.array_equal(results[0].times, results[-1].times)
    assert results[0].planned == solve(project)[0]
    same = mg.schedule(project.graph(), project.durations, groups=project.groups, **in_python)
    assert results[0].mean == pytest.approx(same.mean, abs=5 * same.stderr)

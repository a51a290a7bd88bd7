import csv
import json
import os

import pytest

from processes import assert_mistake, command, command_process

HOUSE = """ID,Task,Optimistic,Most likely,Pessimistic,Predecessors
10,Paint,2,3,5,"8,9"
1,Survey,2,3,6,
2,Draw,5,8,15,1
3,Permit,8,12,30,Draw
4,Steel,1,2,4,2
5,Dig,3,4,9,1
6,Pour,4,5.5,8,3;5
7,Frame,7,9,14,"Steel, 6"
8,Roof,3,4,7,7
9,Wire,4,6,10,7.0
"""


def schedule(table, *words):
    done = command("schedule", "-", "--json", *words, stdin=table)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def by_task(summary, key):
    return {row["task"]: row[key] for row in summary["tasks"]}


@pytest.mark.parametrize(
    ("shape", "mean", "quantiles", "roof"),
    [
        ("pert", 51.03, [50.68, 54.96, 59.28], 0.061),
        ("triangular", 55.55, [55.09, 60.55, 65.65], 0.092),
    ],
)
def test_three_point_estimates(shape, mean, quantiles, roof):
    """The values are from four million scenarios in NumPy."""
    found = schedule(
        HOUSE, "--three-point", shape, "--size", "1e6", "--seed", 1, "--deadline", quantiles[1]
    )
    assert found["mean"] == pytest.approx(mean, abs=0.025)
    assert list(found["quantiles"].values()) == pytest.approx(quantiles, abs=0.05)
    assert by_task(found, "criticality")["Roof"] == pytest.approx(roof, abs=0.002)
    assert found["probability"] == pytest.approx(0.8, abs=0.003)
    assert found["critical_path"] == ["Survey", "Draw", "Permit", "Pour", "Frame", "Wire", "Paint"]


@pytest.mark.parametrize(
    "table",
    [
        "Nr;Task Name;Duration;Predecessors\n1;Start;0 days;\n2;Write;2,5 days;1\n"
        '3;Read;1 day?;2FS+2 days\n4;Buy;6 days;1\n5;Join;3 days;"3;4"\n',
        "Spring plan\n\nACTIVITY\tdepends on\tDuration (days)\nStart\t-\t0\n"
        "Write\tstart\t2.5\nRead\tWrite + 2d\t1\nBuy\tStart\t6\nJoin\tRead, Buy\t3\n",
        "#;Name;Days;After\n1;Start;0\n2;Write;2,5;1\n3;Read;0,5;2FS+2,5\n4;Buy;6;1\n5;Join;3;3,4\n",
        "task,duration,predecessors\nStart,0,\nWrite,Constant(2.5),Start\n"
        'Read,"Pert(4, 4, 4) days",WriteFS-1d\nBuy,6d,Start\nJoin,3d,Buy;Read\n',
    ],
    ids=["exported", "typed", "decimal commas", "law text"],
)
def test_one_plan_as_programs_and_people_write_it(table):
    found = schedule(table)
    assert (found["planned"], found["stderr"], found["unit"]) == (9, 0, "days")
    assert by_task(found, "slack") == {"Start": 0, "Write": 0.5, "Read": 0.5, "Buy": 0, "Join": 0}
    assert schedule(table, "--target", "Read")["planned"] == 5.5


def test_names_in_a_code_page(tmp_path):
    (path := tmp_path / "plan.csv").write_text(
        "id,task,days,after\n1.0,Стены,2,\n2.0,b,1,1\n", "cp1251"
    )
    assert "--encoding" in command("schedule", path).stderr
    done = command("schedule", path, "--encoding", "cp1251")
    assert "critical path: Стены > b" in done.stdout
    assert "warning" not in done.stderr


def test_other_column_names_and_repeated_names():
    table = (
        'k,what,wie lange,vorher\nA,"Cut, then sand",2,\nB,Test,1,"Cut, then sand"\nC,Test,4,B\n'
    )
    words = ["--id-column", "k", "--name-column", "2", "--duration-column", "Wie lange"]
    found = schedule(table, *words, "--predecessors-column", "vorher")
    assert found["critical_path"] == ["Cut, then sand", "Test (B)", "Test (C)"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,a,2,2\n2,b,3,1", "the tasks wait for each other in a cycle"),
        ("1,a,2,\n2,b,3,7", "line 3: the predecessor '7' is no task"),
        ("1,a,2,\n2,b,3,\n3,c,1,1-2", "line 4: the predecessor '1-2' is no task"),
        ("1,a,2,\n2,a,3,\n3,c,1,a", "line 4: several tasks are called 'a'"),
        ("1,a,2,\n1,b,3,", "line 3: the task '1' is repeated from line 2"),
        ("1,a,2,\n2,b,,1", "line 3: a duration is missing"),
        ("1,a,2,\n2,b,TBD,1", "line 3: a duration is missing"),
        ("1,a,2,\n2,b,2-3,1", "line 3: '2-3' is not a finite number"),
        ("1,a,2,\n2,b,1:30,1", "line 3: '1:30' is not a plain number"),
        ("1,a,2,\n2,b,-1,1", "line 3: a duration must be a number that is not negative"),
        ("1,a,2,\n2,b,Nomal(3),1", "line 3: "),
        ("1,a,2 days,\n2,b,3 hrs,1", "line 3: the units are mixed"),
        ("1,a,2 days,\n2,b,3 days,1FS+4h", "line 3: the units are mixed"),
        ("1,a,2 days,\n2,b,3,1", "line 3: '3' has no unit"),
        ("1,a,2,\n2,b,3,\n3,c,1,1,2", "line 4: it has 5 cells"),
        ("1,a,2,\n,Total,2,", "line 3: the task has no id"),
        ("1,a,2,\n2,Total,2,", "--keep-totals"),
        ("1,a,2,\nTotal,,2,", "--keep-totals"),
        ("", "line 1 is a header, and no tasks follow"),
    ],
)
def test_a_faulty_row_is_named(rows, cause):
    assert_mistake(
        command("schedule", "-", stdin=f"id,task,duration,predecessors\n{rows}\n"), cause
    )


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (HOUSE.replace("3,4,9", "3,9,4"), "line 7: the estimates 3, 9, 4 are out of order"),
        (HOUSE.replace("3,4,9", "3,,9"), "line 7: one of the three estimates is missing"),
        (HOUSE.replace("Most likely", "Guess"), "--likely-column"),
        (HOUSE.replace("Most likely", "Duration"), "--likely-column"),
        (HOUSE.replace("Predecessors", "Links"), "--predecessors-column"),
        ("task,cost,after\na,1,\n", "--duration-column"),
    ],
)
def test_a_faulty_table_is_named(table, cause):
    assert_mistake(command("schedule", "-", stdin=table), cause)


def test_the_report_the_table_and_the_picture(tmp_path):
    (tmp_path / "plan.csv").write_text(HOUSE.replace("Roof", "=cmd|$x$"))
    words = ["plan.csv", "--deadline", 55, "--out", "tasks.csv", "--plot", "end.png", "--seed", 1]
    printed = command("schedule", *words, cwd=tmp_path).stdout
    assert "chance of ending by 55, in percent: 80." in printed
    assert "critical path of that plan: Survey > Draw > Permit" in printed
    rows = list(csv.DictReader((tmp_path / "tasks.csv").read_text().splitlines()))
    assert (rows[8]["id"], rows[8]["task"]) == ("8", "'=cmd|$x$")
    assert (tmp_path / "end.png").stat().st_size > 10_000
    assert_mistake(
        command("schedule", "plan.csv", "--out", "plan.csv", cwd=tmp_path), "two purposes"
    )


def test_a_name_that_the_terminal_cannot_show_is_escaped(tmp_path):
    (tmp_path / "plan.csv").write_bytes("task,after,duration\ncafé,,2\n".encode())
    ascii_only = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = command_process("schedule", tmp_path / "plan.csv", env=ascii_only)
    assert (done.returncode, done.stdout.splitlines()[1]) == (0, "critical path: caf\\xe9")

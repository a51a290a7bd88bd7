"""Tables as people and programs write them. A warning fails a test that does not expect it."""

import datetime
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import maxgrowth as mg
from processes import assert_mistake, command

OUTLINE = "ID,Name,Duration,Predecessors,Outline Level / "
FOUR = "ID,Name,Duration,Predecessors"

READ = {
    "a link into a summary": (f"{OUTLINE}1,Buy,6,,1 / 2,Fit,4,1,1 / 3,Saw,4,,2 / 4,Test,1,3,1", 11),
    "a link from a summary": (f"{OUTLINE}1,Fit,,,1 / 2,Saw,4,,2 / 3,Glue,6,,2 / 4,Test,1,1,1", 7),
    "a project's own row": (f"{OUTLINE}0,All,7,,0 / 1,Saw,4,,1 / 2,Glue,3,1,1", 7),
    "codes": ("WBS,Task,Days,After / 1,Fit,6, / 1.1,Saw,4, / 1.2,Glue,2,1.1 / 2,Test,1,1", 7),
    "dotted ids": ("No,Task,Days,After / 1.0,Fit,, / 1.1,Saw,4, / 1.2,Glue,6, / 2.0,Test,1,1.0", 7),
    "indented names": ("Task,Days,After\nFit,,\n   Saw,4,\n   Glue,6,\nTest,1,Fit", 7),
    "a second column": ("Task,Days,Predecessor,Predecessor 2 / A,2,, / B,8,, / C,1,A,B", 9),
    "columns of one name": (
        "Summary,Issue key,Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks)"
        " / db,X-1,2,, / api,X-2,8,, / ship,X-3,1,X-1,X-2",
        9,
    ),
    "a column of lags": (f"{FOUR},Lag / 1,a,2,,0 / 2,b,1,1,5", 8),
    "lists of lags": (f'{FOUR},Lag / 1,a,2,, / 2,b,3,, / 3,c,1,"1,2","4,1"', 7),
    "lags by column": ("Task,Days,Pred 1,Lag 1,Pred 2,Lag 2 / A,2,,,, / B,3,,,, / C,1,A,1,B,4", 8),
    "a column of kinds": (f"{FOUR},Dependency Type / 1,a,7,, / 2,b,6,1,SS", 7),
    "kinds in words": (f"{FOUR},Link type / 1,a,7,, / 2,b,6,1,Finish-to-Finish", 7),
    "inactive rows": (f"{FOUR},Active / 1,a,2,,Yes / 2,b,30,1,No / 3,c,4,1;2,Yes", 6),
    "an inactive summary": (f"{OUTLINE[:-3]},Active / 1,a,2,,1,Yes / 2,b,,,1,No / 3,c,9,,2,Yes", 2),
    "one unit in a column": ("Task,Duration,Unit,After / A,2,weeks, / B,3,week,A", 5),
    "successors": ("Task,Days,Successors / A,2,C / B,8,C SS+9 / C,1,", 10),
    "both directions": (f"{FOUR},Successors / 1,a,2,,2FS+1 / 2,b,3,1FS+1,3 / 3,c,1,,", 7),
    "lags in per cent": (f"{FOUR},Lag (%) / 1,a,20,, / 2,b,5,1,50", 35),
    "every kind": (f"{FOUR} / 1,a,8, / 2,b,8,1FS-3 / 3,c,9,2FF / 4,d,2,3SF+12 / 5,e,9,4ss", 23),
    "a percentage": (f"{FOUR} / 1,a,8 days, / 2,b,8 days,1FS-25%", 14),
    "GanttProject": (f"{FOUR} / 0,a,5d, / 1,b,3d,0-FS=P-2D / 2,c,9d,0-SS;1-FF>P4D", 10),
    "Primavera": ('Activity ID,Days,Predecessor Details / A10,5, / A20,3,"A10: SS 4, A10: FF"', 7),
    "Spanish": ("ID;Name;Duration;Predecessors / 1;a;3 días; / 2;b;1 día;1FC+2 días", 6),
    "German": ("ID;Name;Duration;Predecessors / 1;a;3,5 Tage; / 2;b;4 Tage;1AA+1 Tag", 5),
    "Russian": ("ID;Name;Duration;Predecessors / 1;a;1 день; / 2;b;7 дней;1", 8),
    "names that end like a kind": (
        "Task,Days,After / Staff,2, / Access,1,Staff+3d / C,1,Access",
        7,
    ),
    "ids beside names": ("Activity,Activity Name,Days,Predecessors / A,Saw,5, / B,Glue,3,A", 8),
    "ids under any name": ("Tid,Name,Days,After / T7,Saw,5, / T9,Glue,3,T7", 8),
    "ids alone": ("Label,Days,After / x,5, / y,3,x", 8),
    "ids and no links": ("Label,Days,After / x,5, / y,3,", 5),
    "row numbers": ("Task Name,Duration,Predecessors / Saw,5d, / Glue,3d,1FS +2d", 10),
    "a textbook": (
        "Activity,Description,Immediate Predecessor(s),Optimistic (a),Most Probable (m),"
        "Pessimistic (b) / A,Saw,—,1,2,15 / B,Glue,A,2,3,4",
        7,
    ),
    "levels of confidence": ("Task,Low (10%),Likely (50%),High (90%),After / a,1,2,15,", 4),
    "short names": ("Activity,Pred,to,tm,tp / A,-,1,2,15 / B,A,2,3,4", 7),
    "long names": ("taskID,Expected Duration,predecessorTaskIDs / 1,2, / 2,3,1", 5),
    "a task's duration": ("Activity,Activity duration,Predecessors / A,2, / B,3,A", 5),
    "Python's lists": ("Task,Days,After / A,1,[] / B,2,\"['A']\" / C,4,\"('A', 'B')\"", 7),
    "spaces": (f"{FOUR} / 1,a,2, / 2,b,3, / 3,c,1,1 2", 4),
    "other separators": ("Task,Days,After / A,1,Nil / B,2, / C,1,A and B / D,1,A & C / E,1,B+D", 5),
    "words for none": (f"{FOUR} / 1,a,2,0 / 2,b,3,pd.NA / 3,c,1,None / 4,d,1,2", 4),
    "a task 0": (f"{FOUR} / 0,a,2, / 1,b,3,0", 5),
    "headings": ("Task,Days,After / Saw / Saw,2, /  / ,, / Phase 2,, / Glue,3,Saw", 5),
    "harmless columns": (
        f"{FOUR},Notes,Cost,Owner,Finish,% Complete,Type,Total Slack / "
        "1,a,2,,see 2,90,Ann,2027-03-02,0%,Task,0 / 2,b,3,1,,20,Bo,2027-03-05,0%,Task,1",
        5,
    ),
}


@pytest.mark.parametrize(("table", "end"), READ.values(), ids=READ)
def test_it_is_read(plan_of, table, end):
    assert mg.schedule(plan_of(table)).planned == pytest.approx(end)


def test_a_summary_passes_on_its_members_spread(plan_of):
    header = "ID,Name,Duration,Optimistic,Most likely,Pessimistic,Predecessors,Outline Level"
    plan = plan_of(f"{header} / 1,Fit,5,,,,,1 / 2,Saw,5,4,5,20,,2 / 3,Test,10,,,,1,1")
    result = mg.schedule(plan, size=200_000, rng=1)
    # Those of 14 + 16 Beta(1.25, 4.75).
    assert result.quantile([0.8, 0.95]) == pytest.approx([19.34, 22.15], abs=0.06)
    assert (result.criticality["Saw"], result.critical_path) == (1, ("Saw", "Test"))


MIXED = {
    "cells": (f"{FOUR} / 1,a,2 wks, / 2,b,4 days,1", "--days-per-week 5", 14, "days"),
    "a column": (
        "Task,Duration,Unit,After / A,2,weeks, / B,4,days,A",
        "--days-per-week 5",
        14,
        "days",
    ),
    "a lag": (
        "ID,Duration (hrs),Predecessors / 1,6, / 2,6,1FS+2d",
        "--hours-per-day 8",
        28,
        "hours",
    ),
    "lags' header": ("ID,Hours,Pred,Lag (d) / 1,6,, / 2,6,1,2", "--hours-per-day 8", 28, "hours"),
    "headers": (
        "Task,Optimistic (h),Likely (d),Pessimistic (d),After / A,8,2,3,",
        "--hours-per-day 8",
        2,
        "days",
    ),
    "two steps": (
        f"{FOUR} / 1,a,1 week, / 2,b,4 h,1",
        "--hours-per-day 8 --days-per-week 5",
        44,
        "hours",
    ),
}


@pytest.mark.parametrize(("table", "options", "end", "unit"), MIXED.values(), ids=MIXED)
def test_a_mix_of_units_names_the_options_that_read_it(table, options, end, unit):
    table = table.replace(" / ", "\n")
    assert_mistake(command("schedule", "-", stdin=table), f"as with {options}\n")
    printed = command("schedule", "-", *options.split(), stdin=table).stdout
    assert printed.startswith(f"times are in {unit}\nplanned end: {end}")


def test_other_working_times(plan_of):
    table = f"{FOUR} / 1,a,1 week, / 2,b,2 days,1FS+5 hrs / 3,c,30 min,2"
    assert mg.schedule(plan_of(table, hours_per_day=10, days_per_week=6)).planned == 8.55
    with pytest.raises(ValueError, match=r"as with hours_per_day=8$"):
        plan_of(table, days_per_week=6)


WARNED = {
    "dates": (f"{FOUR},Constraint Type,Constraint Date / 1,a,2,,Must Start On,2027-03-29", "Date'"),
    "starts": (f"{FOUR},Start / 1,a,2,,3/1/27 / 2,b,2,,3/9/27", "'Start'"),
    "progress": (f"{FOUR},% Complete / 1,a,2,,100%", "'% Complete'"),
    "a status": (f"{FOUR},Status / 1,a,2,,Done", "'Status'"),
    "a spread": (f"{FOUR},Std Dev / 1,a,2,,3", "'Std Dev'"),
    "one estimate": (f"{FOUR},Pessimistic / 1,a,2,,3", "'Pessimistic'"),
    "risks": (f"{FOUR},Risk,Impact / 1,a,2,,Rain,3", "'Risk'.*'Impact'"),
    "numbers in another language": (f"{FOUR},Wartezeit / 1,a,2,, / 2,b,2,1,3", "'Wartezeit'"),
    "links in another language": ("Task,Days,After,Nach / A,2,, / B,2,,A", "'Nach'"),
    "links under a name like an id's": (f"{FOUR},Task no. first / 1,a,2,, / 2,b,2,,1", "first'"),
    "units in another language": (f"{FOUR},Einheit / 1,a,2,,Wochen / 2,b,2,1,Tage", "'Einheit'"),
    "kinds among other words": (f"{FOUR},Type / 1,a,2,,Task / 2,b,2,1,SS / 3,c,1,,Gate", "'Type'"),
    "a date for a finish": (f"{FOUR},Finish no earlier than / 1,a,2,,2027-03-04", "than'"),
    "parents": ("Task,Days,After,Parent / A,2,, / B,2,,A", "'Parent'"),
    "an unnamed column": (f"{FOUR}, / 1,a,2,, / 2,b,2,, / 3,c,2,1,2", "column 5 was not read"),
    "a lag with no link": (f"{FOUR},Lag / 1,a,2,,4", "'Lag'"),
    "two lags": (f"{FOUR},Lag / 1,a,2,, / 2,b,2,1FS+1,3", "'Lag'"),
    "cut successors": (f"{FOUR},Successors / 1,a,2,,2;7...  / 2,b,2,1,", "'Successors'"),
    "levels": (f"{FOUR},Level / 1,a,2,,1 / 2,b,2,,2", 'level_column="Level"'),
    "a sum": (f"{FOUR} / 1,a,2, / 2,b,2, / 3,c,2,1+2", "line 4: '.2' was read as a lag"),
    "a lag or a list": ("ID;Days;After / 1;1; / 2;10; / 3;1;1FS+1,2", "lag of 1.2.*the task '2'"),
    "links under a harmless word": (f"{FOUR},Depends on milestone / 1,a,1,, / 2,b,1,,1", "stone'"),
    "a unit on a lag alone": (f"{FOUR} / 1,a,2, / 2,b,2,1FS+2d", "taken for days"),
    "a lost summary": (f"{OUTLINE}1,Buy,6,,1 / 3,Saw,4,,2 / 4,Test,1,3,1", "summary row seems"),
    "a lost summary, by its length": (
        "Task,Days,After,Outline Level / Buy,6,,1 / Saw,4,,2",
        "line 2: 'Buy' is the summary of the rows below it, which take 4",
    ),
    "no outline after all": ("WBS,Days,After / 1,2, / 1.1,2,1", "wait for its own summary"),
    "a repeated code": (
        "WBS,Task,Days,After / 1,a,4, / 1.1,b,2, / 1.1,c,2,b",
        "two rows have one code",
    ),
    "indented tasks": ("Task,Days,After\nFit,4,\n  Saw,4,", 'level_column="Task"'),
    "a remark below a task": (f"{OUTLINE}1,a,2,,1 / 2,see plan,,,2", "line 3 as a heading"),
    "a task like a heading": (f"{FOUR} / 1,a,2, / 2,b,,", "line 3 as a heading"),
    "ids or rows": ("Task,Rank,Days,After / a,2,1, / b,1,1, / c,3,1,1", "numbers of rows too"),
    "blank rows that count": ("Task,Days,After / a,1, / ,, / b,1, / c,1,3", "blank rows"),
}


@pytest.mark.parametrize(("table", "words"), WARNED.values(), ids=WARNED)
def test_what_could_change_the_answer_is_warned_of(plan_of, table, words):
    with pytest.warns(RuntimeWarning, match=words) as caught:
        mg.schedule(plan_of(table))
    assert len(caught) == 1


def test_the_note_lists_every_column(plan_of):
    note = plan_of(f"{FOUR},Notes,Cost / 1,a,2,,dry,9").note
    read, unread = note.split("not read: ")
    assert re.findall(r"column (\d)", read) == list("1234")
    assert unread == "column 5 ('Notes'), column 6 ('Cost')"


def test_a_doubted_outline_is_listed_as_not_read(plan_of):
    with pytest.warns(RuntimeWarning, match="summary row seems"):
        plan = plan_of(f"{OUTLINE}1,Buy,6,,1 / 3,Saw,4,,2 / 4,Test,1,3,1")
    assert plan.note.endswith("not read: column 5 ('Outline Level')")


def test_the_options_that_a_warning_names_serve(plan_of):
    indented = plan_of(
        "Task,Days,After\nFit,6,\n  Saw,4,\n  Glue,2,Saw\nTest,1,Fit", level_column="Task"
    )
    levels = plan_of(f"{FOUR},Tier / 1,a,,,1 / 2,b,6,,2 / 3,c,1,1,1", level_column=5)
    assert [mg.schedule(plan).planned for plan in (indented, levels)] == [7, 7]
    table = f"{FOUR},Constraint Type,Constraint Date / 1,a,2,,As Soon As Possible,NA / "
    for kind, end in (("Start No Earlier Than", 23), ("Finish No Earlier Than", 21)):
        plan = plan_of(f"{table}2,b,3,1,{kind},2027-03-29", start="2027-03-01")
        assert mg.schedule(plan).planned == end
    with pytest.warns(RuntimeWarning, match=r"may reverse the plan.*successors_column"):
        plan_of("Task,Days,Successors / A,1,B / B,1,", predecessors_column="Successors")


def test_only_options_that_work_are_advised(plan_of):
    table = "WBS ID,Task,Duration,Predecessor / 1,Phase,9, / 1.1,A,5, / 1.2,B,4,1.1"
    with pytest.warns(RuntimeWarning, match='level_column="WBS ID"'):
        plan_of(table)
    result = mg.schedule(plan_of(table, level_column="WBS ID"))
    assert (result.planned, result.groups) == (9, {"Phase"})
    for other in ("WBS,Days,After / 1,2, / 1.1,2,1", f"{FOUR},Level / 1,a,2,,7 / 2,b,2,,high"):
        with pytest.warns(RuntimeWarning, match="was not read") as caught:
            plan_of(other)
        assert "level_column" not in str(caught[0].message)
    assert (
        mg.schedule(plan_of("ID;Days;After / 1;1; / 2;1; / 3;1;1FS+1,2", decimal=",")).planned
        == 3.2
    )


def test_a_header_may_name_its_ids(plan_of):
    table = "ID,Unique ID,Days,Unique ID Predecessors / 1,2,5, / 2,1,1, / 3,3,1,2"
    assert mg.schedule(plan_of(table, predecessors_column=4)).planned == 6


@pytest.mark.parametrize(
    ("table", "end"),
    [
        ("Tarea,Duracion,Previas / A,3, / B,4,A", 7),
        ("Bauplan / Nr;Vorgang;Dauer;Vorgänger / 1;Job;3; / 2;Name;4;1", 7),
        ("Tâche,Durée estimée,Suivantes / A,3,B / B,4,", 7),
        ("任务,乐观,可能,悲观,前置 / A,1,2,15, / B,2,3,4,A", 7),
        ("Task,Optimistic,Guess,Pessimistic,After / A,1,2,15, / B,2,3,4,A", 7),
        ("Aufgabe,Dauer,Davor / Saw,3, / Glue,4,1", 7),
    ],
)
def test_an_unknown_header_gets_options_that_work(table, end):
    table = table.replace(" / ", "\n")
    refused = command("schedule", "-", stdin=table)
    assert_mistake(refused, "; try --")
    options = shlex.split(refused.stderr.split("; try ")[1].split(", or else")[0])
    done = command("schedule", "-", *options, stdin=table)
    assert done.stdout.startswith(f"planned end: {end}"), done.stderr
    assert "critical path" in done.stdout
    assert "warning" not in done.stderr


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"{FOUR} / 1,a,5, / 2,b,5,1FS+2w", "lag in weeks, but the durations have no unit"),
        (f"{FOUR} / 1,a,1 dzionek, / 2,b,5 days,1", "the unit 'dzionek' is unknown"),
        (f"{FOUR} / 1,a,1 edays, / 2,b,5 days,1", "counts elapsed time"),
        (f"{FOUR} / 1,a,1 mon, / 2,b,5 days,1", "a month has no fixed working time"),
        (f"{FOUR},Notes / 1,a,5,,nails, glue", "5; a cell that holds ',' must be in quotes$"),
        (f"{FOUR} / 1,a,Ongoing,", r"'Ongoing' is not.*a law, such as Pert\(1, 2, 4\)$"),
        (f'{FOUR} / 1,a,"(1, 2, 4)",', r"a law, such as Pert\(1, 2, 4\)$"),
        (f"{OUTLINE}1,a,5,,1 / 2,b,5,,n/a / 3,c,5,,2", "line 3: 'n/a' is no outline level"),
        (f"{OUTLINE}1,a,5,,1 / 2,b,5,,2 / 3,Total,10,,3", "line 4: 'Total' looks like a summary"),
        (f"{FOUR} / 1,a\0,5,", "line 2 has a zero byte"),
        ("Tid,Name,Days,After / T1,a,1, / T2,b,1,T1 / T3,c,1,T9", "line 4: the predecessor 'T9'"),
        ("Task,Days,After / A,, / B,2,A", "line 2: a duration is missing"),
        ("Task,Days,After / a,1, / b,1,0 / c,1,1", "is no task"),
        ("Task,X,Y,Days,After / a,p,q,1, / b,q,p,1, / c,r,r,1,p", 'id_column="X" or id_column="Y"'),
        (f"{FOUR} / 1,a,5, / 2,b,5, / 3,c,1,1SS 2", "'1SS 2' is no task"),
    ],
)
def test_the_true_cause_is_named(plan_of, table, cause):
    with pytest.raises(ValueError, match=cause):
        plan_of(table)


def test_a_cell_with_very_many_predecessors(plan_of):
    rows = "".join(f"{task},1,\n" for task in range(30_000))
    table = f'id,days,after\n{rows}last,1,"{",".join(map(str, range(30_000)))}"\n'
    assert len(plan_of(table).links) == 30_000


def test_text_that_looks_binary_is_read_with_its_encoding(plan_of):
    content = f"task,days,after\n{'стена' * 99},2,\n".encode("utf-16-le")
    assert plan_of(content, encoding="utf-16-le").tasks == ["стена" * 99]


def test_a_data_frame():
    frame = pd.DataFrame(
        {
            "duration": [2.0, mg.Pert(1, 2, 9), 1.125],
            "predecessors": [pd.NA, ["saw"], np.array(["saw", "glue"])],
        },
        index=["saw", "glue", "test"],
    )
    assert mg.schedule(mg.read_plan(frame)).planned == 6.125
    numbered = pd.DataFrame({"id": [4, 7], "days": [2, 3], "after": [np.nan, 4]})
    assert mg.schedule(mg.read_plan(numbered[::-1])).planned == 5
    with pytest.raises(ValueError, match=r"line 2: .*such as Pert"):
        mg.read_plan(numbered.assign(days=datetime.timedelta(2)))


def test_a_plans_tasks_are_named_by_id_or_by_name(plan_of):
    plan = plan_of(f"{OUTLINE}1,Fit,,,1 / 2,Saw,4,,2 / 3,Test,1,1,1", start="2027-03-01")
    assert mg.schedule(plan, {2: 6, "Test": "Pert(1, 2, 9)"}).planned == 9
    assert mg.schedule(plan, target="1", not_before={"Fit": "2027-03-08"}).planned == 9
    for keywords, cause in (
        ({"durations": {"Sew": 1}}, "durations: 'Sew' is not the id or the name"),
        ({"durations": {"Saw": 1, "2": 3}}, "twice"),
        ({"durations": {"Fit": 1}}, "is a group"),
        ({"durations": 3}, "a mapping by task"),
        ({"lags": 1}, "its own lags"),
    ):
        with pytest.raises((TypeError, ValueError), match=cause):
            mg.schedule(plan, **keywords)


def test_escape_codes_stay_text(tmp_path):
    table = f"{FOUR},\x1b[2J\n1,\x1b]0;x\x07a\u202e,2,,3\n"
    done = command("schedule", "-", "--out", tmp_path / "out.csv", stdin=table)
    shown = done.stdout + done.stderr + (tmp_path / "out.csv").read_text()
    assert shown.count(r"\x1b]0;x\x07a\u202e") == 3
    assert not re.search("[\x1b\x07\u202e]", shown)

import csv
import json

import pandas as pd
import pytest

import maxgrowth as mg
from processes import assert_mistake, command

PLAN = "ID,Name,Duration,Predecessors,Outline Level\n"
PLAN += "1,Fit,,,1\n2,Saw,4d,,2\n3,Glue,6d,2,2\n4,Test,2d,1,1\n"
POINTS = "Optimistic,Most likely,Pessimistic"
RISKS = "Name,Probability,Factor,Delay,Tasks"


@pytest.fixture
def run(tmp_path):
    def with_tables(*words, **tables):
        for option, table in tables.items():
            (tmp_path / option).write_text(table.replace(" / ", "\n"))
            words += (f"--{option}", tmp_path / option)
        return command("schedule", "-", "--seed", 1, *words, stdin=PLAN)

    return with_tables


@pytest.mark.parametrize(
    "table",
    [
        f"ID,{POINTS} / 2,1,2,15 / 3,,, / 4,3,3,3",
        f"Task;{POINTS.replace(',', ';')} / test;3;3;3 / SAW;0,5;2,25;14,5",
        "ID,Name,Min (h),Likely (h),Max (h),Owner / 2,Saw,8,16,120,x / 4,Test,24,24,24,y",
        'Name,Duration / Saw,"Uniform(2, 6)" / Test,3 days',
    ],
)
def test_estimates_replace_durations(run, table):
    done = run("--json", "--hours-per-day", 8, estimates=table)
    found = json.loads(done.stdout)
    assert found["planned"] == pytest.approx(4 + 6 + 3)
    assert [row["sensitivity"] for row in found["tasks"]] == pytest.approx([1, 1, 0, 0])
    assert "read 2 estimates" in done.stderr
    assert "warning" not in done.stderr


@pytest.mark.parametrize(
    "table",
    [
        f'{RISKS} / rain,30%,1.5,,Fit / audit,0.5,,1 week,"4, Saw" / crew,,"Uniform(0.9, 1.3)",,',
        "Risk;Probability (%);Factor;Delay (days);Tasks;Owner / rain;30;1,5;-;1;x / "
        "audit;50;1;5;4 2;y / crew;100;Uniform(0.9, 1.3);0;all;z",
    ],
)
def test_a_table_of_risks_is_the_python_call(run, tmp_path, table):
    words = ["--uncertainty", "Triangular(0.9, 1, 1.4)", "--days-per-week", 5]
    done = run(*words, "--json", "--out", tmp_path / "out.csv", risks=table)
    (tmp_path / "plan.csv").write_text(PLAN)
    risks = [
        mg.Risk("rain", ["Fit"], probability=0.3, factor=1.5),
        mg.Risk("audit", [4, "Saw"], probability=0.5, delay=5),
        mg.Risk("crew", factor="Uniform(0.9, 1.3)"),
    ]
    same = mg.schedule(
        mg.read_plan(tmp_path / "plan.csv"), uncertainty=words[1], risks=risks, rng=1
    )
    found = json.loads(done.stdout)
    assert (found["planned"], found["mean"], found["risk_delay"]) == (
        12,
        same.mean,
        same.risk_delay,
    )
    assert same.risk_delay["audit"] == pytest.approx(5, abs=0.15)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert float(rows[1]["sensitivity"]) == same.sensitivity["Saw"]
    assert "warning" not in done.stderr


def test_python_reads_them_too(plan_of):
    risks = pd.DataFrame({"name": ["late"], "delay": [3], "tasks": [[2, 4]]})
    estimates = pd.DataFrame({"duration": [5]}, index=pd.Index(["Glue"], name="task"))
    plan = plan_of(PLAN, risks=risks, estimates=estimates)
    result = mg.schedule(plan, {"Test": 1}, risks=[mg.Risk("more", ["Glue"], delay=1)])
    assert (result.planned, result.risk_delay) == (10, {"late": 6, "more": 1})


@pytest.mark.parametrize(
    ("option", "table", "cause"),
    [
        ("estimates", f"ID,{POINTS} / 7,1,2,3", "line 2: '7' is no task of the plan"),
        ("estimates", f"Name,{POINTS} / Sew,1,2,3", "line 2: 'Sew' is no task of the plan"),
        (
            "estimates",
            f"ID,{POINTS} / 2,1,2,3 / 2,1,2,4",
            "line 3: 'Saw' has an estimate on line 2",
        ),
        ("estimates", f"ID,{POINTS} / 2,3,2,1", "line 2: the estimates 3, 2, 1 are out of order"),
        ("estimates", f"ID,{POINTS} / 2,1h,2h,3h", "--hours-per-day 8"),
        ("estimates", "ID,Min,Max / 2,1,3", "needs optimistic, most likely and pessimistic"),
        (
            "risks",
            f"{RISKS} / rain,0.5,2,,Sew",
            "line 2: the risk 'rain': 'Sew' is no task of the plan",
        ),
        ("risks", f"{RISKS} / rain,0.5,2,,2-4", "the risk 'rain': '2-4' is no task"),
        ("risks", f"{RISKS} / rain,30,2,,", "line 2: the probability of the risk 'rain'"),
        ("risks", f"{RISKS} / rain,High,2,,", "line 2: 'High' is no probability"),
        ("risks", f"{RISKS} / rain,0.5,20%,,", "line 2: '20%' is no factor"),
        (
            "risks",
            f'{RISKS} / rain,0.5,"Normal(1, 1)",,',
            "line 2: the factor of the risk 'rain' can be",
        ),
        ("risks", f"{RISKS} / rain,0.5,,TBD,", "line 2: 'TBD' is not"),
        ("risks", f"{RISKS} / rain,1,2,, / rain,1,3,,", "line 3: the risk 'rain' is repeated"),
        ("risks", "Name,Probability,Impact / rain,0.5,3", "needs factor or delay"),
    ],
)
def test_a_faulty_table_is_named(run, option, table, cause):
    assert_mistake(run(**{option: table}), cause)


@pytest.mark.parametrize(
    ("option", "table", "words"),
    [
        (
            "estimates",
            f"ID,Name,{POINTS} / 2,Glue,1,2,3",
            "the plan calls task '2' 'Saw', not 'Glue'",
        ),
        ("estimates", f"ID,{POINTS} / 1,1,2,3 / 2,1,2,3", "'Fit' is a summary"),
        ("risks", "Name,Delay,Hits / rain,3,Saw", "no column of tasks"),
        ("risks", "Name,Odds,Delay,Tasks / rain,0.3,3,Saw", "'Odds') was not read"),
    ],
)
def test_a_doubtful_one_is_warned_of(run, option, table, words):
    done = run(**{option: table})
    assert (done.returncode, words in done.stderr) == (0, True)


def test_a_plan_with_nothing_random_says_how_to_add_some(run):
    assert '--uncertainty "Triangular' in run().stdout
    assert "--risks FILE" in run("--json").stderr
    assert_mistake(run("--uncertainty", 0.2), "give the law of the factor")
    assert "--risks" not in run("--uncertainty", "Triangular(0.9, 1, 1.4)").stdout


def test_all_three_pictures(run, tmp_path):
    paths = {
        option: tmp_path / f"{option}.svg" for option in ("plot", "plot-gantt", "plot-sensitivity")
    }
    words = [word for option, path in paths.items() for word in (f"--{option}", path)]
    run("--start", "2027-03-01", *words, risks=f"{RISKS} / $rain$,0.5,2,,Saw")
    assert "planned: 2027-03-16" in paths["plot"].read_text()
    assert "2027-03-01" in paths["plot-gantt"].read_text()
    assert "$rain$" in paths["plot-sensitivity"].read_text()
    assert_mistake(run("--plot", paths["plot"], "--plot-gantt", paths["plot"]), "two purposes")

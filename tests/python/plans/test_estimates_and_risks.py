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
        f'{RISKS} / rain,30%,1.5,,Fit / audit,0.5,,1 week,"4, Saw" / crew,1,"Uniform(0.9, 1.3)",,*',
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
        ("risks", f"{RISKS} / rain,1,2,,2 / Total,1,2,,", "line 3: 'Total' looks like a summary"),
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


def of_tables(plan_of, tmp_path, plan=PLAN, **options):
    for kind in options.keys() & {"estimates", "risks"}:
        (tmp_path / kind).write_text(options[kind].replace(" / ", "\n"))
        options[kind] = tmp_path / kind
    return plan_of(plan, **options)


@pytest.mark.parametrize(
    ("table", "factors"),
    [
        (f"Name,{POINTS} / Fit,90%,100%,150%", {"Fit": (0.9, 1, 1.5)}),
        ("Work package,Min (%),Likely,Max / Fit,90,100,150", {"Fit": (0.9, 1, 1.5)}),
        (
            f"ID,{POINTS} / 1,-10%,0,50% / 3,+0%,+10%,+20%",
            {"Fit": (0.9, 1, 1.5), "Glue": (1, 1.1, 1.2)},
        ),
        (f"ID,{POINTS},Unit / 4,50,100,200,%", {"Test": (0.5, 1, 2)}),
    ],
)
def test_percentages_are_the_uncertainty_of_tasks_and_groups(plan_of, tmp_path, table, factors):
    plan = of_tables(plan_of, tmp_path, estimates=table, three_point="triangular")
    laws = {task: mg.Triangular(*points) for task, points in factors.items()}
    result, same = mg.schedule(plan, rng=1), mg.schedule(plan_of(PLAN), uncertainty=laws, rng=1)
    assert (result.planned, result.times.tolist()) == (12, same.times.tolist())


def test_the_nearest_row_counts(plan_of, tmp_path):
    plan = of_tables(plan_of, tmp_path, estimates="Name,Duration / Fit,200% / Saw,5")
    assert mg.schedule(plan, size=1).mean == 5 + 12 + 2
    assert mg.schedule(plan, uncertainty=3, size=1).mean == 5 + 12 + 6
    assert mg.schedule(plan, uncertainty={"Glue": 3}, size=1).mean == 5 + 18 + 2


def test_a_plan_may_have_its_own_percentages(plan_of):
    header = f"Task,Days,{POINTS},After,Outline level"
    plan = plan_of(f"{header} / g,9,200%,200%,200%,,1 / a,4,,,,,2 / b,5,100%,100%,100%,a,2")
    assert mg.schedule(plan, size=1).mean == 8 + 5
    with pytest.raises(ValueError, match="line 2: a duration is missing, of which to take"):
        plan_of(f"Task,{POINTS},After / a,90%,100%,150%,")


@pytest.mark.parametrize(
    ("header", "cells", "effect"),
    [
        ("Min delay,Most likely delay,Max delay", "1,2,9", {"delay": mg.Pert(1, 2, 9)}),
        ("Delay (min),Delay (ML),Delay (max)", "-1,2,9", {"delay": mg.Pert(-1, 2, 9)}),
        ("Delay (min)", "960", {"delay": 2}),
        ("Least (h),Likeliest (h),Most (h)", "8,16,72", {"delay": mg.Pert(1, 2, 9)}),
        ("Impact low,Impact likely,Impact high", "1d,2d,1w", {"delay": mg.Pert(1, 2, 5)}),
        ("Min cost,Max cost,Schedule impact (weeks)", "5,9,2", {"delay": 10}),
        ("Best delay %,Likely delay %,Worst delay %", "0,20,50", {"factor": mg.Pert(1, 1.2, 1.5)}),
        ("Factor min,Factor likely,Factor max", "1,1.2,1.5", {"factor": mg.Pert(1, 1.2, 1.5)}),
        ("Factor,Delay", "1,20%", {"factor": 1.2}),
        ("Factor (%)", "120", {"factor": 1.2}),
        ("Factor,Delay", "+20%,3 working days", {"factor": 1.2, "delay": 3}),
    ],
)
def test_a_register_in_its_usual_columns(plan_of, tmp_path, header, cells, effect):
    table = f"Risk ID,Risk,Probability,{header},Activity IDs,Status / R1,rain,0.3,{cells},2,Open"
    plan = of_tables(plan_of, tmp_path, risks=table, hours_per_day=8, days_per_week=5)
    same = mg.schedule(
        plan_of(PLAN), risks=[mg.Risk("rain", [2], probability=0.3, **effect)], rng=1
    )
    assert mg.schedule(plan, rng=1).times.tolist() == same.times.tolist()


def test_a_heading_tells_a_delay_from_a_cost(plan_of, tmp_path):
    table = (
        ",Cost impact,,,Delay (weeks),,, / Risk,Min,Likely,Max,Min,Likely,Max,Tasks / Site,,,,,,,"
    )
    plan = of_tables(plan_of, tmp_path, risks=f"{table} / r,7,8,9,2,2,2,2", days_per_week=5)
    assert mg.schedule(plan, size=1).mean == 22


@pytest.mark.parametrize(
    ("option", "table", "cause"),
    [
        ("estimates", f"ID,{POINTS} / 2,0%,10%,30%", "write 110% for that much longer"),
        ("estimates", f"ID,{POINTS} / 2,90%,4,150%", "mix percentages with others"),
        ("estimates", 'ID,Duration (%) / 2,"Uniform(90, 150)"', "law text cannot be in per cent"),
        ("estimates", "ID,Elapsed days,Duration (elapsed days) / 2,3,3", "counts elapsed time"),
        ("risks", "Risk,Delay (calendar days),Tasks / r,14,2", "--days-per-week 7"),
        ("risks", "Risk,Delay,Tasks / r,14 calendar days,2", "counts elapsed time"),
        ("risks", f"{RISKS} / r,1,1.5,20%,2", "give only one of the two"),
        ("risks", "Risk,Min delay,Likely delay,Max delay / r,1,,3", "one of the three"),
        ("risks", "Risk,Delay,Delay,Tasks / r,1,2,3", "rename all but one"),
    ],
)
def test_a_unit_that_does_not_serve_is_named(run, option, table, cause):
    assert_mistake(run("--start", "2027-03-01", **{option: table}), cause)


def test_calendar_days_serve_where_every_day_counts(plan_of, tmp_path):
    table = "ID,Duration (calendar days),After / 1,10 days, / 2,4,1FS+2d"
    risks = "Risk,Delay (calendar days),Tasks / r,14,1"
    result = mg.schedule(of_tables(plan_of, tmp_path, table, risks=risks, start="2027-03-01"))
    assert (str(result.planned_date), str(result.quantile_date(0.5))) == (
        "2027-03-16",
        "2027-03-30",
    )
    with pytest.raises(ValueError, match="counts elapsed time"):
        plan_of(table, start="2027-03-01", days_per_week=5)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Risk,Probability,Delay,Tasks / r,-,20,2", "line 2: with no probability"),
        ("Risk,Probability,Delay,Tasks / r,1,1,2 / s,,1,2", "line 3: with no probability"),
        ("Risk,Probability,Delay,Tasks / r,1,10, / s,1,1,2", "line 2: with no tasks"),
        ("Risk,Probability (%),Delay,Tasks / r,0.4,10,2", "read as 0.4%.*or else 40%"),
        ("Risk,Min,Likely,Max,Tasks / r,1,2,3,2", "were read as a delay"),
        ("Risk,Delay,Max delay,Tasks / r,1,2,2", "'Max delay'. was not read"),
        ("Risk,Delay (calendar days),Tasks / r,14,2", "counts elapsed time"),
    ],
)
def test_a_register_that_may_mean_something_else(plan_of, tmp_path, table, words):
    with pytest.warns(RuntimeWarning, match=words) as caught:
        of_tables(plan_of, tmp_path, risks=table)
    assert len(caught) == 1


def test_extreme_numbers_give_a_report_or_a_plain_message(run):
    assert "mean end: 12.0000" in run(risks=f"{RISKS} / r,1e-320,,2,2").stdout
    huge = "Task,Duration,After\na,1e308,\n"
    done = command("schedule", "-", "--uncertainty", "Uniform(0.9, 1)", "--json", stdin=huge)
    assert_mistake(done, "too long to sum")


def test_a_deadline_that_looks_like_a_date(run):
    start = ("--start", "2027-03-01")
    assert "by 2027-03-09, in percent: 0\n" in run(*start, "--deadline", 20270309).stdout
    for words in ((*start, "--deadline", 2027), ("--deadline", 20270309)):
        assert "was read as a time" in run(*words).stderr
    assert "warning" not in run("--deadline", 5000).stderr

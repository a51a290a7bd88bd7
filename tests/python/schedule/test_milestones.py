import json
import pickle

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
from naive_plans import random_project
from processes import assert_mistake, command
from random_calendars import RandomPlan

PLAN = "ID,Name,Duration,After,Outline Level\n1,Fit,,,1\n2,Saw,4,,2\n3,Glue,6,2,2\n4,Test,2,1,1\n"


def assert_like_runs_by_target(simulate, tasks):
    result = simulate(milestones=tasks, rng=1)
    assert list(result.milestones) == tasks
    for task, end in result.milestones.items():
        alone = simulate(target=task, rng=2)
        assert end.planned == pytest.approx(alone.planned)
        assert stats.ks_2samp(end.times.round(8), alone.times.round(8)).pvalue > 1e-4
        assert end.stderr == pytest.approx(alone.stderr, rel=0.15, abs=1e-9)
        if end.calendar is not None:
            assert end.planned_date == alone.planned_date
            day = end.quantile_date(0.8)
            assert end.probability(day) == pytest.approx(alone.probability(day), abs=0.025)


@pytest.mark.parametrize("seed", range(4))
def test_they_agree_with_runs_by_target(seed):
    project = random_project(np.random.default_rng(seed), 12)
    risks = [
        mg.Risk("late", ["t1"], probability=0.3, delay=2),
        mg.Risk("rare", ["t11"], probability=1e-5, delay=1e4),
    ]

    def simulate(**keywords):
        graph, durations = project.graph(), project.durations
        given = {"groups": project.groups, "not_before": project.not_before, "risks": risks}
        return mg.schedule(graph, durations, uncertainty="Uniform(0.5, 2)", **given, **keywords)

    assert_like_runs_by_target(simulate, [*project.groups, "t0", "t5"])


@pytest.mark.filterwarnings("ignore:.*open tasks")
@pytest.mark.parametrize("seed", range(6))
def test_on_several_calendars_too(seed):
    plan = RandomPlan(seed).plan()
    assert_like_runs_by_target(
        lambda **keywords: mg.schedule(plan, uncertainty="Uniform(0.5, 2)", **keywords), plan.tasks
    )


def test_they_are_from_the_same_scenarios():
    graph = {"a": [], "b": [], "c": ["a", "b"]}
    durations = {"a": "Uniform(1, 3)", "b": "Pert(1, 2, 4)", "c": 1}
    result = mg.schedule(graph, durations, milestones=["a", "b"], rng=1)
    a, b = result.milestones.values()
    assert np.array_equal(np.maximum(a.times, b.times) + 1, result.times)
    assert np.array_equal(mg.schedule(graph, durations, rng=1).times, result.times)
    again = pickle.loads(pickle.dumps(result)).milestones["a"]
    assert (again.mean, again.stderr, again.quantile(0.8)) == (a.mean, a.stderr, a.quantile(0.8))
    assert "<td>b</td>" in result._repr_html_().split("milestone")[1].split("</table>")[0]


def test_by_id_or_by_name(tmp_path):
    (tmp_path / "plan").write_text(PLAN)
    result = mg.schedule(mg.read_plan(tmp_path / "plan"), milestones=["2", "Fit", "Saw"])
    assert list(result.milestones) == ["Saw", "Fit"]
    assert (result.milestones["2"].mean, result.milestones["Fit"].quantile(0.8)) == (4, 10)


def test_the_command():
    words = ["schedule", "-", "--start", "2027-03-01", "--uncertainty", "Discrete([1, 2])"]
    words += ["--milestone", "2", "--milestone", "Fit"]
    found = json.loads(command(*words, "--json", stdin=PLAN).stdout)["milestones"]
    assert [found[name]["quantile_dates"]["0.8"] for name in found] == ["2027-03-10", "2027-03-26"]
    printed = command(*words, stdin=PLAN).stdout
    assert "95% end by: 2027-03-10" in printed.split("milestone Saw:")[1].split("milestone")[0]
    assert_mistake(command(*words, "--milestone", "Sew", stdin=PLAN), "--milestone 'Sew' is not")

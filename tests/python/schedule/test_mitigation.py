"""Two runs with one seed differ only by the risk that was changed."""

import dataclasses

import numpy as np
import pytest

import maxgrowth as mg
from naive_plans import random_project
from random_calendars import RandomPlan

SLOW = mg.Callback(lambda rng, size: rng.uniform(1, 2, size), supremum=2)
# Their shortened forms are alike.
NAMES = [f"The supplier of the steel for hall {k} delivers late, or not at all" for k in range(6)]


def risks_on(tasks, rng):
    effects = [
        {"delay": mg.Exponential(0.5)},
        {"factor": mg.Pert(1, 1.2, 3), "delay": 1},
        {"factor": SLOW},
        {"factor": 0},
        {"delay": 1e6},
        {"factor": 1e-3, "delay": "Uniform(0, 1e-3)"},
    ]
    struck = [None, None, *(rng.choice(tasks, 3).tolist() for _ in effects[2:])]
    every = zip(NAMES, struck, effects, strict=True)
    return [mg.Risk(name, own, probability=0.3, **effect) for name, own, effect in every]


def happens(name, size):
    alone = mg.Risk(name, probability=0.3, delay=1)
    return mg.schedule({"a": []}, 1, risks=[alone], size=size, rng=1).times > 1


@pytest.mark.filterwarnings("ignore:.*open tasks")
@pytest.mark.parametrize("seed", range(4))
def test_without_a_risk_the_other_scenarios_stay(seed):
    project = random_project(rng := np.random.default_rng(seed), 30)
    plan = RandomPlan(seed).plan()
    given = (plan,) if seed % 2 else (project.graph(), project.durations)
    more = {"uncertainty": [SLOW, "Pert(0.5, 1, 2)"][seed // 2], "size": 20_001, "rng": 1}
    more |= {} if seed % 2 else {"groups": project.groups}
    risks = risks_on(plan.tasks if seed % 2 else list(project.durations), rng)
    result = mg.schedule(*given, risks=risks, threads=1, **more)
    for risk in risks:
        others = [other for other in reversed(risks) if other is not risk]
        without, spared = mg.schedule(*given, risks=others, **more), ~happens(risk.name, 20_001)
        assert spared.mean() == pytest.approx(0.7, abs=0.015)
        assert without.times[spared] == pytest.approx(result.times[spared], rel=1e-12)
        gain = result.mean - without.mean
        assert result.risk_delay[risk.name] == pytest.approx(gain, rel=1e-6, abs=1e-6)


def test_a_softer_risk_makes_no_scenario_later():
    risks = [mg.Risk(name, probability=0.4, delay="Uniform(1, 9)") for name in "abc"]
    softer = [
        risks[0],
        dataclasses.replace(risks[1], probability=0.2, delay="Uniform(1, 5)"),
        risks[2],
    ]
    before, after = (
        mg.schedule({"b": ["a"]}, "Pert(1, 2, 9)", risks=r, rng=1).times for r in (risks, softer)
    )
    assert (after <= before).all()
    assert (after == before).mean() == pytest.approx(0.6, abs=0.02)
    assert abs(np.corrcoef(happens("a", 10**5), happens("b", 10**5))[0, 1]) < 0.015


def test_tasks_are_ranked_by_cruciality():
    risks = [mg.Risk("slow", factor="Uniform(1, 2)")]
    risks += [mg.Risk(task, [task], factor="Uniform(0.7, 1.3)") for task in "ab"]
    graph, durations = {"a": [], "b": ["a"], "sign": []}, {"a": 50, "b": 50, "sign": 88}
    result = mg.schedule(graph, durations, risks=risks, rng=1)
    assert result.sensitivity["sign"] == pytest.approx(result.sensitivity["a"], abs=0.02)
    rows = [line.split() for line in str(result).split("criticality  task\n")[1].split("\n")[:3]]
    assert rows[2][3] == "sign"
    assert float(rows[2][0]) == round(result.sensitivity["sign"] * result.criticality["sign"], 2)


def test_the_critical_path_does_not_stop_at_a_held_task():
    graph = {"dig": [], "build": ["dig"], "deliver": [], "fit": ["build", "deliver"]}
    assert mg.schedule(graph, 2, not_before={"deliver": 2}).critical_path == ("dig", "build", "fit")

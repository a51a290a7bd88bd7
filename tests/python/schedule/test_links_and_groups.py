import datetime
import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import maxgrowth as mg
from naive_plans import random_project, solve


def simulated(project, durations, **keywords):
    return mg.schedule(
        project.graph(), durations, groups=project.groups, not_before=project.not_before, **keywords
    )


@pytest.mark.parametrize("seed", range(150))
def test_any_plan_matches_the_naive_method(seed):
    project = random_project(np.random.default_rng(seed))
    target = [None, None, "t6", next(reversed(project.groups), None)][seed % 4]
    end, starts, ends, slack = solve(project, target=target)
    result = simulated(project, project.durations, target=target)
    assert (result.planned, result.start, result.end) == (end, starts, ends)
    assert result.slack == slack
    assert result.criticality == {task: float(own == 0) for task, own in slack.items()}
    assert result.groups == project.groups.keys()
    path = result.critical_path
    assert all(slack[task] == 0 and task not in project.groups for task in path)
    assert ends[path[-1]] == end
    links = {
        pair
        for a, b, *_ in project.links
        for pair in itertools.product(project.leaves(a), project.leaves(b))
    }
    assert set(itertools.pairwise(path)) <= links


@pytest.mark.parametrize("seed", range(30))
def test_random_durations_match_enumeration(seed):
    rng = np.random.default_rng(seed)
    project = random_project(rng)
    atoms = {str(task): [0, 3] for task in rng.choice(list(project.durations), 3, replace=False)}
    means = project.durations | dict.fromkeys(atoms, 1.5)
    cases = [
        solve(project, project.durations | dict(zip(atoms, values, strict=True)), means=means)
        for values in itertools.product(*atoms.values())
    ]
    times, *by_task = zip(*cases, strict=True)
    starts, ends, slacks = map(pd.DataFrame, by_task)
    laws = {task: mg.Discrete(values) for task, values in atoms.items()}
    result = simulated(project, project.durations | laws, size=100_003, rng=seed)
    assert set(result.times) == set(times)
    assert result.mean == pytest.approx(np.mean(times), abs=0.04)
    for found, expected in ((result.start, starts), (result.end, ends), (result.slack, slacks)):
        assert found == pytest.approx(dict(expected.mean()), abs=0.04)
    assert result.criticality == pytest.approx(dict((slacks == 0).mean()), abs=0.007)


def test_ties_that_differ_by_rounding_count():
    graph = {"a": [], "b": [mg.Link("a", "SS", 0.1)], "c": [mg.Link("b", "FF", 0.1), "a"]}
    for one in (0.7, mg.Uniform(0.7, 0.7 + 1e-16)):
        result = mg.schedule(graph, {"a": 0.3, "b": one, "c": 0.6})
        assert set(result.criticality.values()) == {1}


def test_a_longer_task_can_end_the_project_sooner():
    graph = {"a": [], "b": [mg.Link("a", "FF")], "c": [mg.Link("b", "ss")]}
    ends = [mg.schedule(graph, {"a": 10, "b": days, "c": 20}).planned for days in (2, 6)]
    assert ends == [28, 24]


def test_random_lags_of_any_kind_beside_the_argument_lags():
    graph = {"a": [], "b": [mg.Link("a", "SF", "Uniform(20, 22)", share=0.5)], "c": ["b"]}
    result = mg.schedule(graph, "Uniform(1, 3)", lags=4, size=100_000, rng=1)
    assert result.planned == 21 + 1 + 4 + 2
    assert result.times.var() == pytest.approx((1 + 0.25 + 1) / 3, rel=0.02)


def test_groups_may_nest_deeply_and_serve_a_matrix():
    groups = {depth: [depth + 1] for depth in range(20_000)}
    result = mg.schedule({0: ["first"], "last": [0]}, 2, groups=groups)
    assert (result.planned, result.critical_path) == (6, ("first", 20_000, "last"))
    result = mg.schedule(np.zeros((2, 2)), [3, 5], groups={"both": [0, 1]}, not_before={"both": 1})
    assert (result.start["both"], result.end["both"]) == (1, 6)


def test_a_result_survives_a_pickle():
    result = mg.schedule({"b": ["g"]}, 2, groups={"g": ["a"]})
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


@pytest.mark.parametrize(
    ("graph", "groups"),
    [
        ({"dig": [], "order": [], "pour": ["dgi", "order"]}, None),
        ({"Dig": ["survey"], "pour": [mg.Link("dig", "SS")]}, None),
        ({"dig": [], "pour": ["all"]}, {"all": ["dgi"]}),
    ],
)
def test_a_likely_slip_is_named(graph, groups):
    with pytest.warns(RuntimeWarning, match="'d[gi]+' is no key.*did you mean '.ig'"):
        assert mg.schedule(graph, 2, groups=groups).planned >= 2


def test_tasks_that_are_only_named_are_no_slips():
    assert (
        mg.schedule({"task 3": ["task 2"], "task 2": ["task 1"], "pour": ["dig"]}, 1).planned == 3
    )
    assert mg.schedule({"dig": [], "b": ["dgi"]}, {"dig": 1, "dgi": 1, "b": 1}).planned == 2


@pytest.mark.parametrize(("duration", "words"), [("Normal(2, 3)", "in 25% of"), (-2, "negative,")])
def test_a_negative_duration_is_warned_of(duration, words):
    with pytest.warns(RuntimeWarning, match=f"duration of 'a' is.*{words}"):
        mg.schedule({"a": []}, duration)
    mg.schedule({"b": ["a"]}, "Normal(10, 1)", lags=duration)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, pd.DataFrame])
def test_a_transposed_matrix_of_lags_is_refused(form):
    with pytest.raises(ValueError, match=r"3.* at \(1, 0\), which is a lag with no link"):
        mg.schedule(np.array([[0, 1], [0, 0]]), 1, lags=form([[0, 0], [3, 0]]))


@pytest.mark.parametrize("duration", ["Ongoing", (1, 2, 4), "(1, 2, 4)", datetime.timedelta(2)])
def test_what_is_no_duration_gets_advice_on_durations(duration):
    with pytest.raises((TypeError, ValueError), match=r"a number or a law, such as Pert") as caught:
        mg.schedule({"a": []}, {"a": duration})
    assert "Discrete" not in str(caught.value)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"groups": {"g": ["a"], "h": ["a"]}}, "'a' is in two groups"),
        ({"groups": {"g": ["h"], "h": ["g"]}}, "cycle: '[gh]' -> '[gh]' -> "),
        ({"groups": {"a": ["b"]}}, "cycle.*a group starts and ends with its members"),
        ({"groups": {"g": []}}, "'g' has no members"),
        ({"groups": {"g": "abc"}}, "members of 'g' must be a collection"),
        ({"groups": ["a"]}, "must map each group"),
        ({"groups": {"g": ["a"]}, "durations": {"a": 1, "b": 1, "g": 2}}, "'g' is a group"),
        ({"groups": {"g": ["z"]}, "durations": {"a": 1, "b": 1}}, "duration of 'z' is missing"),
        ({"not_before": {"z": 1}}, "not_before: 'z' is no task"),
        ({"not_before": {"a": np.inf}}, "not_before of 'a' must be finite"),
        ({"not_before": {"a": datetime.date(2027, 3, 1)}}, "is a date, but the project has none"),
        ({"graph": {"b": [mg.Link("a", lag=1)]}, "lags": {("a", "b"): 2}}, "given twice"),
        ({"graph": {"b": [mg.Link("a", lag="soon")]}}, r"lag of \('a', 'b'\)"),
        ({"durations": None}, "only a Plan"),
    ],
)
def test_bad_input_is_named(keywords, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        mg.schedule(**{"graph": {"a": [], "b": ["a"]}, "durations": 1, **keywords})


def test_a_link_checks_itself():
    with pytest.raises(ValueError, match="one of FS, SS, FF, SF; not 2"):
        mg.Link("a", 2)
    with pytest.raises(ValueError, match="share must be finite"):
        mg.Link("a", share=np.inf)

import copy
import json
import math
import os
import pickle

import numpy as np
import pytest
from scipy import stats

import ctrl_c
import maxgrowth as mg
import processes
from all_pairs import same_law

CHAIN = {"a": [], "b": ["a"], "c": ["b"]}
DAYS = {"a": 2, "b": 5, "c": 3}


def test_in_a_chain_sensitivity_is_a_share_of_the_deviation():
    durations = {"a": mg.Uniform(0, 12**0.5), "b": mg.Exponential(1 / 2), "c": 7}
    result = mg.schedule(CHAIN, durations, groups={"g": ["b", "c"]}, size=400_001, rng=1)
    expected = {"a": 1 / 5**0.5, "b": 2 / 5**0.5, "c": 0, "g": 2 / 5**0.5}
    assert result.sensitivity == pytest.approx(expected, abs=0.004)
    assert result.sensitivity["c"] == 0


def test_one_factor_on_a_chain_scales_the_plan():
    risk = mg.Risk("slow", probability=0.3, factor=mg.Uniform(1.5, 2))
    result = mg.schedule(CHAIN, DAYS, risks=[risk], size=100_000, rng=1)
    struck = result.times[result.times != 10]
    assert (result.planned, result.exact) == (10, False)
    assert struck.size / 1e5 == pytest.approx(0.3, abs=0.005)
    assert stats.kstest(struck, stats.uniform(15, 5).cdf).pvalue > 1e-3
    assert result.sensitivity == pytest.approx(dict.fromkeys(DAYS, 1))
    assert result.risk_delay == {"slow": pytest.approx(result.mean - 10, rel=1e-12)}


def test_a_delay_costs_its_mean_times_its_chance():
    risks = [
        mg.Risk("late", "b", probability=0.2, delay="Gamma(2, 3)"),
        mg.Risk("idle", probability=0),
    ]
    result = mg.schedule(CHAIN, "Pert(1, 2, 9)", risks=risks, size=400_000, rng=1)
    assert result.risk_delay == {"late": pytest.approx(0.2 * 6, abs=0.015), "idle": 0}


def test_it_agrees_with_numpy():
    """The frame and the pipes are a group. Paint must finish after the roof."""
    size, rng = 200_000, np.random.default_rng(1)
    days = {"dig": 4, "frame": 8, "pipes": 9, "roof": 5, "paint": 6}
    draws = {task: own * rng.triangular(0.8, 1, 1.5, size) for task, own in days.items()}
    draws |= {"dig": rng.gamma(4, 1, size), "pipes": 9 * rng.uniform(0.5, 1.5, size)}
    rain, strike, crew = (rng.random(size) < p for p in (0.4, 0.25, 1))
    effects = {
        "rain": (["dig", "frame", "pipes"], np.where(rain, rng.uniform(1, 1.6, size), 1), 2 * rain),
        "strike": (["pipes", "roof"], 1, strike * rng.exponential(4, size)),
        "crew": (list(days), crew * rng.lognormal(0, 0.15, size), 0),
    }

    def by_numpy(left_out=None):
        own = [effect for name, effect in effects.items() if name != left_out]
        d = {
            task: draw * math.prod(f for tasks, f, _ in own if task in tasks)
            + sum(delay for tasks, _, delay in own if task in tasks)
            for task, draw in draws.items()
        }
        d["shell"] = np.maximum(d["frame"], d["pipes"])
        roof = d["dig"] + d["shell"] + d["roof"]
        return np.maximum(roof + 1, d["dig"] + 12 + d["paint"]), d

    result = mg.schedule(
        {
            "shell": ["dig"],
            "roof": ["shell"],
            "paint": [mg.Link("roof", "FF", 1), mg.Link("dig", lag=12)],
        },
        days | {"dig": mg.Gamma(4)},
        groups={"shell": ["frame", "pipes"]},
        uncertainty=dict.fromkeys(["shell", "roof", "paint"], "Triangular(0.8, 1, 1.5)")
        | {"pipes": stats.uniform(0.5, 1)},
        risks=[
            mg.Risk(
                "rain",
                ["dig", "shell", "frame"],
                probability=0.4,
                factor="Uniform(1, 1.6)",
                delay=2,
            ),
            mg.Risk("strike", ["pipes", "roof"], probability=0.25, delay=mg.Exponential(1 / 4)),
            mg.Risk("crew", factor=mg.LogNormal(0, 0.15)),
        ],
        size=size,
        rng=2,
    )
    ends, durations = by_numpy()
    assert result.planned == 22
    assert same_law(result.times, ends)
    expected = {task: np.corrcoef(own, ends)[0, 1] for task, own in durations.items()}
    assert result.sensitivity == pytest.approx(expected, abs=0.01)
    delays = {name: np.mean(ends - by_numpy(name)[0]) for name in effects}
    assert result.risk_delay == pytest.approx(delays, abs=0.05)


def test_uncertainty_is_for_plain_numbers_and_the_nearest_counts():
    durations = {"a": 2, "b": mg.Pert(5, 5, 5), "c": 3, "d": 4, "e": 1}
    groups = {"outer": ["inner", "d"], "inner": ["a", "b", "c"]}
    result = mg.schedule(
        {"e": []}, durations, groups=groups, uncertainty={"outer": 2, "inner": 3, "c": 5}
    )
    assert [result.end[task] for task in durations] == [6, 5, 15, 8, 1]
    assert (result.planned, result.mean, result.stderr, result.exact) == (5, 15, 0, False)
    assert set(result.sensitivity.values()) == {0}
    independent = mg.schedule(CHAIN, DAYS, uncertainty="Uniform(0.5, 1.5)", size=100_000, rng=1)
    assert independent.times.var() == pytest.approx((4 + 25 + 9) / 12, rel=0.02)


def test_a_fixed_end_has_no_sensitivities():
    graph = {"a": [], "b": [mg.Link("a", "SS", 0.1)]}
    result = mg.schedule(graph, {"a": "Uniform(0, 1)", "b": 7.3}, rng=1)
    assert set(result.sensitivity.values()) == {0}


def test_every_kind_of_law_serves_a_risk_with_the_same_bits_on_any_threads(papers_law):
    risks = [mg.Risk("both", ["a", "b"], probability=0.5, delay=papers_law)]
    one, three = (
        mg.schedule(
            CHAIN, 30, uncertainty=stats.uniform(1), risks=risks, size=90_001, rng=1, threads=n
        )
        for n in (1, 3)
    )
    assert np.array_equal(one.times, three.times)
    assert (one.sensitivity, one.risk_delay) == (three.sensitivity, three.risk_delay)
    delay, error = one.delays_of_risks.found["both"]
    assert (delay, error) == (
        pytest.approx(0, abs=0.02),
        pytest.approx((2 / 90_001) ** 0.5, rel=0.03),
    )


def test_and_on_any_instruction_set():
    code = """
        import maxgrowth as mg
        risk = mg.Risk("r", probability=0.4, factor="LogNormal(0, 0.2)", delay="Gamma(0.7)")
        graph = {"b": [mg.Link("g", "SF", 9)], "c": [mg.Link("a", "SS")]}
        print(mg.schedule(graph, 3, groups={"g": ["a", "c"]}, uncertainty="Triangular(1, 2, 4)",
                          risks=[risk], size=999, rng=1).to_dict())
    """
    assert processes.python(
        code, env=os.environ | {"MAXGROWTH_ISA": "baseline"}
    ) == processes.python(code)


def test_the_report_the_exports_and_the_pickle():
    risks = [
        mg.Risk("small", "a", probability=0.5, delay=1),
        mg.Risk("large", "c", probability=0.5, delay=9),
    ]
    result = mg.schedule(CHAIN | {"aside": []}, DAYS | {"aside": 1}, risks=risks, rng=1)
    for again in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert again.risk_delay == result.risk_delay
    text = str(result)
    places = [
        text.index(words) for words in ("80% end by", "large", "small", "100.0%  c", "100.0%  a")
    ]
    assert places == sorted(places)
    assert "aside" not in text
    plain = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert plain["risk_delay"] == result.risk_delay
    assert plain["tasks"][2]["sensitivity"] == result.sensitivity["c"] > 0.99


def test_ctrl_c_stops_the_risks_delays():
    setup = """
        risks = [mg.Risk(k, [k], delay=1) for k in range(3000)]
        result = mg.schedule({k: [k - 1] for k in range(1, 3000)}, 1, risks=risks, size=30_000)
    """
    ctrl_c.assert_interruptible("result.risk_delay", setup)


RARELY_NEGATIVE = mg.Callback(
    lambda rng, size: np.where(rng.random(size) < 1e-6, -1, 1.0), supremum=1
)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: {"risks": [mg.Risk("rain", ["z"])]}, "the risk 'rain': 'z' is no task"),
        (lambda: {"risks": [mg.Risk("rain", [])]}, "the risk 'rain' has no tasks"),
        (lambda: {"risks": [mg.Risk("rain", probability=30)]}, "probability of the risk 'rain'"),
        (lambda: {"risks": [mg.Risk("rain", factor=-1)]}, "factor of the risk 'rain' can be neg"),
        (lambda: {"risks": [mg.Risk("rain", factor="Normal(1, 0.3)")]}, "'rain' can be negative"),
        (lambda: {"risks": [mg.Risk("rain", factor="wet")]}, "the factor of the risk 'rain'"),
        (lambda: {"risks": [mg.Risk("rain", delay=stats.cauchy())]}, "delay of the risk 'rain'"),
        (
            lambda: {"risks": [mg.Risk("rain", factor=RARELY_NEGATIVE)], "size": 10**7},
            "'rain'.*negative",
        ),
        (lambda: {"risks": [mg.Risk(["a"])]}, "name comes before its tasks"),
        (lambda: {"risks": [mg.Risk("rain")] * 2}, "two risks have the name 'rain'"),
        (lambda: {"risks": "risks.csv"}, "pass risks= to read_plan"),
        (lambda: {"uncertainty": "Uniform(-0.1, 0.3)"}, "uncertainty can be negative"),
        (lambda: {"uncertainty": {"z": 2}}, "uncertainty: 'z' is no task"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        mg.schedule(CHAIN, DAYS, **make())


@pytest.mark.parametrize(
    ("durations", "keywords", "words"),
    [
        ("Pert(1, 2, 3)", {"uncertainty": 2}, "changes nothing"),
        (DAYS | {"a": "Pert(1, 2, 3)"}, {"uncertainty": {"a": 2}}, "'a' has a law of its own"),
        (DAYS, {"risks": [mg.Risk("luck", delay=-3)]}, "'luck' can make a duration negative"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(durations, keywords, words):
    with pytest.warns(RuntimeWarning, match=words):
        mg.schedule(CHAIN, durations, **keywords)

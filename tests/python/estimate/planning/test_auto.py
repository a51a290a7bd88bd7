import logging

import pytest

import known
import maxgrowth as mg
from maxgrowth._estimate import methods
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.methods.simulation import Simulation
from maxgrowth._estimate.methods.smoothed import Smoothed
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import Runner


@pytest.mark.parametrize(
    ("law", "keywords", "method"),
    [
        ("BarakErdos(0.5)", {}, "bracket"),
        ("BarakErdos(0.2)", {"atol": 1e-7}, "bracket"),
        ("BarakErdos(0.5)", {"n": 10**5}, "smoothed"),
        ("BarakErdos(0.01)", {"rtol": 1e-3}, "smoothed"),
        ("Uniform(-1, 1)", {"atol": 1e-4}, "smoothed"),
    ],
)
def test_auto_picks_the_quick_route_and_repeats(law, keywords, method):
    result = mg.estimate(law, **keywords, rng=1, threads=1)
    assert (result.method, result.converged) == (method, True)
    assert mg.estimate(law, **keywords, rng=1, threads=7).interval == result.interval


def test_the_log_tells_each_choice_and_each_stage(caplog):
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        result = mg.estimate("Uniform", vertex_law="Normal", atol=1e-3, rng=1)
    assert "smoothed does not apply: the smoothed estimator takes no vertex law" in caplog.text
    assert "chose forward: " in caplog.text
    assert "forward: pilot 1 of n=" in caplog.text
    assert f"forward: main run of n={result.n:,} " in caplog.text


@pytest.mark.parametrize(("cost", "chosen"), [(1, "oracle"), (1e15, "smoothed")])
def test_a_new_method_is_chosen_by_its_offer_alone(monkeypatch, cost, chosen):
    class Oracle(Method):
        name = "oracle"

        def offer_cost(self):
            return 0

        def offer(self, rival):
            return Offer(0, cost, meets_tolerance=True)

        def run(self):
            return Answer(self.name, 0.5, 0, (0.5, 0.5), 1, 0, unbiased=True)

        answer_so_far = run

    monkeypatch.setattr(methods, "METHODS", (*methods.METHODS, Oracle))
    assert mg.estimate("Uniform", atol=1e-5, rng=1).method == chosen


@pytest.mark.filterwarnings("ignore:the target was missed")
@pytest.mark.parametrize("law", ["Diluted(Uniform(0, 1), 1e-3)", "Normal(-2, 1)"])
def test_a_slow_fit_does_not_cost_the_answer(monkeypatch, law):
    def endless(self):
        while True:
            self.runner.tick(0)

    monkeypatch.setattr(Smoothed, "prepare", endless)
    monkeypatch.setattr(Smoothed, "offer_cost", lambda self: 0)
    result = mg.estimate(law, time_limit=1, threads=1, rng=1)
    assert result.method == "forward"
    assert result.stderr < 0.2 * result.value


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the target was missed")
def test_a_wide_bracket_does_not_displace_a_simulation():
    result = mg.estimate("TwoPoint(1e-4, -1)", rtol=1e-2, time_limit=5, rng=1)
    assert 0.001 < result.interval[0] < result.interval[1] < 0.0018
    assert known.agrees(result, 0.0014073)  # from 3e8 forward steps, to 2e-6


def test_the_work_for_a_target_depends_little_on_the_seed():
    lengths = [mg.estimate("Gumbel(-1.5, 1)", atol=1e-6, rng=seed).n for seed in (2000, 2001, 3, 7)]
    assert max(lengths) < 500_000
    assert mg.estimate("Gumbel(-1.5, 1)", rng=3).stderr < 5e-7


def test_a_bracket_answers_where_no_chain_could_start():
    result = mg.estimate("TwoPoint(1e-7, -1)", time_limit=0.2)
    assert result.method == "bracket"
    assert result.interval[0] < 1e-5 < result.interval[1]


class Begun(Exception):
    pass


@pytest.mark.parametrize(
    ("law", "target", "method"),
    [
        ("Diluted(Uniform, 1e-4)", {}, "forward"),
        ("BarakErdos(1e-6)", {"rtol": 1e-4}, "hybrid"),
        ("BarakErdos(0.1)", {"atol": 1e-7}, "smoothed"),
    ],
)
def test_choosing_costs_little_beside_the_run(monkeypatch, law, target, method):
    def begin(self):
        raise Begun(self.name)

    def counted(self, estimator, stage, n, share=1):
        spent.append(estimator.cost(n))
        assert sum(spent) < 5e8  # nominal nanoseconds; each run would take seconds
        return run(self, estimator, stage, n, share)

    spent, run = [], Runner.run
    monkeypatch.setattr(Runner, "run", counted)
    monkeypatch.setattr(Simulation, "run", begin)
    with pytest.raises(Begun, match=method):
        mg.estimate(law, **target, rng=1)

import logging
import math

import pytest

import known
import maxgrowth as mg
from maxgrowth._estimate import methods
from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import MAIN_STAGE, Runner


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
    assert "forward: round 1 of n=" in caplog.text
    assert f"forward: main run of n={result.n:,} " in caplog.text


@pytest.mark.parametrize(
    ("cost", "width", "chosen"), [(1, 0, "oracle"), (1e15, 0, "smoothed"), (1, 1, "smoothed")]
)
def test_a_new_method_wins_by_its_cost_and_width_alone(monkeypatch, cost, width, chosen):
    class Oracle(Method):
        name = "oracle"

        def preparation_cost(self):
            return cost

        def run(self, budget):
            self.rounds += 1

        def half_width_after(self, cost):
            return width

        def remaining_cost(self):
            return math.inf if width else 0

        def is_ready(self, budget, work):
            return True

        def finish(self):
            return Answer(self.name, 0.5, 0, (0.5, 0.5), 1, 0, unbiased=True)

        answer_so_far = finish

    kinds = methods.Forward, Oracle, methods.Smoothed
    monkeypatch.setattr(methods, "METHODS", kinds)
    assert mg.estimate("Uniform", atol=1e-5, rng=1).method == chosen


def test_a_bracket_that_starts_far_behind_is_not_starved():
    """Its first rounds leave it a thousand times as wide as a simulation."""
    result = mg.estimate("TwoPoint(0.01, -1)", rng=1)
    assert result.method == "bracket"
    assert result.interval[1] - result.interval[0] < 1e-9


def test_a_fixed_length_by_name_runs_no_rounds(caplog):
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        mg.estimate("Uniform", method="forward", n=1000)
    assert "round" not in caplog.text


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the target was missed")
def test_a_wide_bracket_does_not_displace_a_simulation(clock):
    clock.pace = 0.5
    result = mg.estimate("TwoPoint(1e-4, -1)", rtol=1e-2, time_limit=5, rng=1)
    assert 0.001 < result.interval[0] < result.interval[1] < 0.0018
    assert known.agrees(result, 0.0014073)  # from 3e8 forward steps, to 2e-6


def test_the_work_for_a_target_depends_little_on_the_seed():
    lengths = [mg.estimate("Gumbel(-1.5, 1)", atol=1e-6, rng=seed).n for seed in (2000, 2001, 3, 7)]
    assert max(lengths) < 500_000
    assert mg.estimate("Gumbel(-1.5, 1)", rng=3).stderr < 5e-7


def test_a_bracket_answers_where_no_simulation_could_start(clock):
    result = mg.estimate("BarakErdos(1e-280)", time_limit=0.2)
    assert result.method == "bracket"
    assert result.interval[0] < 2.7e-280 < result.interval[1]


class Begun(Exception):
    pass


@pytest.mark.parametrize(
    ("law", "target", "method"),
    [
        ("Diluted(Uniform, 1e-4)", {}, "hybrid"),
        ("BarakErdos(1e-6)", {"rtol": 1e-4}, "hybrid"),
        ("BarakErdos(0.1)", {"atol": 1e-7}, "smoothed"),
    ],
)
def test_choosing_costs_little_beside_the_run(monkeypatch, law, target, method):
    def counted(self, estimator, stage, layout):
        cost = layout.blocks * estimator.block_cost(layout)
        if stage == MAIN_STAGE:
            assert sum(spent) < cost / 4
            raise Begun(estimator.design.key)
        spent.append(cost)
        return run(self, estimator, stage, layout)

    spent, run = [], Runner.run
    monkeypatch.setattr(Runner, "run", counted)
    with pytest.raises(Begun, match=method):
        mg.estimate(law, **target, rng=1)

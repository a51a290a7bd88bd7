"""Plans under a time limit, on a clock that only work advances, so that no load decides them."""

import logging

import pytest

import maxgrowth as mg
from maxgrowth._estimate import methods, stages
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.methods.forward import Forward
from maxgrowth._estimate.methods.smoothed import Smoothed
from maxgrowth._estimate.result import Answer


class Clock:
    """Of a machine on which a nominal nanosecond takes `pace`, and a fit `fit_seconds`."""

    def __init__(self):
        self.now, self.pace, self.fit_seconds = 0.0, 4, 0.0

    def monotonic(self):
        return self.now


@pytest.fixture
def clock(monkeypatch):
    clock, run, prepare = Clock(), Estimator.run, Smoothed.prepare

    def run_on_the_clock(self, layout, stage, blocks, workers, consume):
        def consume_on_the_clock(summary):
            clock.now += clock.pace * self.block_cost(layout) / 1e9
            workers.poll(0)
            consume(summary)

        run(self, layout, stage, blocks, workers, consume_on_the_clock)

    def prepare_on_the_clock(self):
        prepare(self)
        clock.now += clock.fit_seconds

    monkeypatch.setattr(stages, "time", clock)
    monkeypatch.setattr(Estimator, "run", run_on_the_clock)
    monkeypatch.setattr(Smoothed, "prepare", prepare_on_the_clock)
    return clock


def width(law, seconds, method="auto"):
    result = mg.estimate(law, method=method, time_limit=seconds, threads=1, rng=1)
    return result.method, result.interval[1] - result.interval[0]


@pytest.mark.parametrize("fit_seconds", [0.4, 0.7])
def test_a_fit_that_takes_much_of_the_time_is_still_used(clock, fit_seconds):
    clock.fit_seconds = fit_seconds
    method, own = width("Uniform(-100, 1)", 1)
    assert method == "smoothed"
    assert own < width("Uniform(-100, 1)", 1, "forward")[1] / 3


def test_a_poor_fit_gets_no_pilot(clock, caplog):
    law, clock.pace, clock.fit_seconds = "TwoPoint(3e-3, -sqrt(2))", 1, 0.3
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        method, _ = width(law, 0.5)
    assert "smoothed offers" in caplog.text
    assert "smoothed: rough pilot" not in caplog.text
    assert method == "forward"


def test_an_offer_lapses_while_another_method_prepares(clock, monkeypatch):
    class Slow(Method):
        """It takes three quarters of the time, in which the other's half-width doubles."""

        name = "slow"

        def offer_cost(self):
            return 0

        def offer(self, rival):
            clock.now += 0.75 * self.runner.seconds_left()
            return Offer(1.5 * rival.half_width, 0, meets_tolerance=False)

        def run(self):
            return Answer(self.name, 0.5, 0, (0.5, 0.5), 1, 0, unbiased=True)

        answer_so_far = run

    monkeypatch.setattr(methods, "METHODS", (Forward, Slow))
    assert width("Uniform", 1)[0] == "slow"


def test_slow_starts_leave_the_time_to_the_main_run(clock):
    """The whole rough pilot would take 0.11 seconds."""
    result = mg.estimate("Uniform(-100, 1)", method="forward", time_limit=0.4, threads=1, rng=1)
    assert not result.cut_short
    assert result.n > 400_000


def test_a_pilot_goes_on_where_no_main_run_would_say_more(clock):
    """Each chain has 6,100 steps, and takes 7 milliseconds with its burn-in."""
    result = mg.estimate("Uniform(-100, 1)", method="forward", time_limit=0.08, threads=1, rng=1)
    assert (result.n, result.cut_short) == (11 * 6100, True)


def test_a_further_pilot_is_judged_with_its_starts(clock):
    """With a heavy tail, the burn-ins of a pilot take far longer than its steps."""
    clock.pace = 1
    result = mg.estimate("scipy.t(3)", method="forward", time_limit=0.47, threads=1, rng=1)
    assert result.n > 300_000

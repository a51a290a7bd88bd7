"""A clock for time limits that only work advances, so that no load decides a test."""

from maxgrowth import _core
from maxgrowth._estimate import clock as real_clock
from maxgrowth._estimate import stages
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.methods.smoothed import Smoothed


class Clock:
    """Of a machine on which a nominal nanosecond takes `pace`, and a fit `fit_seconds`."""

    def __init__(self):
        self.now, self.pace, self.fit_seconds = 0.0, 4, 0.0
        self.pace_of_main_run, self.delay_after_main_run = None, 0.0
        self.estimators, self.looks = {}, 0

    def monotonic(self):
        self.looks += 1
        assert self.looks < 10**6, "a loop is spinning"
        return self.now


def install(monkeypatch):
    clock, run, make, narrow = Clock(), Estimator.run, Estimator.__init__, _core.Bracket.narrow

    def run_on_the_clock(self, layout, stage, blocks, workers, consume):
        is_main = stage == stages.MAIN_STAGE
        pace = (is_main and clock.pace_of_main_run) or clock.pace

        def consume_on_the_clock(summary):
            clock.now += pace * self.block_cost(layout) / 1e9
            workers.poll(0)
            consume(summary)

        run(self, layout, stage, blocks, workers, consume_on_the_clock)
        clock.now += is_main * clock.delay_after_main_run

    def make_on_the_clock(self, design, engine):
        for _ in range(100 if design == Smoothed.design else 0):
            clock.now += clock.fit_seconds / 100
            engine.workers.poll(0)
        # Sittings would make the same fit dozens of times. It still takes its time on the clock.
        key = design, repr(engine.job)
        if key not in clock.estimators:
            make(self, design, engine)
            clock.estimators[key] = self
        vars(self).update(vars(clock.estimators[key]))

    def narrow_on_the_clock(self, workers):
        before = self.cost
        narrow(self, workers)
        clock.now += clock.pace * (self.cost - before) / 1e9
        workers.poll(0)

    monkeypatch.setattr(real_clock, "time", clock)
    monkeypatch.setattr(Estimator, "run", run_on_the_clock)
    monkeypatch.setattr(Estimator, "__init__", make_on_the_clock)
    monkeypatch.setattr(_core.Bracket, "narrow", narrow_on_the_clock)
    return clock

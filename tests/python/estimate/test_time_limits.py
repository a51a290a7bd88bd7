"""Time limits, on a clock that only work advances, so that no load decides them."""

import contextlib
import json
import warnings

import pytest

import maxgrowth as mg
from maxgrowth._estimate import stages
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.methods.smoothed import Smoothed


class Clock:
    """Of a machine on which a nominal nanosecond takes `pace`, and a fit `fit_seconds`."""

    def __init__(self):
        self.now, self.pace, self.fit_seconds = 0.0, 4, 0.0

    def monotonic(self):
        return self.now


@pytest.fixture
def clock(monkeypatch):
    clock, run, make = Clock(), Estimator.run, Estimator.__init__

    def run_on_the_clock(self, layout, stage, blocks, workers, consume):
        def consume_on_the_clock(summary):
            clock.now += clock.pace * self.block_cost(layout) / 1e9
            workers.poll(0)
            consume(summary)

        run(self, layout, stage, blocks, workers, consume_on_the_clock)

    def make_on_the_clock(self, design, engine):
        for _ in range(100 if design == Smoothed.design else 0):
            clock.now += clock.fit_seconds / 100
            engine.workers.poll(0)
        make(self, design, engine)

    monkeypatch.setattr(stages, "time", clock)
    monkeypatch.setattr(Estimator, "run", run_on_the_clock)
    monkeypatch.setattr(Estimator, "__init__", make_on_the_clock)
    return clock


def timed(law, seconds, method="auto", **keywords):
    return mg.estimate(law, method=method, time_limit=seconds, threads=1, rng=1, **keywords)


def width(result):
    return result.interval[1] - result.interval[0]


@pytest.mark.parametrize("fit_seconds", [0.4, 0.7])
def test_a_fit_that_takes_much_of_the_time_is_still_used(clock, fit_seconds):
    clock.fit_seconds = fit_seconds
    result = timed("Uniform(-100, 1)", 1)
    assert result.method == "smoothed"
    assert width(result) < width(timed("Uniform(-100, 1)", 1, "forward")) / 3


@pytest.mark.parametrize("law", ["Diluted(Uniform(0, 1), 0.01)", "Normal(-2, 1)"])
def test_a_slow_fit_does_not_cost_the_answer(clock, law):
    clock.pace, clock.fit_seconds = 1, 2
    result = timed(law, 1)
    assert result.method == "forward"
    assert clock.now < 1
    assert width(result) < 3 * width(timed(law, 1, "forward"))


def test_a_poor_fit_loses(clock):
    clock.pace, clock.fit_seconds = 1, 0.3
    assert timed("TwoPoint(3e-3, -sqrt(2))", 0.5).method == "forward"


@pytest.mark.parametrize(
    ("law", "pace", "seconds"),
    [("Uniform", 4, 0.5), ("Uniform(-100, 1)", 4, 0.4), ("scipy.t(3)", 1, 1)],
)
def test_most_of_the_time_goes_to_a_main_run_that_ends_in_it(clock, law, pace, seconds):
    clock.pace = pace
    result = timed(law, seconds, "forward")
    assert (result.cut_short, result.unbiased) == (False, law == "Uniform")
    assert 0.7 * seconds < clock.now < seconds


def test_the_rounds_go_on_where_no_main_run_would_say_more(clock):
    """The time is too short for the 16 chains of a main run, and every one that ended counts."""
    short, longer = (timed("Uniform(-1000, 1)", seconds, "forward") for seconds in (1, 2))
    assert (short.cut_short, longer.cut_short) == (True, True)
    assert longer.n / short.n == pytest.approx(2, rel=0.2)


@pytest.mark.filterwarnings("ignore:the target was missed")
@pytest.mark.parametrize(
    ("law", "target", "fit_seconds"),
    [
        ("Normal(-2, 1)", {"rtol": 2e-3}, 0.1),
        ("Normal(-2, 1)", {"rtol": 2e-3}, 0.5),
        ("BarakErdos(0.02)", {"atol": 3e-6}, 0.01),
        ("Diluted(0, 0.01)", {"rtol": 3e-3, "vertex_law": "Exponential"}, 0),
    ],
)
def test_sittings_end_with_the_bits_of_an_unbroken_run(clock, tmp_path, law, target, fit_seconds):
    clock.fit_seconds, path, lengths = fit_seconds, tmp_path / "run.json", []
    unbroken = timed(law, None, **target)
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "the last call stored nothing new")
        while not (lengths and json.loads(path.read_text())["results"]):
            assert len(lengths) < 40
            began = clock.now
            with contextlib.suppress(mg.WorkLimitError):
                result = timed(law, 0.15, checkpoint=path, **target)
            lengths.append(clock.now - began)
    assert len(lengths) > 1
    assert result.to_dict() | {"seconds": 0} == unbroken.to_dict() | {"seconds": 0}
    # Only a sitting in which the fit could not end makes the next one longer.
    assert (max(lengths) > 0.25) == bool(caught) == (fit_seconds > 0.15)


@pytest.mark.parametrize("first_limit", [0.3, None])
def test_a_finished_checkpoint_says_that_more_time_does_not_extend_it(tmp_path, first_limit):
    first = timed("Uniform", first_limit, checkpoint=tmp_path / "run.json")
    with pytest.warns(RuntimeWarning, match="is finished, after .* Use another path"):
        again = timed("Uniform", 60, checkpoint=tmp_path / "run.json")
    assert first.cut_short or again.interval == first.interval

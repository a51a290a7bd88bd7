"""Time limits, on a clock that only work advances, so that no load decides them."""

import contextlib
import json
import logging
import warnings

import pytest

import maxgrowth as mg
from maxgrowth._estimate.identity import digest

SPARSE = "BarakErdos(1e-9)"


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
    ("law", "target", "fit_seconds", "is_too_short"),
    [
        ("Normal(-2, 1)", {"rtol": 2e-3}, 0.1, False),
        ("Normal(-2, 1)", {"rtol": 2e-3}, 0.5, True),
        ("BarakErdos(0.02)", {"atol": 3e-6}, 0.01, True),
        ("Diluted(0, 0.01)", {"rtol": 3e-3, "vertex_law": "Exponential"}, 0, False),
    ],
)
def test_sittings_end_with_the_bits_of_an_unbroken_run(
    clock, tmp_path, law, target, fit_seconds, is_too_short
):
    clock.fit_seconds, path, lengths = fit_seconds, tmp_path / "run.json", []
    unbroken = timed(law, None, **target)
    clock.estimators.clear()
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
    # Only a sitting in which the fit or the bracket could not end makes the next one longer.
    assert (max(lengths) > 0.25) == bool(caught) == is_too_short


@pytest.mark.parametrize("first_limit", [0.3, None])
def test_a_finished_checkpoint_says_that_more_time_does_not_extend_it(clock, tmp_path, first_limit):
    first = timed("Uniform", first_limit, checkpoint=tmp_path / "run.json")
    with pytest.warns(RuntimeWarning, match="is finished, after .* Use another path"):
        again = timed("Uniform", 60, checkpoint=tmp_path / "run.json")
    assert not first.cut_short
    assert again.to_dict() == first.to_dict()


def test_a_run_whose_last_block_ends_after_the_time_limit_is_finished(clock, tmp_path):
    clock.delay_after_main_run = 1
    first = timed("Uniform", 0.1, "smoothed", checkpoint=tmp_path / "run.json")
    clock.fit_seconds = 1
    assert not first.cut_short
    assert timed("Uniform", 0.1, "smoothed", checkpoint=tmp_path / "run.json") == first


def stop_in_main_run(clock, law, method, path):
    clock.pace_of_main_run = 8
    assert timed(law, 0.4, method, checkpoint=path).cut_short
    clock.pace_of_main_run = None


@pytest.mark.filterwarnings("ignore:the checkpoint's run is finished")
@pytest.mark.parametrize("later_limit", [60, None])
@pytest.mark.parametrize(("law", "method"), [("Uniform", "smoothed"), (SPARSE, "hybrid")])
def test_another_time_limit_does_not_change_the_run_that_it_finishes(
    clock, tmp_path, law, method, later_limit
):
    """More time would choose a finer fit or lattice, whose error bar is not that of this run."""
    path, unbroken = tmp_path / "run.json", timed(law, 0.4, method)
    stop_in_main_run(clock, law, method, path)
    assert timed(law, later_limit, method, checkpoint=path).interval == unbroken.interval


@pytest.mark.filterwarnings("ignore:the checkpoint's run is finished")
def test_a_file_that_lacks_its_time_limit_gets_no_finer_bound_on_the_bias(clock, tmp_path):
    path, unbroken = tmp_path / "run.json", timed(SPARSE, 0.4, "hybrid")
    stop_in_main_run(clock, SPARSE, "hybrid", path)
    content = json.loads(path.read_text())
    del content["time_limits"], content["sha256"]
    path.write_text(json.dumps(content | {"sha256": digest(content)}))
    assert width(timed(SPARSE, 60, "hybrid", checkpoint=path)) > 0.95 * width(unbroken)


def test_a_call_that_stored_nothing_does_not_bind_the_next(clock, tmp_path):
    with pytest.raises(mg.WorkLimitError, match="too short"):
        timed(SPARSE, 1e-6, "hybrid", checkpoint=tmp_path / "run.json")
    result = timed(SPARSE, 0.4, "hybrid", checkpoint=tmp_path / "run.json")
    assert result.interval == timed(SPARSE, 0.4, "hybrid").interval


def test_a_bracket_that_time_stopped_before_its_tolerance_is_cut_short(clock, tmp_path):
    path = tmp_path / "run.json"
    with pytest.warns(RuntimeWarning, match="target was missed"):
        result = timed("BarakErdos(0.02)", 0.01, "bracket", atol=1e-7, checkpoint=path)
    assert result.cut_short
    assert not json.loads(path.read_text())["results"]


def test_a_limit_that_ends_before_any_method_has_entered_is_met(clock, caplog, monkeypatch):
    def slowly(record):
        clock.now += 1

    monkeypatch.setattr(caplog.handler, "emit", slowly)
    too_short = pytest.raises(mg.WorkLimitError, match="too short")
    with caplog.at_level(logging.INFO, logger="maxgrowth"), too_short:
        timed("BarakErdos(0.5)", 0.5, "bracket")


@pytest.mark.filterwarnings("ignore:the target was missed")
@pytest.mark.parametrize("seconds", [0.03, 0.05, 0.08])
def test_a_length_that_the_time_does_not_allow_is_not_waited_for(clock, seconds):
    result = timed("Uniform", seconds, "forward", n=10**6)
    assert result.n > 10**5
    assert clock.now < 2 * seconds

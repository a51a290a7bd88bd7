import logging

import pytest

import maxgrowth as mg
from maxgrowth._estimate import methods
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.result import Answer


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

"""An error bar allows for what the run has not seen."""

import numpy as np
import pytest
from audit import cases, coverage
from scipy import stats

import known
import maxgrowth as mg


def holds(result, value):
    return result.interval[0] <= value <= result.interval[1]


def half_width(result):
    return (result.interval[1] - result.interval[0]) / 2


def test_a_rare_charge_under_a_tolerance():
    law = mg.Discrete([100, 1], [1e-8, 1 - 1e-8])
    results = [mg.estimate(law, rtol=1e-4, rng=seed) for seed in range(2)]
    assert all(holds(result, 1.0000495) and result.converged for result in results)


@pytest.mark.parametrize("method", ["auto", "forward", "smoothed"])
def test_one_outlier_in_a_million(method):
    law = mg.Discrete([30] + [1] * 999_999)
    assert holds(mg.estimate(law, method=method, n=10**5, rng=9), 1.000435)


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("continuous outlier", "smoothed"),
        ("rare large charge", "smoothed"),
        ("rare miss", "smoothed"),
        ("rare zero", "perfect"),
        ("rare zero", "smoothed"),
        ("hidden atoms", "smoothed"),
        ("mixed scales", "auto"),
        ("rare vertex", "forward"),
        ("huge location, unbounded", "forward"),
        ("variance, rare zero", "forward"),
    ],
)
@pytest.mark.slow
def test_a_quick_part_of_the_audit(name, method):
    scores = coverage.scores(name, method, runs=40)
    assert len(scores) == len(cases.CASES[name].targets)
    assert coverage.is_honest(scores, 40), scores


def test_the_audit_fails_on_a_refusal_and_measures_the_spread(monkeypatch):
    for score in coverage.scores("gumbel", "forward", runs=40):
        assert 0.6 < score.spread < 1.3

    def refuse(*_, **__):
        raise mg.LawError("never")

    monkeypatch.setattr(mg, "estimate", refuse)
    assert coverage.cell("gumbel", "forward") == ("**refused: never**", False)


@pytest.mark.parametrize("method", ["auto", "forward", "smoothed"])
@pytest.mark.parametrize("law", [mg.Normal(1e6, 1), stats.norm(1e6), mg.Uniform(1e9, 1e9 + 3)])
def test_the_allowance_follows_the_spread_and_not_the_location(law, method):
    result = mg.estimate(law, method=method, n=10**6, rng=1)
    assert half_width(result) < 2.5e-3
    assert known.agrees(result, 1e6 if result.value < 1e7 else 1e9 + 1.5)


def test_so_does_that_of_a_variance_or_a_vertex_law():
    result = mg.estimate_variance(mg.Normal(1000, 1), n=10**5, rng=1)
    assert known.agrees(result, 1)
    assert half_width(result) < 0.03
    for method in ("perfect", "forward"):
        result = mg.estimate("Uniform", vertex_law="Normal(1e6, 1)", method=method, n=10**5, rng=1)
        assert known.agrees(result, 1e6 + 0.5)
        assert half_width(result) < 0.01


def test_an_interval_never_starts_below_the_mean_charge_and_its_value():
    law = mg.as_law(stats.pareto(2.2))
    results = [mg.estimate(law, method="forward", n=n, rng=1) for n in (1, 1000, 10**5)]
    assert all(result.interval[0] >= min(1.83, result.value) for result in results)


@pytest.mark.parametrize("seed", range(3))
def test_a_relative_tolerance_is_met_when_the_pilot_is_vague(seed):
    result = mg.estimate_variance(mg.Uniform(0.999, 1), rtol=0.1, rng=seed)
    assert result.converged
    assert known.agrees(result, 1e-6 / 12)
    rare = mg.Discrete([1, 0], [1e-6, 1 - 1e-6])
    result = mg.estimate("Discrete([0])", vertex_law=rare, method="perfect", rtol=0.5, rng=seed)
    assert result.converged
    assert known.agrees(result, 1e-6)


def test_the_work_is_the_same_in_any_unit():
    results = [mg.estimate(mg.Gumbel(0, unit), rtol=1e-4, rng=1) for unit in (1, 1e-17, 1e-9, 1e17)]
    assert {result.method for result in results} == {"smoothed"}
    assert np.ptp(np.log([result.n for result in results])) < 0.7

import numpy as np
import pytest
from scipy import stats

import known
import maxgrowth as mg


@pytest.mark.parametrize(
    ("law", "keywords", "truth"),
    [
        # The front is a renewal count with P(tau > n) = 2^-(n (n + 1) / 2).
        ("TwoPoint(0.5, 0)", {}, 0.1239901531457),
        ("Uniform(6, 10)", {}, 16 / 12),  # no skip gains
        ("Discrete([0])", {"vertex_law": "Exponential(0.5)"}, 4),
    ],
)
def test_the_variance_of_the_limit(law, keywords, truth):
    result = mg.estimate_variance(law, method="forward", rtol=0.01, rng=1, **keywords)
    assert known.agrees(result, truth)
    assert result.converged


def test_the_variance_covers_and_matches_finite_graphs():
    results = [
        mg.estimate_variance("TwoPoint(0.5, 0)", method="forward", n=100_000, rng=seed, threads=1)
        for seed in range(400)
    ]
    assert 366 <= sum(r.interval[0] <= 0.1239901531457 <= r.interval[1] for r in results) <= 392
    for law in ("BarakErdos(0.05)", "Exponential"):
        heights = mg.passage_times(law, 3000, size=2000, path="from_start", rng=1)
        assert mg.estimate_variance(law, rtol=0.005, rng=1).value == pytest.approx(
            heights.var() / 3000, rel=0.12
        )
    assert mg.estimate_variance("BarakErdos(1)", rtol=0.01).interval == (0, 0)


def test_a_burn_in_is_declared():
    assert not mg.estimate("BarakErdos(0.001)", method="forward", n=10**6, rng=0).unbiased


def test_a_burn_in_leaves_no_bias_in_the_very_next_steps():
    results = [
        mg.estimate("BarakErdos(0.002)", method="forward", n=16_000, rng=s) for s in range(150)
    ]
    values = [result.value for result in results]
    long_run = mg.estimate("BarakErdos(0.002)", rtol=1e-3, rng=0)
    assert not results[0].unbiased
    assert abs(np.mean(values) - long_run.value) < 3.5 * stats.sem(values) < 0.02 * long_run.value


@pytest.mark.parametrize("keywords", [{}, {"rtol": 0.1}, {"time_limit": 5}])
@pytest.mark.parametrize("switch", [1e-17, 1e-20, 1e-200])
def test_regimes_that_never_switch_in_practice_are_refused(switch, keywords):
    law = mg.Modulated(["BarakErdos(0.3)", "BarakErdos(0.8)"], [[1, switch], [switch, 1]])
    with pytest.raises(mg.WorkLimitError, match="so rare"):
        mg.estimate_variance(law, **keywords)

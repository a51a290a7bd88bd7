import pytest
from scipy import stats

import known
import maxgrowth as mg
from maxgrowth._estimate.forecasts import critical_value

PAPER = mg.ReflectedExponential()
SIZES = {"perfect": 300_000, "forward": 10_000_000}


@pytest.mark.parametrize("method", SIZES)
def test_tolerances_are_met_without_much_waste(method):
    rtol = {"perfect": 2e-3, "forward": 4e-4}[method]
    for seed in range(5):
        result = mg.estimate(PAPER, method=method, atol=1, rtol=rtol, rng=seed)
        half_width = result.interval[1] - result.value
        assert 0.6 < half_width / (rtol * result.value) <= 1
        assert known.agrees(result, known.PAPERS_LAW)


def test_a_long_run_is_announced_before_it_starts():
    with pytest.raises(RuntimeWarning, match=r"expected to take about [\d.]+ (days|years)"):
        mg.estimate(PAPER, method="forward", atol=1e-8)


def test_an_allowance_that_falls_suddenly_is_not_overshot():
    result = mg.estimate("scipy.gamma(0.2)", rtol=1e-3, rng=1)
    assert 0.5 < (result.interval[1] - result.value) / (1e-3 * result.value) <= 1


def test_a_call_with_no_target_is_announced_if_it_takes_far_over_its_second():
    with pytest.raises(RuntimeWarning, match=r"expected to take about [\d.]+ (seconds|minutes)"):
        mg.estimate("Diluted(Uniform(0, 1), 1e-5)", method="forward", threads=1)


def test_students_quantile():
    for units in (2, 5, 16, 32, 100, 10**6):
        for confidence in (0.5, 0.95, 0.9999):
            expected = stats.t.ppf((1 + confidence) / 2, units - 1)
            assert critical_value(confidence, units) == pytest.approx(expected, rel=2e-4)

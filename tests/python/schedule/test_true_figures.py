import math

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg

RARE = mg.Discrete([10, 1010], [0.9999, 0.0001])
CASES = {
    "a rare large value": ({"durations": RARE}, 10.1),
    "a rare small one": ({"durations": mg.Discrete([1010, 10], [0.9999, 0.0001])}, 1009.9),
    "a wide SciPy law": ({"durations": stats.lognorm(3)}, math.exp(4.5)),
    "a wide native law": ({"durations": mg.LogNormal(0, 3)}, math.exp(4.5)),
    "a lag": ({"graph": {"b": ["a"]}, "lags": RARE}, 12.1),
    "an uncertainty": ({"durations": 3, "uncertainty": RARE}, 30.3),
    "a rare risk": ({"risks": [mg.Risk("r", probability=1e-4, delay=1000)]}, 1.1),
    "a rare factor": ({"durations": 5, "risks": [mg.Risk("r", probability=1e-4, factor=201)]}, 5.1),
    "many rarer values": (
        {
            "graph": {k: [k - 1] for k in range(1, 20)},
            "durations": mg.Discrete([0, 1], [1 - 5e-6, 5e-6]),
        },
        1e-4,
    ),
}


@pytest.mark.parametrize(("keywords", "mean"), CASES.values(), ids=CASES)
def test_the_error_bar_allows_for_unseen_events(keywords, mean):
    given = {"graph": {"a": []}, "durations": 1} | keywords
    given["durations"] = mg.as_law(own) if hasattr(own := given["durations"], "rvs") else own
    results = [mg.schedule(**given, rng=seed) for seed in range(100)]
    assert sum(abs(own.mean - mean) <= 1.96 * own.stderr for own in results) >= 93
    assert np.median([own.stderr for own in results]) < 4 * np.std([own.mean for own in results])


def test_ordinary_laws_and_tasks_with_slack_widen_it_little():
    for law in ("Pert(2, 3, 7)", "Exponential", "Discrete([1, 2])", "Gamma(3)"):
        result = mg.schedule({"a": [], "aside": []}, {"a": law, "aside": RARE}, target="a", rng=1)
        assert 1 < result.stderr / (result.times.std(ddof=1) / 100) < 1.03


def test_a_deadline_far_from_zero():
    result = mg.schedule({"a": []}, mg.Pert(1e12, 1e12 + 1, 1e12 + 2), rng=1)
    assert result.probability(1e12 + 1) == pytest.approx(0.5, abs=0.015)
    assert result.sensitivity["a"] == pytest.approx(1)
    assert "planned end: 1000000000001," in str(result)
    tenths = mg.schedule({k: [k - 1] for k in range(1, 20_000)}, 0.3)
    assert (tenths.probability(6000), tenths.probability(5999.999)) == (1, 0)


@pytest.mark.parametrize(
    "quantile", [None, lambda u: 1 / (1 - u), lambda u: np.tan(np.pi * (u - 0.5))]
)
def test_a_callback_with_no_mean_is_refused(quantile):
    draw = quantile or (lambda u: np.tan(np.pi * u / 2))
    law = mg.Callback(
        lambda rng, size: draw(rng.random(size)), supremum=math.inf, quantile=quantile
    )
    with pytest.raises(mg.LawError, match="no finite mean"):
        mg.schedule({"a": []}, law)

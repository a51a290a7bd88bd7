import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import naive


@pytest.mark.parametrize("law", ["ReflectedExponential(2, 0.5)", "BarakErdos(0.45)"])
def test_draws_have_the_law_of_the_naive_theorem(law):
    law = mg.as_law(law)
    pasts = (law.sample((300, 300), rng=seed) / law.supremum for seed in range(1500))
    expected = [law.supremum * naive.theorem(past, 0.7)[0] for past in pasts]
    sandwich = mg.sample(law, 200_000, rng=1)
    triangular = mg.sample(law, 200_000, algorithm="triangular", rng=2)
    assert sandwich.min() < 0
    assert stats.ks_2samp(sandwich, expected).pvalue > 1e-3
    assert stats.ks_2samp(sandwich, triangular).pvalue > 1e-3
    assert abs(np.corrcoef(sandwich[1:], sandwich[:-1])[0, 1]) < 0.01


def test_the_perfect_estimate_is_the_mean_positive_part_of_the_sample():
    draws = mg.sample("Uniform(-1, 1)", 100_000, rng=3, threads=1)
    for threads in (2, 7):
        assert np.array_equal(mg.sample("Uniform(-1, 1)", 100_000, rng=3, threads=threads), draws)
    result = mg.estimate("Uniform(-1, 1)", method="perfect", n=100_000, rng=3)
    assert result.value == pytest.approx(np.maximum(draws, 0).mean(), rel=1e-12)
    assert result.stderr == pytest.approx(stats.sem(np.maximum(draws, 0)), rel=1e-3)
    assert np.unique(draws).size == draws.size


def test_no_draws():
    assert mg.sample("Uniform", 0).shape == (0,)


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"n": -1}, ValueError, "at least 0"),
        ({"n": 10**14}, mg.WorkLimitError, "GB"),
        ({"max_depth": 3}, mg.WorkLimitError, "within 3 steps"),
        ({"algorithm": "triangular", "ell": 0}, ValueError, "never couple"),
        ({"algorithm": "triangular", "ell": 1e-3}, mg.WorkLimitError, "expected to look back"),
        ({"algorithm": "triangular", "ell": 1.5}, ValueError, r"\[0, 1\)"),
        ({"law": "Uniform(-1, 0)"}, mg.LawError, "exactly 0"),
        (
            {"law": "BarakErdos(0.01)", "algorithm": "triangular"},
            mg.WorkLimitError,
            r'4.86e\+71 steps.*algorithm="sandwich"',
        ),
    ],
)
def test_bad_input_is_named(keywords, error, cause):
    with pytest.raises(error, match=cause):
        mg.sample(**{"law": "Uniform", "n": 1000, "rng": 0, **keywords})

import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
import naive
import own_laws
import processes
from all_pairs import same_law


@pytest.mark.parametrize("law", ["ReflectedExponential(2, 0.5)", "BarakErdos(0.45)"])
def test_draws_have_the_law_of_the_naive_theorem(law):
    law = mg.as_law(law)

    def naive_draw(seed):
        past = np.empty((0, 0))
        while not (found := naive.theorem(past, 0.7)):
            recent, depth = past, max(2 * len(past), 30)
            past = law.sample((depth, depth), rng=[seed, depth]) / law.supremum
            past[: len(recent), : len(recent)] = recent
        return found[0]

    expected = [law.supremum * naive_draw(seed) for seed in range(1500)]
    sandwich = mg.sample(law, 200_000, algorithm="sandwich", rng=1)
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


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("BarakErdos(0.6)", None),
        ("Discrete([3, -inf], [0.05, 0.95])", None),
        ("ReflectedExponential(2, 0.5)", None),
        ("Discrete([0.3, 0.1, -0.7, -inf], [0.1, 0.1, 0.3, 0.5])", None),
        ("Diluted(Uniform(-1, 1), 0.3)", None),
        ("Uniform(-9, 1)", None),
        (own_laws.BARE, None),
        ("BarakErdos(0.3)", "Normal"),
        ("Uniform(-2, -1)", "Exponential(0.5)"),
        ("Diluted(Discrete([0]), 0.2)", "Discrete([-1, 2])"),
    ],
    ids=str,
)
def test_geodesics_have_the_law_of_the_sandwich(law, vertex_law):
    merged = mg.sample(law, 6000, algorithm="geodesic", vertex_law=vertex_law, rng=1)
    assert same_law(
        merged, mg.sample(law, 20_000, algorithm="sandwich", vertex_law=vertex_law, rng=2)
    )


@pytest.mark.parametrize("law", ["BarakErdos(0.004)", "Diluted(Uniform(0, 1), 0.015)"])
def test_and_that_of_a_long_chain_where_the_sandwich_fails(law):
    weights = mg.trajectory(law, 2_000_000, rng=1)
    steps = (weights[1:] - np.maximum.accumulate(weights)[:-1])[20_000::500]
    draws = mg.sample(law, 2000, rng=2)
    assert same_law(draws, steps)
    assert np.array_equal(draws[:300], mg.sample(law, 300, rng=2, threads=1))


def test_the_papers_own_experiment_is_one_call():
    keywords = {"algorithm": "triangular", "ell": 0.7, "rng": 1}
    result = mg.estimate("ReflectedExponential", method="perfect", n=10_000, **keywords)
    draws = mg.sample("ReflectedExponential", 10_000, **keywords)
    assert result.value == pytest.approx(np.maximum(draws, 0).mean(), rel=1e-12)
    words = ["--method", "perfect", "--algorithm", "triangular", "--ell", 0.7, "--n", 10_000]
    printed = processes.command("estimate", "ReflectedExponential", *words, "--seed", 1).stdout
    assert printed.startswith(f"C = {result}")
    with pytest.raises(ValueError, match='go with method="perfect"'):
        mg.estimate("Uniform", algorithm="geodesic")


def test_draws_out_of_reach_are_refused():
    for law in ("BarakErdos(1e-12)", "Uniform(-1e9, 1)"):
        with pytest.raises(mg.WorkLimitError, match="out of reach"):
            mg.sample(law, 1)
    with pytest.raises(mg.WorkLimitError, match="within 50 steps"):
        mg.sample("BarakErdos(0.01)", 1, algorithm="geodesic", max_depth=50)


def test_a_high_depth_limit_gives_one_draw_on_any_number_of_threads():
    law = "Diluted(Uniform(0, 1), 2e-3)"
    one, many = (mg.sample(law, 1, max_depth=10**9, threads=n, rng=1) for n in (1, 4096))
    assert one == many

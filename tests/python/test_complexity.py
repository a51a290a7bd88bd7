import math

import pytest

import maxgrowth as mg


# From a linear solve of the chain X_n, by another program.
@pytest.mark.parametrize(
    ("law", "ell", "mean", "second_moment"),
    [
        ("ReflectedExponential()", 0.7, 15.51304838, 512.00615911),
        ("ReflectedExponential()", 0.4, 42.068008346, 4208.3927035),
        ("ReflectedExponential(0.1, 10)", 0.4, 42.068008346, 4208.3927035),
        ("BarakErdos(0.5)", None, 9.3882398584, 198.71463523),
        ("BarakErdos(1)", 0, 1, 1),
    ],
)
def test_complexity_matches_a_linear_solve_and_simulation(law, ell, mean, second_moment):
    exact = mg.complexity(law, ell)
    assert (exact.mean, exact.second_moment) == pytest.approx((mean, second_moment), rel=1e-9)
    times = mg.coupling_times(law, 200_000, ell=ell, rng=2).astype(float)
    for values, moment in ((times, mean), (times**2, second_moment)):
        assert abs(values.mean() - moment) <= 4 * values.std() / math.sqrt(values.size)


def test_the_printed_chain_is_not_stochastic_below_one_half():
    p, r = 1 - math.exp(-0.4), 1 - math.exp(-0.6)
    assert r + max(p - r, 0) + sum(p * (1 - p) ** (j - 1) for j in range(2, 200)) > 1.1
    assert mg.complexity("ReflectedExponential", 0.4).renovation_probability == pytest.approx(
        r * math.prod(1 - (1 - p) ** j for j in range(1, 200))
    )


def test_the_best_ell():
    best = mg.complexity("ReflectedExponential")
    assert (best.ell, best.second_moment) == pytest.approx((0.7302, 502.20992), rel=5e-5)
    # Only ell = 0.7 exactly lets the atom at 0.3 count in rows and that at 0.7 start events.
    law = mg.Discrete([0.3, 0.7, 1], [0.5, 0.49, 0.01])
    assert mg.complexity(law).mean < 10
    assert mg.complexity("BarakErdos(1e-4)").mean == math.inf

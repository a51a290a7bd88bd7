import itertools
import math

import networkx
import numpy as np
import pytest
from scipy import stats

import ctrl_c
import maxgrowth as mg
import own_laws
from all_pairs import (
    NONE,
    PATHS,
    assert_exact_law,
    by_enumeration,
    by_recursion,
    predecessors,
    same_law,
)

DIAMOND = [(0, 1), (0, 2), (1, 3), (2, 3)]


@pytest.mark.parametrize(
    ("n", "rows", "edges", "vertices"),
    [
        (0, 1, [1], [-1, 2]),
        (1, 1, [1, NONE], None),
        (5, 1, [2, NONE], None),
        (5, 1, [1, -1.5], None),
        (4, 1, [1, -2, NONE], None),
        (4, 1, [-1, -3, NONE], None),
        (4, 1, [0, NONE], [-1, 2]),
        (3, 1, [1] + [NONE] * 5, None),
        (3, 1, [1, -1, NONE], [-2, 0.5, 1]),
        (2, 2, [2, NONE], None),
        (1, 3, [1, -1.5], None),
        (1, 2, [1, -1, NONE], [-2, 0.5, 1]),
        (1, 2, [1] + [NONE] * 5, None),
        (0, DIAMOND, [1, -1, NONE], [-1, 2]),
        (1, [(0, 2), (1, 2)], [1, NONE], None),
        (1, [(0, 1), (0, 2)], [0.5, -1], [-1, 2]),
        (1, [(1, 2)], [1, -1, NONE], None),
    ],
)
def test_small_graphs_match_exhaustive_enumeration(n, rows, edges, vertices):
    keywords = {"rows": rows, "size": 100_000, "vertex_law": vertices and mg.Discrete(vertices)}
    for path, exact in by_enumeration(predecessors(n, rows), edges, vertices or [0]).items():
        assert_exact_law(
            mg.passage_times(mg.Discrete(edges), n, path=path, rng=1, **keywords), exact
        )


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("ReflectedExponential", None),
        ("Diluted(Uniform(-1, 1), 0.3)", "Normal"),
        ("Diluted(Uniform, 0.02)", None),
        ("BarakErdos(0.02)", None),
        ("Diluted(Discrete([0]), 0.01)", "Exponential"),
        ("Uniform(-300, 1)", None),
        ("Uniform(-1, 0)", None),
        ("Uniform(-2, -1)", "Exponential"),
        ("Normal(-1, 1)", None),
        ("Diluted(Exponential, 0.1)", "Uniform(-1, 0)"),
        ("scipy.cauchy", None),
        ("scipy.poisson(0.3)", None),
        (own_laws.BARE, "Gumbel"),
    ],
    ids=str,
)
def test_larger_graphs_match_the_recursion_in_distribution(law, vertex_law):
    assert_matches_the_recursion(law, vertex_law, 200, 1, 1500)


@pytest.mark.parametrize(
    ("law", "vertex_law", "n", "rows"),
    [
        ("BarakErdos(0.5)", None, 19, 16),
        ("BarakErdos(0.9)", None, 60, [(0, 1), (0, 3), (1, 3), (0, 2), (2, 3), (3, 4), (0, 1)]),
        ("BarakErdos(0.03)", None, 40, [(0, 2), (1, 2), (2, 3), (2, 4)]),
        ("ReflectedExponential", None, 19, 16),
        ("Uniform(-1, 1)", "Normal", 3, 70),
        ("Diluted(Uniform(-1, 1), 0.3)", "Normal", 60, DIAMOND),
        ("Discrete([1, 0.3, -1, -inf])", None, 90, 3),
        ("Uniform(-300, 1)", None, 60, 3),
        ("Uniform(-1, 0)", None, 60, 3),
        ("Normal(3, 1)", "Uniform(-1, 0)", 60, DIAMOND),
        ("Diluted(Exponential, 0.1)", None, 12, 12),
        ("scipy.cauchy", None, 30, 4),
        (own_laws.BARE, "Gumbel", 30, DIAMOND),
    ],
    ids=str,
)
def test_and_so_do_slabs(law, vertex_law, n, rows):
    assert_matches_the_recursion(law, vertex_law, n, rows, 1000)


def assert_matches_the_recursion(law, vertex_law, n, rows, size):
    law, sources, rng = mg.as_law(law), predecessors(n, rows), np.random.default_rng(2)
    vertices = mg.as_law(vertex_law or "Discrete([0])").sample((size, len(sources)), rng=rng)
    draw = law.distribution.rvs if hasattr(law, "distribution") else None
    expected = by_recursion(
        sources,
        lambda _, k: (
            draw(size=(k, size), random_state=rng) if draw else law.sample((k, size), rng=rng)
        ),
        vertices,
    )
    keywords = {"rows": rows, "size": 4 * size, "vertex_law": vertex_law, "rng": 3}
    for path in PATHS:
        assert same_law(mg.passage_times(law, n, path=path, **keywords), expected[path])


def test_a_slab_has_the_mean_of_another_program():
    times = mg.passage_times("BarakErdos(0.5)", 9, rows=4, size=200_000, path="from_start", rng=1)
    assert times.mean() == pytest.approx(9.473, abs=0.011)  # its standard error is 0.002


@pytest.mark.parametrize(("n", "rows"), [(6, 3), (400, 4), (24, 25)])
def test_exponential_vertices_give_the_top_wishart_eigenvalue(n, rows):
    """Johansson, arXiv:math/9903134."""
    real, imaginary = np.random.default_rng(1).normal(size=(2, 1500, rows, n + 1))
    matrix = (real + 1j * imaginary) / math.sqrt(2)
    eigenvalues = np.linalg.eigvalsh(matrix @ matrix.conj().swapaxes(1, 2))[:, -1]
    keywords = {"rows": rows, "size": 3000, "path": "anywhere", "vertex_law": "Exponential"}
    assert same_law(mg.passage_times("Discrete([0])", n, rng=2, **keywords), eigenvalues)


def test_an_order_may_be_given_in_any_form():
    forms = (
        3,
        3.0,
        np.int8(3),
        {(0, 1), (1, 2), (0, 2)},
        np.array([[1, 2], [0, 1]]),
        networkx.path_graph(3).edges,
    )
    times = {mg.passage_times("Uniform", 50, rows=rows, rng=1)[0] for rows in forms}
    assert len(times) == 1


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("Uniform(-1, 1)", None),
        ("BarakErdos(0.05)", None),
        ("Diluted(Uniform, 0.05)", "Exponential"),
        ("Gumbel", None),
    ],
)
def test_long_graphs_grow_at_the_constant(law, vertex_law):
    constant = mg.estimate(law, rtol=2e-3, vertex_law=vertex_law, rng=1).value
    for path, size in itertools.product(PATHS, (1, 8)):
        times = mg.passage_times(law, 300_000, size=size, path=path, vertex_law=vertex_law, rng=2)
        assert times / 300_000 == pytest.approx(constant, rel=0.015)


def test_graphs_whose_front_never_moves():
    times = mg.passage_times("Discrete([-1, -inf])", 10**6, size=8, rng=1)
    assert set(times.tolist()) == {-1, -2}


def test_a_trajectory_ends_in_the_passage_time():
    for law in ("Uniform(-1, 1)", "BarakErdos(0.1)", "Normal"):
        weights = mg.trajectory(law, 5000, rng=4)
        assert (weights.shape, weights[0]) == ((5001,), 0)
        assert weights[-1] == mg.passage_times(law, 5000, rng=4)[0]
        assert weights.max() == pytest.approx(
            mg.passage_times(law, 5000, path="from_start", rng=4)[0]
        )


def test_a_trajectory_counts_the_vertices_after_the_first():
    assert mg.trajectory(2, 3, vertex_law=0.5).tolist() == [0, 2.5, 5, 7.5]
    keywords = {"vertex_law": "Normal(1, 3)", "rng": 4}
    assert (
        mg.trajectory("Uniform", 99, **keywords)[-1]
        == mg.passage_times("Uniform", 99, **keywords)[0]
    )


@pytest.mark.parametrize(("n", "rows"), [(500, 1), (100, DIAMOND)])
def test_the_same_bits_on_any_threads(n, rows):
    first, *others = (
        mg.passage_times("Normal", n, rows=rows, size=300, rng=1, threads=t) for t in (1, 2, 7)
    )
    assert all(np.array_equal(first, other) for other in others)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: mg.passage_times("Uniform", -1), ValueError, "at least 0"),
        (lambda: mg.passage_times("Uniform", 5, path="longest"), ValueError, "to_end"),
        (lambda: mg.passage_times("Uniform", 5, size=10**13), mg.WorkLimitError, "GB"),
        (lambda: mg.passage_times("Normal", 10**11), mg.WorkLimitError, "memory"),
        (
            lambda: mg.passage_times("Uniform", 5, vertex_law="BarakErdos(0.5)"),
            mg.LawError,
            "finite mean",
        ),
        (
            lambda: mg.passage_times(mg.Callback(own_laws.draw, supremum=math.inf), 5),
            mg.LawError,
            "quantile",
        ),
        (lambda: mg.passage_times("Uniform", 5, rows=0), ValueError, "at least 1"),
        (
            lambda: mg.passage_times("Uniform", 5, rows=[(0, 1), (1, 0)]),
            ValueError,
            r"not an order.*\(1, 0\)",
        ),
        (lambda: mg.passage_times("Uniform", 5, rows=[(1, 1)]), ValueError, "not an order"),
        (lambda: mg.passage_times("Uniform", 5, rows=[(-1, 1)]), ValueError, "at least 0"),
        (lambda: mg.passage_times("Uniform", 5, rows=(0, 1)), TypeError, "pairs such as"),
        (lambda: mg.passage_times("Uniform", 5, rows=[]), ValueError, "no pairs"),
        (lambda: mg.passage_times("Uniform", 5, rows=[(0, 10**12)]), mg.WorkLimitError, "memory"),
        (lambda: mg.passage_times("Uniform", 10**9, rows=10**9), mg.WorkLimitError, "memory"),
        (lambda: mg.passage_times("scipy.cauchy", 3000, rows=3000), mg.WorkLimitError, "memory"),
        (lambda: mg.trajectory("Uniform", 10**13), mg.WorkLimitError, "GB"),
        (lambda: mg.passage_times(1e308, 5), OverflowError, "overflows"),
        (lambda: mg.passage_times(1e308, 1, rows=2), OverflowError, "overflows"),
        (lambda: mg.passage_times("Diluted(-1e308, 0.5)", 2, size=99), OverflowError, "overflows"),
        (lambda: mg.trajectory("Uniform(0, 1e305)", 10**4), OverflowError, "overflows"),
    ],
)
def test_bad_input_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("law", ["Uniform", "BarakErdos(1e-4)", "Diluted(Uniform, 1e-3)"])
def test_ctrl_c(law):
    ctrl_c.assert_interruptible(f"mg.passage_times({law!r}, 10**13, size=8)")


def test_ctrl_c_inside_one_slab():
    ctrl_c.assert_interruptible("mg.passage_times('BarakErdos(0.5)', 10**9, rows=1000)")


@pytest.mark.parametrize(
    ("law", "n", "rows"),
    [
        ("BarakErdos(1e-30)", 10**8, 1),
        ("BarakErdos(5e-324)", 10**5, 3),
        ("Diluted(Uniform(0, 1), 1e-25)", 10**5, 1),
        ("Modulated([BarakErdos(1e-30), BarakErdos(2e-30)], [[0.5, 0.5], [0.5, 0.5]])", 10**6, 1),
    ],
)
def test_edges_too_rare_to_occur_do_not(law, n, rows):
    size = 2 if n > 10**6 else 5
    assert not mg.passage_times(law, n, rows=rows, size=size, path="anywhere", rng=1).any()


@pytest.mark.parametrize("rows", [1, 2])
@pytest.mark.parametrize(("low", "high"), [(-1e10, 1e-300), (-1e300, 1e-30), (-1e300, -1e-300)])
def test_a_charge_far_below_a_tiny_supremum_is_kept(low, high, rows):
    n = 2 - rows  # one edge
    times = mg.passage_times(mg.Uniform(low, high), n, rows=rows, size=2000, rng=1)
    assert stats.kstest(times / low, "uniform").pvalue > 1e-3


def test_a_tiny_charge_beside_a_huge_one_is_kept():
    times = mg.passage_times(mg.Discrete([1e-200, 1e300]), 1, size=100, rng=1)
    assert set(times) == {1e-200, 1e300}

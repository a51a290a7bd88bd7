import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import known
import maxgrowth as mg
import own_laws
from all_pairs import PATHS, by_recursion, heaviest_to_each, predecessors, same_law

# Seen backwards it turns the other way, which two regimes cannot show.
CYCLE = [[0.1, 0.9, 0], [0, 0.2, 0.8], [1, 0, 0]]
PERIODIC = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
FLIP, STICKY = [[0, 1], [1, 0]], [[0.9, 0.1], [0.2, 0.8]]
# In the opposite order, C is 0.07 higher.
THREE = ["Diluted(Uniform(2, 3), 0.3)", "Uniform(-0.3, -0.1)", "Uniform(0.8, 1)"]


def graphs(law, n, size, rows=1, vertex_law=None):
    """The arguments of a recursion."""
    rng, transition = np.random.default_rng(1), law.transition
    shares = np.linalg.matrix_power((transition + np.eye(len(transition))) / 2, 4096)[0]
    regimes = [rng.choice(len(shares), size, p=shares)]
    for _ in range(n):
        regimes.append((rng.random((size, 1)) > transition[regimes[-1]].cumsum(axis=1)).sum(axis=1))

    def edges_into(vertex, count):
        edges = np.empty((size, count))
        for index, own in enumerate(law.laws):
            chosen = regimes[vertex // rows] == index
            edges[chosen] = own.sample((chosen.sum(), count), rng=rng)
        return np.ascontiguousarray(edges.T)

    vertices = mg.as_law(vertex_law or "Discrete([0])").sample((size, (n + 1) * rows), rng=rng)
    return predecessors(n, rows), edges_into, vertices


@pytest.mark.parametrize("method", ["perfect", "forward", "auto"])
@pytest.mark.parametrize(("law", "truth"), known.MODULATED.items())
def test_reference_values(law, truth, method):
    result = mg.estimate(law, method=method, n=10**6 if method == "perfect" else 10**7, rng=1)
    assert known.agrees(result, truth)
    assert result.unbiased
    assert result.stderr < 6e-4


@pytest.mark.parametrize("transition", [CYCLE, PERIODIC])
def test_equal_regimes_are_the_single_law(transition):
    law = mg.Modulated(["BarakErdos(0.5)"] * 3, transition)
    assert known.agrees(mg.estimate(law, atol=3e-4, rng=1), known.LATTICE["BarakErdos(0.5)"][0])
    assert known.agrees(
        mg.estimate_variance(law, rtol=0.01, rng=1), known.VARIANCES["BarakErdos(0.5)"]
    )
    paper = mg.Modulated(
        ["ReflectedExponential", own_laws.BARE, "scipy.weibull_max(1, 1)"], transition
    )
    assert same_law(
        mg.sample(paper, 30_000, rng=1), mg.sample("ReflectedExponential", 30_000, rng=2)
    )


@pytest.mark.parametrize(
    ("laws", "transition", "vertex_law"),
    [
        (THREE, CYCLE, None),
        (THREE, PERIODIC, None),
        (THREE, CYCLE, "Normal"),
        (["BarakErdos(0.9)", "BarakErdos(0.1)", "BarakErdos(0.4)"], CYCLE, None),
    ],
    ids=str,
)
@pytest.mark.slow
def test_a_cycle_of_three_matches_the_recursion(laws, transition, vertex_law):
    law = mg.Modulated(laws, transition)
    rooted, _ = heaviest_to_each(*graphs(law, 60, 8000, 1, vertex_law))
    speeds = (rooted.max(axis=0) - rooted[:31].max(axis=0)) / 30
    speed, error = speeds.mean(), stats.sem(speeds)
    for method, n in (("perfect", 300_000), ("forward", 10**6), ("forward", 32)):
        runs = [
            mg.estimate(law, method=method, n=n, vertex_law=vertex_law, rng=s, threads=1)
            for s in range(1 if n > 32 else 150)
        ]
        spread = runs[0].stderr if n > 32 else stats.sem([run.value for run in runs])
        assert abs(np.mean([run.value for run in runs]) - speed) < 4 * np.hypot(error, spread)


@pytest.mark.parametrize(
    ("laws", "transition", "n", "rows", "size"),
    [
        (THREE, CYCLE, 2, 1, 4000),
        (THREE, PERIODIC, 100, 1, 4000),
        (THREE, CYCLE, 30, 3, 4000),
        (THREE, CYCLE, 100, 1, 3),
        (["BarakErdos(0.01)", "BarakErdos(0.05)"], STICKY, 150, 1, 4000),
        (["BarakErdos(0.2)", "BarakErdos(0.9)"], FLIP, 30, 4, 4000),
        (["Diluted(Uniform, 0.003)", "Uniform(-1, 1)"], STICKY, 100, 1, 4000),
        (["Normal", "Uniform(-1, 1)"], STICKY, 60, 2, 4000),
        (["Exponential", "BarakErdos(0.3)"], FLIP, 100, 1, 4000),
    ],
    ids=str,
)
def test_finite_graphs_match_the_recursion(laws, transition, n, rows, size):
    law = mg.Modulated(laws, transition)
    expected = by_recursion(*graphs(law, n, 2000, rows))
    for path in PATHS:
        seeds = range(1 if size > 100 else 150)
        times = [mg.passage_times(law, n, rows=rows, size=size, path=path, rng=s) for s in seeds]
        assert same_law(np.concatenate(times), expected[path])


@pytest.mark.parametrize(("away", "back"), [(0.1, 0.2), (1, 1), (0.99, 1), (0.002, 0.001)])
def test_the_variance_is_the_chains_own_where_every_step_gains_its_regime(away, back):
    law = mg.Modulated(["Uniform(2, 3)", "Discrete([4])"], [[1 - away, away], [back, 1 - back]])
    first, switching = back / (away + back), away + back
    expected = first / 12 + 1.5**2 * first * (1 - first) * (2 - switching) / switching
    assert known.agrees(mg.estimate_variance(law, rtol=0.1, rng=1), expected)
    assert known.agrees(mg.estimate(law, rtol=1e-3, rng=1), 2.5 * first + 4 * (1 - first))


@pytest.mark.parametrize(("away", "back"), [(1e-6, 1e-3), (1e-9, 1e-9), (1e-12, 1e-10)])
def test_a_rare_long_regime_is_in_the_error_bar(away, back):
    law = mg.Modulated(["Uniform(2, 2.1)", "Discrete([4])"], [[1 - away, away], [back, 1 - back]])
    truth = (2.05 * back + 4 * away) / (away + back)
    runs = [mg.estimate(law, n=20_000, rng=seed, threads=1) for seed in range(60)]
    assert sum(run.interval[0] <= truth <= run.interval[1] for run in runs) >= 53


def test_the_same_bits_everywhere(tmp_path):
    laws, keywords = [mg.Modulated(THREE, t) for t in (CYCLE, PERIODIC)], {"atol": 2e-3, "rng": 1}
    with ThreadPoolExecutor(2) as pool:
        far = mg.sweep(laws, executor=pool, checkpoint=tmp_path / "run.json", **keywords)
    assert [r.interval for r in far] == [r.interval for r in mg.sweep(laws, threads=1, **keywords)]
    with pytest.raises(ValueError, match="another job"):
        mg.sweep([laws[0], laws[0]], checkpoint=tmp_path / "run.json", **keywords)


def test_it_is_a_law_like_the_others():
    law = mg.Modulated(THREE, np.array(CYCLE, dtype=np.float32))
    assert (
        law
        == pickle.loads(pickle.dumps(law))
        == mg.as_law(repr(law))
        != mg.Modulated(THREE, PERIODIC)
    )
    assert (law.supremum, hash(law)) == (3, hash(mg.as_law(repr(law))))
    assert mg.trajectory(law, 500, rng=1)[-1] == mg.passage_times(law, 500, rng=1)[0]
    share = (
        mg.Modulated(["Discrete([0])", "Discrete([1])"], STICKY).sample((300, 300), rng=1).mean()
    )
    assert share == pytest.approx(1 / 3, abs=0.006)
    assert mg.estimate(mg.Modulated(["Uniform(-1, 0)", "Uniform(-2, -1)"], FLIP)).value == 0


LAW = next(iter(known.MODULATED))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        *(
            (lambda m=m: mg.estimate(LAW, method=m), "serve.* Modulated")
            for m in ("smoothed", "bracket", "hybrid")
        ),
        (lambda: mg.estimate_variance(LAW, method="smoothed"), "cannot serve Modulated"),
        (lambda: mg.sample(LAW, 1, algorithm="geodesic"), "only the sandwich"),
        (lambda: mg.sample(LAW, 1, algorithm="triangular"), "cannot serve Modulated"),
        (lambda: mg.complexity(LAW), "cannot serve Modulated"),
        (lambda: mg.Diluted(LAW, 0.5), "dilute each"),
        (lambda: mg.estimate("Uniform", vertex_law=LAW), "only give the edges"),
        (lambda: mg.Modulated([LAW, LAW], FLIP), "Modulated itself"),
        (lambda: mg.Modulated(THREE, FLIP), "3 laws"),
        (lambda: mg.Modulated(THREE[:2], [[0.9, 0.2], [0.1, 0.8]]), "row 0 sums to 1.1"),
        (lambda: mg.Modulated(THREE[:2], [[1, 0], [-0.5, 1.5]]), "not a probability"),
        (lambda: mg.Modulated(THREE[:2], [[np.nan, 1], [1, 0]]), "not a probability"),
        (lambda: mg.Modulated(THREE[:2], np.eye(2)), "regime 0 never leads to regime 1"),
        (lambda: mg.Modulated(THREE[:2], [[0.5, 0.5], [0, 1]]), "regime 1 never leads to regime 0"),
        (
            lambda: mg.estimate(
                mg.Modulated(["Normal(9, 1)", "scipy.pareto(1.5)"], [[1, 1e-13], [1, 0]])
            ),
            "too heavy",
        ),
    ],
)
def test_what_cannot_serve_it_says_so(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(("sparse", "dense"), [(0.001, 0.5), (0.002, 0.03)])
def test_a_sparse_step_may_land_far_down_the_levels_of_a_dense_regime(sparse, dense):
    laws, rare = [mg.BarakErdos(sparse), mg.BarakErdos(dense)], [[0.5, 0.5], [0.01, 0.99]]
    result = mg.estimate(mg.Modulated(laws, rare), n=3 * 10**6, rng=1)
    # A vertex law of zeros leaves the graph as it is, but takes it off the levels.
    other = mg.estimate(mg.Modulated(laws, rare), vertex_law=0, n=10**6, rng=2)
    assert known.agrees(result, other.value, 2 * other.stderr)

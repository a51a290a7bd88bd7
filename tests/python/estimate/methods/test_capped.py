import concurrent.futures
import contextlib
import math
import warnings

import numpy as np
import pytest
from audit import exact
from scipy import stats

import maxgrowth as mg
from maxgrowth._estimate.caps import Caps
from maxgrowth._estimate.extrapolation import Extrapolation

# By another program, with a cap of 800: the constant and its standard error.
PARETO = {2.1: (4.4937, 0.0026), 2.5: (2.1364, 0.001)}


def holds(result, truth, slack=0.0):
    """With half as much again as its interval, so that a seed does not decide."""
    low, high = result.interval
    return low - (high - low) / 4 - slack <= truth <= high + (high - low) / 4 + slack


@pytest.mark.parametrize("method", ["capped", "auto"])
@pytest.mark.parametrize("index", PARETO)
def test_a_tail_near_the_limit_gets_digits(index, method):
    result = mg.estimate(f"scipy.pareto({index})", method=method, rtol=1e-2, rng=1)
    assert (result.method, result.converged, result.unbiased) == ("capped", True, False)
    assert holds(result, PARETO[index][0], 2 * PARETO[index][1])


@pytest.mark.parametrize(("index", "loc", "unit"), [(1.5, 0, 1), (1.3, -2, 1e-9), (2.5, 2, 1e7)])
def test_heavy_vertices_have_gumbels_closed_form(index, loc, unit):
    values, weights = exact.points_of(stats.lomax(index))
    truth = unit * weights @ exact.gumbel_constant(loc + values)
    edges, vertices = unit * mg.Gumbel(loc), stats.lomax(index, scale=unit)
    result = mg.estimate(edges, vertex_law=vertices, method="capped", rtol=0.02, rng=1)
    assert result.converged
    assert holds(result, truth)


@pytest.mark.parametrize(
    "law", ["scipy.t(4)", "LogNormal(0, 0.8) - 3", "Diluted(scipy.lomax(4), 0.2)"]
)
def test_it_agrees_with_forward_chains_where_those_are_good(law):
    forward = mg.estimate(law, method="forward", n=4_000_000, rng=1)
    assert holds(
        mg.estimate(law, method="capped", rtol=0.015, rng=2), forward.value, 2 * forward.stderr
    )


def test_a_callback_needs_only_its_quantile_function():
    law = mg.Callback(
        lambda rng, size: 1 + rng.pareto(2.5, size),
        supremum=math.inf,
        quantile=lambda u: (1 - u) ** -0.4,
    )
    assert holds(mg.estimate(law, method="capped", rtol=1e-2, rng=1), PARETO[2.5][0], 2e-3)


def test_the_formula_adds_the_moments_above_the_cap():
    index = 2.1
    caps = Caps(mg.as_law(stats.pareto(index)), None, (True, False))
    cap = caps.laws_at(8)[0].supremum
    above = 2 * cap ** (2 - index) / (index - 2)
    assert caps.lift(3.0, 8).value == pytest.approx(math.sqrt(9 + above), rel=1e-4)
    caps = Caps(mg.Gumbel(), mg.as_law(stats.pareto(1.05)), (False, True))
    cap = caps.laws_at(2)[1].supremum
    assert caps.lift(3.0, 2).value == pytest.approx(3 + cap**-0.05 / 0.05, rel=1e-4)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_interval_holds_at_caps_where_the_formula_is_far_out(level):
    law, truth = mg.as_law("Diluted(scipy.pareto(2.5), 0.01)"), 0.0881  # as for PARETO
    caps = Caps(law, None, (True, False))
    runs = [
        mg.estimate(caps.laws_at(each)[0], method="forward", n=2_000_000, rng=each)
        for each in (level - 1, level)
    ]
    found = Extrapolation.of(caps, level, *(run.value for run in runs))
    _, low, high = found.result(tuple(2 * run.stderr for run in runs))
    assert low < truth < high
    assert level == 3 or found.lifted > 1.05 * truth


@pytest.mark.parametrize("loc", [0, -0.3, -0.6])
def test_a_small_difference_at_low_caps_does_not_narrow_the_interval(loc):
    """The formula's two errors nearly cancel, and its result goes on falling at higher caps."""
    caps = Caps(mg.as_law(stats.pareto(2.1, loc)), None, (True, False))
    lower, higher = (mg.estimate(caps.laws_at(k)[0], rtol=2e-4, rng=k).value for k in (0, 1))
    _, low, high = Extrapolation.of(caps, 1, lower, higher).result((0, 0))
    far = mg.estimate(caps.laws_at(3)[0], method="forward", n=4_000_000, rng=1)
    assert low + 4 * far.stderr < caps.lift(far.value, 3).value < high + 2 * far.stderr


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("Mixture([Uniform, 30 * scipy.pareto(4)], [0.9995, 0.0005])", None),
        ("Diluted(0, 0.1)", "Mixture([Uniform, 30 * scipy.pareto(3)], [0.98, 0.02])"),
    ],
)
@pytest.mark.parametrize("rtol", [0.5, 0.02])
def test_a_tail_that_begins_far_above_the_first_caps(law, vertex_law, rtol):
    forward = mg.estimate(law, vertex_law=vertex_law, method="forward", n=5_000_000, rng=1)
    result = mg.estimate(law, vertex_law=vertex_law, method="capped", rtol=rtol, rng=2)
    assert holds(result, forward.value, 2 * forward.stderr)


@pytest.mark.parametrize("seed", [0, 2])
def test_a_difference_below_zero_raises_the_cap_too(seed):
    assert mg.estimate("scipy.pareto(2.1)", rtol=1e-2, n=10**8, rng=seed).n < 10**7


def test_a_finer_target_raises_the_cap(caplog):
    caplog.set_level("INFO", "maxgrowth")
    for rtol in (0.5, 0.05):
        assert mg.estimate(
            "Diluted(scipy.pareto(2.5), 0.03)", method="capped", rtol=rtol, rng=1
        ).converged
    chosen = [line for line in caplog.messages if "the laws are" in line]
    coarse, fine = (float(line.rpartition(" ")[2].strip(")")) for line in chosen)
    assert fine > 3 * coarse


def test_a_seed_repeats_it_on_any_threads_and_through_a_checkpoint(tmp_path):
    call = {"law": "scipy.pareto(2.5)", "method": "capped", "rtol": 1.5e-3, "rng": 3}
    whole = mg.estimate(**call, threads=1)
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        assert mg.estimate(**call, executor=pool).interval == whole.interval
    limit, result = whole.seconds / 8, None
    while not (result and result.converged and not result.cut_short):
        with contextlib.suppress(mg.WorkLimitError), warnings.catch_warnings(action="ignore"):
            result = mg.estimate(**call, checkpoint=tmp_path / "run.json", time_limit=limit)
        limit *= 1.3
    assert result.interval == whole.interval


@pytest.mark.parametrize("target", [{}, {"n": 200_000}, {"time_limit": 0.3}])
def test_every_target_is_served(target):
    result = mg.estimate("scipy.pareto(2.5)", method="capped", rng=1, **target)
    assert holds(result, PARETO[2.5][0], 2e-3)
    assert np.ptp(result.interval) < 0.1
    assert result.n == pytest.approx(target.get("n", result.n), rel=0.05)


@pytest.mark.parametrize(
    ("law", "vertex_law", "cause"),
    [
        ("scipy.pareto(2)", None, "too heavy"),
        ("Mixture([0, scipy.cauchy], [0.999, 0.001])", None, "too heavy"),
        ("Gumbel", "scipy.pareto(1)", "too heavy"),
        ("Uniform", None, "needs an unbounded law with a quantile function"),
        ("Modulated([Gumbel, 1], [[0.5, 0.5], [0.5, 0.5]])", None, "Modulated"),
    ],
)
def test_what_it_cannot_serve_is_refused(law, vertex_law, cause):
    with pytest.raises(mg.LawError, match=cause):
        mg.estimate(law, vertex_law=vertex_law, method="capped")

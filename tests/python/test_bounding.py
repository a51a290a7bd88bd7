"""Perfect draws by the bounding chain."""

import logging
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import ctrl_c
import known
import maxgrowth as mg
import own_laws
import processes
from all_pairs import same_law


def bounding(law, n, **keywords):
    return mg.sample(law, n, algorithm="bounding", **{"rng": 1, **keywords})


@pytest.mark.parametrize(
    ("law", "vertex_law"),
    [
        ("ReflectedExponential(2, 0.5)", None),
        ("Uniform(-1e-200, 1e-200)", None),
        ("BarakErdos(0.3)", None),
        ("Discrete([0.3, 0.1, -0.7, -inf], [0.2, 0.2, 0.3, 0.3])", None),
        ("Diluted(Uniform(-1, 1), 0.6)", None),
        (own_laws.BARE, None),
        ("BarakErdos(0.5)", "Normal"),
        ("Uniform(-2, -1)", "Exponential(0.5)"),
        ("Diluted(0, 0.4)", "Discrete([-1, 2])"),
        ("Modulated([Uniform(-1, 1), -1, 2], [[0.1, 0.9, 0], [0, 0.2, 0.8], [1, 0, 0]])", None),
        ("Modulated([BarakErdos(0.3), Uniform(-2, 0)], [[0, 1], [1, 0]])", "Exponential"),
    ],
    ids=str,
)
def test_its_draws_have_the_law_of_the_sandwich(law, vertex_law):
    others = mg.sample(law, 60_000, algorithm="sandwich", vertex_law=vertex_law, rng=2)
    unit = np.abs(others).max()
    unit = 2.0 ** np.frexp(unit)[1]
    assert same_law(bounding(law, 200_000, vertex_law=vertex_law) / unit, others / unit)


@pytest.mark.parametrize("law", ["ReflectedExponential()", "BarakErdos(0.5)", "TwoPoint(0.5, -1)"])
def test_the_constant_to_four_digits(law):
    """Dropping even the slowest draws of each batch would show here."""
    result = mg.estimate(law, method="perfect", algorithm="bounding", n=10**7, rng=3)
    assert known.agrees(result, *known.BOUNDED[law])
    assert result.unbiased


@pytest.mark.parametrize("law", ["Uniform(-1, 1)", "BarakErdos(0.5)"])
def test_the_draws_are_independent_in_their_order(law):
    draws = bounding(law, 2**20)
    scores = (draws - draws.mean()) / draws.std()
    # Sorting by the stage that finished them would give a peak at the period of a batch.
    power = np.abs(np.fft.rfft(scores)[1:-1]) ** 2 / scores.size
    assert power.max() < np.log(power.size / 1e-3)
    assert stats.kstest(power, "expon").pvalue > 1e-3
    for lag in (1, 2, 8):
        assert abs(scores[lag:] @ scores[:-lag]) < 4 * np.sqrt(scores.size)


def test_a_shorter_job_is_the_start_of_a_longer_one_on_any_threads():
    draws = bounding("Uniform(-1, 1)", 400_000, threads=3)
    for n in (1, 1001, 250_000):
        assert np.array_equal(bounding("Uniform(-1, 1)", n, threads=1), draws[:n])
    assert np.unique(draws).size == draws.size


def test_the_command_gives_the_same_bits_on_the_narrowest_vectors():
    words = ["sample", "Uniform(-1, 1)", "--n", 3000, "--algorithm", "bounding", "--seed", 1]
    done = processes.command_process(*words, env=os.environ | {"MAXGROWTH_ISA": "baseline"})
    assert list(map(float, done.stdout.split())) == bounding("Uniform(-1, 1)", 3000).tolist()


@pytest.mark.parametrize(
    ("law", "chosen"),
    [
        ("ReflectedExponential()", "bounding"),
        ("BarakErdos(0.5)", "bounding"),
        ("Uniform(-4, 1)", "bounding"),
        (own_laws.BARE, "bounding"),
        ("BarakErdos(0.1)", "sandwich"),
        ("BarakErdos(0.001)", "geodesic"),
        ("Modulated([1, -1], [[0.9999, 0.0001], [0.001, 0.999]])", "sandwich"),
    ],
    ids=str,
)
def test_auto_takes_it_where_it_is_the_quickest(caplog, law, chosen):
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        for seed in range(3):
            mg.sample(law, 0, rng=seed)
    assert caplog.text.count(f"chose the algorithm {chosen}:") == 3


@pytest.mark.parametrize(("seed", "chosen"), [(5, "sandwich"), (7, "bounding")])
def test_a_draw_that_is_too_deep_for_it_goes_on(caplog, seed, chosen):
    """A step in the rare regime reads hundreds of ranks. The first seed's pilot meets one."""
    law = "Modulated([BarakErdos(0.9), BarakErdos(0.01)], [[0.999, 0.001], [0.5, 0.5]])"
    with caplog.at_level(logging.INFO, logger="maxgrowth"):
        draws = mg.sample(law, 100_000, rng=seed)
    assert f"algorithm {chosen}" in caplog.text
    assert np.maximum(draws, 0).mean() == pytest.approx(0.9057, abs=3e-3)
    # Such a step's first edge is at a rank of mean 100, which is 0.9 lower for each.
    assert 150 < (draws < -3).sum() < 240
    assert draws.min() < -300


def test_its_limits_end_in_clear_errors():
    for supremum in (1e4, 1e300):
        with pytest.raises(mg.WorkLimitError, match="supremum is too high"):
            bounding(mg.Callback(own_laws.draw, supremum=supremum), 10**6)
    with pytest.raises(mg.WorkLimitError, match=r'too rare for it \(use algorithm="auto"'):
        bounding("BarakErdos(1e-4)", 1)
    with pytest.raises(mg.WorkLimitError, match="too rare for it"):  # in many draws at once
        bounding(mg.Modulated([1, "Uniform(-2, -1)"], [[1, 2e-7], [1e-5, 1 - 1e-5]]), 10**4)
    with pytest.raises(mg.WorkLimitError, match="within 6 steps"):
        bounding("Uniform(-1, 1)", 1000, max_depth=6)
    with pytest.raises(mg.LawError, match="finite supremum"):
        bounding("Normal", 1)
    assert bounding("Uniform(0.6, 1)", 100, max_depth=1).min() > 0.6


def test_executors_and_checkpoints_keep_the_bits(clock, tmp_path):
    job = {"method": "perfect", "algorithm": "bounding", "n": 3 * 10**6, "rng": 1}
    whole, path = mg.estimate("Uniform(-1, 1)", threads=1, **job), tmp_path / "run.json"
    with pytest.warns(RuntimeWarning, match="time limit"):
        part = mg.estimate(
            "Uniform(-1, 1)", threads=1, checkpoint=path, time_limit=whole.seconds / 3, **job
        )
    with ThreadPoolExecutor(2) as pool:
        rest = mg.estimate("Uniform(-1, 1)", checkpoint=path, executor=pool, **job)
    assert part.n < rest.n
    assert rest.interval == whole.interval


def test_ctrl_c_stops_it():
    call = 'mg.estimate("Uniform(-6, 1)", method="perfect", algorithm="bounding", n=10**13)'
    ctrl_c.assert_interruptible(call)

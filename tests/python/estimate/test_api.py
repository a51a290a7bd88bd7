import dataclasses
import json
import math
import os

import numpy as np
import pytest

import ctrl_c
import known
import maxgrowth as mg
import processes

PAPER = mg.ReflectedExponential()
SIZES = {"perfect": 300_000, "forward": 10_000_000}


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize("law", known.BOUNDED)
def test_known_constants(law, method):
    result = mg.estimate(law, method=method, n=SIZES[method], rng=1)
    assert known.agrees(result, *known.BOUNDED[law])
    assert (result.method, result.unbiased, result.converged) == (method, True, True)
    assert result.n == pytest.approx(SIZES[method], rel=1e-3)


@pytest.mark.parametrize(
    ("law", "method", "n"),
    [
        ("ReflectedExponential()", "perfect", 300),
        ("ReflectedExponential()", "forward", 3000),
        ("BarakErdos(0.3)", "perfect", 300),
        ("BarakErdos(0.3)", "forward", 20_000),
    ],
)
@pytest.mark.slow
def test_intervals_cover_at_their_rate(law, method, n):
    truth, law = known.BOUNDED[law][0], mg.as_law(law)
    intervals = [
        mg.estimate(law, method=method, n=n, rng=s, threads=1).interval for s in range(1000)
    ]
    assert 930 <= sum(low <= truth <= high for low, high in intervals) <= 972


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_equal_draws_do_not_give_a_confident_answer(method, n):
    result = mg.estimate("BarakErdos(0.999)", method=method, n=n, rng=0)
    assert result.value == 1
    assert result.interval[0] < 0.99
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("method", SIZES)
@pytest.mark.parametrize("scale", [1e-300, 0.003, 7, 1e300])
def test_any_supremum_works_in_its_own_units(method, scale):
    for law, truth in (
        (mg.ReflectedExponential(1 / scale, scale), known.PAPERS_LAW),
        (mg.Discrete([scale, -math.inf]), known.LATTICE["BarakErdos(0.5)"][0]),
    ):
        result = mg.estimate(law, method=method, n=100_000, rng=2)
        assert known.agrees(result, scale * truth)
        assert 5e-4 < result.stderr / scale < 2e-3


def test_laws_whose_top_charge_is_rare():
    assert known.agrees(
        mg.estimate("TwoPoint(0.002, 0)", method="forward", n=500_000, rng=3),
        known.theta_constant(0.002),
    )
    for law in ("BarakErdos(0.03)", "Diluted(Uniform(0.5, 1), 0.15)"):
        perfect = mg.estimate(law, method="perfect", n=5000, rng=3)
        assert known.agrees(perfect, mg.estimate(law, method="forward", n=10**6, rng=3).value)


@pytest.mark.parametrize("law", ["Uniform(-1, 0)", "Discrete([-2, -inf])"])
@pytest.mark.parametrize("method", ["auto", "perfect", "forward"])
def test_no_positive_charge_gives_exactly_zero(law, method):
    result = mg.estimate(law, method=method, rtol=1e-3)
    assert (result.value, result.stderr, result.interval, result.converged) == (0, 0, (0, 0), True)


@pytest.mark.parametrize("limit", [{"n": 1000}, {"time_limit": 1}])
def test_a_missed_target_warns(clock, limit):
    with pytest.warns(RuntimeWarning, match="target was missed") as caught:
        result = mg.estimate(PAPER, method="forward", atol=1e-9, rng=0, **limit)
    assert caught[0].filename == __file__
    assert not result.converged
    assert known.agrees(result, known.PAPERS_LAW)


def bits(result):
    return dataclasses.replace(result, seconds=0)


@pytest.mark.parametrize("method", ["auto", *SIZES])
def test_one_seed_gives_the_same_bits_on_any_threads(method):
    first = mg.estimate(PAPER, method=method, atol=1.5e-3, threads=1, rng=np.random.default_rng(1))
    for threads in (2, 7):
        again = mg.estimate(PAPER, method=method, atol=1.5e-3, threads=threads, rng=first.seed)
        assert bits(again) == bits(first)
    assert mg.estimate(PAPER, method=method, atol=1.5e-3, rng=first.seed + 1).value != first.value


def test_every_instruction_set_gives_the_same_bits():
    code = """
        import maxgrowth as mg
        for law in ("ReflectedExponential", "Uniform(-1, 1)", "TwoPoint(0.4, -0.7)"):
            for method in ("perfect", "forward", "auto"):
                print(mg.estimate(law, method=method, n=50_000, rng=1).value.hex())
            print(mg.estimate_variance(law, n=50_000, rng=1).value.hex())
    """
    baseline = processes.python(code, env={**os.environ, "MAXGROWTH_ISA": "baseline"})
    assert len(baseline.split()) == 12
    assert processes.python(code) == baseline


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"n": -1}, ValueError, "n must be at least 1"),
        ({"n": 2.5}, ValueError, "whole number"),
        ({"n": 10**30}, ValueError, "at most"),
        ({"n": "9"}, TypeError, "must be a number"),
        ({"atol": 0}, ValueError, "atol must be positive"),
        ({"rtol": math.nan}, ValueError, "NaN"),
        ({"confidence": 95}, ValueError, "between 0 and 1"),
        ({"threads": 0}, ValueError, "threads"),
        ({"method": "magic"}, ValueError, "one of auto"),
        ({"rng": -1}, ValueError, "negative"),
        ({"atol": 1e-12}, mg.WorkLimitError, "years"),
        ({"atol": 1e-300}, mg.WorkLimitError, "below rounding error"),
        ({"time_limit": 1e-9}, mg.WorkLimitError, "too short"),
        ({"law": "BarakErdos(1e-8)", "method": "forward"}, mg.WorkLimitError, "rough estimate"),
        ({"law": "BarakErdos(1e-300)"}, mg.WorkLimitError, "rare"),
        ({"law": "Uniform(-1e9, 1)", "method": "forward"}, mg.WorkLimitError, "rare"),
        ({"law": mg.Uniform}, TypeError, "call it"),
    ],
)
def test_bad_input_is_named(keywords, error, cause):
    with pytest.raises(error, match=cause):
        mg.estimate(**{"law": PAPER, **keywords})


@pytest.mark.parametrize(
    "call",
    [
        "mg.estimate('Uniform', method='perfect', n=10**13)",
        "mg.estimate('Uniform', method='forward', n=10**14, threads=7)",
        "mg.estimate('BarakErdos(1e-7)', n=10**12)",
        "mg.sample('BarakErdos(1e-5)', 1, algorithm='sandwich', max_depth=10**15)",
        "mg.sample('BarakErdos(2e-7)', 1)",
        "mg.sample('Diluted(Uniform, 5e-5)', 1)",
        "mg.estimate('BarakErdos(1e-30)', n=10**12)",
        "mg.coupling_times('BarakErdos(0.1)', 10**6)",
    ],
)
def test_ctrl_c(call):
    ctrl_c.assert_interruptible(call)

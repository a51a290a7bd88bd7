import pickle

import numpy as np
import pytest

import ctrl_c
import known
import maxgrowth as mg
import own_laws
import processes


@pytest.mark.parametrize(("method", "n"), [("perfect", 200_000), ("forward", 2_000_000)])
def test_every_kind_of_law_gives_the_constant_and_repeats(papers_law, method, n):
    result = mg.estimate(papers_law, method=method, n=n, rng=1, threads=1)
    assert known.agrees(result, known.PAPERS_LAW)
    copy = pickle.loads(pickle.dumps(papers_law))
    for threads in (2, 7):
        again = mg.estimate(copy, method=method, n=n, rng=1, threads=threads)
        assert again.interval == result.interval


def test_every_kind_of_law_serves_the_papers_objects(papers_law):
    assert mg.complexity(papers_law, 0.7).mean == pytest.approx(15.51304838)
    assert mg.coupling_times(papers_law, 20_000, ell=0.7, rng=1).mean() == pytest.approx(
        15.5, abs=0.5
    )
    sparse = mg.estimate(mg.Diluted(papers_law, 0.05), method="forward", n=500_000, rng=1)
    built_in = mg.estimate("Diluted(ReflectedExponential, 0.05)", method="forward", n=10**6, rng=2)
    assert known.agrees(sparse, built_in.value, 2 * built_in.stderr)


def test_a_callback_without_a_cdf():
    draws = mg.sample(own_laws.BARE, 50_000, algorithm="triangular", rng=1)
    assert np.maximum(draws, 0).mean() == pytest.approx(known.PAPERS_LAW, abs=0.006)
    assert known.agrees(mg.estimate(own_laws.BARE, atol=1e-3, rng=1), known.PAPERS_LAW)
    with pytest.raises(mg.LawError, match="needs a law with a cdf"):
        mg.complexity(own_laws.BARE)


def test_a_sparse_callback_pickles_with_its_lambda():
    law = mg.Callback(lambda rng, size: np.where(rng.random(size) < 0.1, 1, -np.inf), supremum=1)
    result = mg.estimate(pickle.loads(pickle.dumps(law)), n=10**6, rng=1)
    assert known.agrees(result, *known.LATTICE["BarakErdos(0.1)"])


def test_broken_callbacks_end_in_clear_errors():
    printed = processes.python("""
        import numpy as np, maxgrowth as mg

        class Mine(Exception):
            pass

        def late(value):
            def draw(rng, size):
                charges = rng.random(size)
                if size > 20_000:  # only in the threads of the main run
                    if isinstance(value, BaseException):
                        raise value
                    charges[-1] = value
                return charges
            return draw

        mine = Mine("mine")
        for draw in (
            late(np.nan), late(np.inf), late(1.25), late(mine),
            lambda rng, size: rng.random((size, 2)), lambda rng, size: 0.5,
            lambda rng, size: ["a"] * size, lambda rng, size: None,
            lambda rng, size: np.full(size, 1j), lambda rng, size: np.full(size, -np.inf),
            lambda rng, size: rng.random(size) / 1e9,
        ):
            for method in ("perfect", "forward"):
                try:
                    mg.estimate(mg.Callback(draw, supremum=1), method=method, n=10**7, threads=3)
                except Exception as error:
                    print("itself" if error is mine else type(error).__name__, error)
    """).splitlines()
    expected = [
        *(("LawError", value) for value in ("charge nan", "charge +inf", "1.25, above")),
        ("itself", "mine"),
        *(("LawError", value) for value in (", 2)", "0.5", "'a'", "None", "1.j")),
        *[("WorkLimitError", "supremum is too high")] * 2,
    ]
    for line, (kind, cause) in zip(printed, np.repeat(expected, 2, axis=0), strict=True):
        assert line.startswith(kind)
        assert cause in line


@pytest.mark.parametrize("body", ["return rng.random(size)", "while True: pass"])
def test_ctrl_c_with_a_quick_or_an_endless_callback(body):
    ctrl_c.assert_interruptible(
        "mg.estimate(mg.Callback(draw, supremum=1), method='perfect', n=10**13, threads=3)",
        setup=f"def draw(rng, size):\n    {body}",
    )


@pytest.mark.parametrize("method", ["auto", "perfect", "forward"])
@pytest.mark.parametrize("supremum", [100, 1e4, 1e300])
def test_a_supremum_that_is_far_too_high(method, supremum):
    law = mg.Callback(own_laws.draw, supremum=supremum)
    if (method, supremum) == ("perfect", 100):  # geodesics merge all the same
        assert mg.estimate(law, method=method, n=1000, rng=1).value == pytest.approx(
            0.443, abs=0.04
        )
        return
    with pytest.raises(mg.WorkLimitError, match="supremum is too high"):
        mg.estimate(law, method=method, n=1000)

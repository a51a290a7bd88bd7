import math
from concurrent.futures import ThreadPoolExecutor

import pytest

import known
import maxgrowth as mg


@pytest.mark.parametrize(("p", "truth"), known.SPARSE.items())
@pytest.mark.slow
def test_the_hybrid_agrees_with_single_steps(p, truth):
    result = mg.estimate(mg.Discrete([3, -math.inf], [p, 1 - p]), method="hybrid", rtol=1e-3, rng=1)
    assert known.agrees(result, 3 * p * truth, 3 * p * 3e-4)
    assert (result.converged, result.unbiased) == (True, False)


def test_it_reaches_the_expansion():
    result = mg.estimate("BarakErdos(1e-30)", rng=1)
    expansion = math.e * (1 - math.pi**2 / (2 * math.log(1e-30) ** 2))
    assert result.method == "hybrid"
    # The next term is positive, and of the order of log log / log^3.
    assert expansion < result.interval[1] / 1e-30 < expansion + 2e-3 < math.e


def test_it_works_with_sweeps_executors_and_checkpoints(tmp_path):
    laws, keywords = ["BarakErdos(1e-9)", "BarakErdos(1e-12)"], {"n": 3000, "rng": 1}
    with ThreadPoolExecutor(2) as pool:
        far = mg.sweep(laws, executor=pool, checkpoint=tmp_path / "run.json", **keywords)
    assert [r.interval for r in far] == [r.interval for r in mg.sweep(laws, threads=1, **keywords)]
    assert {result.method for result in far} == {"hybrid"}


@pytest.mark.parametrize("keywords", [{"law": "TwoPoint(0.1, 0)"}, {"vertex_law": "Uniform"}])
def test_it_refuses_other_laws(keywords):
    with pytest.raises(mg.LawError, match="single positive charge"):
        mg.estimate(**{"law": "BarakErdos(0.1)", **keywords}, method="hybrid")

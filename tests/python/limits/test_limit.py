import dataclasses
import math
import re

import numpy as np
import pytest
from scipy import integrate, special, stats

import known
import maxgrowth as mg


@pytest.fixture(scope="module")
def limit():
    return mg.limit_law("BarakErdos(0.5)", 10_000, rtol=1e-4, rng=1)


def reduced(limit, rows):
    """The limit for these rows, and the map from the eigenvalue to the passage time."""
    centre, scale = limit.constant.value * limit.n, math.sqrt(limit.sigma_squared.value * limit.n)
    return dataclasses.replace(limit, rows=rows), centre, scale


@pytest.mark.parametrize(("rows", "moments"), known.GUE.items())
def test_gue_moments(limit, rows, moments):
    law, centre, scale = reduced(limit, rows)
    found = ((law.mean() - centre) / scale, (law.std() / scale) ** 2)
    assert found == pytest.approx(moments, abs=1e-9)


@pytest.mark.parametrize(("rows", "error"), [(1000, 0.9 / 400), (1001, 1e-9), (10**6, 1e-9)])
def test_tracy_widom_moments(limit, rows, error):
    law, centre, scale = reduced(limit, rows)
    mean = rows ** (1 / 6) * ((law.mean() - centre) / scale - 2 * math.sqrt(rows))
    variance = rows ** (1 / 3) * (law.std() / scale) ** 2
    assert (mean, variance) == pytest.approx(known.TRACY_WIDOM, abs=error)


@pytest.mark.parametrize("rows", [1, 7, 30])
def test_the_cdf_is_the_determinant_of_the_gram_matrix(limit, rows):
    law, centre, scale = reduced(limit, rows)
    nodes, weights = np.polynomial.legendre.leggauss(200)
    for top in 2 * math.sqrt(rows) + np.array([-2.5, -1, 0.5]):
        x = top + 6 * (nodes + 1)
        degrees = np.arange(rows)[:, None]
        waves = special.eval_hermitenorm(degrees, x) / np.sqrt(special.factorial(degrees))
        above = (waves * 6 * weights * stats.norm.pdf(x)) @ waves.T
        assert law.cdf(centre + scale * top) == pytest.approx(
            np.linalg.det(np.eye(rows) - above), abs=1e-11
        )


@pytest.mark.parametrize("rows", [1, 4, 5000])
def test_its_functions_agree(limit, rows):
    law = dataclasses.replace(limit, rows=rows)
    levels = np.array([[1e-9, 0.3], [0.5, 1 - 1e-6]])
    assert law.cdf(law.ppf(levels)) == pytest.approx(levels, abs=1e-11)
    assert integrate.quad(law.pdf, law.ppf(0.1), law.ppf(0.8))[0] == pytest.approx(0.7)
    ends = [-math.inf, 0, 1e9, math.inf]
    assert (law.cdf(ends).tolist(), law.pdf(ends).tolist()) == ([0, 0, 1, 1], [0] * 4)
    assert np.array_equal(law.ppf([0, 1, 2]), [-math.inf, math.inf, math.nan], equal_nan=True)
    assert isinstance(law.cdf(law.mean()), float)


@pytest.mark.parametrize(
    ("law", "vertex_law", "rows"),
    [
        ("BarakErdos(0.5)", None, 2),
        ("BarakErdos(0.5)", None, 4),
        ("Uniform(-3, 3)", "Normal(1, 2)", 1),
    ],
)
@pytest.mark.slow
def test_long_slabs_fit(law, vertex_law, rows):
    limit = mg.limit_law(
        law, 20_000, rows, vertex_law=vertex_law, rtol=2e-4 if rows > 1 else None, rng=1
    )
    times = mg.passage_times(law, 20_000, rows=rows, size=600, vertex_law=vertex_law, rng=2)
    assert stats.kstest(times, limit.cdf).pvalue > 1e-3
    assert stats.kstest(times, dataclasses.replace(limit, rows=rows + 1).cdf).pvalue < 1e-20
    assert (limit.constant.quantity, limit.sigma_squared.quantity) == ("constant", "variance")


def test_it_resumes_from_checkpoints(tmp_path):
    keywords = {"method": "perfect", "rtol": 0.02, "checkpoint": tmp_path / "run.json"}
    with pytest.warns(UserWarning, match="may move this limit"):
        first, again = (mg.limit_law("Uniform", 10**6, 2, **keywords) for _ in range(2))
    assert first == again
    assert first.constant.method == "perfect"


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("Uniform", 100, [(0, 1)]), TypeError, "chain of rows"),
        (("Uniform", 0), ValueError, "at least 1"),
        (("Uniform(-1, 0)", 100), mg.LawError, "are positive"),
        (("Discrete([2])", 100), mg.LawError, "are positive"),
        (("scipy.pareto(2.5)", 100), mg.LawError, "too heavy"),
        ((next(iter(known.MODULATED)), 100, 2), mg.LawError, "not GUE"),
    ],
)
def test_where_there_is_no_limit(arguments, error, cause):
    with pytest.raises(error, match=cause):
        mg.limit_law(*arguments, rtol=0.1)


@pytest.mark.parametrize(
    ("law", "n", "rows"), [("Uniform(10, 11)", 10_000, 4), ("BarakErdos(0.5)", 299, 300)]
)
@pytest.mark.filterwarnings("ignore:the errors of C")
def test_an_offset_that_shows_is_warned_of_at_its_true_size(law, n, rows):
    with pytest.warns(RuntimeWarning, match="real graphs lie about") as caught:
        limit = mg.limit_law(law, n, rows, rtol=3e-3 if rows > 4 else 1e-2, rng=1)
    stated = float(re.search(r"about (\S+) above", str(caught[0].message))[1])
    times = mg.passage_times(law, n, rows=rows, size=200 if rows == 4 else 5, rng=1)
    assert times.mean() - limit.mean() == pytest.approx(stated, rel=0.2)
    assert limit.sf(limit.ppf([0.1, 0.7])) == pytest.approx([0.9, 0.3])


@pytest.mark.filterwarnings("ignore:the errors of C")
@pytest.mark.parametrize(("law", "n"), [("BarakErdos(0.001)", 100_000), ("Uniform(-100, 1)", 5000)])
def test_a_sparse_law_is_warned_of_with_one_row(law, n):
    with pytest.warns(RuntimeWarning, match="real graphs may lie up to") as caught:
        mg.limit_law(law, n, rtol=0.2, rng=1)
    stated = float(re.search(r"about (\S+) below", str(caught[0].message))[1])
    real = n * mg.estimate(law, rtol=3e-3, rng=1).value - np.median(
        mg.passage_times(law, n, size=200, rng=1)
    )
    assert 0.4 * stated < real < 1.3 * stated

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import maxgrowth as mg


def test_masked_data_is_told_to_be_dropped():
    with pytest.raises(ValueError, match=r"\.compressed\(\)"):
        mg.Discrete(np.ma.masked_invalid([1, math.nan]))


LAWS = [
    mg.BarakErdos(0.3),
    mg.TwoPoint(0.25, -1.5),
    mg.Discrete([1, -math.inf, 0.1], [0.4, 0.5, 0.1]),
    mg.Discrete([3, 3, -1e-7]),
    mg.Exponential(3),
    mg.Gumbel(1, 2),
    mg.Normal(-1, 2),
    mg.Uniform(-1, 2),
    mg.ReflectedExponential(2, 5),
    mg.Diluted(mg.Diluted("Uniform", 0.5), 0.1),
]


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_a_law_is_a_value(law):
    for copy in (mg.as_law(repr(law)), pickle.loads(pickle.dumps(law))):
        assert copy == law
        assert hash(copy) == hash(law)
        assert copy.sample(50, rng=1).tolist() == law.sample(50, rng=1).tolist()
    assert sum(law == other for other in LAWS) == 1
    with pytest.raises(AttributeError):
        law.p = 0.9


@pytest.mark.parametrize(
    ("law", "reference"),
    [
        (mg.Exponential(4), stats.expon(scale=0.25)),
        (mg.Gumbel(1, 2), stats.gumbel_r(1, 2)),
        (mg.Normal(-1, 2), stats.norm(-1, 2)),
        (mg.Uniform(-1, 2), stats.uniform(-1, 3)),
        (mg.ReflectedExponential(2, 5), stats.weibull_max(1, loc=5, scale=0.5)),
    ],
)
def test_continuous_laws_match_scipy(law, reference):
    assert stats.kstest(law.sample(200_000, rng=3), reference.cdf).pvalue > 1e-3
    tails = np.array([0.999, 0.5, 0.1, 1e-5, 1e-30])
    charges = law._native.upper_quantile(tails)
    assert charges == pytest.approx(reference.isf(tails), rel=1e-10, abs=1e-14)
    assert law._native.cdf(charges) == pytest.approx(1 - tails, abs=1e-11)
    assert law.supremum == reference.support()[1]


def test_atoms_have_their_probabilities():
    probabilities = np.array([0.3, 0.02, 0.4, 0.001, 0.279])
    law = mg.Diluted(mg.Discrete([-math.inf, -1, 0, 2, 2.5, 9], [*probabilities, 0]), 0.5)
    values, counts = np.unique(law.sample((400, 1000), rng=4), return_counts=True)
    assert values.tolist() == [-math.inf, -1, 0, 2, 2.5]
    assert law.supremum == 2.5
    expected = 200_000 * (probabilities + np.eye(5)[0])
    assert stats.chisquare(counts, expected).pvalue > 1e-3


def test_data_is_copied():
    data = np.array([1.0, 2.0])
    law = mg.Discrete(data)
    data[0] = 7
    assert repr(law) == "Discrete([1.0, 2.0])"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("BarakErdos(1.5)", r"p must be a probability in \[0, 1\], not 1.5"),
        ("BarakErdos(nan)", "NaN"),
        ("BarakErdos(0)", "no finite charge"),
        ("BarakErdos", r"BarakErdos\(p\): missing"),
        ("BarakErdos('a')", "must be a number"),
        ("BarakErdos(p=1, p=1)", "twice"),
        ("TwoPoint(p=1, 2)", "follows a keyword"),
        ("TwoPoint(0.5, inf)", r"not \+inf"),
        ("BarakErdo(0.5)", "did you mean BarakErdos"),
        ("Diluted(Uniform, 0)", "no finite charge"),
        ("Discrete([-inf])", "no finite charge"),
        ("Discrete([])", "non-empty"),
        ("Discrete([1, nan])", "NaN"),
        ("Discrete([1, [2]])", "rectangular"),
        ("Discrete([1, 2], [0.5, 0.6])", "sum to 1, not 1.1"),
        ("Discrete([1, 2], [1.5, -0.5])", "probability"),
        ("Discrete([1, 2], [1])", "2 values but 1"),
        ("Uniform(1, 1)", "less than high"),
        ("Uniform(-inf, 1)", "low must be a finite"),
        ("ReflectedExponential(0)", "rate must be positive"),
        ("Uniform(0, 1", "found the end"),
        ("Uniform(0, 1%2)", r"found '%' at position 13"),
        ("__import__('os').getcwd()", "expected the end"),
        ("", "name of a law"),
        pytest.param("Uniform(" + " " * 10**6 + ")", "1 MB", id="long"),
        pytest.param("Diluted(" * 33 + "Uniform" + ", 1)" * 33, "32 deep", id="nested"),
        pytest.param("Discrete(" + "[" * 500_000, "32 deep", id="brackets"),
    ],
)
def test_a_bad_law_is_named(text, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mg.as_law(text)


@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_short_floats_as_probabilities(kind):
    law = mg.Discrete([1, 2, 3], kind([0.2, 0.3, 0.5]))
    assert law.sample(100_000, rng=1).mean() == pytest.approx(2.3, abs=0.01)
    assert mg.as_law(repr(law)) == law


@pytest.mark.parametrize(
    "probabilities",
    [[0.9, 0.1, 1 - 0.9 - 0.1], [0.33333333] * 3, [0.333333] * 3, [0, 0, 1 + 2e-16]],
)
def test_rounded_probabilities(probabilities):
    law = mg.Discrete([1, 2, 3], probabilities)
    assert law.probabilities == pytest.approx(probabilities, abs=1e-6)
    assert mg.as_law(repr(law)) == law


@pytest.mark.parametrize("probabilities", [[0.33] * 3, [0.6, 0.4001, -1e-4]])
def test_but_not_wrong_ones(probabilities):
    with pytest.raises(ValueError, match="probabilit"):
        mg.Discrete([1, 2, 3], probabilities)


def test_probabilities_are_matched_by_label():
    law, values = mg.Discrete([5, 7], [0.25, 0.75]), pd.Series({"low": 5, "high": 7})
    assert mg.Discrete(values, pd.Series({"high": 0.75, "low": 0.25})) == law
    assert mg.Discrete([5, 7], {7: 0.75, 5: 0.25}) == law
    shares = pd.Series([7, 7, 5, 7]).value_counts(normalize=True)
    assert mg.Discrete([5, 7], shares) == law
    with pytest.raises(ValueError, match="different labels"):
        mg.Discrete(values, pd.Series({"a": 0.75, "b": 0.25}))
    with pytest.warns(RuntimeWarning, match="value_counts"):
        mg.Discrete(shares)

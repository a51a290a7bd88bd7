"""A SciPy law is the law that the user gave."""

import copy
import math
import pickle
import time

import numpy as np
import pytest
from audit import recursion, scipy_laws
from scipy import special, stats

import known
import maxgrowth as mg
from maxgrowth._laws.users_code import slowness


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        (stats.bernoulli(0.5), known.theta_constant(0.5)),
        (stats.Binomial(n=1, p=0.5), known.theta_constant(0.5)),
        ("scipy.stats.Bernoulli(p=0.5)", known.theta_constant(0.5)),
        (stats.rv_discrete(values=([-0.4, 0, 7], [0.7, 0.3, 0]))(loc=1), 0.72),
        (stats.uniform, 0.535719),
        ("scipy.Uniform(a=0, b=1)", 0.535719),
        (stats.Mixture([stats.Uniform(a=0, b=0.5), stats.Uniform(a=0.5, b=1)]), 0.535719),
        (stats.rv_histogram(([5, 5, 0, 0], [0, 0.5, 1, 2, 9]), density=False), 0.535719),
    ],
)
def test_scipy_distributions_of_every_shape(law, truth):
    assert mg.as_law(law).supremum == pytest.approx(1, abs=1e-9)
    for method in ("perfect", "auto"):
        assert known.agrees(mg.estimate(law, method=method, n=100_000, rng=1), truth, 4e-6)


@pytest.mark.parametrize(
    "law", [stats.beta(2, b=3), stats.poisson(2.5), stats.Normal(), stats.Uniform(a=-1, b=2)]
)
def test_a_scipy_laws_repr_is_law_text(law):
    assert mg.as_law(repr(mg.as_law(law))) == mg.as_law(law)


def test_a_light_tail_is_not_taken_for_a_bound():
    for law in (stats.norm(), stats.gumbel_l(), stats.expon(), stats.poisson(1)):
        assert mg.as_law(law).supremum == math.inf
    assert mg.as_law(stats.pearson3(-2)).supremum == pytest.approx(1)


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        ("scipy.beta(-1, 2)", "not valid"),
        ("scipy.Uniform(a=1, b=0)", "not valid"),
        ("scipy.beta([1, 2], 2)", "scalar parameters"),
        ("scipy.beta(2)", "scipy.beta: missing"),
        ("scipy.betta(2, 3)", "did you mean scipy.beta"),
        ("scipy.describe([1])", "no law named"),
        (stats.beta, "needs its parameters"),
    ],
)
def test_a_bad_scipy_law_is_named(law, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mg.as_law(law)


NORMAL = 10.0019  # of Normal(10, 2): a skip gains only 3.5 deviations out


def cdf_of(law, charges):
    return law._native.cdf(np.asarray(charges, float))


@pytest.mark.parametrize(
    "law",
    [
        stats.Normal(mu=10, sigma=2),
        "scipy.Normal(mu=10, sigma=2)",
        stats.Mixture([stats.Normal(mu=10, sigma=2), stats.Normal(mu=10, sigma=2)]),
        2 * stats.Normal(mu=3, sigma=1) + 4,
        stats.truncate(stats.Normal(mu=10, sigma=2), -20, 40),
    ],
    ids=["object", "text", "mixture", "transformed", "truncated"],
)
def test_parameters_survive_copies_and_pickles(law):
    law = mg.as_law(law)
    for each in (law, pickle.loads(pickle.dumps(law)), copy.deepcopy(law)):
        assert each.distribution.median() == pytest.approx(10)
        assert known.agrees(mg.estimate(each, n=50_000, rng=1), NORMAL, 1e-4)


def test_a_law_does_not_follow_later_changes_to_the_users_object():
    frozen = stats.norm(loc=3)
    law = mg.as_law(frozen)
    frozen.kwds["loc"] = 100
    assert pickle.loads(pickle.dumps(law)).sample(1000, rng=1).mean() == pytest.approx(3, abs=0.2)


class Forgetful(stats.rv_continuous):
    power = 1

    def _cdf(self, x):
        return x**self.power

    def __getstate__(self):
        return {key: value for key, value in super().__getstate__().items() if key != "power"}


def test_a_pickle_that_changes_the_law_is_refused():
    frozen = Forgetful(a=0, b=1)()
    frozen.dist.power = 3
    law = mg.as_law(frozen)
    assert law.sample(10_000, rng=1).mean() == pytest.approx(0.75, abs=0.01)
    with pytest.raises(mg.LawError, match="as another law"):
        pickle.loads(pickle.dumps(law))


@pytest.mark.parametrize("method", ["perfect", "forward", "smoothed", "bracket"])
def test_a_shifted_lattice(method):
    result = mg.estimate(stats.bernoulli(0.5, loc=0.4), method=method, n=100_000, rng=1)
    assert known.agrees(result, 0.9617266, 1e-7)


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (stats.bernoulli(0.5, loc=0.4), 0.9),
        (stats.poisson(2, 0.3), 2.3),
        (stats.geom(1e-8, loc=0.5), 1e8),
        (stats.dlaplace(0.5, loc=-7.25), -7.25),
        (stats.vonmises_line(4, loc=5), 5),
        (stats.vonmises(4, loc=5), 5),
        (stats.poisson_binom([0.1, 0.6, 0.7, 0.8], loc=0.1), 2.3),
        (stats.zipf(4), special.zeta(3) / special.zeta(4)),
        (stats.poisson(1e6), 1e6),
        (stats.randint(0, 10**9), 5e8),
    ],
    ids=lambda value: getattr(getattr(value, "dist", None), "name", ""),
)
def test_draws_follow_the_cdf_and_not_a_quirk_of_the_sampler(law, mean):
    law = pickle.loads(pickle.dumps(mg.as_law(law)))
    for charges in (law.sample(40_000, rng=1), mg.passage_times(law, 1, size=40_000, rng=1)):
        assert abs(charges.mean() - mean) < 4 * stats.sem(charges)


def test_lattice_laws_that_were_refused():
    assert mg.estimate(stats.poisson_binom([0.1, 0.6, 0.7, 0.8])).value == pytest.approx(
        2.234, abs=5e-3
    )
    no_edge = mg.estimate(stats.rv_discrete(values=([-np.inf, 1], [0.5, 0.5])), atol=1e-12)
    assert known.agrees(no_edge, known.LATTICE["BarakErdos(0.5)"][0], 1e-12)
    assert mg.estimate(stats.poisson(0)).interval == (0, 0)
    assert mg.estimate(stats.geom(1)).value == pytest.approx(1)
    law, rng = stats.yulesimon(11), np.random.default_rng(1)
    value, error = recursion.speed(lambda shape: law.rvs(shape, random_state=rng), 100, 600)
    assert known.agrees(mg.estimate(law, rtol=3e-3, rng=1), value, 4 * error)


@pytest.mark.parametrize(
    "law",
    [
        stats.norm(-3, 1e-9),
        stats.exponnorm(1.5, 2, 3),
        stats.beta(0.4, 0.3),
        stats.laplace_asymmetric(2),
        stats.dweibull(3, loc=1),
        stats.pareto(2.2),
        stats.t(3, scale=1e6),
        stats.fisk(3),
        stats.loguniform(1e-8, 1),
        stats.geninvgauss(2.3, 1.5),
        stats.rv_histogram(([3, 0, 1, 5], [0, 1, 50, 51, 53]), density=False)(),
    ],
    ids=lambda law: law.dist.name,
)
def test_a_table_is_as_precise_as_it_says(law):
    table = mg.as_law(law)
    tails = (np.arange(100) + 0.37) / 100
    spread = law.isf(0.25) - law.isf(0.75)
    assert table._native.error < 1e-9 * spread + 1e-14 * abs(law.median())
    errors = np.abs(table._native.upper_quantile(tails) - law.isf(tails))
    assert errors.mean() < 10 * table._native.error + 1e-9 * spread
    charges = table._native.upper_quantile(np.array([0.9, 0.3, 1e-3, 1e-6]))
    if law.dist.name not in ("beta", "norm"):  # where a float cannot resolve such tails
        assert law.sf(charges) == pytest.approx([0.9, 0.3, 1e-3, 1e-6], rel=1e-6)
        assert cdf_of(table, charges) == pytest.approx(law.cdf(charges), abs=1e-9)


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        # Both are from the same laws as callbacks, which need no table.
        (stats.levy_l(loc=1), 0.2230738),
        (1 - stats.make_distribution(stats.lomax)(c=1.2), 0.4329477),
    ],
)
def test_a_far_left_tail_does_not_widen_the_interval(law, truth):
    result = mg.estimate(law, rtol=1e-3, rng=1)
    assert result.converged
    assert known.agrees(result, truth, 1e-7)


def test_a_cauchy_law_that_is_cut_at_one():
    law = stats.truncate(stats.make_distribution(stats.cauchy)(), ub=1)
    result, rng = mg.estimate(law, rtol=1e-3, rng=1), np.random.default_rng(1)
    speed, error = recursion.speed(
        lambda size: np.tan(np.pi * rng.uniform(-0.5, 0.25, size)), 400, 100
    )
    assert result.converged
    assert known.agrees(result, speed, 4 * error)


def test_a_far_outlier_is_in_the_table_and_is_no_heavy_tail():
    law = stats.Mixture([stats.Normal(), stats.Normal(mu=300, sigma=1)], weights=[1 - 1e-10, 1e-10])
    assert mg.as_law(law)._native.upper_quantile(np.array([5e-11])) == pytest.approx(300, abs=0.01)
    assert known.agrees(mg.estimate(law, n=100_000, rng=1), 0.59332, 1e-4)


def test_heavy_and_merely_long_tails_are_told_apart():
    with pytest.raises(mg.WorkLimitError, match="out of reach"):
        mg.estimate(stats.lognorm(3.5))
    with pytest.raises(mg.WorkLimitError, match="out of reach"):
        mg.estimate_variance(stats.lognorm(2.5))
    with pytest.raises(mg.LawError, match=r"falls like x\^-1.9,"):
        mg.estimate(stats.lomax(1.9, loc=-50, scale=3))


def test_the_engine_never_calls_a_slow_quantile_function():
    law = mg.as_law(frozen := stats.exponnorm(1.5))
    for each in (frozen, law.distribution):
        each.dist._cdf = each.dist._sf = each.dist._rvs = None
    assert mg.passage_times(law, 1000, rng=1)[0] > 1500


class OnlyDensity(stats.rv_continuous):
    def _pdf(self, x):
        return math.exp(x - 1)  # and written for one number at a time


def test_a_subclass_with_only_a_density():
    assert known.agrees(mg.estimate(OnlyDensity(b=1), atol=1e-4, rng=1), known.PAPERS_LAW)


def test_a_slow_function_is_named_early(monkeypatch):
    class Slow(stats.rv_continuous):
        def _cdf(self, x):
            time.sleep(1e-3 * x.size)
            return x

    monkeypatch.setattr(slowness, "_PATIENCE", 0.05)
    with pytest.raises(RuntimeWarning, match=r"(cdf|quantile function) is slow"):
        mg.as_law(Slow(a=0, b=1))
    slow = mg.Callback(lambda rng, size: rng.random(size), supremum=1, quantile=Slow(a=0, b=1)._cdf)
    with pytest.raises(RuntimeWarning, match="the law's quantile is slow"):
        mg.estimate(slow)


@pytest.mark.parametrize(
    ("methods", "cause"),
    [
        ({"_pdf": lambda self, x: x}, "integrates to 0.5"),
        ({"_cdf": lambda self, x: x, "_sf": lambda self, x: (1 - x) ** 1.1}, "disagree"),
        (
            {
                "_cdf": lambda self, x: x**2,
                "_rvs": lambda self, size, random_state: random_state.random(size),
            },
            "disagrees with its sampler",
        ),
        ({"_cdf": lambda self, x: x**2, "_ppf": lambda self, u: u}, "disagrees with its sampler"),
    ],
)
def test_a_subclass_at_odds_with_itself_is_refused(methods, cause):
    with pytest.raises(mg.LawError, match=cause):
        mg.estimate(type("Mine", (stats.rv_continuous,), methods)(a=0, b=1), n=1000)


@pytest.mark.parametrize("index", range(1, len(scipy_laws.TABLE), 12))
def test_a_sample_of_scipys_own_table(index):
    outcome = scipy_laws.examine(index, patience=None)
    assert outcome.verdict not in ("WRONG", "SILENT"), outcome


def test_a_law_is_no_parameter():
    with pytest.raises(TypeError, match=r"scipy.expon: a parameter must be a number, not Uniform"):
        mg.as_law("scipy.expon(Uniform(0, 1))")
    with pytest.raises(TypeError, match="parameters of a SciPy law must be numbers"):
        mg.as_law(stats.expon(mg.Uniform()))

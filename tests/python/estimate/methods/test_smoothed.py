import functools
import math

import numpy as np
import pytest

import ctrl_c
import known
import maxgrowth as mg
import own_laws
from maxgrowth import _core
from maxgrowth._estimate.estimator import Estimator
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.methods.smoothed import Smoothed
from maxgrowth._estimate.target import Goal
from maxgrowth._support.workers import Workers


def smoothed(law, **keywords):
    return mg.estimate(law, method="smoothed", **{"rng": 1, **keywords})


def opaque(law):
    """The same law with its atoms hidden, so that it is integrated by quadrature."""
    law = mg.as_law(law)
    return mg.Callback(
        lambda rng, size: law.sample(size, rng=rng), supremum=law.supremum, cdf=law._native.cdf
    )


@pytest.mark.parametrize("law", known.BOUNDED)
def test_known_constants(law):
    result = smoothed(law, n=2_000_000)
    assert known.agrees(result, *known.BOUNDED[law])
    assert result.stderr < 3e-5
    assert result.unbiased


def test_every_kind_of_law(papers_law):
    result = smoothed(papers_law, n=500_000, threads=1)
    assert known.agrees(result, known.PAPERS_LAW)
    assert result.stderr < 2e-5
    assert smoothed(papers_law, n=500_000, threads=7).interval == result.interval


@pytest.mark.parametrize("law", ["BarakErdos(0.3)", "TwoPoint(0.5, -1)", "TwoPoint(0.3, 0.6)"])
def test_quadrature_over_jumps_has_no_bias(law):
    assert known.agrees(smoothed(opaque(law), n=3_000_000), *known.LATTICE[law])


@pytest.mark.parametrize(
    "law",
    [
        "Diluted(Uniform(-1, 1), 0.02)",
        "scipy.beta(0.4, 0.3)",
        "Uniform(-30, 1)",
        "BarakErdos(0.002)",
        mg.Discrete(np.random.default_rng(0).normal(size=500)),
        mg.Callback(
            lambda rng, size: np.clip(rng.uniform(-1, 2, size), 0, 1),
            supremum=1,
            cdf=lambda x: np.where(x < 0, 0, np.where(x < 1, (x + 1) / 3, 1)),
        ),
    ],
    ids=["sparse", "singular", "wide", "levels", "data", "mixed"],
)
def test_awkward_laws_agree_with_the_forward_estimate(law):
    soft = smoothed(law, n=1_000_000)
    forward = mg.estimate(law, method="forward", n=4_000_000, rng=2)
    assert known.agrees(forward, soft.value, 2 * soft.stderr)


@pytest.mark.parametrize("scale", [1e-300, 1e-4, 1e4, 1e300])
def test_an_exact_answer_to_many_digits_at_any_scale(scale):
    result = smoothed(mg.Uniform(0.6 * scale, scale), n=300_000)  # no skip gains
    assert known.agrees(result, 0.8 * scale)
    assert result.stderr < 2e-7 * scale


@pytest.mark.parametrize(
    ("law", "keywords"),
    [
        ("ReflectedExponential()", {"n": 5000}),
        ("BarakErdos(0.5)", {"n": 5000}),
        ("BarakErdos(0.3)", {"atol": 1e-4}),
    ],
)
@pytest.mark.slow
def test_intervals_cover_at_their_rate(law, keywords):
    truth, runs = known.BOUNDED[law][0], 300 if "n" in keywords else 100
    results = [smoothed(law, **keywords, rng=seed, threads=1) for seed in range(runs)]
    scores = np.array([(result.value - truth) / result.stderr for result in results])
    assert abs(scores.mean()) < 3.5 / math.sqrt(runs)
    noise = 3 / math.sqrt(2 * runs)
    # The allowance for steps that a short run misses may widen its bar by up to a half.
    least = 1 / 1.5 if "n" in keywords else 1 - noise
    assert least < scores.std() < 1 + noise


@pytest.mark.slow
@pytest.mark.parametrize("law", ["ReflectedExponential()", "BarakErdos(0.5)"])
def test_the_chains_own_error_is_exact_and_the_allowance_adds_little(law):
    runs, scores, with_allowance = 300, [], []
    for seed in range(runs):
        job = Job(mg.as_law(law), None, seed, Goal(steps=20_000))
        method, blocks = Estimator(Smoothed.design, Engine(job, Workers())), []
        layout = method.layout(20_000)
        method.run(layout, 0, range(layout.blocks), Workers(), blocks.append)
        total = functools.reduce(_core.Moments.merged, (summary[0] for summary in blocks))
        value, stderr, *_ = method.native.error_bar(total, layout.n, 1.96)
        error = value - known.BOUNDED[law][0]
        scores.append(error / (total.standard_error * method.profile.unit))
        with_allowance.append(error / stderr)
    assert abs(np.mean(with_allowance)) < 3.5 / math.sqrt(runs)
    assert 1 / 1.5 < np.std(with_allowance) < np.std(scores)
    assert np.std(scores) == pytest.approx(1, abs=3 / math.sqrt(2 * runs))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cdf": lambda x: own_laws.cdf(x) ** 1.02}, "disagrees with its sampler"),
        ({"cdf": lambda x: 1 - own_laws.cdf(x)}, "disagrees with its sampler"),
        ({"cdf": lambda x: np.maximum(own_laws.cdf(x), 1e-3)}, "disagrees with its sampler"),
        ({"cdf": lambda x: own_laws.cdf(x) * (1 - 1e-6)}, "must be 1 at its supremum"),
        ({"cdf": lambda x: x * math.nan}, "not a probability"),
        ({"cdf": lambda x: 0.5}, "shape"),
        ({"cdf": lambda x: own_laws.cdf(x) ** 1.00001, "quantile": own_laws.quantile}, "quantile"),
    ],
)
@pytest.mark.parametrize("method", ["smoothed", "auto"])
def test_a_wrong_cdf_never_gives_a_number(changes, cause, method):
    with pytest.raises(mg.LawError, match=cause):
        mg.estimate(mg.Callback(own_laws.draw, supremum=1, **changes), method=method, rng=1)


def test_a_slightly_wrong_cdf_is_caught_by_a_long_run():
    law = mg.Callback(own_laws.draw, supremum=1, cdf=lambda x: own_laws.cdf(x) ** 1.003)
    with pytest.raises(mg.LawError, match="on the same chains"):
        smoothed(law, n=20_000_000)


def test_without_a_cdf():
    with pytest.raises(mg.LawError, match="needs a law with a cdf"):
        smoothed(own_laws.BARE)
    assert mg.estimate(own_laws.BARE, n=1000).method == "forward"


def test_ctrl_c():
    ctrl_c.assert_interruptible("mg.estimate('Uniform', method='smoothed', n=10**14)")


def test_eight_digits_of_the_papers_constant():
    result = smoothed("ReflectedExponential", atol=2e-7)
    assert known.agrees(result, known.PAPERS_LAW, 2e-8)
    assert result.n < 5e7  # a front without its polynomial would need 5e9


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        *known.VARIANCES.items(),
        ("Uniform(6, 10)", 16 / 12),  # no skip gains
        (opaque("TwoPoint(0.5, 0)"), known.VARIANCES["TwoPoint(0.5, 0)"]),
    ],
    ids=str,
)
def test_the_variance_from_the_same_front(law, truth):
    result = mg.estimate_variance(law, method="smoothed", rtol=1e-3, rng=1)
    assert known.agrees(result, truth, 1e-7)
    assert (result.method, result.quantity, result.converged) == ("smoothed", "variance", True)
    assert "sigma^2" in str(result)
    assert result.to_dict()["quantity"] == "variance"


def test_every_kind_of_law_gives_the_variance(papers_law):
    result = mg.estimate_variance(papers_law, rtol=1e-3, rng=1, threads=1)
    assert result.method == "smoothed"
    assert mg.estimate_variance(papers_law, rtol=1e-3, rng=1, threads=3).interval == result.interval
    forward = mg.estimate_variance("ReflectedExponential", method="forward", n=10**7, rng=1)
    assert known.agrees(forward, result.value, 2 * result.stderr)


def test_a_variance_goes_round_what_cannot_be_smoothed():
    assert mg.estimate_variance(own_laws.BARE, n=1000).method == "forward"
    assert mg.estimate_variance("Uniform", vertex_law="Uniform", n=1000).method == "forward"
    with pytest.raises(ValueError, match="one of auto, forward, smoothed;"):
        mg.estimate_variance("Uniform", method="perfect")

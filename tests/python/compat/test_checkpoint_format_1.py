"""The checkpoints of release 0.1.0 open whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import known
import maxgrowth as mg
import own_laws
from maxgrowth._estimate.identity import digest
from processes import RELEASES

DATA = RELEASES / "0.1.0"


@pytest.fixture
def stored(tmp_path):
    def copy(name):
        path = Path(shutil.copy(DATA / "checkpoints" / f"{name}.json", tmp_path))
        return path, json.loads(path.read_text())

    return copy


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("callback", lambda **more: [mg.estimate(own_laws.FULL, atol=1e-4, **more)]),
        ("scipy_named", lambda **more: [mg.estimate(stats.beta(2, 3), atol=1e-4, **more)]),
        (
            "scipy_unnamed",
            lambda **more: [mg.estimate(1 + stats.log(stats.Uniform(a=0, b=1)), atol=1e-4, **more)],
        ),
        ("variance", lambda **more: [mg.estimate_variance("TwoPoint(0.5, 0)", n=10**5, **more)]),
        (
            "sweep",
            lambda **more: mg.sweep(["BarakErdos(0.5)", "Uniform(-1, 1)"], atol=1e-4, **more),
        ),
    ],
)
def test_finished_checkpoints(stored, name, call):
    path, content = stored(name)
    for _ in range(2):  # the second time it is of the new format
        for result, fields in zip(call(checkpoint=path), content["results"].values(), strict=True):
            assert fields.items() <= result.to_dict().items()


@pytest.mark.parametrize(
    ("name", "stage", "call", "truth"),
    [
        (
            "auto",
            "smoothed/0",
            lambda **more: mg.estimate("ReflectedExponential", atol=6e-6, **more),
            known.PAPERS_LAW,
        ),
        (
            "perfect",
            "perfect/0",
            lambda **more: mg.estimate("BarakErdos(0.3)", method="perfect", n=10**6, **more),
            0.39480185,
        ),
        (
            "variance",
            "variance/0",
            lambda **more: mg.estimate_variance("TwoPoint(0.5, 0)", n=10**8, **more),
            0.12399015,
        ),
    ],
)
def test_unfinished_checkpoints_keep_their_work(stored, name, stage, call, truth):
    path, content = stored(f"{name}_unfinished")
    result = call(checkpoint=path)
    assert known.agrees(result, truth)
    assert result.converged
    # Raising the stored mean shows the share of the result that it has.
    summaries = content["stages"]["0"][stage]["summary"]
    for summary in summaries:
        summary[1] += result.stderr
    del content["sha256"]
    path.write_text(json.dumps(content | {"sha256": digest(content)}))
    assert call(checkpoint=path).value - result.value > 0.1 * result.stderr


@pytest.mark.parametrize(
    ("name", "law", "keywords", "cause"),
    [
        ("scipy_normal", stats.Normal(mu=10, sigma=2), {"rtol": 1e-2}, "copied as another"),
        (
            "scipy_shifted",
            stats.bernoulli(0.5, loc=0.4),
            {"method": "forward", "n": 10**5},
            "sampler",
        ),
        (
            "self_seeded",
            mg.Callback(lambda rng, size: np.random.default_rng(0).random(size), supremum=1),
            {"n": 10**5},
            "seed itself",
        ),
    ],
)
def test_work_on_a_law_that_was_simulated_wrongly_is_refused(stored, name, law, keywords, cause):
    path, content = stored(name)
    with pytest.raises(ValueError, match=f"simulated this law wrongly.*{cause}"):
        mg.estimate(law, checkpoint=path, **keywords)
    assert json.loads(path.read_text()) == content


def test_an_error_bar_that_missed_a_rare_charge_is_widened(stored):
    path, content = stored("rare_charge")
    with pytest.warns(RuntimeWarning, match=r"widened|target was missed"):
        result = mg.estimate(mg.Discrete([100, 1], [1e-8, 1 - 1e-8]), rtol=1e-4, checkpoint=path)
    assert result.value == content["results"]["0"]["value"]
    assert result.interval[0] < 1.0000495 < result.interval[1]

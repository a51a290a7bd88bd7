"""The checkpoints that tests/store_release.py stored open whole."""

import json
import shutil
import warnings

import pytest

import known
import maxgrowth as mg
from maxgrowth._estimate.identity import digest
from processes import LATER_RELEASES, ROOT
from stored_jobs import CORRECTED, FINISHED, UNFINISHED


def stored(is_finished):
    paths = sorted(path for release in LATER_RELEASES for path in release.glob("checkpoints/*"))
    chosen = [path for path in paths if path.stem.endswith("_unfinished") != is_finished]
    return pytest.mark.parametrize("file", chosen, ids=lambda p: f"{p.parts[-3]} {p.stem}")


@stored(is_finished=True)
def test_finished_ones_give_their_results(file, tmp_path):
    results = FINISHED[file.stem](checkpoint=shutil.copy(file, tmp_path))
    results = results if isinstance(results, list) else [results]
    for result, fields in zip(
        results, json.loads(file.read_text())["results"].values(), strict=True
    ):
        assert fields.items() <= result.to_dict().items()


@stored(is_finished=False)
def test_unfinished_ones_keep_their_work(file, tmp_path):
    call, truth = UNFINISHED[file.stem.removesuffix("_unfinished")]
    result = call(checkpoint=shutil.copy(file, tmp_path))
    assert known.agrees(result, truth, 1e-8)
    assert result.converged
    # Raising the stored mean shows the share of the result that it has.
    content = json.loads(file.read_text())
    (main,) = (stage for key, stage in content["stages"]["0"].items() if key.endswith("/0"))
    for summary in main["summary"]:
        summary[1] *= 1 + result.stderr / result.value
    del content["sha256"]
    (path := tmp_path / "raised.json").write_text(json.dumps(content | {"sha256": digest(content)}))
    assert call(checkpoint=path).value - result.value > 0.3 * result.stderr


@pytest.mark.parametrize(
    "file", sorted(ROOT.glob("tests/releases/0.4.0/corrected/*")), ids=lambda path: path.stem
)
def test_work_that_was_biased_starts_again_once(file, tmp_path):
    call, truth = CORRECTED[file.stem.removesuffix("_unfinished")]
    path, earlier = shutil.copy(file, tmp_path), json.loads(file.read_text())["results"]
    with pytest.warns(RuntimeWarning, match="starts again.* more than the error bar") as caught:
        results = call(checkpoint=path)
    assert len(caught) == 1
    assert ("is withdrawn" in str(caught[0].message)) == bool(earlier)
    assert call(checkpoint=path) == results
    *sound, result = results if isinstance(results, list) else [results]
    assert known.agrees(result, truth)
    assert [each.value for each in sound] == [earlier["0"]["value"] for _ in sound]


@pytest.mark.parametrize(
    ("law", "vertex_law", "method", "starts_again"),
    [
        ("Diluted(Uniform, 1e-8)", None, "hybrid", False),
        ("Normal(-5, 1)", None, "hybrid", False),
        ("Diluted(1, 1e-4)", "Discrete([0, 2], [0.7, 0.3])", "hybrid", False),
        ("TwoPoint(0.01, -1)", None, "forward", False),
        ("TwoPoint(0.01, -1)", None, "hybrid", True),
        ("Diluted(0, 0.1)", "Normal(-3, 1)", "hybrid", True),
        ("Diluted(Discrete([1, 3], [1, 1e-20]), 1e-4)", None, "hybrid", True),
    ],
)
def test_only_the_corrected_laws_start_again(law, vertex_law, method, starts_again, tmp_path):
    path = tmp_path / "run.json"
    keywords = {"vertex_law": vertex_law, "method": method, "n": 100, "checkpoint": path}
    mg.estimate(law, **keywords)
    content = json.loads(path.read_text())
    del content["sha256"], content["revision"]
    content["results"]["0"]["value"] = 7.0
    path.write_text(json.dumps(content | {"sha256": digest(content)}))
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = mg.estimate(law, **keywords)
    assert (result.value != 7, len(caught)) == (starts_again, starts_again)

"""The checkpoints that tests/store_release.py stored open whole."""

import json
import shutil

import pytest

import known
from maxgrowth._estimate.identity import digest
from processes import LATER_RELEASES
from stored_jobs import FINISHED, UNFINISHED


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

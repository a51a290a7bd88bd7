import numpy as np
import pytest

import known
import maxgrowth as mg


def test_points_are_independent_and_each_repeats_alone():
    results = mg.sweep(["ReflectedExponential"] * 300, method="perfect", n=500, rng=1)
    scores = np.array([(r.value - known.PAPERS_LAW) / r.stderr for r in results])
    assert 0.87 < scores.std() < 1.13
    assert abs(np.corrcoef(scores[1:], scores[:-1])[0, 1]) < 0.2
    alone = mg.estimate("ReflectedExponential", method="perfect", n=500, rng=results[7].seed)
    assert alone.interval == results[7].interval
    assert mg.sweep([]) == []


def test_one_bar(capsys):
    mg.sweep(["Uniform", "BarakErdos(0.5)"], n=100, progress=True)
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [(lambda: mg.sweep("Uniform"), "several laws"), (lambda: mg.sweep([], tol=1), "'tol'")],
)
def test_bad_calls(call, cause):
    with pytest.raises(TypeError, match=cause):
        call()


def test_a_mapping_gives_its_laws_and_not_its_keys():
    results = mg.sweep({5: 1, 7: 2}, vertex_law={7: 0.25, 5: 0.5})
    assert [result.value for result in results] == [1.5, 2.25]

import dataclasses

import pytest

import maxgrowth as mg

PAPER = mg.ReflectedExponential()


def test_only_meaningful_digits_are_printed():
    result = mg.estimate(PAPER, method="perfect", n=10, rng=0)
    for value, error, text in (
        (0.44325912, 0.000207, "0.44326 +/- 0.00021"),
        (4.4325912e20, 2.07e17, "4.4326e+20 +/- 0.0021e+20"),
    ):
        shown = dataclasses.replace(result, value=value, interval=(value - error, value + error))
        assert str(shown) == f"{text} (95% confidence, perfect, 10 draws)"


def test_an_estimate_serves_as_a_number():
    result = mg.estimate("BarakErdos(0.5)", atol=1e-9)
    assert float(result) == result.value
    assert f"{result:.3f} {result:8.1%} {result:e}" == "0.578    57.8% 5.780338e-01"
    assert f"{result}" == f"{result:<5}" == str(result)


@pytest.mark.parametrize(
    ("law", "keywords", "value"),
    [
        (0.5, {}, 0.5),
        ("Discrete([0.1])", {"n": 100}, 0.1),
        ("BarakErdos(1)", {"method": "bracket"}, 1),
        (-1, {"vertex_law": 3.25}, 2.25),
    ],
)
def test_a_graph_with_no_randomness_has_an_exact_constant(law, keywords, value):
    assert mg.estimate(law, **keywords).interval == (value, value)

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


@pytest.mark.parametrize(
    ("value", "interval", "text"),
    [
        (3.8123, (3.6471, 11.93), "3.8, from 3.6 to 12 ("),
        (1.00021e-6, (1.0002e-6, 1.00051e-6), "1.00021e-06, from 1.0002e-06 to 1.00051e-06 ("),
        (0.0, (0.0, 0.01234), "0, from 0 to 0.013 ("),
        (2.0, (1.0, 1e300), "2, from 1 to 1e+300 ("),
        (2.0, (1.9, 2.2), "2.00 +/- 0.20 ("),
    ],
)
def test_a_lopsided_interval_is_shown_by_its_ends(value, interval, text):
    result = mg.estimate("Uniform", n=100, rng=1)
    assert repr(dataclasses.replace(result, value=value, interval=interval)).startswith(text)


def test_a_heavy_tail_is_not_shown_as_reaching_below_zero():
    assert ", from 3." in repr(mg.estimate("scipy.pareto(2.1)", method="forward", n=10**5, rng=1))

import dataclasses

import maxgrowth as mg

PAPER = mg.ReflectedExponential()


def test_only_meaningful_digits_are_printed():
    result = mg.estimate(PAPER, method="perfect", n=10, rng=0)
    for value, error, text in (
        (0.44325912, 0.000207, "0.44326 +/- 0.00021"),
        (4.4325912e20, 2.07e17, "4.4326e+20 +/- 0.0021e+20"),
    ):
        shown = dataclasses.replace(result, value=value, interval=(value - error, value + error))
        assert str(shown) == f"{text} (95% confidence, perfect, n=10)"

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import maxgrowth as mg

DRY, WET, STICKY = "BarakErdos(0.3)", "BarakErdos(0.8)", [[0.9, 0.1], [0.2, 0.8]]
FRAME = pd.DataFrame(STICKY, index=["dry", "wet"], columns=["dry", "wet"])
NUMBERED = pd.DataFrame(STICKY)


@pytest.mark.parametrize(
    ("laws", "transition"),
    [
        ({0: DRY, 1: WET}, STICKY),
        ({1: WET, 0: DRY}, STICKY),
        ({"dry": DRY, "wet": WET}, STICKY),
        ({"dry": DRY, "wet": WET}, NUMBERED),
        (pd.Series({1: WET, 0: DRY}), STICKY),
        (pd.Series([DRY, WET]), FRAME),
        ([DRY, WET], FRAME[["wet", "dry"]]),
        ([DRY, WET], NUMBERED.iloc[::-1]),
        (pd.Series({"dry": DRY, "wet": WET}), FRAME.iloc[::-1]),
        ({"dry": DRY, "wet": WET}, {"wet": {"wet": 0.8, "dry": 0.2}, "dry": FRAME.loc["dry"]}),
        ({"dry": DRY, "wet": WET}, [{"wet": 0.1, "dry": 0.9}, {"wet": 0.8, "dry": 0.2}]),
        ([DRY, WET], sparse.csr_array(STICKY)),
        ([DRY, WET], sparse.dok_matrix(STICKY)),
        (iter([DRY, WET]), np.array(STICKY)),
    ],
)
def test_labels_win_over_positions(laws, transition):
    assert mg.Modulated(laws, transition) == mg.Modulated([DRY, WET], STICKY)


def test_laws_in_another_order_give_the_same_constant():
    result = mg.estimate(mg.Modulated(pd.Series({"wet": WET, "dry": DRY}), FRAME), n=10**6, rng=1)
    assert result.value == pytest.approx(0.531897, abs=4 * result.stderr)


@pytest.mark.parametrize(
    ("laws", "transition", "cause"),
    [
        ({"dry": DRY, "damp": WET}, FRAME, "do not match"),
        ([DRY, WET], FRAME.rename(columns={"wet": "damp"}), "both must be the regimes"),
        ({DRY, WET}, STICKY, "a list or a mapping"),
        (pd.Series([DRY, WET], index=["a", "a"]), STICKY, "more than once"),
        ([DRY, WET], {"a": {"a": 0.5, "c": 0.5}, "b": {"a": 1}}, "do not match"),
    ],
)
def test_labels_that_do_not_match(laws, transition, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        mg.Modulated(laws, transition)


@pytest.mark.parametrize("row", [[0.33333333] * 3, [0.9, 0.1, 1 - 0.9 - 0.1]])
def test_rounded_rows(row):
    law = mg.Modulated([1, 2, 3], [row, [0, 0, 1], [1, 0, 0]])
    assert mg.as_law(repr(law)) == law

"""A checkpoint serves the law that wrote it, however that is written, and no other."""

import decimal
import fractions
import functools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import maxgrowth as mg


@pytest.fixture
def run(tmp_path):
    def with_one_checkpoint(law):
        law = law if hasattr(law, "support") else mg.Callback(law, supremum=1)
        return mg.estimate(law, n=1000, method="forward", checkpoint=tmp_path / "run.json").value

    return with_one_checkpoint


def defined(source, **names):
    exec(source, names)
    return names["draw"]


def rare(rng, size, p):
    """Its event does not come from rng.random, so only the parameter shows a tiny p."""
    return np.where(rng.exponential(size=size) < p, 0.5, rng.random(size))


@pytest.mark.parametrize(("first", "second"), [(1e-6, 5e-5), (1e-12, 2e-12)])
@pytest.mark.parametrize(
    ("hold", "read"),
    [
        (lambda p: pd.DataFrame({"p": [p], "name": ["flood"]}), lambda table: table["p"][0]),
        (lambda p: pd.Series({"flood": p}), lambda series: series["flood"]),
        (lambda p: decimal.Decimal(str(p)), float),
        (fractions.Fraction, float),
        (lambda p: {p}, min),
        (lambda p: np.array([p, "flood"], object), lambda array: array[0]),
    ],
)
def test_a_rare_probability_is_seen_wherever_it_lives(run, hold, read, first, second):
    def law(p):
        holder = hold(p)
        return lambda rng, size: rare(rng, size, read(holder))

    assert run(law(first)) == run(law(first))
    with pytest.raises(ValueError, match="another job"):
        run(law(second))


def test_the_draws_show_what_no_digest_can(run, tmp_path):
    def draw(rng, size):
        return rare(rng, size, float((tmp_path / "p.txt").read_text()))

    (tmp_path / "p.txt").write_text("1e-6")
    run(draw)
    (tmp_path / "p.txt").write_text("5e-5")
    with pytest.raises(ValueError, match="now draws other charges"):
        run(draw)


@pytest.mark.filterwarnings("error")
def test_a_notebook_and_a_docstring_change_nothing(run):
    body = "    return 1 - np.abs(rng.normal(0, 0.5, size))"
    script = defined(f"import numpy as np\ndef draw(rng, size):\n{body}")
    notebook = defined(f"def draw(rng, size):\n{body}", np=np)
    described = defined(f'def draw(rng, size):\n    "Half a bell."\n{body}', np=np)
    assert script.__code__.co_code != notebook.__code__.co_code
    assert run(script) == run(notebook) == run(described)


@pytest.mark.parametrize(
    "huge", [math.factorial(200), 10**5000, fractions.Fraction(10**400, 3)], ids=type
)
def test_a_callback_may_read_huge_numbers(run, huge):
    draw = functools.partial(lambda big, rng, size: rng.random(size) * (big > 1), huge)
    assert run(draw) == run(draw)


@pytest.mark.parametrize(
    "make",
    [
        lambda e: stats.rv_discrete(values=([0, 1], [0.5 - e, 0.5 + e])),
        lambda e: stats.rv_discrete(values=([0, 1 + e], [0.5, 0.5])),
        lambda e: stats.rv_histogram(([1, 1 + e], [0, 1, 2]), density=False),
    ],
)
def test_scipy_laws_that_differ_in_a_late_digit(run, make):
    assert mg.as_law(make(0)) == mg.as_law(make(0)) != mg.as_law(make(1e-7))
    assert run(make(0)) == run(make(0))
    with pytest.raises(ValueError, match="another job"):
        run(make(1e-7))

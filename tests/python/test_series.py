import hashlib
import json
import math
import re
import runpy
from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import ctrl_c
import known
import maxgrowth as mg
from maxgrowth import _series
from processes import ROOT, assert_mistake, command

# Of the 45 lines of the b-file of OEIS A321309.
B_FILE_SHA256 = "af166be2a0e93214df4a1cc5ebbb23c75a93c72795361e15be4910272e755818"


def in_powers_of_p_minus_1(in_powers_of_q):
    return tuple((-1) ** n * int(c) for n, c in enumerate(in_powers_of_q))


def by_the_particle_chain(order, x):
    """Runs the law of the top particles, as polynomials in q, until it is stationary. A particle
    below the top `order` + 1 is reached with a probability of higher order."""
    size = order + 1
    one = np.eye(size, dtype=np.int64)[0]
    law, before = {tuple(range(0, -size, -1)): one}, {}
    while {s: tuple(f) for s, f in law.items()} != {s: tuple(f) for s, f in before.items()}:
        before, law, speed = law, defaultdict(int), 0
        for particles, odds in before.items():
            for first in range(size):  # the first particle whose edge has the charge 1
                missed = np.concatenate([np.zeros(first, np.int64), odds[: size - first]])
                step = np.diff(missed, prepend=0)  # times 1 - q
                new = max(particles[first] + 1, x)
                if step.any():
                    rise = max(new, 0)
                    after = sorted([*particles, new], reverse=True)[:size]
                    law[tuple(place - rise for place in after)] += step
                    speed += rise * step
    return in_powers_of_p_minus_1(speed)


def by_poissons_equation(order, most_levels):
    """The equation for h in docs/series.md, on the counts A_i, with nothing done for speed."""

    def cut(counts, n):
        return tuple(a for i, a in enumerate(counts[:most_levels]) if sum(counts[: i + 1]) <= n)

    def landed(counts, i):
        if i == 0:
            return (1, *(a + 1 for a in counts))
        return (*counts[: i - 1], *(a + 1 for a in counts[i - 1 :]))

    def right_side(counts, n):
        total = (n == 0) - (counts[:1] == (n,))
        for i, a in enumerate(counts, 1):
            total += h(landed(counts, i), n - a) - h(landed(counts, i - 1), n - a)
        return total

    def h(counts, n):
        return h_of_cut(cut(counts, n), n) if n > 0 else 0

    def ground(n):
        return cut(tuple(range(1, n + 1)), n)

    @cache
    def h_of_cut(counts, n):
        return 0 if counts == ground(n) else right_side(counts, n) - c(n) + h(landed(counts, 0), n)

    @cache
    def c(n):
        return right_side(ground(n), n)

    return in_powers_of_p_minus_1([c(n) for n in range(order + 1)])


def test_the_published_terms():
    terms = mg.series(80)
    assert list(terms[:37]) == known.SERIES["BarakErdos(0.8)"]
    assert list(mg.series(35, -1)) == known.SERIES["TwoPoint(0.8, -1)"]
    # From another program, which follows Poisson's equation.
    assert (terms[60], terms[80]) == (419055603196813, 49874474585055449543)
    assert {type(term) for term in terms} == {int}


def test_the_command_prints_the_b_file():
    assert hashlib.sha256(command("series", 44).stdout.encode()).hexdigest() == B_FILE_SHA256


def test_duttas_formula():
    """C = 1 / (1 + q + q^3 + q^6 + ...). The last terms have three digits of 32 bits."""
    inverse, triangular = [1], [k * (k + 1) // 2 for k in range(1, 40)]
    for n in range(1, 701):
        inverse.append(-sum(inverse[n - t] for t in triangular if t <= n))
    assert mg.series(700, 0) == in_powers_of_p_minus_1(inverse)


@pytest.mark.parametrize("x", [-math.inf, 0, -1])
def test_against_the_particle_chain(x):
    assert mg.series(7, x) == by_the_particle_chain(7, x)


@pytest.mark.parametrize(("x", "order"), [(-math.inf, 42), (-1, 110), (-2, 60), (-5, 40)])
def test_against_poissons_equation(x, order):
    assert mg.series(order, x) == by_poissons_equation(order, int(min(1 - x, order)))


@pytest.mark.parametrize(("p", "x"), [(0.9, -math.inf), (0.9, -1), (0.7, -2), (0.7, -3)])
def test_the_sum_lies_in_the_bracket(p, x):
    total = sum(a * (Fraction(p) - 1) ** n for n, a in enumerate(mg.series(70, x)))
    low, high = mg.estimate(mg.TwoPoint(p, x), method="bracket", atol=1e-13).interval
    assert low <= total <= high < low + 1e-12


def test_a_term_depends_on_neither_the_order_nor_the_threads():
    terms = mg.series(85, threads=3)
    assert mg.series(85, threads=1) == terms
    assert all(mg.series(order) == terms[: order + 1] for order in range(40))
    assert mg.series(np.int32(50), -1e300) == mg.series(50.0, np.int8(-9)) == terms[:51]


def test_the_stored_terms_and_what_their_script_finds():
    script = runpy.run_path(str(ROOT / "docs" / "series_pade.py"))
    terms = script["stored_terms"]()
    assert len(terms) > 200
    assert tuple(terms[:91]) == mg.series(90)
    pole, half = script["approximate"](terms[:65])
    assert abs(complex(pole) - (-0.560899 + 0.061874j)) < 1e-5
    value, slack = known.LATTICE["BarakErdos(0.5)"]
    assert abs(half - value) <= slack


def test_an_order_beyond_memory_is_refused_with_the_highest_that_fits(monkeypatch):
    monkeypatch.setattr(_series, "memory_for_a_job", lambda: 5e5)
    for x in (-math.inf, 0, -1, -4):
        with pytest.raises(mg.WorkLimitError, match="would not fit") as refusal:
            mg.series(10**15, x)
        highest = int(re.findall(r"\d+", str(refusal.value))[-1])
        assert len(mg.series(highest, x)) == highest + 1
        with pytest.raises(mg.WorkLimitError, match=f"highest that would is {highest}"):
            mg.series(highest + 1, x)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((-1,), ValueError, "order must be at least 0"),
        ((2.5,), ValueError, "whole number"),
        (("5",), TypeError, "order must be a number"),
        ((5, 1), ValueError, "at most 0; not 1"),
        ((5, -0.5), ValueError, "whole number that is at most 0"),
        ((5, math.inf), ValueError, "at most 0"),
        ((5, math.nan), ValueError, "NaN"),
    ],
)
def test_mistakes(arguments, error, cause):
    with pytest.raises(error, match=cause):
        mg.series(*arguments)


def test_the_commands_options():
    printed = json.loads(command("series", "1e2", "--x", "-1", "--json").stdout)
    assert printed == {"order": 100, "x": -1, "coefficients": list(mg.series(100, -1))}
    assert json.loads(command("series", 0, "--x=-inf", "--json").stdout)["x"] is None
    assert "100%" in command("series", 30, "--progress", "--threads", 1).stderr
    assert_mistake(command("series", -3), "at least 0")
    assert_mistake(command("series", 5, "--x", 0.5), "whole number")
    assert "the highest that would is" in command("series", 5000).stderr


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c(threads):
    ctrl_c.assert_interruptible(f"mg.series(160, threads={threads})")

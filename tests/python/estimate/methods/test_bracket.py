import math
import re

import numpy as np
import pytest

import ctrl_c
import known
import maxgrowth as mg
from maxgrowth._estimate.methods import bracket


def holds(result, value, slack=0.0):
    return result.interval[0] - slack <= value <= result.interval[1] + slack


@pytest.mark.parametrize("law", known.LATTICE)
def test_brackets_hold_the_known_constants(law):
    value, slack = known.LATTICE[law]
    result = mg.estimate(law, method="bracket", atol=max(slack, 1e-13))
    assert holds(result, value, slack)
    assert (result.stderr, result.confidence, result.converged) == (0, 1, True)
    for states in (1, 10, 100):
        assert holds(mg.estimate(law, method="bracket", n=states), value, slack)


@pytest.mark.parametrize("law", known.SERIES)
def test_brackets_match_the_series(law):
    series = math.fsum(a * (-0.2) ** n for n, a in enumerate(known.SERIES[law]))
    assert mg.estimate(law, method="bracket").interval == pytest.approx((series, series), abs=1e-13)


@pytest.mark.parametrize("scale", [1e-200, 0.1, 3e200])
@pytest.mark.parametrize("p", [0.01, 0.3, 0.999, 1])
def test_the_closed_form_at_any_scale(p, scale):
    result = mg.estimate(mg.Discrete([scale, 0], [p, 1 - p]), method="bracket", rtol=1e-10)
    assert holds(result, scale * known.theta_constant(p))


def test_random_lattice_laws_agree_with_simulation():
    rng = np.random.default_rng(1)
    for seed in range(12):
        values = [0.7, *rng.choice([-math.inf, *np.arange(-12, 7) / 10], 3)]
        law = mg.Discrete(values, rng.dirichlet([4, 2, 2, 2]))
        exact = mg.estimate(law, method="bracket", atol=1e-5)
        assert known.agrees(
            mg.estimate(law, method="smoothed", n=300_000, rng=seed), exact.value, 1e-5
        )


def test_at_its_limits_it_returns_a_true_bracket(monkeypatch):
    with pytest.warns(RuntimeWarning, match="rounding allows no less"):
        result = mg.estimate("TwoPoint(0.5, 0)", method="bracket", atol=1e-20)
    assert holds(result, known.theta_constant(0.5))
    monkeypatch.setattr(bracket, "memory_for_a_job", lambda: 1e6)
    with pytest.warns(RuntimeWarning, match="can grow no further"):
        result = mg.estimate("BarakErdos(0.2)", method="bracket", atol=1e-12)
    assert not result.converged
    assert holds(result, *known.LATTICE["BarakErdos(0.2)"])


@pytest.mark.parametrize("law", ["Uniform", mg.TwoPoint(0.5, 1 / math.pi**0.5)])
def test_other_laws_are_refused(law):
    with pytest.raises(mg.LawError, match="lattice"):
        mg.estimate(law, method="bracket")


def test_ctrl_c():
    ctrl_c.assert_interruptible("mg.estimate('BarakErdos(0.01)', method='bracket', atol=1e-12)")


def test_its_bar_promises_no_end(capsys):
    mg.estimate("BarakErdos(0.15)", method="bracket", atol=2e-6, progress=True)
    assert set(re.findall(r"(\d+)%\|", capsys.readouterr().err)) == {"0", "100"}

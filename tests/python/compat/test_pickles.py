"""What each release pickled opens whole."""

import datetime
import math
import pickle

import pytest
from scipy import stats

import maxgrowth as mg
import own_laws
from processes import LATER_RELEASES, RELEASES

DATA = RELEASES / "0.1.0"
WITH_PLANS = [release for release in LATER_RELEASES if release.name not in ("0.2.0", "0.3.0")]


def unpickled(name):
    return pickle.loads((DATA / f"{name}.pickle").read_bytes())


def test_pickles():
    old = unpickled("objects")
    assert old["laws"] == [
        mg.BarakErdos(0.3),
        mg.TwoPoint(0.4, -1),
        mg.Discrete([1, 2, -math.inf], [0.2, 0.3, 0.5]),
        mg.Uniform(-1, 2),
        mg.ReflectedExponential(2, 3),
        mg.Exponential(2),
        mg.Gumbel(1, 2),
        mg.Normal(1, 2),
        mg.Diluted(mg.Uniform(0, 2), 0.25),
    ]
    assert old["callback"] == own_laws.FULL
    assert old["estimate"].to_dict()["vertex_law"] == "Exponential(rate=2.0)"
    assert str(old["estimate"]).startswith("1.002 +/- 0.034")
    assert old["variance"].value == 0.06013775115805539
    assert old["bracket"].method == "bracket"
    assert (old["estimate"].quantity, old["variance"].quantity) == ("constant", "unknown")
    assert old["complexity"].mean == pytest.approx(15.51304838)
    assert (old["draw"], old["path"]) == (mg.Draw(0.5, 3), mg.Path(1.5, (0, 1, 2)))
    assert old["system"].step([0.5, 0]) == 0.5
    assert isinstance(old["error"], mg.LawError)
    assert old["functions"][:3] == [mg.estimate, mg.sample, mg.passage_times]


def test_pickled_scipy_laws():
    assert unpickled("scipy") == {
        "beta": mg.as_law(stats.beta(2, 3)),
        "binom": mg.as_law(stats.binom(3, 0.5)),
        "uniform": mg.as_law(stats.Uniform(a=-1, b=2)),
    }
    with pytest.warns(RuntimeWarning, match="parameters have been restored"):
        normal = unpickled("scipy_normal")
    assert normal.sample(1000, rng=1).mean() == pytest.approx(10, abs=0.3)


@pytest.mark.parametrize("release", LATER_RELEASES, ids=lambda path: path.name)
def test_the_objects_of_later_releases(release):
    old = pickle.loads((release / "objects.pickle").read_bytes())
    for name, value in old["public"].items():
        assert value is getattr(mg, name)
    for name, value in old["pictures"].items():
        assert value is getattr(mg.plot, name)
    assert old["laws"] == {text: mg.as_law(text) for text in old["laws"]}
    assert old["callback"] == own_laws.FULL
    assert old["estimate"].to_dict()["vertex_law"] == "Exponential(rate=2.0)"
    assert (old["estimate"].quantity, old["variance"].quantity) == ("constant", "variance")
    assert old["bracket"].value == pytest.approx(0.57803378292999, abs=1e-12)
    assert old["limit"].cdf(old["limit"].ppf(0.3)) == pytest.approx(0.3)
    assert old["complexity"].mean == pytest.approx(15.51304838)
    assert (old["draw"], old["path"]) == (mg.Draw(0.5, 3), mg.Path(1.5, ("a", "b")))
    assert old["system"].step([0.5, 0]) == 0.5
    assert "lattice" in str(old["error"])
    assert not old["estimate"].cut_short
    if release.name != "0.2.0":
        assert (old["schedule"].planned, old["schedule"].critical_path) == (4.5, ("a", "b"))
        assert 3 < old["schedule"].quantile(0.5) < 8
        assert "critical path of that plan: a > b" in str(old["schedule"])
        assert old["schedule"].to_dict()["tasks"][0]["criticality"] == 1
    if release in WITH_PLANS:
        assert [result.law for result in old["sweep"]] == [mg.BarakErdos(0.5), mg.Uniform()]
        assert mg.heaviest_path(old["graph"]).charge == -math.inf  # and no "several roots"


@pytest.mark.parametrize("release", WITH_PLANS, ids=lambda path: path.name)
def test_their_plans_and_risks(release):
    old = pickle.loads((release / "plans.pickle").read_bytes())
    assert old["table"].tasks == ["shell", "dig", "pour", "roof"]
    for result in (old["schedule"], mg.schedule(old["table"], size=200, rng=1)):
        # "pour" starts halfway through "dig" and ends at 5, and the mean of "roof" is 3.
        assert (result.planned, result.groups) == (8, {"shell"})
        assert result.date(result.planned) == datetime.date(2027, 3, 10)
        assert result.risk_delay["rain"] == pytest.approx(2, abs=0.5)
        assert result.sensitivity["roof"] == pytest.approx(1)

    assert mg.schedule(old["tool"]).start["pour"] == 7
    # Half of "dig" is done, and the third Monday is a holiday.
    late = mg.schedule(old["tool"], {"dig": 16})
    assert (late.planned, late.date(late.planned)) == (11, datetime.date(2027, 3, 16))

    waits_for = {"dig": [], "pour": [old["link"]]}
    result = mg.schedule(waits_for, 4, risks=[old["risk"]], rng=1)
    assert result.planned == 2 + 2 + 4
    assert result.risk_delay["rain"] == pytest.approx(0.4 * (4 * math.exp(0.005) - 2), abs=0.05)


@pytest.mark.parametrize("release", LATER_RELEASES, ids=lambda path: path.name)
def test_their_scipy_laws_and_plugin_laws(release, power_plugin):
    laws = [stats.beta(2, 3), stats.poisson_binom([0.1, 0.6]), stats.Normal(mu=10, sigma=2)]
    assert pickle.loads((release / "scipy.pickle").read_bytes()) == list(map(mg.as_law, laws))
    mg.load_plugin(power_plugin)
    assert pickle.loads((release / "plugin.pickle").read_bytes()) == mg.as_law("Power(2)")

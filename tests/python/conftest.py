import gc
import math
import zlib

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import maxgrowth as mg
import own_laws
import work_clock
from maxgrowth._laws.users_code import slowness
from processes import ROOT, succeed

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest test goes first, or one processor would wait for it at the end."""
    items.sort(key=lambda item: item.path.name != "test_install.py")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Otherwise every collection of garbage walks through all that the tests have imported."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.fixture(autouse=True)
def seeded(request, monkeypatch):
    """One run in a hundred misses its tolerance, so a test's name seeds the calls with no seed."""
    make = np.random.default_rng
    seeds = np.random.SeedSequence(zlib.crc32(request.node.name.encode()))
    monkeypatch.setattr(
        np.random,
        "default_rng",
        lambda seed=None: make(seeds.spawn(1)[0] if seed is None else seed),
    )


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """Warnings fail a test, and on a busy machine any user's function may be called slow."""
    monkeypatch.setattr(slowness, "_PATIENCE", math.inf)


@pytest.fixture
def clock(monkeypatch):
    return work_clock.install(monkeypatch)


@pytest.fixture(scope="session")
def compile_plugin(tmp_path_factory):
    def build(source, *flags, include=None):
        library = tmp_path_factory.mktemp("plugin") / f"{source.stem}.so"
        compiler = (
            ["c++", "-std=c++20"] if source.suffix == ".cpp" else ["c++", "-x", "c", "-std=c99"]
        )
        include = f"-I{include or mg.get_include()}"
        succeed([*compiler, "-O1", "-shared", "-fPIC", include, *flags, source, "-o", library])
        return library

    return build


@pytest.fixture(scope="session")
def weibull_plugin(compile_plugin):
    """It is quick to compile. The test that installs it builds it for every instruction set."""
    return compile_plugin(
        ROOT / "plugins" / "reflected_weibull" / "reflected_weibull.cpp",
        "-DMAXGROWTH_BASELINE_ONLY",
    )


@pytest.fixture(scope="session")
def power_plugin(compile_plugin):
    return compile_plugin(ROOT / "plugins" / "power" / "power.c")


@pytest.fixture(params=["built in", "callback", "classic SciPy", "modern SciPy", "plugin"])
def papers_law(request):
    """The paper's law, as each kind of law in turn."""
    from scipy import stats  # which takes seconds, and the workers would wait for it

    if request.param == "plugin":
        mg.load_plugin(request.getfixturevalue("weibull_plugin"))
        return mg.as_law("ReflectedWeibull(1)")
    if request.param == "modern SciPy":
        return mg.as_law(1 + stats.log(stats.Uniform(a=0, b=1)))
    classic = stats.weibull_max(1, loc=1)
    others = {"built in": "ReflectedExponential", "callback": own_laws.FULL}
    return mg.as_law(others.get(request.param, classic))

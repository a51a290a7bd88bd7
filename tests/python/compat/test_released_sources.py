"""Programs and plugins that were written against a release still build."""

import pytest
from scipy import stats

import maxgrowth as mg
from processes import RELEASES, ROOT, succeed

EXAMPLES = [*ROOT.glob("cpp/examples/*.cpp"), *ROOT.glob("plugins/*/*.cpp")]


@pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def test_a_plugin_built_with_the_releases_own_header(release, compile_plugin):
    sources = release / "sources"
    mg.load_plugin(compile_plugin(sources / "power.c", include=sources))
    charges = mg.as_law("Power(0.5)").sample(20_000, rng=1)
    assert stats.kstest(charges, stats.powerlaw(0.5).cdf).pvalue > 1e-3


@pytest.mark.slow
def test_the_releases_examples_and_documented_names():
    """An example that is still the same is built and run by other tests."""
    released = {path.read_text(): path for path in RELEASES.glob("*/sources/*.cpp")}
    changed = [released[text] for text in released.keys() - {p.read_text() for p in EXAMPLES}]
    for source in (RELEASES.parent / "python" / "compat" / "public_names.cpp", *changed):
        flags = [
            "-std=c++20",
            "-fsyntax-only",
            "-DMAXGROWTH_BASELINE_ONLY",
            f"-I{mg.get_include()}",
        ]
        assert succeed(["c++", *flags, source]) == ""

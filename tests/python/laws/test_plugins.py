import contextlib
import os
import pickle
import shutil
import sys

import pytest
from scipy import stats

import ctrl_c
import known
import maxgrowth as mg
import processes

FAULTY = """
#include <math.h>
#include <maxgrowth/plugin.h>
static const char* supremum(const double* p, double* out) { *out = 1; return NULL; }
static const char* draw(const double* p, const maxgrowth_random* r, double* out, size_t n) {
    r->uniform(r->state, out, p[0] == 4 ? 1 : n);
    out[0] = p[0] == 0 ? NAN : p[0] == 1 ? INFINITY : p[0] == 2 ? 1.5 : 0;
    for (size_t i = 0; p[0] == 5 && i < n; ++i) out[i] /= 1e9;
    return p[0] == 3 ? "out of luck" : NULL;
}
static const maxgrowth_parameter parameter = {"fault", NAN};
static const maxgrowth_law law = {NAME, NULL, 1, &parameter, supremum, draw, NULL, NULL};
static const maxgrowth_library library = {VERSION, 1, &law};
const maxgrowth_library* ENTRY(void) { return &library; }
"""


@pytest.fixture
def faulty(compile_plugin, tmp_path):
    def build(**changes):
        source = tmp_path / "faulty.c"
        source.write_text(FAULTY)
        macros = {"NAME": '"Faulty"', "VERSION": 1, "ENTRY": "maxgrowth_plugin", **changes}
        return compile_plugin(source, *(f"-D{name}={value}" for name, value in macros.items()))

    return build


def test_the_examples_have_their_laws(weibull_plugin, power_plugin):
    assert mg.load_plugin(weibull_plugin) == ["ReflectedWeibull"]
    assert mg.load_plugin(str(power_plugin)) == ["Power"]
    for text, reference in (
        ("ReflectedWeibull(shape=2.5)", stats.weibull_max(2.5, loc=1)),
        ("Power(a=0.5)", stats.powerlaw(0.5)),
    ):
        law = mg.as_law(text)
        charges = law.sample(100_000, rng=1)
        assert repr(law) == text
        assert stats.kstest(charges, reference.cdf).pvalue > 1e-3
        assert law._native.cdf(charges[:9]) == pytest.approx(reference.cdf(charges[:9]))
        assert law._native.upper_quantile(reference.sf(charges[:9])) == pytest.approx(charges[:9])
    assert known.agrees(mg.estimate("Power(1)", n=10**6, rng=1), *known.BOUNDED["Uniform(0, 1)"])


def test_a_plugin_law_unpickles_in_a_fresh_process(power_plugin):
    mg.load_plugin(power_plugin)
    law = mg.as_law("Power(2)")
    code = f"import pickle; print(pickle.loads({pickle.dumps(law)!r}).sample(1, rng=1)[0])"
    assert float(processes.python(code)) == law.sample(1, rng=1)[0]


def test_a_plugin_on_the_command_line(power_plugin):
    assert "Power(a)" in processes.command_process("laws", "--plugin", power_plugin).stdout
    words = ["sample", "Power(2)", "--n", 3, "--plugin", power_plugin.name]
    assert len(processes.command_process(*words, cwd=power_plugin.parent).stdout.split()) == 3
    processes.assert_mistake(processes.command_process(*words), "no plugin file")


def test_each_unloadable_library_has_its_own_error(faulty, tmp_path):
    (tmp_path / "text.so").write_text("not a library\n" * 20)
    for path, cause in (
        (tmp_path / "absent.so", "no plugin file"),
        (tmp_path / "text.so", "cannot be loaded as a shared library"),
        (faulty(ENTRY="other"), "not a maxgrowth plugin"),
        (faulty(VERSION=99), "ABI version 99"),
        (faulty(NAME="NULL"), "lacks a name"),
        (faulty(NAME='"Uniform"'), "built-in law"),
    ):
        with pytest.raises(mg.PluginError, match=cause):
            mg.load_plugin(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Power()", r"Power\(a\): missing"),
        ("Power(1, b=2)", "unexpected keyword"),
        ("Power([1])", "must be a number"),
        ("Power(-1)", "Power: a must be positive"),
        ("ReflectedWeibull(0)", "ReflectedWeibull: shape must be positive"),
    ],
)
def test_wrong_parameters(power_plugin, weibull_plugin, text, cause):
    mg.load_plugin(power_plugin)
    mg.load_plugin(weibull_plugin)
    with pytest.raises((TypeError, ValueError), match=cause):
        mg.as_law(text)


def test_a_plugin_that_breaks_its_contract(faulty):
    library = faulty()
    causes = ["charge nan", "charge +inf", "1.5, above", "out of luck", "charge nan", "too high"]
    for fault, cause in enumerate(causes):
        done = processes.command("estimate", f"Faulty({fault})", "--plugin", library)
        processes.assert_mistake(done, cause)


def test_ctrl_c(power_plugin):
    call = "mg.estimate('Power(2)', method='perfect', n=10**13)"
    ctrl_c.assert_interruptible(call, setup=f"mg.load_plugin({str(power_plugin)!r})")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "name"), [("power", "Power"), ("reflected_weibull", "ReflectedWeibull")]
)
def test_a_copy_of_an_example_installs_and_is_found(folder, name, tmp_path):
    project = shutil.copytree(processes.ROOT / "plugins" / folder, tmp_path / folder)
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    processes.succeed([*pip, "--target", tmp_path / "site", project])
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    assert f"{name}(" in processes.command_process("laws", env=environment).stdout
    assert processes.command_process("sample", f"{name}(2)", env=environment).returncode == 0


def test_a_plugin_cannot_change_the_processs_arithmetic(compile_plugin, tmp_path):
    source = tmp_path / "fast.c"
    source.write_text(
        FAULTY + "#include <fenv.h>\n"
        "__attribute__((constructor)) static void start(void) { fesetround(FE_UPWARD); }"
    )
    macros = ['-DNAME="Fast"', "-DVERSION=1", "-DENTRY=maxgrowth_plugin"]
    library = compile_plugin(source, *macros, "-Ofast")
    code = f"""
        import maxgrowth as mg
        mg.load_plugin({str(library)!r})
        mg.sample("Fast(9)", 10, threads=1)
        tiny, one = 1e-310, 1.0
        print(tiny * one > 0, one + 1e-20 == one)
    """
    assert processes.python(code) == "True True\n"


@pytest.mark.parametrize("fault", [{"NAME": '"Uniform"'}, {"VERSION": 99}, {"NAME": '"Early"'}])
def test_a_rebuilt_plugin_is_loaded_afresh(faulty, tmp_path, fault):
    path = faulty(**fault).rename(tmp_path / "mine.so")
    with contextlib.suppress(mg.PluginError):
        mg.load_plugin(path)
    faulty(NAME='"Mended"').replace(path)
    assert mg.load_plugin(path) == mg.load_plugin(path) == ["Mended"]


def test_a_checkpoint_notices_a_rebuilt_plugin(compile_plugin, tmp_path):
    def estimate(rarity):
        source = tmp_path / "rare.c"
        source.write_text(
            FAULTY.replace(
                "p[0] == 5 && i < n; ++i) out[i]", f"i < n; ++i) if (out[i] < {rarity}) out[i]"
            ).replace("out[0] = p", "if (0) out[0] = p")
        )
        mg.load_plugin(
            compile_plugin(source, '-DNAME="Rare"', "-DVERSION=1", "-DENTRY=maxgrowth_plugin")
        )
        return mg.estimate("Rare(9)", n=1000, checkpoint=tmp_path / "run.json")

    assert estimate(1e-9).value == estimate(1e-9).value
    with pytest.raises(ValueError, match="code or a parameter has changed"):
        estimate(2e-9)

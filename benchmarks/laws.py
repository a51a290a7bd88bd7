"""Users' own laws against the built-in one, on one thread."""

import subprocess
import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy import stats

import maxgrowth as mg
from benchmarks.measure import median_seconds, show
from maxgrowth._perfect import Algorithm

PLUGIN = Path(__file__).parents[1] / "plugins" / "reflected_weibull" / "reflected_weibull.cpp"
CALLBACK = mg.Callback(
    lambda rng, size: 1 - rng.standard_exponential(size),
    supremum=1,
    cdf=lambda x: np.exp(np.minimum(x - 1, 0)),
)


@cache
def plugin_law() -> mg.Law:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "plugin.so")
        flags = [
            "-std=c++20",
            "-O3",
            "-ffp-contract=off",
            "-shared",
            "-fPIC",
            f"-I{mg.get_include()}",
        ]
        subprocess.run(["c++", *flags, str(PLUGIN), "-o", str(library)], check=True)
        mg.load_plugin(library)
    return mg.as_law("ReflectedWeibull(1)")


def run() -> None:
    scipy_law = mg.as_law(stats.weibull_max(1, loc=1))
    laws = {
        "built in": "ReflectedExponential",
        "plugin": plugin_law(),
        "callback": CALLBACK,
        "SciPy": scipy_law,
    }
    draw = partial(mg.estimate, method="perfect", n=2_000_000, threads=1)
    each = median_seconds(
        {name: partial(draw, law, algorithm="sandwich") for name, law in laws.items()}
    )
    for name, floor in (("plugin", 0.7), ("callback", 0.5), ("SciPy", None)):
        show(f"sandwich: rate of {name} / built in", each["built in"] / each[name], least=floor)
    for name, floor in (("plugin", 1), ("callback", 1.3), ("SciPy", 1)):
        ways: tuple[Algorithm, ...] = ("auto", "sandwich")
        times = median_seconds({way: partial(draw, laws[name], algorithm=way) for way in ways})
        show(
            f"perfect draws: auto / sandwich, {name}",
            times["sandwich"] / times["auto"],
            least=floor,
        )
    texts = ("1 - Exponential(1)", "1 - Gamma(1)", "ReflectedExponential()")
    times = median_seconds({text: partial(mg.estimate, text, atol=1e-6, rng=1) for text in texts})
    for text, most in zip(texts, (1.5, None), strict=False):
        show(f"time to 1e-6: {text} / built in", times[text] / times[texts[-1]], most=most)
    for name, law in (("callback", CALLBACK), ("SciPy", scipy_law)):
        forward = mg.estimate(law, method="forward", n=30_000_000, threads=1)
        smoothed = mg.estimate(law, method="smoothed", n=30_000_000, threads=1)
        ratio = (forward.stderr / smoothed.stderr) ** 2 * forward.seconds / smoothed.seconds
        show(f"variance x time: forward / smoothed, {name}", ratio, least=20)

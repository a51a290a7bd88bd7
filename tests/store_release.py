"""Stores what the installed release writes, in tests/releases/VERSION, for later ones to open.

Run it once for each release, with that release, its extra `plans` and Java installed:
`python tests/store_release.py`.
"""

import contextlib
import json
import pickle
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from scipy import stats

import maxgrowth as mg

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests" / "python"))

import own_laws  # noqa: E402
from stored_jobs import FINISHED, UNFINISHED  # noqa: E402
from tool_files import hours, morning, xml, xml_calendar, xml_link, xml_task  # noqa: E402

SOURCES = [
    *ROOT.glob("cpp/examples/*.cpp"),
    *ROOT.glob("plugins/*/*.c"),
    *ROOT.glob("plugins/*/*.cpp"),
]


def store_sources(folder):
    (folder / "maxgrowth").mkdir(parents=True)
    shutil.copy(Path(mg.get_include(), "maxgrowth", "plugin.h"), folder / "maxgrowth")
    for source in SOURCES:
        shutil.copy(source, folder)


def store_checkpoints(folder):
    folder.mkdir()
    for name, call in FINISHED.items():
        call(checkpoint=folder / f"{name}.json", rng=1)
    for name, (call, _) in UNFINISHED.items():
        stop_halfway(call, folder / f"{name}_unfinished.json")


def stop_halfway(call, path):
    """Gives the job a little more time in each sitting, until half of its main run is done."""
    seconds = 0.02
    while not path.exists() or main_share(path) < 0.4:
        seconds *= 1.1
        try:
            with warnings.catch_warnings(action="ignore"):
                call(checkpoint=path, rng=1, threads=1, time_limit=seconds)
        except mg.WorkLimitError:
            continue


def main_share(path):
    stages = json.loads(path.read_text())["stages"]["0"]
    for key, stage in stages.items():
        if key.endswith("/0"):
            return stage["blocks_done"] * stage["layout"]["per_block"] / stage["layout"]["units"]
    return 0


def plugin_law():
    """Its library is gone when the pickle is opened, as on another machine."""
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "power.so")
        source = ROOT / "plugins" / "power" / "power.c"
        flags = ["-shared", "-fPIC", f"-I{mg.get_include()}"]
        subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
        mg.load_plugin(library)
    return mg.as_law("Power(2)")


def plans():
    """Between them they fill every field of a Plan."""
    begun = {"ActualStart": morning(0), "RemainingDuration": hours(2)}
    held = {"ConstraintType": 4, "ConstraintDate": morning(7)}
    files = {
        "tasks.csv": b"ID,Task,Outline level,Duration,Predecessors\n"
        b"1,shell,1,5 days,\n2,dig,2,4 days,\n3,pour,2,3 days,2SS+50%\n4,roof,1,2 days,1\n",
        "estimates.csv": b"task,optimistic,most likely,pessimistic\nroof,1,2,9\n",
        "risks.csv": b"name,probability,delay,tasks\nrain,50%,4 days,roof\n",
        "tool.xml": xml(
            xml_task(1, "dig", 4, at=(0, 4), **begun),
            xml_task(2, "pour", 1, xml_link(1), at=(7, 8), **held),
            calendars=xml_calendar(1, holidays=["2027-03-15"]),
        ),
    }
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, content in files.items():
            Path(name).write_bytes(content)
        annexes = {"estimates": "estimates.csv", "risks": "risks.csv"}
        table = mg.read_plan("tasks.csv", start="2027-03-01", **annexes)
        tool = mg.read_plan("tool.xml")
    return {
        "table": table,
        "tool": tool,
        "schedule": mg.schedule(table, size=200, rng=1),
        "link": mg.Link("dig", "SS", mg.Uniform(1, 3), share=0.5),
        "risk": mg.Risk("rain", ["pour"], probability=0.4, factor="LogNormal(0, 0.1)", delay=2),
    }


def store_pickles(folder):
    public = {name: getattr(mg, name) for name in mg.__all__ if callable(getattr(mg, name))}
    pictures = {name: getattr(mg.plot, name) for name in mg.plot.__all__}
    try:
        mg.estimate("Uniform", method="bracket")
    except mg.LawError as caught:
        error = caught
    objects = {
        "public": public,
        "pictures": pictures,
        "laws": {text: mg.as_law(text) for text in LAW_TEXTS},
        "callback": own_laws.FULL,
        "estimate": mg.estimate("Uniform", vertex_law="Exponential(2)", n=1000, rng=1),
        "variance": mg.estimate_variance("Uniform", n=1000, rng=1),
        "bracket": mg.estimate("BarakErdos(0.5)"),
        "limit": mg.limit_law("BarakErdos(0.5)", 10_000, rows=4, rtol=1e-4, rng=1),
        "complexity": mg.complexity("ReflectedExponential", 0.7),
        "draw": mg.Draw(0.5, 3),
        "path": mg.Path(1.5, ("a", "b")),
        "system": mg.MaxGrowthSystem([0, -1]),
        "schedule": mg.schedule({"b": ["a"]}, {"a": "Pert(2, 3, 7)", "b": 1}, size=20, rng=1),
        "error": error,
        "sweep": mg.sweep(["BarakErdos(0.5)", "Uniform"], atol=1e-3, rng=1),
        "graph": mg.random_graph("Diluted(1, 1e-9)", 3, rng=1),
    }
    scipy_laws = [stats.beta(2, 3), stats.poisson_binom([0.1, 0.6]), stats.Normal(mu=10, sigma=2)]
    for name, content in (
        ("objects", objects),
        ("scipy", list(map(mg.as_law, scipy_laws))),
        ("plugin", plugin_law()),
        ("plans", plans()),
    ):
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(content))


LAW_TEXTS = [
    "3",
    "BarakErdos(0.3)",
    "TwoPoint(0.4, -1)",
    "Discrete([1, 2, -inf], [0.2, 0.3, 0.5])",
    "Diluted(Uniform(0, 2), 0.25)",
    "ReflectedExponential(2, 3)",
    "Triangular(1, 2, 4)",
    "Pert(1, 2, 4)",
    "Exponential(2)",
    "Gumbel(1, 2)",
    "Normal(1, 2)",
    "LogNormal(1, 2)",
    "Gamma(3, 2)",
    "Modulated([BarakErdos(0.3), Uniform], [[0.9, 0.1], [0.2, 0.8]])",
]

if __name__ == "__main__":
    release = ROOT / "tests" / "releases" / mg.__version__
    release.mkdir()
    store_sources(release / "sources")
    store_checkpoints(release / "checkpoints")
    store_pickles(release)

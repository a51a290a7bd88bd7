"""Includes and imports point one way."""

import ast
import graphlib
import re

from benchmarks import costs

from maxgrowth import _core
from processes import ROOT

ENGINE, PACKAGE = ROOT / "cpp" / "include" / "maxgrowth", ROOT / "python" / "maxgrowth"

# A line may use the lines above it. Names on one line may use each other only if joined by +.
ENGINE_LAYERS = """
    base
    simd
    run
    series
    sampler+laws+discrete+unbounded_laws+any_law+plugin
    regimes
    model
    rows tails
    particles+system vertex_charges+modulated
    perfect+complexity
    chains
    smoothed hybrid bracket graphs+heaviest_path
    scheduling
    estimate passage schedule
    maxgrowth
"""
PACKAGE_LAYERS = """
    _core _errors _wording
    _support _install
    _laws _data
    _complexity _system _graphs _series
    _perfect
    _estimate+_compat _planning
    _limits
    plot
    __init__
    _cli
    __main__
"""


def includes():
    for path in (path for path in ENGINE.rglob("*") if path.is_file()):
        names = re.findall(r'#(?:include|define \w+) "maxgrowth/(.*)"', path.read_text())
        yield str(path.relative_to(ENGINE)), names


def module_file(dotted):
    path = PACKAGE.joinpath(*dotted.split(".")[1:])
    for file in (path / "__init__.py", path.with_suffix(".py"), path.with_suffix(".pyi")):
        if file.exists():
            return str(file.relative_to(PACKAGE))
    return None


def imports():
    """Those inside functions too."""
    for path in PACKAGE.rglob("*.py"):
        names = []
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names += [module_file(a.name) for a in node.names if a.name.startswith("maxgrowth")]
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("maxgrowth"):
                whole = module_file(node.module)
                names += [module_file(f"{node.module}.{a.name}") or whole for a in node.names]
        yield str(path.relative_to(PACKAGE)), names


def against(layers, uses):
    places = {
        name: (level, group)
        for level, line in enumerate(layers.splitlines())
        for group in line.split()
        for name in group.split("+")
    }
    graphlib.TopologicalSorter(uses).prepare()  # raises on a circle

    def place(path):
        return places[re.split(r"[/.]", path)[0]]

    return [
        (user, used)
        for user in uses
        for used in uses[user]
        if place(used) != place(user) and place(used)[0] >= place(user)[0]
    ]


def test_the_engine():
    assert against(ENGINE_LAYERS, dict(includes())) == []
    assert sum(path.is_file() for path in ENGINE.iterdir()) <= 18


def test_the_glue_compiles_no_algorithm():
    """So an edit to an algorithm never compiles pybind11."""
    texts = (path.read_text() for path in (ROOT / "bindings").rglob("*pp") if is_glue(path))
    waiting = {name for text in texts for name in re.findall(r'#include "maxgrowth/(.*)"', text)}
    uses, seen = dict(includes()), set()
    while waiting:
        seen.add(name := waiting.pop())
        waiting |= set(uses[name]) - seen
    methods = ("chains", "smoothed", "hybrid", "bracket", "particles")
    assert {name for name in seen if name.startswith(methods)} == set()


def is_glue(path):
    return path.parent.name == "bindings" or (path.suffix == ".hpp" and "shared" not in path.name)


def test_the_package():
    assert against(PACKAGE_LAYERS, dict(imports())) == []


def test_the_check_sees_a_breach():
    uses = {"run/a.hpp": ["model/b.hpp"], "smoothed/c.hpp": ["bracket/d.hpp", "run/a.hpp"]}
    assert len(against(ENGINE_LAYERS, uses)) == 2


def test_every_nominal_cost_has_a_benchmark():
    assert costs.MEASUREMENTS.keys() == _core.COSTS.keys()

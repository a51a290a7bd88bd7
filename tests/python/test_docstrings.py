"""Every public function and command explains itself, with an example that works."""

import doctest
import inspect
import re
import shlex

import pytest
from matplotlib import pyplot

import maxgrowth as mg
from maxgrowth._cli.commands import app
from processes import command

# Users never call these.
RESULTS = (mg.Complexity, mg.Draw, mg.Estimate, mg.Law, mg.LimitLaw, mg.Path, mg.Plan, mg.Schedule)
ERRORS = (mg.LawError, mg.PluginError, mg.WorkLimitError)
CALLABLES = {
    f"{module.__name__}.{name}": value
    for module in (mg, mg.plot)
    for name in module.__all__
    if callable(value := getattr(module, name)) and value not in (*RESULTS, *ERRORS)
}
COMMANDS = [each.callback.__name__ for each in app.registered_commands]


@pytest.mark.parametrize("name", CALLABLES)
def test_each_argument_is_explained(name):
    words = re.findall(r"\w+", re.sub(r">>>.*", "", CALLABLES[name].__doc__))
    assert set(inspect.signature(CALLABLES[name]).parameters) <= set(words)


@pytest.mark.parametrize("name", ["maxgrowth", *CALLABLES])
def test_its_example_works(name):
    text = CALLABLES.get(name, mg).__doc__
    test = doctest.DocTestParser().get_doctest(text, {"mg": mg}, name, None, 0)
    assert test.examples
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0
    pyplot.close("all")


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_example_works(name, tmp_path):
    (tmp_path / "plan.csv").write_text("task,predecessors,duration\ndig,,3\npour,dig,1\n")
    examples = re.findall(rf"^ +maxgrowth ({name}.*)", command(name, "--help").stdout, re.MULTILINE)
    assert examples
    for example in examples if name != "figures" else ():  # which has a slow test of its own
        assert command(*shlex.split(example), cwd=tmp_path).returncode == 0


def test_the_common_options_come_first():
    listed = re.findall(r"^  (--[\w-]+)", command("estimate", "--help").stdout, re.MULTILINE)
    assert listed[:6] == ["--atol", "--rtol", "--time-limit", "--n", "--seed", "--json"]

"""How the heaviest path of a random directed graph grows, and when a project will end.

Take vertices 0, 1, ..., n, and give the edge from each to each later one a random weight, called
its charge. The heaviest path then weighs about C n, for a constant C that depends on the law (the
distribution) of the charges.

>>> import maxgrowth as mg
>>> round(mg.estimate("Uniform(0, 1)", atol=1e-4, rng=1).value, 3)
0.536

The other examples assume that import. docs/tutorial.md starts from the beginning.
"""

from maxgrowth import plot
from maxgrowth._compat import pickles as _old_pickles
from maxgrowth._complexity import Complexity, complexity
from maxgrowth._core import __version__
from maxgrowth._errors import LawError, PluginError, WorkLimitError
from maxgrowth._estimate.api import estimate, estimate_variance, sweep
from maxgrowth._estimate.result import Estimate
from maxgrowth._graphs import Path, heaviest_path, passage_times, trajectory
from maxgrowth._graphs.random_graph import random_graph
from maxgrowth._install import get_cmake_dir, get_include
from maxgrowth._laws import affine as _affine  # noqa: F401  (it gives laws their arithmetic)
from maxgrowth._laws.base import Law
from maxgrowth._laws.builtin import (
    BarakErdos,
    Diluted,
    Discrete,
    Exponential,
    Gumbel,
    Normal,
    ReflectedExponential,
    TwoPoint,
    Uniform,
)
from maxgrowth._laws.constant import Constant
from maxgrowth._laws.law_text.evaluation import as_law
from maxgrowth._laws.law_text.registry import load_plugin, register
from maxgrowth._laws.mixture import Mixture
from maxgrowth._laws.modulated import Modulated
from maxgrowth._laws.plugins import pickling as _plugin  # noqa: F401  (it teaches pickle about plugins)
from maxgrowth._laws.positive import Gamma, LogNormal
from maxgrowth._laws.three_point import Pert, Triangular
from maxgrowth._laws.users_code.callback import Callback
from maxgrowth._limits.limit import LimitLaw, limit_law
from maxgrowth._perfect import Draw, coupling_times, replay, sample, triangular_events
from maxgrowth._planning.link import Link
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.api import read_plan
from maxgrowth._planning.risk import Risk
from maxgrowth._planning.scheduling.api import schedule
from maxgrowth._planning.scheduling.result import Schedule
from maxgrowth._series import series
from maxgrowth._system import MaxGrowthSystem

_old_pickles.keep_old_names()

__all__ = [
    "BarakErdos",
    "Callback",
    "Complexity",
    "Constant",
    "Diluted",
    "Discrete",
    "Draw",
    "Estimate",
    "Exponential",
    "Gamma",
    "Gumbel",
    "Law",
    "LawError",
    "LimitLaw",
    "Link",
    "LogNormal",
    "MaxGrowthSystem",
    "Mixture",
    "Modulated",
    "Normal",
    "Path",
    "Pert",
    "Plan",
    "PluginError",
    "ReflectedExponential",
    "Risk",
    "Schedule",
    "Triangular",
    "TwoPoint",
    "Uniform",
    "WorkLimitError",
    "__version__",
    "as_law",
    "complexity",
    "coupling_times",
    "estimate",
    "estimate_variance",
    "get_cmake_dir",
    "get_include",
    "heaviest_path",
    "limit_law",
    "load_plugin",
    "passage_times",
    "plot",
    "random_graph",
    "read_plan",
    "register",
    "replay",
    "sample",
    "schedule",
    "series",
    "sweep",
    "trajectory",
    "triangular_events",
]

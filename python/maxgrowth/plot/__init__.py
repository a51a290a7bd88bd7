"""Pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

from maxgrowth.plot._costs import complexity_against_ell, complexity_against_p
from maxgrowth.plot._gantt import gantt
from maxgrowth.plot._graph import graph
from maxgrowth.plot._particles import particles
from maxgrowth.plot._passages import passage_times
from maxgrowth.plot._schedules import criticality, schedule
from maxgrowth.plot._sensitivity import sensitivity
from maxgrowth.plot._sweeps import sweep
from maxgrowth.plot._triangle import triangular_array

__all__ = [
    "complexity_against_ell",
    "complexity_against_p",
    "criticality",
    "gantt",
    "graph",
    "particles",
    "passage_times",
    "schedule",
    "sensitivity",
    "sweep",
    "triangular_array",
]

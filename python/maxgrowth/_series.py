"""The exact power series of C at p = 1."""

import math

from maxgrowth import _core
from maxgrowth._support import checks
from maxgrowth._support.machine import memory_for_a_job
from maxgrowth._support.workers import workers_with_bar


def series(
    order: int, x: float = -math.inf, *, threads: int | None = None, progress: bool | None = None
) -> tuple[int, ...]:
    """The exact integers a_0 .. a_order with C = sum of a_n (p - 1)^n, for `TwoPoint(p, x)`.

    In that law an edge has the charge 1 with probability p, and otherwise x. For x = -inf the sum
    appears to converge for p from about 0.44 to 1.

    >>> mg.series(6)
    (1, 1, 1, 3, 7, 15, 29)

    Args:
        order: the highest power. Time and memory grow quickly with it.
        x: -inf, which means no edge and gives the Barak-Erdos graph, or a whole number up to 0.
        threads: how many to use; by default all usable processors.
        progress: whether to show a bar; by default, on long work in a terminal or notebook.

    Returns:
        The order + 1 integers, from a_0.

    Raises:
        WorkLimitError: if the order would take more than half of the memory. It names the highest
            that fits.
    """
    job = checks.count("order", order), checks.number("x", x), memory_for_a_job()
    with workers_with_bar(_core.series_work(*job), threads, progress) as workers:
        return tuple(_core.series(*job, workers))

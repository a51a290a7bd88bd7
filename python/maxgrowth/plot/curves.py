"""The constant of Barak-Erdos graphs, as the command `figures` draws it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from maxgrowth._estimate import api
from maxgrowth._laws.builtin import BarakErdos
from maxgrowth.plot import style
from maxgrowth.plot._sweeps import sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLE = "Barak\N{EN DASH}Erdős graphs"


def constant_against_p(*, rng: int, ax: Axes) -> None:
    ps = [0.002, 0.01, *(k / 40 for k in range(1, 41))]
    results = api.sweep(map(BarakErdos, ps), atol=1e-4, rng=rng)
    ax.plot([0, 1], [0, 1], color="0.6", linewidth=0.8, linestyle=":")
    sweep(results, ax=ax)
    ax.set_xlabel("edge probability $p$", parse_math=True)
    ax.annotate("$C = p$", (0.42, 0.36), color="0.4")
    style.title(ax, _TITLE)


def sparse_limit(*, rng: int, ax: Axes) -> None:
    """C(p) / p against its expansion, from Mallein and Ramassamy, arXiv:1610.04043."""
    powers = np.array([-2, -3, -4, -5, -6, -8, -10, -13, -16, -20, -25, -30.0])
    results = api.sweep(map(BarakErdos, 10**powers), rtol=3e-3, rng=rng)
    value, low, high = np.array([(r.value, *r.interval) for r in results]).T / 10**powers
    fine = np.linspace(-30, -2, 200)
    expansion = math.e * (1 - math.pi**2 / (2 * (fine * math.log(10)) ** 2))
    ax.axhline(math.e, color="0.6", linewidth=0.8, linestyle=":", label="the limit $e$")
    ax.plot(fine, expansion, color=style.RED, linewidth=1, label=r"$e - e\pi^2 / (2 \ln^2 p)$")
    errors = (value - low, high - value)
    ax.errorbar(powers, value, errors, fmt="o", color=style.BLUE, markersize=3.5, label="estimates")
    ax.set(xlabel=r"$\log_{10} p$", ylabel="$C(p) / p$")
    ax.legend(frameon=False, loc="lower left")
    style.title(ax, _TITLE)

"""Draws the figure of docs/open-problems.md, in half a minute on two cores."""

import dataclasses
from pathlib import Path

import numpy as np

import maxgrowth as mg
from maxgrowth.plot import style

LAW, N, ROWS, SIZE = "BarakErdos(0.5)", 100_000, 8, 2000
VERY_MANY = 10**6


def rescaled(limit: mg.LimitLaw) -> tuple[float, float]:
    """The centre and the unit in which the limit tends to Tracy and Widom's law."""
    spread = np.sqrt(limit.sigma_squared.value * limit.n)
    centre = limit.constant.value * limit.n + 2 * spread * np.sqrt(limit.rows)
    return centre, spread / limit.rows ** (1 / 6)


if __name__ == "__main__":
    times = mg.passage_times(LAW, N, rows=ROWS, size=SIZE, rng=1)
    exact = mg.limit_law(LAW, N, ROWS, rng=2)
    wide = dataclasses.replace(exact, rows=VERY_MANY)  # only its shape is drawn
    with style.saved_to(Path(__file__).with_name("thin_rectangle.png")) as ax:
        centre, unit = rescaled(exact)
        bins = (np.arange(times.min() - 0.5, times.max() + 20, 20) - centre) / unit
        look = {"color": style.BLUE, "alpha": 0.75, "edgecolor": "white", "density": True}
        ax.hist((times - centre) / unit, bins, label=f"{SIZE:,} graphs", **look)
        t = np.linspace(-5, 2, 300)
        for limit, label, color, line in (
            (exact, f"{ROWS} x {ROWS} GUE", style.RED, "-"),
            (wide, "Tracy\N{EN DASH}Widom", "black", "--"),
        ):
            centre, unit = rescaled(limit)
            ax.plot(t, unit * limit.pdf(centre + unit * t), line, color=color, label=label)
        ax.set(xlabel=r"$m^{1/6} \, [(L - Cn) / (\sigma \sqrt{n}) - 2 \sqrt{m}]$", ylabel="density")
        ax.legend(frameon=False)
        constant, variance = exact.constant.value, exact.sigma_squared.value
        parameters = f"C = {constant:.6f}, \N{GREEK SMALL LETTER SIGMA}² = {variance:.5f}"
        style.title(ax, f"{LAW}, n = {N:,}, m = {ROWS}: {parameters}")

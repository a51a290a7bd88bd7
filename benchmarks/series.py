"""The exact series."""

from functools import partial

import maxgrowth as mg
from benchmarks.measure import median_seconds, million_literal_draws, seconds, show
from benchmarks.resources import seconds_and_megabytes


def run() -> None:
    times = median_seconds({"100": partial(mg.series, 100, threads=1)})
    show(
        "million literal draws: order 100, one thread",
        times["100"] / million_literal_draws(),
        most=0.7,
    )
    (one, _), (two, peak) = (seconds_and_megabytes("series", "150", "--threads", n) for n in "12")
    show("seconds: order 150, two threads", two, most=600)
    show("peak MB: the same", peak, most=4000)
    show("two threads / one", one / two)
    show("seconds: order 1,000 for x = -1", seconds(partial(mg.series, 1000, -1)), most=60)

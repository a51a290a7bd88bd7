"""Two single-thread Dask workers on loopback against two local threads."""

from functools import partial

import distributed

import maxgrowth as mg
from benchmarks.measure import median_seconds, show


def run() -> None:
    job = partial(mg.estimate, "ReflectedExponential", method="perfect", rng=1)
    n = round(20 * 10**7 / job(n=10**7, threads=2).seconds)
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        works = {
            "local": partial(job, n=n, threads=2),
            "dask": partial(job, n=n, executor=client.get_executor()),
        }
        times = median_seconds(works, rounds=1)
    show(
        f"rate of two workers / two threads, on a {times['local']:.0f}-second job",
        times["local"] / times["dask"],
        least=0.85,
    )

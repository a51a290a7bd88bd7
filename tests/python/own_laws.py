"""The paper's law as a user would write it. Other processes import this module."""

import multiprocessing

import numpy as np

import maxgrowth as mg


def draw(rng, size):
    return 1 - rng.standard_exponential(size)


def breaks_in_other_processes(rng, size):
    return draw(rng, size) + (multiprocessing.parent_process() is not None)


def cdf(x):
    return np.exp(np.minimum(x - 1, 0))


def quantile(u):
    return 1 + np.log(u)


BARE = mg.Callback(draw, supremum=1)
FULL = mg.Callback(draw, supremum=1, cdf=cdf, quantile=quantile)

# Every way in which a law is used.
CALLS = {
    "perfect": lambda law, **more: mg.estimate(law, method="perfect", n=10**5, **more),
    "forward": lambda law, **more: mg.estimate(law, method="forward", n=10**5, **more),
    "auto": lambda law, **more: mg.estimate(mg.Diluted(law, 0.5), atol=1e-2, **more),
    "variance": lambda law, **more: mg.estimate_variance(law, n=10**5, **more),
    "vertices": lambda law, **more: mg.estimate("Uniform", vertex_law=law, n=10**5, **more),
    "sample": lambda law, **more: mg.sample(law, 100, **more),
    "times": lambda law, **more: mg.coupling_times(law, 100, **more),
    "graphs": lambda law, **more: mg.passage_times(law, 100, size=100, **more),
}

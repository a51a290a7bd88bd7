"""The paper's law as a user would write it. Other processes import this module."""

import numpy as np

import maxgrowth as mg


def draw(rng, size):
    return 1 - rng.standard_exponential(size)


def cdf(x):
    return np.exp(np.minimum(x - 1, 0))


def quantile(u):
    return 1 + np.log(u)


BARE = mg.Callback(draw, supremum=1)
FULL = mg.Callback(draw, supremum=1, cdf=cdf, quantile=quantile)

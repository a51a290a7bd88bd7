"""Hypothesis strategies for charges, states and ell."""

import math

import numpy as np
from hypothesis import strategies as st

QUARTERS = [-math.inf, -2, -1, -0.25, 0, 0.25, 0.5, 0.75, 1]
ells = st.sampled_from([0, 0.25, 0.375, 0.5, 0.75])
quarters = st.sampled_from(QUARTERS)
atoms = st.lists(st.sampled_from([0, -0.25, -0.5, -1, -3]), min_size=1, max_size=8)


@st.composite
def arrays(draw, size=48):
    """Charges in quarters, so that sums are exact and ties common, with enough 1s to couple."""
    values = [1.0, *draw(st.lists(quarters, min_size=1, max_size=3))]
    return np.random.default_rng(draw(st.integers(0, 2**32))).choice(values, (size, size + 8))

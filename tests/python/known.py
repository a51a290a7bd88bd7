"""Known answers, each with its source."""

import math

# An independent program's 1e8 steps, with standard error 1e-8. The paper has 0.4432 +- 0.0006.
PAPERS_LAW = 0.44325709


def theta_constant(p):
    """C for TwoPoint(p, 0), from Dutta, arXiv:2005.09922."""
    return 1 / math.fsum((1 - p) ** (n * (n + 1) // 2) for n in range(2000))


# Law text: (value, how far that may be from the truth). These come from deterministic brackets on
# the top 18 (for TwoPoint, 12) particles, computed by another program.
LATTICE = {
    "BarakErdos(0.9)": (0.90757445467083, 1e-14),
    "BarakErdos(0.5)": (0.57803378292999, 1e-14),
    "BarakErdos(0.3)": (0.394801847955, 1.5e-11),
    "BarakErdos(0.2)": (0.2890617, 7e-8),
    "BarakErdos(0.1)": (0.1658085, 1.03e-4),
    "TwoPoint(0.5, -1)": (0.57954518738894, 1e-14),
    "TwoPoint(0.5, 0)": (theta_constant(0.5), 1e-15),
    "TwoPoint(0.3, 0.6)": (0.72, 1e-15),  # no skip gains, so C is the mean charge
}
BOUNDED = {
    "ReflectedExponential()": (PAPERS_LAW, 1e-6),
    "Uniform(0, 1)": (0.535719, 4e-6),  # a plain run of 4.8e10 steps
    **LATTICE,
}


VARIANCES = {
    # The front is a renewal count with P(tau > n) = 2^-(n (n + 1) / 2).
    "TwoPoint(0.5, 0)": 0.1239901531457,
    # From Poisson's equation on a slower and a faster finite chain, by another program.
    "BarakErdos(0.5)": 0.14291812424,
    "BarakErdos(0.3)": 0.1187295,
}


# C(p) / p for Barak-Erdos graphs, by single steps, with standard errors of 4e-5, 1e-4 and 5e-4.
SPARSE = {1e-3: 2.443076, 1e-4: 2.56393, 1e-5: 2.62248}


# The law of the edges, that of the vertices, and C with its standard error, by another program.
SPARSE_BY_SINGLE_STEPS = [
    ("Diluted(Uniform(0, 1), 0.01)", None, 1.2357e-2, 2e-6),
    ("Diluted(Uniform(0, 1), 1e-3)", None, 1.3826e-3, 4e-7),
    ("Diluted(Uniform(0, 1), 1e-4)", None, 1.4508e-4, 7e-8),
    ("Diluted(0, 1e-3)", "Exponential(1)", 3.4439e-3, 1.2e-6),
    ("Diluted(0, 1e-4)", "Exponential(1)", 3.6649e-4, 2.1e-7),
    ("BarakErdos(1e-4)", None, 2.5639e-4, 1e-8),
    ("Uniform(-1000, 1)", None, 1.5820e-3, 5e-7),
    ("TwoPoint(1e-6, -1)", None, 6.24e-5, 5e-7),
]


def agrees(result, value, slack=0.0):
    return abs(result.value - value) <= 4 * result.stderr + slack < math.inf


# C as a power series in p - 1, good to about 15 digits at p = 0.8: OEIS A321309 and A373089.
# fmt: off
SERIES = {
    "BarakErdos(0.8)": [
        1, 1, 1, 3, 7, 15, 29, 54, 102, 197, 375, 687, 1226, 2182, 3885, 6828, 11767, 19971, 33519,
        55525, 90293, 143350, 221149, 329472, 467362, 611441, 683794, 487644, -425932, -3026915,
        -9327152, -23364105, -53026834, -113415526, -232986460, -464621237, -905199293,
    ],
    "TwoPoint(0.8, -1)": [
        1, 1, 1, 3, 7, 15, 30, 60, 123, 254, 517, 1040, 2093, 4226, 8523, 17146, 34469, 69295,
        139263, 279803, 562076, 1128834, 2266768, 4551848, 9139963, 18350850, 36842933, 73969425,
        148503840, 298134233, 598527760, 1201583460, 2412228147, 4842626698, 9721723262,
        19516574603,
    ],
}
# fmt: on


# The mean and variance of the top eigenvalue of a GUE matrix with unit diagonal variance, by
# another program's quadrature. The first two means are 2 / sqrt(pi) and 27 / (8 sqrt(pi)).
GUE = {
    1: (0, 1),
    2: (1.1283791671, 0.7267604553),
    3: (1.9041398445, 0.6147414674),
    4: (2.528112805, 0.5490664207),
    5: (3.0632682022, 0.504264245),
}
TRACY_WIDOM = (-1.771086807411, 0.8131947928329)  # Bornemann's figures

# From deterministic brackets on the regime and the top 13 or 12 particles, by another program.
MODULATED = {
    "Modulated([BarakErdos(0.3), BarakErdos(0.8)], [[0.9, 0.1], [0.2, 0.8]])": 0.531897415,
    "Modulated([BarakErdos(0.3), BarakErdos(0.8)], [[0, 1], [1, 0]])": 0.588584694559,
}

"""Random laws of one charge, whose sizes and probabilities lie up to twelve orders apart."""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import stats

from audit import exact

Rng: TypeAlias = np.random.Generator

ORDERS = 12


class Charges(NamedTuple):
    """A law's text, and the same law as weighted points."""

    text: str
    values: exact.Floats
    weights: exact.Floats


def size(rng: Rng, least: float, most: float) -> float:
    """Between two powers of ten, evenly in the logarithm."""
    return float(f"{10 ** rng.uniform(least, most):.3g}")


def any_unit(rng: Rng) -> float:
    return 1.0 if rng.random() < 0.5 else size(rng, -ORDERS / 2, ORDERS / 2)


def atoms(rng: Rng, values: list[float], orders: float = ORDERS) -> Charges:
    """The first is the usual one."""
    rare = [size(rng, -orders, -0.6) for _ in values[1:]]
    weights = [1 - sum(rare), *rare]
    return Charges(f"Discrete({values}, {weights})", np.array(values), np.array(weights))


def density(rng: Rng, unit: float) -> Charges:
    scale, far = unit * size(rng, -2, 1), round(rng.uniform(-1, 6.5), 2)
    shape, sigma, width = size(rng, -6, 1), round(rng.uniform(0.1, 1), 2), size(rng, -1, ORDERS)
    kinds: list[tuple[str, Any]] = [
        (f"Normal({-far * scale}, {scale})", stats.norm(-far * scale, scale)),
        (f"Uniform({-width * scale}, {scale})", stats.uniform(-width * scale, (width + 1) * scale)),
        (f"Exponential({1 / scale})", stats.expon(scale=scale)),
        (f"Gamma({shape}, {scale})", stats.gamma(shape, scale=scale)),
        (f"Gumbel({-4 * far * scale}, {scale})", stats.gumbel_r(-4 * far * scale, scale)),
        (f"LogNormal({math.log(scale)}, {sigma})", stats.lognorm(sigma, scale=scale)),
    ]
    text, law = kinds[rng.integers(len(kinds))]
    return Charges(text, *exact.points_of(law))


def any_charges(rng: Rng, unit: float, orders: float = ORDERS) -> Charges:
    """A density, or atoms that are on a lattice or far apart. Some charge is positive."""
    kind, count = rng.integers(3), rng.integers(1, 4)
    if kind == 0:
        return density(rng, unit)
    if kind == 1:
        values = [-rng.integers(4), *rng.integers(-5, 6, count - 1), rng.integers(1, 4)]
    else:
        values = [rng.choice([-1, 0, 1]) * size(rng, -orders, 1) for _ in range(count)] + [1]
    return atoms(rng, [float(unit * value) for value in values], orders)


def mixed(rng: Rng, unit: float) -> Charges:
    """Of laws that are shifted, scaled and reflected, but for the first."""
    parts = [any_charges(rng, unit)]
    for _ in range(rng.integers(1, 3)):
        text, values, weights = density(rng, 1) if rng.random() < 0.7 else atoms(rng, [1.0, 0.0])
        scale = float(rng.choice([-1, 1]) * unit * size(rng, -3, 1))
        if scale < 0 and text.startswith("Uniform"):  # its far end would be most of the answer
            scale = -scale
        shift = float(rng.choice([-1, 0, 1]) * unit * size(rng, -3, 1))
        parts.append(Charges(f"{scale} * {text} + {shift}", scale * values + shift, weights))
    shares = rng.permutation(atoms(rng, [0.0] * len(parts), rng.choice([2, ORDERS])).weights)
    return Charges(
        f"Mixture([{', '.join(part.text for part in parts)}], {shares.tolist()})",
        np.concatenate([part.values for part in parts]),
        np.concatenate([share * part.weights for share, part in zip(shares, parts, strict=True)]),
    )


def heavy(rng: Rng, unit: float, least_index: float, most_index: float) -> Charges:
    """A power law, which may be rare and far above the usual charges."""
    index, is_rare = round(rng.uniform(least_index, most_index), 2), rng.random() < 0.4
    scale = unit * size(rng, -1, 2 if is_rare else 1)
    loc = scale * float(rng.choice([0, 0, -3, 2]))
    name = rng.choice(["pareto", "lomax", "t", "invweibull"])
    text = f"scipy.{name}({index}, loc={loc}, scale={scale})"
    law = getattr(stats, name)(index, loc, scale)
    values, weights = exact.points_of(law, 2001 if name == "t" else 200_001)
    if not is_rare:
        return Charges(text, values, weights)
    share, usual = size(rng, -4, -0.3), exact.points_of(stats.uniform(0, unit))
    text = f"Mixture([{text}, Uniform(0, {unit})], [{share}, {1 - share}])"
    weights = np.append(share * weights, (1 - share) * usual[1])
    return Charges(text, np.append(values, usual[0]), weights)

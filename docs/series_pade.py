"""Prints the table of series.md: what Pade approximants of the stored terms say about C.

It needs mpmath: pip install mpmath.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mpmath
import numpy as np

LENGTHS = (81, 121, 161, 181, 201)
# An approximant also has false poles, each nearly cancelled by a zero, so its residue is tiny.
LEAST_RESIDUE = 1e-6


def stored_terms() -> list[int]:
    lines = Path(__file__).with_name("series_terms.txt").read_text().splitlines()
    return [int(line.split()[1]) for line in lines]


def approximate(terms: Sequence[int]) -> tuple[Any, Any]:
    """The pole nearest to q = 0, and the value at q = 1/2, of the ratio of two polynomials of equal
    degree whose series in q = 1 - p begins with these terms."""
    degree = (len(terms) - 1) // 2
    with mpmath.workdps(2 * len(terms)):
        in_q = [mpmath.mpf((-1) ** n * term) for n, term in enumerate(terms)]
        above, below = (np.array(part[::-1]) for part in mpmath.pade(in_q, degree, degree))
        for rough in sorted(np.roots(below.astype(float)), key=abs):
            pole = mpmath.mpc(rough.real, abs(rough.imag))
            for _ in range(20):  # Newton's method
                slope = np.polyval(np.polyder(below), pole)
                pole -= np.polyval(below, pole) / slope
            if abs(np.polyval(above, pole) / slope) > LEAST_RESIDUE:
                return pole, np.polyval(above, 0.5) / np.polyval(below, 0.5)
    raise ValueError("the approximant has no pole")


if __name__ == "__main__":
    print("| terms | nearest poles, in q | their distance | C(1/2) |\n| --- | --- | --- | --- |")
    mpmath.mp.dps = 50
    for length in LENGTHS:
        pole, half = approximate(stored_terms()[:length])
        real, imaginary, radius = (mpmath.nstr(x, 12) for x in (pole.real, pole.imag, abs(pole)))
        print(f"| {length} | {real} ± {imaginary} i | {radius} | {mpmath.nstr(half, 36)} |")

"""The constant and its bias, from the constants at two successive caps."""

import math
from typing import NamedTuple, Self

import numpy as np

from maxgrowth._estimate.caps import Caps

# The odds of the formula's failure fall at most fourfold from one cap to the next.
_FASTEST_FALL = 1 / 4
_LEAST_REMAINING = 1 / 3  # of the difference
_BANDS_AHEAD = np.arange(1, 400)


def _overlap(band: float, speed: float) -> float:
    """An edge may lie under a longer one, so the formula overrates a band of edges by up to about
    this. `band` is what it gives them, on top of this speed."""
    return band * min(band / speed if speed > 0 else 1, 1) / 2 if band > 0 else 0.0


class Extrapolation(NamedTuple):
    """Each of its errors is the half-width of a capped constant, the lower cap's first."""

    capped: float
    """The constant at the higher cap, which the true one cannot be under."""
    lifted: float
    """What the formula makes of that."""
    difference: float
    """The same from the lower cap, less `lifted`."""
    band: float
    """What the formula gives the charges between the two caps."""
    hidden: float
    """The band's overlap. The difference need not show it, since at a low cap the formula also
    underrates short edges."""
    ahead: float
    """The overlap of the higher bands, which may be far larger than this one."""
    peak: float
    """The largest of this band and the higher ones."""
    rising: float
    """The sum of the higher bands up to that one."""
    slopes: tuple[float, float]
    doubt: float

    @classmethod
    def of(cls, caps: Caps, level: int, lower: float, higher: float) -> Self:
        """`level` is that of the higher cap."""
        below, above = caps.lift(lower, level - 1), caps.lift(higher, level)
        band = below.value - caps.lift(lower, level).value
        bands = np.append(band, np.diff(above.speeds))
        speeds = np.append(higher, above.speeds[:-1])
        overlaps = np.vectorize(_overlap)(bands, speeds) * caps.has_edges
        return cls(
            capped=higher,
            lifted=above.value,
            difference=below.value - above.value,
            band=band,
            hidden=float(overlaps[0]),
            ahead=float(overlaps[1:].sum()),
            peak=float(bands.max()),
            rising=float(bands[1 : bands.argmax() + 1].sum()),
            slopes=(below.slope, above.slope),
            doubt=caps.doubt(above.value),
        )

    @property
    def size(self) -> float:
        """Of the formula's failure in the band."""
        return max(abs(self.difference), self.hidden)

    def noise(self, errors: tuple[float, float]) -> float:
        """Of the difference."""
        return math.hypot(self.slopes[0] * errors[0], self.slopes[1] * errors[1])

    def error(self, errors: tuple[float, float], share: float) -> float:
        """Of `lifted` less this share of the difference."""
        return self.noise((share * errors[0], (1 + share) * errors[1]))

    def remaining(self, errors: tuple[float, float]) -> float:
        """The most of the bias that remains, in differences. The formula failed for some share of
        the band, and the odds of that are taken to fall as the bands do, after their peak."""
        added = self.lifted - self.capped
        if added <= 0 or self.band <= 0:
            return 0.0 if added <= 0 else math.inf
        if (failing := (self.size + self.noise(errors)) / self.band) >= 1:
            return added / self.band
        rest = max(added - self.rising, 0)
        kept = rest / (rest + self.peak)
        falls = max(kept, _FASTEST_FALL) ** _BANDS_AHEAD
        found = float(kept**_BANDS_AHEAD @ (falls / (1 - failing + failing * falls)))
        found = (self.rising + self.peak * found) / self.band
        return min(max(found, _LEAST_REMAINING), added / self.band)

    def result(self, errors: tuple[float, float]) -> tuple[float, float, float]:
        """The value, and the ends of its interval."""
        added, remaining = self.lifted - self.capped, self.remaining(errors)
        least, most = self.capped - errors[1], self.lifted + added + errors[1] + self.doubt
        if remaining < math.inf:
            masked = min(remaining, _LEAST_REMAINING) * max(self.hidden - abs(self.difference), 0)
            unseen = max(remaining * self.hidden, self.ahead)
            biases = (remaining * self.difference, remaining), (unseen, 0), (-masked, 0)
            ends = [
                self.lifted - bias + side * (self.error(errors, share) + self.doubt)
                for bias, share in biases
                for side in (-1, 1)
            ]
            if (low := max(min(ends), least)) < (high := max(ends)) < low + most - least:
                return max((low + high) / 2, self.capped), low, high
        return self.lifted, least, most

    def half_width(self, errors: tuple[float, float]) -> float:
        value, low, high = self.result(errors)
        return max(value - low, high - value)

    def one_higher(self, errors: tuple[float, float]) -> Self:
        """A guess at the next pair of caps."""
        added, remaining = self.lifted - self.capped, self.remaining(errors)
        if not 0 < remaining < math.inf:
            return self
        kept = added / (added + self.band)
        return self._replace(
            capped=self.lifted - kept * added,
            difference=self.difference * remaining / (1 + remaining),
            band=kept * self.band,
            hidden=kept**2 * self.hidden,
            ahead=kept**2 * self.ahead,
            peak=kept * self.peak,
            rising=kept * self.rising,
        )

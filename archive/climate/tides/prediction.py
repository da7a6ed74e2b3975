"""The tide at any time, from constituents that have their nodal corrections. It needs no UTide."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from archive.arrays import HOUR, Floats, Ints, Times
from archive.constants import HOURS_PER_YEAR

Complexes = NDArray[np.complex128]

# Nodal corrections take years to change, so they are taken at knots and are linear between.
KNOT_HOURS = 384
STEPS_PER_HOUR = 10

_STEPS = KNOT_HOURS * STEPS_PER_HOUR
_EPOCH = np.datetime64("1970-01-01", "us")  # UTC; knot 0


def hours_of(time: Times) -> Floats:
    """Since 1970."""
    return np.asarray((time - _EPOCH) / HOUR, float)


def mid_year(year: int) -> float:
    """The middle of a calendar year, in hours since 1970."""
    return float(hours_of(np.array([year - 1970, year - 1969], "M8[Y]")).mean())


def knots_around(first: float, last: float) -> Ints:
    """The numbers of the knots that enclose these hours since 1970."""
    return np.arange(first // KNOT_HOURS, last // KNOT_HOURS + 2).astype(np.int64)


def by_knot(hours: Floats) -> list[tuple[int, slice]]:
    """The rising `hours` in runs, each with the number of the knot that it follows."""
    knots, starts = np.unique(hours // KNOT_HOURS, return_index=True)
    ends = [*starts[1:], len(hours)]
    return [(int(k), slice(a, b)) for k, a, b in zip(knots, starts, ends, strict=False)]


class SeaLevel(NamedTuple):
    """Mean sea level as a straight line: `level` in m at `hours` since 1970."""

    hours: float
    level: float
    trend: float  # m a year

    def at(self, hours: Floats | float) -> Floats:
        return np.asarray(self.level + self.trend * (hours - self.hours) / HOURS_PER_YEAR)


@dataclass(frozen=True)
class Oscillation:
    """The tide about its mean: the real part of Σ envelope(t)·exp(i·speed·t), t since 1970."""

    speed: Floats  # degrees an hour
    first_knot: int
    envelope: Complexes  # m, by knot and constituent

    def on_grid(self) -> Floats:
        """In m, `STEPS_PER_HOUR` times an hour from the first knot up to the last."""
        knots = self.first_knot + np.arange(len(self.envelope) - 1)
        return (self._weights(knots) @ self._waves(np.arange(_STEPS))).ravel()

    def at(self, hours: Floats) -> Floats:
        """In m, at rising hours within the knots. Between steps of the grid it is a cubic."""
        waves, heights = self._waves(np.arange(-1, _STEPS + 2)), np.empty(len(hours))
        for knot, rows in by_knot(hours):
            grid = self._weights(np.array([knot]))[0] @ waves
            step, x = np.divmod((hours[rows] - knot * KNOT_HOURS) * STEPS_PER_HOUR, 1)
            a, b, c, d = (grid[step.astype(int) + ahead] for ahead in range(4))
            bend = (a - 2 * b + c) * (2 - x) + (b - 2 * c + d) * (1 + x)
            heights[rows] = b + x * (c - b) + x * (x - 1) * bend / 6
        return heights

    def _weights(self, knots: Ints) -> Floats:
        """What multiplies each row of `_waves`, from each of these knots to the next."""
        rows = knots - self.first_knot
        if rows.min() < 0:
            raise IndexError("a time lies before the first knot")
        turned = np.exp(1j * np.radians(np.outer(knots * KNOT_HOURS, self.speed)))
        start, end = self.envelope[rows] * turned, self.envelope[rows + 1] * turned
        return np.hstack([start.real, -start.imag, (end - start).real, -(end - start).imag])

    def _waves(self, steps: Ints) -> Floats:
        """They are the same after every knot, which is what makes a prediction quick."""
        angle = np.radians(np.outer(self.speed, steps / STEPS_PER_HOUR))
        waves = np.vstack([np.cos(angle), np.sin(angle)])
        return np.vstack([waves, waves * (steps / _STEPS)])

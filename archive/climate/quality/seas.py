"""A series of heights with what else its rows know, and stretches of time within it."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.waves.steepness import wave_steepness

NEAR_HOURS = 3.25  # a reading further off is no neighbour
HOLE_HOURS = 6.5  # a longer step ends a stretch


@dataclass(frozen=True)
class Seas:
    """NaN is unknown. A period of 0 is a model's word for a calm."""

    hours: Floats  # since 1970, rising
    hm0: Floats  # m; never NaN
    period: Floats  # s; the shortest mean period known
    tp: Floats  # s
    wind: Floats  # m/s

    def __len__(self) -> int:
        return len(self.hours)

    def take(self, rows: Ints | slice) -> "Seas":
        return Seas(*(column[rows] for column in vars(self).values()))

    def backwards(self) -> "Seas":
        """With time reversed, so that what looks at the past can look at the future."""
        turned = self.take(slice(None, None, -1))
        return Seas(-turned.hours, turned.hm0, turned.period, turned.tp, turned.wind)

    def steepness(self) -> Floats:
        return wave_steepness(self.hm0, np.where(self.period > 0, self.period, np.nan))

    def steps(self) -> Floats:
        """The hours from the reading before to each, and from the last on: one more than rows."""
        return np.diff(self.hours, prepend=-np.inf, append=np.inf)

    def around(self, hours: Floats, within: float) -> tuple[Floats, Floats]:
        """The heights before and after each time, or NaN beyond `within`, and the hours to them."""
        after = np.searchsorted(self.hours, hours) + 1
        sides = np.array([after - 1, after])
        distance = np.abs(np.pad(self.hours, 1, constant_values=np.inf)[sides] - hours)
        return np.where(distance <= within, np.pad(self.hm0, 1)[sides], np.nan), distance

    def level(self, rows: Ints, hours: int) -> Floats:
        """The median height over so many hours from each row on, or up to it if they are negative.

        NaN if most of that time was not observed.
        """
        if not len(rows):
            return np.empty(0)
        wanted = self.hours[rows, None] + np.arange(0, hours, np.sign(hours))
        found = np.minimum(np.searchsorted(self.hours, wanted), len(self) - 1)
        earlier = np.maximum(found - 1, 0)
        off = np.abs(self.hours[[earlier, found],] - wanted)
        nearest = np.where(off[0] < off[1], earlier, found)
        heights = np.sort(np.where(off.min(axis=0) <= NEAR_HOURS, self.hm0[nearest], np.nan))
        seen = (~np.isnan(heights)).sum(axis=1)
        return np.where(2 * seen > abs(hours), heights[np.arange(len(rows)), seen // 2], np.nan)

    def stretches(
        self, hours: float, joined: Mask, least: int, hole: float = HOLE_HOURS
    ) -> tuple[Ints, Ints]:
        """The first and last row of each shortest stretch that lasts over `hours`.

        It has at least `least` rows, each `joined` to the next and at most `hole` hours from it.
        """
        breaks = np.append(0, np.cumsum(~joined | (np.diff(self.hours) > hole)))
        first = np.flatnonzero(breaks[least - 1 :] == breaks[: max(len(breaks) - least + 1, 0)])
        last = np.searchsorted(self.hours, self.hours[first] + hours, side="right")
        last = np.maximum(last, first + least - 1)
        whole = np.append(breaks, -1)[last] == breaks[first]
        return first[whole], last[whole]

    def covered(self, first: Ints, last: Ints) -> Mask:
        """The rows in any of these stretches."""
        size = len(self) + 1
        open_ = np.bincount(first, minlength=size) - np.bincount(last + 1, minlength=size)
        return np.cumsum(open_)[:-1] > 0


def over(reduce: np.ufunc, values: Floats, first: Ints, last: Ints) -> Floats:
    """Such as the maximum of each stretch."""
    bounds = np.column_stack([first, last + 1]).ravel()
    return np.asarray(reduce.reduceat(np.append(values, 0), bounds)[::2])


def rounding(hm0: Floats, first: Ints, last: Ints) -> Floats:
    """The last digit of the heights in each stretch: 0.1, 0.01 or 0.001 m."""
    digit = np.full(len(first), 0.001)
    for unit in (0.01, 0.1) if len(first) else ():
        off = np.abs(hm0 - unit * np.rint(hm0 / unit))
        digit[over(np.maximum, off, first, last) < 1e-5] = unit
    return digit

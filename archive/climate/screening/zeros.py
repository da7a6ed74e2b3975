"""Long runs of zeros: ice, or a dead sensor. Only a person can tell which."""

import numpy as np

from archive.arrays import Floats, Mask, Times

_NOTHING = 0.05  # m
_SHORTEST = np.timedelta64(7, "D")
_LONGEST_STEP = np.timedelta64(3, "D")


def long_zeros(time: Times, hm0: Floats, among: Mask) -> list[tuple[int, int]]:
    """The first and last row of each run of heights near 0 that lasts a week or more."""
    rows = np.flatnonzero(among & (hm0 >= 0) & (hm0 <= _NOTHING))
    if not len(rows):
        return []
    breaks = np.flatnonzero((np.diff(rows) > 1) | (np.diff(time[rows]) > _LONGEST_STEP))
    first, last = rows[np.append(0, breaks + 1)], rows[np.append(breaks, -1)]
    long = time[last] - time[first] >= _SHORTEST
    return list(zip(first[long].tolist(), last[long].tolist(), strict=True))

"""A height that many storms reach and none passes: a saturated sensor, or a wrapped number."""

from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Times

_BLOCK = 72 * HOUR
_CANDIDATES = 200  # of the highest peaks
_LEAST_STORMS = 4
_BELOW = 20  # peaks under the crowd, which give the scale of the tail
_CHANCE = 1e-5  # of so close a crowd, over a whole record
_CHANCE_IN_A_PART = 1e-8  # there are many parts


class Ceiling(NamedTuple):
    first: int  # rows
    last: int
    height: float  # m
    storms: int  # that peak at it
    within: float  # m; how far under it the lowest of them lies


def ceilings(time: Times, hm0: Floats) -> list[Ceiling]:
    """Each high peak is tried as the ceiling of the time in which no other passes it.

    If peaks have an exponential tail of scale s, the k highest lie within w of each other with
    the chance (1 − exp(−w/s))^(k − 1).
    """
    rows = _peaks(time, hm0)
    peaks, free = hm0[rows], np.ones(len(rows), bool)
    found = []
    for top in np.argsort(-peaks, kind="stable")[:_CANDIDATES]:
        if not free[top]:
            continue
        higher = np.concatenate([[-1], np.flatnonzero(peaks > peaks[top]), [len(peaks)]])
        place = np.searchsorted(higher, top)
        start, end = higher[place - 1] + 1, higher[place]
        own = peaks[start:end]
        storms, chance = _crowd(own, hm0[rows[start] : rows[end - 1] + 1])
        if chance < (_CHANCE if len(own) == len(peaks) else _CHANCE_IN_A_PART):
            free[start:end] = False
            lowest = np.sort(own)[-storms]
            crowd = rows[start:end][own >= lowest]
            first, last = np.searchsorted(time, time[crowd[[0, -1]]] + np.array([-1, 1]) * _BLOCK)
            first, last = first if start else 0, last if end < len(peaks) else len(time)
            found.append(Ceiling(int(first), int(last) - 1, peaks[top], storms, peaks[top] - lowest))
    return sorted(found)


def _peaks(time: Times, hm0: Floats) -> Ints:
    """The row of the highest reading of each three days, if that tops the days on either side."""
    block = (time - time[0]) // _BLOCK
    starts = np.flatnonzero(np.diff(block, prepend=-1))
    highest = np.maximum.reduceat(hm0, starts)
    tops = np.flatnonzero(hm0 == np.repeat(highest, np.diff(starts, append=len(time))))
    rows = tops[np.searchsorted(tops, starts)]
    apart = np.diff(block[starts]) > 1
    over_the_last = np.append(True, apart | (highest[1:] > highest[:-1]))
    over_the_next = np.append(apart | (highest[:-1] >= highest[1:]), True)
    return np.asarray(rows[over_the_last & over_the_next & (highest > 0)])


def _crowd(peaks: Floats, heights: Floats) -> tuple[int, float]:
    """The number of highest peaks that lie least likely close, and that chance."""
    ranked = np.sort(peaks)[::-1]
    count = np.arange(_LEAST_STORMS, min(len(ranked) - _BELOW // 2, 60))
    if not len(count):
        return 0, 1.0
    coarse = np.abs(ranked[:60] - ranked[:60].round(1)).max() < 1e-5
    width = ranked[0] - ranked[count - 1] + (0.05 if coarse else 0.005)
    # The spacing under rank k has the mean s/k.
    further = np.minimum(count + _BELOW, len(ranked))
    scale = (ranked[count - 1] - ranked[further - 1]) / np.log(further / count)
    # A true tail narrows towards its top; and none is wider than a fifth of its height.
    scale = np.clip(0.6 * scale, 1e-6, 0.12 * ranked[0])
    chance = np.where(width <= 0.05 * ranked[0], (1 - np.exp(-width / scale)) ** (count - 1), 1)
    # A saturated sensor also stays at its limit, where a true peak is one reading.
    level = np.count_nonzero(ranked == ranked[0])
    if level >= _LEAST_STORMS - 1 and np.count_nonzero(heights == ranked[0]) >= 3 * level + 3:
        return level, min(chance.min(), (width[0] * 0 + (0.05 if coarse else 0.005)) ** level)
    return int(count[chance.argmin()]), float(chance.min())

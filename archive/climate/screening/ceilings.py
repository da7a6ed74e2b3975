"""A height that many storms reach and none passes: a saturated sensor, or a wrapped number."""

from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Mask, Times

_BLOCK = 72 * HOUR
_CANDIDATES = 200  # of the highest peaks
_LEAST_STORMS, _MOST_STORMS = 3, 60
_BELOW = 20  # peaks under the crowd, which give the scale of the tail
_CHANCE = 1e-5  # of so close a crowd, over a whole record
_CHANCE_IN_A_PART = 1e-8  # there are many parts


class Ceiling(NamedTuple):
    first: int  # rows
    last: int
    height: float  # m
    storms: int  # that peak at it
    wrapped: bool  # higher seas come out as low ones


def ceilings(time: Times, hm0: Floats, with_failed: tuple[Times, Floats]) -> list[Ceiling]:
    """Each high peak is tried as the ceiling of the time in which no other passes it.

    `with_failed` is the series with what quality control failed, since wrapped heights do fail.
    """
    if not (hm0 > 0).any():
        return []
    rows = _peaks(time, hm0)
    peaks, free = hm0[rows], np.ones(len(rows), bool)
    collapsed = _collapses(time[rows], peaks, *with_failed)
    found = []
    for top in np.argsort(-peaks, kind="stable")[:_CANDIDATES]:
        if not free[top]:
            continue
        higher = np.concatenate([[-1], np.flatnonzero(peaks > peaks[top]), [len(peaks)]])
        place = np.searchsorted(higher, top)
        start, end = higher[place - 1] + 1, higher[place]
        ranks = start + np.argsort(-peaks[start:end])
        own = hm0[rows[start] : rows[end - 1] + _MOST_STORMS]
        storms, chance = _crowd(peaks[ranks], int((own == peaks[top]).sum()))
        if wrapped := _wraps(collapsed[ranks]):
            crowd = ranks[collapsed[ranks]]
        elif chance < (_CHANCE if len(ranks) == len(peaks) else _CHANCE_IN_A_PART):
            crowd = ranks[:storms]
        else:
            continue
        free[start:end] = False
        ends = time[rows[[min(crowd.min(), top), max(crowd.max(), top)]]]
        first, stop = np.searchsorted(time, ends + np.array([-1, 1]) * _BLOCK).tolist()
        first, stop = first if start else 0, stop if end < len(peaks) else len(time)
        found.append(Ceiling(first, stop - 1, float(peaks[top]), len(crowd), wrapped))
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


def _crowd(ranked: Floats, at_the_top: int) -> tuple[int, float]:
    """The number of highest peaks that lie least likely close, and that chance.

    If peaks have an exponential tail of scale s, the k highest lie within w of each other with
    the chance (1 − exp(−w/s))^(k − 1). `at_the_top` readings equal the highest.
    """
    count = np.arange(_LEAST_STORMS, min(len(ranked) - _BELOW // 2, _MOST_STORMS))
    if not len(count):
        return 0, 1.0
    highest = ranked[:_MOST_STORMS]
    coarse = np.abs(highest - highest.round(1)).max() < 1e-5
    width = ranked[0] - ranked[count - 1]
    further = np.minimum(count + _BELOW, len(ranked))
    scale = (ranked[count - 1] - ranked[further - 1]) / np.log(further / count)
    # A true tail narrows towards its top, and none is very wide.
    scale = np.clip(0.6 * scale, 1e-6, 0.12 * ranked[0])
    chance = (1 - np.exp(-(width + (0.05 if coarse else 0.005)) / scale)) ** (count - 1)
    # A saturated sensor also stays at its limit, where a true peak is one reading.
    tied = np.count_nonzero(ranked == ranked[0])
    chance[count == tied] *= (0.8 if coarse else 0.3) ** (at_the_top - tied)
    chance[width > 0.05 * ranked[0]] = 1
    return int(count[chance.argmin()]), float(chance.min())


def _collapses(peak_time: Times, peaks: Floats, time: Times, hm0: Floats) -> Mask:
    """The storms in which a reading near the peak borders on one of a third of it, but not of 0."""
    high, low = np.maximum(hm0[1:], hm0[:-1]), np.minimum(hm0[1:], hm0[:-1])
    rows = np.flatnonzero((low < high / 3) & (low != 0) & (high > 1))
    rows = rows[time[rows + 1] - time[rows] <= 6 * HOUR]
    storm = np.minimum(np.searchsorted(peak_time, time[rows] - _BLOCK / 2), len(peaks) - 1)
    near = np.abs(peak_time[storm] - time[rows]) <= _BLOCK / 2
    near &= (high[rows] >= 0.7 * peaks[storm]) & (high[rows] <= 1.1 * peaks[storm])
    # The heights must come back, or the storm has only broken the sensor.
    return np.bincount(storm[near], minlength=len(peaks)) >= 2


def _wraps(collapsed: Mask) -> bool:
    """Whether the highest storms, which come first, collapse while the lesser half does not."""
    top, lesser = collapsed[:_BELOW].sum(), collapsed[len(collapsed) // 2 :].sum()
    return bool(top >= 3 and collapsed[:5].sum() >= 2 and 3 * lesser < top)

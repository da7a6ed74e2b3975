"""Stretches of a record that are copies of other stretches, as a wrong clock or date makes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Times

GPS_ROLLOVER = np.timedelta64(1024, "W")

_DAY = np.timedelta64(1, "D")
_SHORTEST = 7 * _DAY
_PATTERN = 32  # readings that are compared at once
_LEAST_CHANGES = 40  # among the equal heights: calms and ice are alike by nature
_MOST_SHIFTS = 8
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Repeat(NamedTuple):
    """The first and last row of the likely copy, and of what it repeats."""

    first: int
    last: int
    original_first: int
    original_last: int


def repeats(time: Times, hm0: Floats) -> list[Repeat]:
    """Weeks or more in which every height equals, to the centimetre, that of a fixed time later."""
    heights = np.rint(hm0 * 100).astype(np.int64)
    found = [each for shift in _shifts(time, heights) for each in _copies(time, heights, shift)]
    joined: list[Repeat] = []
    for each in sorted(found):
        # A year under another's number shifts by a day at the end of February.
        if joined and _adjoin(time, joined[-1], each):
            each = each._replace(first=joined[-1].first, original_first=joined[-1].original_first)
            joined.pop()
        joined.append(each)
    kept: list[Repeat] = []
    for each in sorted((_blamed(time, hm0, r) for r in joined), key=lambda r: r.first - r.last):
        if not any(other.first <= each.first and each.last <= other.last for other in kept):
            kept.append(each)
    return sorted(kept)


def without(copies: list[Repeat], hm0: Floats) -> Floats:
    """The heights with 0 for the copies, which would also be odd for their season."""
    own = hm0.copy()
    for copy in copies:
        own[copy.first : copy.last + 1] = 0
    return own


def _shifts(time: Times, heights: Ints) -> list[np.timedelta64]:
    """The commonest times between two equal patterns, found by sorting their hashes."""
    if len(time) < 2 * _PATTERN:
        return []
    hashes, width = heights.astype(np.uint64), 1
    while width < _PATTERN:
        mixed = hashes[:-width] * _MIXER
        hashes, width = (mixed ^ mixed >> np.uint64(29)) + hashes[width:], 2 * width
    changes = np.cumsum(np.diff(heights, prepend=0) != 0)
    lively = changes[_PATTERN - 1 :] - changes[: len(hashes)] >= _PATTERN // 4
    # A copy has the same hashes, so a quarter of them, picked by value, finds it.
    rows = np.flatnonzero(lively & (hashes * _MIXER >> np.uint64(62) == 0))
    rows = rows[np.argsort(hashes[rows])]
    twins = np.flatnonzero(np.diff(hashes[rows]) == 0)
    shifts, count = np.unique(np.abs(np.diff(time[rows])[twins]), return_counts=True)
    return [shifts[i] for i in np.argsort(-count)[:_MOST_SHIFTS] if count[i] >= 3]


def _copies(time: Times, heights: Ints, shift: np.timedelta64) -> Iterator[Repeat]:
    later = np.minimum(np.searchsorted(time, time + shift), len(time) - 1)
    rows = np.flatnonzero(time[later] == time + shift)
    same = np.pad(heights[rows] == heights[later[rows]], 1)
    starts, ends = np.flatnonzero(np.diff(same)).reshape(-1, 2).T
    long = ends - starts >= _PATTERN
    starts, ends = starts[long], ends[long]
    apart = np.flatnonzero(starts[1:] - ends[:-1] > _PATTERN)  # a few corrected values are no end
    for start, end in zip(
        np.append(starts[:1], starts[apart + 1]), np.append(ends[apart], ends[-1:]), strict=True
    ):
        first, last = rows[start], rows[end - 1]
        changes = np.count_nonzero(np.diff(heights[rows[start:end]]))
        if time[last] - time[first] >= _SHORTEST - HOUR and changes >= _LEAST_CHANGES:
            yield Repeat(int(later[first]), int(later[last]), int(first), int(last))


def _adjoin(time: Times, one: Repeat, next_: Repeat) -> bool:
    steps = time[[next_.first, next_.original_first]] - time[[one.last, one.original_last]]
    return bool((np.abs(steps) <= 3 * _DAY).all())


def _blamed(time: Times, hm0: Floats, repeat: Repeat) -> Repeat:
    """A GPS clock falls back. Otherwise the copy is the one that joins its neighbours worse."""

    def misfit(first: int, last: int) -> float:
        edges = np.array([row for row in (first - 1, last) if 0 <= row < len(time) - 1], int)
        edges = edges[time[edges + 1] - time[edges] <= 3 * HOUR]
        return float(np.abs(np.log((hm0[edges + 1] + 0.1) / (hm0[edges] + 0.1))).sum())

    earlier = Repeat(*repeat[2:], *repeat[:2])
    rolled_over = time[repeat.first] - time[earlier.first] == GPS_ROLLOVER
    return earlier if rolled_over or misfit(*earlier[:2]) > misfit(*repeat[:2]) + 0.2 else repeat

"""Time that a station spent away from its usual place."""

from typing import NamedTuple

import numpy as np

from archive.arrays import Floats, Times

FAR_KM = 10.0  # a deep mooring swings through several km

_SHORTEST = np.timedelta64(3, "D")  # less is a bad fix


class Stay(NamedTuple):
    first: int  # rows
    last: int
    position: Position  # its median one
    home: Position
    distance: float  # km


def stays_away(time: Times, latitude: Floats, longitude: Floats) -> list[Stay]:
    """Home is the place of most days. A row without a position is where the one before it was."""
    rows = np.flatnonzero(~np.isnan(latitude))
    if not len(rows):
        return []
    moved = (np.diff(latitude[rows], prepend=np.inf) != 0) | (np.diff(longitude[rows], prepend=np.inf) != 0)
    firsts = rows[moved]
    lasts = np.append(firsts[1:], len(time)) - 1
    places = np.array([latitude[firsts], longitude[firsts]])
    hours = (time[lasts] - time[firsts]) / np.timedelta64(1, "h") + 1
    tried = _spread_over(hours, 50)
    near = [hours[_distance(places, places[:, i]) <= FAR_KM / 2].sum() for i in tried]
    home = places[:, tried[np.argmax(near)]]
    distance = _distance(places, home)
    stays = []
    for start, stop in np.flatnonzero(np.diff(np.pad(distance > FAR_KM, 1))).reshape(-1, 2):
        first, last = firsts[start], lasts[stop - 1]
        if time[last] - time[first] >= _SHORTEST:
            [usual] = start + _spread_over(hours[start:stop], 1)
            there, here = (tuple(each.tolist()) for each in (places[:, usual], home))
            stays.append(Stay(int(first), int(last), there, here, float(distance[usual])))
    return stays


def _spread_over(hours: Floats, count: int) -> Ints:
    """The places at which the station was at so many even times."""
    total = np.cumsum(hours)
    return np.unique(np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1]))

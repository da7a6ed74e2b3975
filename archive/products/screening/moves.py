"""Time that a station spent away from its usual place."""

from typing import NamedTuple

import numpy as np

from archive.arrays import Floats, Ints, Times
from archive.model.records import Position
from archive.products.screening.record import Record
from archive.readers.places import distance

_FAR_KM = 10.0  # a deep mooring swings through several km
_SHORTEST = np.timedelta64(3, "D")  # less is a bad fix

_FIXES = """
    SELECT file_id, track[i][1] AS seconds, track[i][2] AS latitude, track[i][3] AS longitude
    FROM _files, generate_subscripts(track, 1) AS i
    WHERE %(id)s IN (source_id, spectra_source_id) AND removed_revision IS NULL ORDER BY 1, 2"""


class Stay(NamedTuple):
    first: int  # rows
    last: int
    position: Position  # its median one
    home: Position
    distance: float  # km


def positions(record: Record) -> tuple[Floats, Floats]:
    """The latitude and longitude that each height's own file gives for its time, or NaN."""
    found = np.full((2, len(record.time)), np.nan)
    fixes = record.results.queries.arrays(_FIXES, {"id": record.results.source.id})
    if len(fixes["file_id"]):
        file_id, seconds = fixes["file_id"].astype(np.int64), record.time.astype("M8[s]")
        keys = (file_id << 36) + fixes["seconds"].astype(np.int64)
        latest = np.searchsorted(keys, (record.file_id << 36) + seconds.view(np.int64), "right") - 1
        # Before its first fix, a file is where that says.
        fix = np.maximum(latest, np.searchsorted(file_id, record.file_id)).clip(max=len(keys) - 1)
        known = file_id[fix] == record.file_id
        found[:, known] = fixes["latitude"][fix[known]], fixes["longitude"][fix[known]]
    return found[0], found[1]


def stays_away(time: Times, latitude: Floats, longitude: Floats) -> list[Stay]:
    """Home is the place of most days. Rows without a position count for no place."""
    rows = np.flatnonzero(~np.isnan(latitude))
    if not len(rows):
        return []
    moved = (np.diff(latitude[rows], prepend=np.inf) != 0) | (
        np.diff(longitude[rows], prepend=np.inf) != 0
    )
    firsts = rows[moved]
    lasts = rows[np.append(moved[1:], True)]
    places = np.array([latitude[firsts], longitude[firsts]])
    hours = (time[lasts] - time[firsts]) / np.timedelta64(1, "h") + 1

    def place(number: int) -> Position:
        return float(places[0, number]), float(places[1, number])

    tried = _spread_over(hours, 50)
    near = [hours[distance(place(i), *places) <= _FAR_KM / 2].sum() for i in tried]
    home = place(tried[np.argmax(near)])
    away = distance(home, *places)
    stays = []
    for start, stop in np.flatnonzero(np.diff(np.pad(away > _FAR_KM, 1))).reshape(-1, 2):
        first, last = firsts[start], lasts[stop - 1]
        if time[last] - time[first] >= _SHORTEST:
            [usual] = start + _spread_over(hours[start:stop], 1)
            stays.append(Stay(int(first), int(last), place(usual), home, float(away[usual])))
    return stays


def _spread_over(hours: Floats, count: int) -> Ints:
    """The places at which the station was at so many even times."""
    total = np.cumsum(hours)
    return np.unique(np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1]))

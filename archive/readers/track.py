"""Where a file's instrument was, over time."""

import numpy as np

from archive.arrays import Floats, Times
from archive.readers.places import distance, has_a_fix

_MOVED = 1.0  # km


def track(time: Times, columns: dict[str, Floats]) -> Floats | None:
    """Rows of Unix seconds, degrees north and degrees east: the first place, and each move.

    A day counts by its middle fix, so that a wild one is no move. None without a fix a row.
    """
    latitude, longitude = (columns.get(name, np.empty(0)) for name in ("latitude", "longitude"))
    if not time.shape == latitude.shape == longitude.shape:
        return None
    known = has_a_fix(latitude, longitude) & ~np.isnat(time)
    if not known.any():
        return None
    latitude, longitude = latitude[known], longitude[known]
    day = time[known].astype("M8[D]").astype(np.int64)
    order = np.lexsort((longitude, latitude, day))
    _, starts, counts = np.unique(day[order], return_index=True, return_counts=True)
    middle = order[starts + counts // 2]
    days = np.column_stack([day[middle] * 86400.0, latitude[middle], longitude[middle]])
    days = days[np.append(True, np.diff(days[:, 1:], axis=0).any(axis=1))]
    kept = [days[0]]
    for row in days[1:]:
        if distance((kept[-1][1], kept[-1][2]), row[1], row[2]) > _MOVED:
            kept.append(row)
    return np.array(kept)

"""The relation `sea_states`: the wave parameters and one wind, side by side by time."""

from collections.abc import Collection

import numpy as np

from archive.constants import FAIL
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.variables import HM0, off_standard_height
from archive.observations.ice import NO_FILE
from archive.observations.merge import rows_of, union
from archive.store.bulk import Columns
from archive.store.observations import Held


def side_by_side(held: Held, realtime_files: Collection[int]) -> Columns:
    """The height shows even when it fails; any other value only if it passes on its own.

    Of winds at several heights the row has the latest file's, and of that file's the nearest 10 m.
    """
    shown = {
        key: series if key == HM0 else series.take(series.quality < FAIL)
        for key, series in held.items()
        if key.variable in SEA_STATE_VARIABLES
    }
    time = union([series.time for series in shown.values()])
    table: Columns = {"time": time}
    for name in (*SEA_STATE_VARIABLES, "file_id", "quality"):
        table[name] = np.full(len(time), np.nan)
    table["reason"] = np.full(len(time), None)
    ranks = {key.variable: np.full(len(time), -np.inf) for key in shown}
    for key in sorted(shown, key=off_standard_height, reverse=True):
        series, best = shown[key], ranks[key.variable]
        rows = rows_of(series.time, time)
        rank = series.file_id - 2**31 * np.isin(series.file_id, list(realtime_files))
        wins = rank >= best[rows]
        rows = rows[wins]
        best[rows], table[key.variable][rows] = rank[wins], series.value[wins]
        if key.variable == "wind_speed":
            table["wind_height"][rows] = np.nan if key.level is None else key.level
        if key == HM0:
            for name in ("file_id", "quality", "reason"):
                table[name][rows] = getattr(series, name)
    table["file_id"][table["file_id"] == NO_FILE] = np.nan
    return table

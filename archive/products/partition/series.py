"""The series of wind sea and swell that follow from the partitions."""

from datetime import datetime

import numpy as np

from archive.model.variables import SeriesKey
from archive.observations.derived import DerivedSeries
from archive.store.queries.results import Results


def sea_and_swell(results: Results, since: datetime) -> DerivedSeries:
    """The swell has the energy of all swells, and the period and direction of the highest.

    A spectrum without a wind sea or a swell gives it a height of 0, and nothing else.
    """
    query = """
        SELECT time, partition, hm0, tp, mean_dir, file_id FROM partitions
        WHERE {here} AND time >= {since} ORDER BY time, partition"""
    rows = results.arrays(query, since=since)
    time, first, spectrum = np.unique(rows["time"], return_index=True, return_inverse=True)
    values = {}
    for name, partition in (("wind_sea", 0), ("swell", 1)):
        members = np.minimum(rows["partition"], 1) == partition
        values[f"hm0_{name}"] = np.sqrt(np.bincount(spectrum, rows["hm0"] ** 2 * members))
        leading = rows["partition"] == partition
        for prefix, column in (("tp", "tp"), ("dir", "mean_dir")):
            values[f"{prefix}_{name}"] = np.full(len(time), np.nan)
            values[f"{prefix}_{name}"][spectrum[leading]] = rows[column][leading]
    return {
        SeriesKey(name): (time, value, rows["file_id"][first]) for name, value in values.items()
    }

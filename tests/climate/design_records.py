"""The shared records that design waves are tried on, each read and analysed once."""

from functools import cache

import numpy as np
import pandas as pd

from archive.climate.wave_design.design_values import design_values
from tests.readers.reading import read_path

REAL = {
    "42040": "ndbc/42040/*",
    "46026": "ndbc/46026/*",
    "46035": "ndbc/46035/*",
    "44007": "benchmark/A.txt benchmark/Ar.txt",
    "NORA10": "tables/NORA10.txt.gz",
}


@cache
def sea_states(data, name):
    """A real record, or a simulated one with a fault."""
    patterns = REAL.get(name, "").split()
    paths = [path for pattern in patterns for path in sorted(data.glob(pattern))]
    paths = paths or [data.parent / f"faults/records/{name}.csv.gz"]
    parts = (read_path(path).sea_states for path in paths)
    rows = pd.concat(pd.DataFrame(part.values, part.time) for part in parts)
    rows = rows[rows.hm0 > 0].groupby(level=0).last()
    return {"time": rows.index.to_numpy("M8[us]")} | {c: np.array(rows[c], float) for c in rows}


@cache
def designed(data, name, depth=None):
    return design_values(sea_states(data, name), depth=depth)

"""Series that products derive. They are checked and flagged as a file's values are."""

from collections.abc import Mapping

import numpy as np

from archive.arrays import TIME, Floats, Ints, Times
from archive.model.variables import SeriesKey
from archive.observations.refresh import refresh
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.derived import replace_derived, unchecked

# Rising times, their values, and the file behind each: 0 for none.
DerivedSeries = Mapping[SeriesKey, tuple[Times, Floats, Ints | int]]

_APART = np.timedelta64(100, "D")  # changes closer than this are refreshed together


def derive_series(
    conn: Connection,
    source_id: int,
    product: str,
    series: DerivedSeries,
    since: np.datetime64 | None = None,
) -> None:
    """Replace what the product derived in the source, from `since` on. NaN is no value."""
    given = {}
    for key, arrays in series.items():
        values = unchecked(*arrays)
        if (np.diff(values.time.view(np.int64)) <= 0).any():
            raise ValueError(f"the times of {key.variable} do not rise")
        counts = ~np.isnan(values.value) & (since is None or values.time >= since)
        given[key] = values.take(counts)
    months = np.array(replace_derived(conn, source_id, product, given, since), TIME)
    for run in np.split(months, np.flatnonzero(np.diff(months) > _APART) + 1):
        if len(run):
            end = (run[-1].astype("M8[M]") + 1).astype(TIME) - 1
            start = run[0] if since is None else max(run[0], since)
            refresh(conn, source_id, as_datetime(start), as_datetime(end))

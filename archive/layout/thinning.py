"""Fewer points to draw, with nothing lost that the eye could see."""

import numpy as np

from archive.arrays import Floats, Ints, Times

BUCKETS = 1600  # about two for each pixel across the page
_LONGEST_STEP = np.timedelta64(12, "h")  # a longer one is a gap


def bucket_maxima(time: Times, values: Floats, buckets: int = BUCKETS) -> Ints:
    """The place of the highest value in each of equal spans of time. `time` ascends."""
    if len(time) <= buckets:
        return np.arange(len(time))
    bucket = np.minimum(
        ((time - time[0]) / (time[-1] - time[0]) * buckets).astype(int), buckets - 1
    )
    starts = np.flatnonzero(np.diff(bucket, prepend=-1))
    ends = [*starts[1:], len(time)]
    return np.array([a + np.argmax(values[a:b]) for a, b in zip(starts, ends, strict=True)])


def bucket_extremes(bucket: Ints, values: Floats) -> Ints:
    """The places of the lowest and the highest value in each bucket, rising. `bucket` ascends."""
    starts = np.flatnonzero(np.diff(bucket, prepend=bucket[:1] - 1))
    sizes, places = np.diff(starts, append=len(values)), []
    for extreme in (np.minimum, np.maximum):
        found = np.flatnonzero(values == np.repeat(extreme.reduceat(values, starts), sizes))
        places.append(found[np.searchsorted(found, starts)])
    return np.union1d(*places)


def peak_line(time: Times, values: Floats) -> tuple[Times, Floats]:
    """The bucket maxima, with a NaN to break the line at each gap that is wide enough to see."""
    kept = bucket_maxima(time, values)
    visible = max(_LONGEST_STEP, (time[-1] - time[0]) / BUCKETS)
    gaps = np.flatnonzero(np.diff(time) > visible)
    breaks = np.unique(np.searchsorted(kept, gaps, side="right"))
    return np.insert(time[kept], breaks, time[kept][breaks - 1]), np.insert(
        values[kept], breaks, np.nan
    )


def distinct_points(x: Floats, y: Floats, cells: int = 400) -> tuple[Floats, Floats]:
    """One of the points in each cell of a fine grid, so that every outlier stays."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if len(x) == 0:
        return x, y
    column, row = (((v - v.min()) / (np.ptp(v) or 1) * (cells - 1)).astype(int) for v in (x, y))
    kept = np.unique(column * cells + row, return_index=True)[1]
    return x[kept], y[kept]

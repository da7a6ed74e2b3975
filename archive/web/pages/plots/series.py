"""A span of a series in as many points as a screen can show, with no peak or trough lost."""

from datetime import datetime
from typing import Any

import numpy as np

from archive.arrays import TIME, Times
from archive.climate.descriptive.coverage import LONGEST_BRIDGED_HOURS
from archive.constants import FAIL, SUSPECT
from archive.layout.thinning import bucket_extremes
from archive.model.variables import VARIABLES
from archive.store.bulk import as_datetime64
from archive.store.queries.results import Results
from archive.store.queries.spans import Judged, judged_in_parts, reasons_at

BUCKETS = 1000  # about one for each pixel
_MARKED_BUCKETS = 250  # a marker is several pixels wide
_GAP_STEPS = 3.5  # of the usual one: a value or two may be missing under an unbroken line
_LONGEST_STEP = np.timedelta64(int(2 * LONGEST_BRIDGED_HOURS) + 1, "h")  # daily values stay a line


def thinned_series(results: Results, start: datetime, end: datetime) -> dict[str, Any]:
    """Every point is a stored value at its own time. A null in `value` breaks the line at a gap."""
    origin, length = as_datetime64(start), as_datetime64(end) - as_datetime64(start)
    is_circular = VARIABLES[results.series.variable].circular

    def thinned(part: Judged, buckets: int) -> Judged:
        if not len(part.time):
            return part
        share = (part.time - origin) / length
        if is_circular:  # it has no highest and lowest: those would all lie at north
            return part.where(np.unique((2 * buckets * share).astype(int), return_index=True)[1])
        return part.where(bucket_extremes((buckets * share).astype(np.int64), part.value))

    lines, failures, suspects, gaps = [], [], [], [np.empty(0, TIME)]
    count, failed, last = 0, 0, np.empty(0, TIME)
    for part in judged_in_parts(results, start, end):
        usable = part.where(part.quality < FAIL)
        lines.append(thinned(usable, BUCKETS))
        failures.append(thinned(part.where(part.quality >= FAIL), _MARKED_BUCKETS))
        suspects.append(thinned(part.where(part.quality == SUSPECT), _MARKED_BUCKETS))
        time = np.concatenate([last, usable.time])
        gaps.append(_before_gaps(time, length / BUCKETS))
        count, failed = count + len(usable.time), failed + len(part.time) - len(usable.time)
        last = time[-1:]
    line, crosses = Judged.joined(lines), Judged.joined(failures)
    breaks = np.unique(np.searchsorted(line.time, np.concatenate(gaps), side="right"))
    return {
        "time": _stamps(np.insert(line.time, breaks, line.time[breaks - 1])),
        "value": np.insert(line.value, breaks, np.nan).tolist(),
        "count": count,
        "is_thinned": len(line.time) < count or len(crosses.time) < failed,
        "failed": _marked(results, crosses) | {"count": failed},
        "suspect": _marked(results, Judged.joined(suspects)),
    }


def _before_gaps(time: Times, visible: np.timedelta64) -> Times:
    """The last time before each gap that is wide enough to see."""
    steps = np.diff(time)
    if not len(steps):
        return time[:0]
    # Against two steps on either side: the sampling may change, or values may come in pairs.
    padded = np.pad(steps, 2, "reflect")
    beside = np.maximum.reduce([padded[at : at + len(steps)] for at in (0, 1, 3, 4)])
    is_gap = (steps > _GAP_STEPS * beside) | (steps > _LONGEST_STEP)
    return np.compress(is_gap & (steps > visible), time[:-1])


def _marked(results: Results, marked: Judged) -> dict[str, Any]:
    reasons = reasons_at(results, marked.time)
    return {"time": _stamps(marked.time), "value": marked.value.tolist(), "reason": reasons}


def _stamps(time: Times) -> list[str]:
    """In UTC, and without a zone, which Plotly would not heed."""
    return [*map(str, np.datetime_as_string(time, "s"))]

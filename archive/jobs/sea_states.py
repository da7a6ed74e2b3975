"""Deriving `sea_states`: merge the values, judge the heights, apply people's verdicts."""

from datetime import datetime

import numpy as np

from archive.climate.quality.heights import FINDINGS, REACH, assess_heights
from archive.constants import FAIL, GOOD, SUSPECT
from archive.jobs.merge import merge_readings, overlay
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store import sea_states as store
from archive.store.bulk import Columns, as_datetime64
from archive.store.database import Connection
from archive.store.files import checked_spans
from archive.store.flags import Verdict, verdicts_of
from archive.store.readings import readings_around

_QUALITY_OF = {"good": GOOD, "suspect": SUSPECT, "fail": FAIL}


def refresh(conn: Connection, source_id: int, first: datetime, last: datetime) -> None:
    """Derive again whatever a change within [first, last] can affect. Results become stale."""
    first, last = first - REACH.item(), last + REACH.item()
    store.replace_span(conn, source_id, first, last, derive(conn, source_id, first, last))


def derive(conn: Connection, source_id: int, first: datetime, last: datetime) -> Columns:
    """The rows that `_sea_states` should have in [first, last]."""
    series = _merged(conn, source_id, first - REACH.item(), last + REACH.item())
    _judge(series)
    _apply_verdicts(series, verdicts_of(conn, source_id))

    no_height = np.isnan(series["hm0"])
    series["reason"][no_height] = None
    for name in ("quality", "file_id"):
        series[name] = np.where(no_height, np.nan, series[name])
    series["wind_height"][np.isnan(series["wind_speed"])] = np.nan
    empty = np.logical_and.reduce([np.isnan(series[name]) for name in SEA_STATE_VARIABLES])
    time = series["time"]
    kept = ~empty & (time >= as_datetime64(first)) & (time <= as_datetime64(last))
    return series if kept.all() else {name: values[kept] for name, values in series.items()}


def _merged(conn: Connection, source_id: int, first: datetime, last: datetime) -> Columns:
    checked = checked_spans(conn, source_id, first, last)
    series = merge_readings(
        readings_around(conn, source_id, first, last),
        (as_datetime64(first), as_datetime64(last)),
        [(as_datetime64(start), as_datetime64(end)) for start, end in checked],
    )
    analysed = store.load_analysed(conn, source_id, first, last)
    for kind in ("spectra", "raw"):
        rows = analysed["kind"] == kind
        series = overlay(series, {name: values[rows] for name, values in analysed.items()})
    return series


def _judge(series: Columns) -> None:
    """The worse of our finding and the one that came with the height stands."""
    rows = np.flatnonzero(~np.isnan(series["hm0"]))
    period = series["tm02"][rows]
    for longer in ("tm01", "tp"):
        period = np.where(np.isnan(period), series[longer][rows], period)
    given = series["quality"][rows]
    finding = assess_heights(series["time"][rows], series["hm0"][rows], period, given == FAIL)
    quality, reason = np.array([q for q, _ in FINDINGS]), np.array([r for _, r in FINDINGS])
    worse = quality[finding] > given
    series["quality"][rows[worse]] = quality[finding[worse]]
    series["reason"][rows[worse]] = reason[finding[worse]]


def _apply_verdicts(series: Columns, verdicts: list[Verdict]) -> None:
    automatic = {name: series[name].copy() for name in ("quality", "reason")}
    for start, end, verdict, reason in verdicts:
        rows = slice(*np.searchsorted(series["time"], [as_datetime64(start), as_datetime64(end)]))
        if verdict == "auto":
            for name, values in automatic.items():
                series[name][rows] = values[rows]
        else:
            series["quality"][rows] = _QUALITY_OF[verdict]
            series["reason"][rows] = f"flagged {verdict}: {reason}"

"""Loading and replacing a source's series, a calendar month to a row."""

from collections.abc import Mapping
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from archive.arrays import TIME
from archive.constants import GOOD
from archive.model.records import Observations
from archive.model.variables import VARIABLES, SeriesKey
from archive.store.bulk import as_datetime, as_datetime64, copy_in, fetch_columns
from archive.store.database import Connection, scalar

Held = dict[SeriesKey, Observations]

_OF_SOURCE = "series_id = ANY(ARRAY(SELECT series_id FROM _series WHERE source_id = %s))"


def whole_months(first: datetime, last: datetime) -> tuple[datetime, datetime]:
    """The first and the last moment of the months that [first, last] reaches into."""
    start, end = (as_datetime64(time).astype("M8[M]") for time in (first, last))
    return as_datetime(start), as_datetime((end + 1).astype(TIME) - 1)


def replace_months(
    conn: Connection,
    source_id: int,
    first: datetime,
    last: datetime,
    series: Mapping[SeriesKey, Observations],
) -> None:
    """Put `series` in place of all that the source has in these `whole_months`."""
    conn.execute(
        f"DELETE FROM _series_months WHERE {_OF_SOURCE} AND month BETWEEN %s AND %s",
        [source_id, first, last],
    )
    query = "SELECT variable, level, series_id FROM _series WHERE source_id = %s"
    ids = {SeriesKey(*key): number for *key, number in conn.execute(query, [source_id])}
    rows: list[tuple[int, np.datetime64, Observations]] = []
    for key, values in series.items():
        series_id = ids.get(key) or _insert_series(conn, source_id, key)
        rows += [(series_id, month, part) for month, part in _by_month(values)]
    parts = [part for *_, part in rows]
    columns = {
        "series_id": [series_id for series_id, *_ in rows],
        "month": np.array([month for _, month, _ in rows], TIME),
        "times": [part.time for part in parts],
        "numbers": [part.value for part in parts],
        "file_ids": [part.file_id for part in parts],
        "qualities": [part.quality if (part.quality != GOOD).any() else None for part in parts],
        "reasons": [part.reason if part.reason.any() else None for part in parts],
    }
    copy_in(conn, "_series_months", columns)
    conn.execute(
        "DELETE FROM _series e WHERE source_id = %s"
        " AND NOT EXISTS (SELECT FROM _series_months WHERE series_id = e.series_id)",
        [source_id],
    )


def load_months(conn: Connection, source_id: int, first: datetime, last: datetime) -> Held:
    """Every series as it is stored, in these `whole_months`."""
    rows = """
        FROM _series JOIN _series_months USING (series_id)
        WHERE source_id = %s AND month BETWEEN %s AND %s ORDER BY series_id, month"""
    span = [source_id, first, last]
    numbers = fetch_columns(conn, f"SELECT times, numbers, qualities, file_ids {rows}", span)
    texts = conn.execute(f"SELECT variable, level, reasons {rows}", span)
    months: dict[SeriesKey, list[tuple[Any, ...]]] = {}
    for (*key, reasons), time, value, quality, file_id in zip(
        texts, *numbers.values(), strict=True
    ):
        quality = np.full(len(time), GOOD) if quality is None else quality
        reason = np.full(len(time), None) if reasons is None else np.array(reasons, object)
        part = time, value, quality.astype(np.int8), reason, file_id.astype(np.int64)
        months.setdefault(SeriesKey(*key), []).append(part)
    return {
        key: Observations(*map(np.concatenate, zip(*parts, strict=True)))
        for key, parts in months.items()
    }


def time_span(conn: Connection, source_id: int) -> tuple[datetime, datetime] | None:
    """From the first to the last time of anything that the source holds or is derived from."""
    query = f"""
        SELECT min(time), max(time) FROM (
            SELECT unnest(ARRAY[first_time, last_time]) FROM _readings WHERE source_id = %s
            UNION ALL SELECT unnest(ARRAY[day, day + interval '1 day']) FROM _analysed_days
                WHERE source_id = %s
            UNION ALL SELECT unnest(ARRAY[min(time), max(time)]) FROM _sea_states
                WHERE source_id = %s
            UNION ALL SELECT month FROM _series_months WHERE {_OF_SOURCE}
        ) AS times (time)"""
    [(first, last)] = conn.execute(query, [source_id] * 4)
    return None if first is None else (first, last)


def _insert_series(conn: Connection, source_id: int, key: SeriesKey) -> int:
    statement = """
        INSERT INTO _series (source_id, variable, level, unit) VALUES (%s, %s, %s, %s)
        RETURNING series_id"""
    return int(scalar(conn, statement, [source_id, *key, VARIABLES[key.variable].unit]))


def _by_month(series: Observations) -> list[tuple[np.datetime64, Observations]]:
    first, last = series.time[[0, -1]].astype("M8[M]")
    starts = np.arange(first, last + 2).astype(TIME)
    edges = pairwise(np.searchsorted(series.time, starts))
    return [
        (month, series.take(slice(start, end)))
        for month, (start, end) in zip(starts, edges, strict=False)
        if end > start
    ]

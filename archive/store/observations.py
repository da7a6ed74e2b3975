"""Loading and replacing a source's series, a calendar month to a row."""

from collections.abc import Mapping
from datetime import datetime
from itertools import pairwise

import numpy as np

from archive.arrays import TIME
from archive.constants import GOOD
from archive.model.records import Observations
from archive.model.variables import VARIABLES, SeriesKey
from archive.store.bulk import as_datetime, as_datetime64, copy_in, fetch_columns
from archive.store.database import Connection, scalar

Held = dict[SeriesKey, Observations]
Months = dict[tuple[SeriesKey, np.datetime64], Observations]  # by each one's first moment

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
    """Put `series` in place of all that the source has in these `whole_months`.

    Only the months that differ are written, and only their series get a new revision.
    """
    stored, wanted = _stored_months(conn, source_id, first, last), by_month(series)
    if not (changed := differing(stored, wanted)):
        return
    query = "SELECT variable, level, series_id FROM _series WHERE source_id = %s"
    ids = {SeriesKey(*key): number for *key, number in conn.execute(query, [source_id])}
    keys = dict.fromkeys(key for key, _ in changed)
    ids |= {key: _insert_series(conn, source_id, key) for key in keys if key not in ids}
    if old := [at for at in changed if at in stored]:
        conn.execute(
            "DELETE FROM _series_months WHERE (series_id, month)"
            " IN (SELECT * FROM unnest(%s::integer[], %s::timestamptz[]))",
            [[ids[key] for key, _ in old], [as_datetime(month) for _, month in old]],
        )
    new = [at for at in changed if at in wanted]
    parts = [wanted[at] for at in new]
    columns = {
        "series_id": [ids[key] for key, _ in new],
        "month": np.array([month for _, month in new], TIME),
        "times": [part.time for part in parts],
        "numbers": [part.value for part in parts],
        "file_ids": [part.file_id for part in parts],
        "qualities": [part.quality if (part.quality != GOOD).any() else None for part in parts],
        "reasons": [part.reason if part.reason.any() else None for part in parts],
    }
    copy_in(conn, "_series_months", columns)
    emptied = conn.execute(
        "DELETE FROM _series e WHERE source_id = %s"
        " AND NOT EXISTS (SELECT FROM _series_months WHERE series_id = e.series_id)",
        [source_id],
    )
    # A series that is gone cannot carry its own change, so all the others do.
    touched = ids if emptied.rowcount else keys
    conn.execute(
        "UPDATE _series SET revision = (SELECT nextval('_revision')) WHERE series_id = ANY(%s)",
        [[ids[key] for key in touched]],
    )


def load_months(conn: Connection, source_id: int, first: datetime, last: datetime) -> Held:
    """Every series as it is stored, in these `whole_months`."""
    return joined(_stored_months(conn, source_id, first, last))


def by_month(series: Mapping[SeriesKey, Observations]) -> Months:
    months = {}
    for key, values in series.items():
        if len(values.time):
            first, last = values.time[[0, -1]].astype("M8[M]")
            starts = np.arange(first, last + 2).astype(TIME)
            edges = pairwise(np.searchsorted(values.time, starts).tolist())
            for month, (start, end) in zip(starts, edges, strict=False):
                if end > start:
                    months[key, month] = values.take(slice(start, end))
    return months


def joined(*in_order: Months) -> Held:
    parts: dict[SeriesKey, list[Observations]] = {}
    for months in in_order:
        for (key, _), part in months.items():
            parts.setdefault(key, []).append(part)
    return {
        key: Observations(*map(np.concatenate, zip(*(vars(p).values() for p in own), strict=True)))
        for key, own in parts.items()
    }


def differing(stored: Months, wanted: Months) -> list[tuple[SeriesKey, np.datetime64]]:
    def same(one: Observations | None, other: Observations | None) -> bool:
        if one is None or other is None:
            return False
        return all(map(np.array_equal, vars(one).values(), vars(other).values()))

    return [at for at in wanted | stored if not same(stored.get(at), wanted.get(at))]


def time_span(conn: Connection, source_id: int) -> tuple[datetime, datetime] | None:
    """From the first to the last time of anything that the source holds or is derived from."""
    query = f"""
        SELECT min(time), max(time) FROM (
            SELECT unnest(ARRAY[first_time, last_time]) FROM _readings WHERE source_id = %s
            UNION ALL SELECT unnest(ARRAY[day, day + interval '1 day']) FROM _analysed_days
                WHERE source_id = %s
            UNION ALL SELECT unnest(ARRAY[min(time), max(time)]) FROM _sea_states
                WHERE source_id = %s
            UNION ALL SELECT month FROM _derived_months WHERE source_id = %s
            UNION ALL SELECT month FROM _series_months WHERE {_OF_SOURCE}
        ) AS times (time)"""
    [(first, last)] = conn.execute(query, [source_id] * 5)
    return None if first is None else (first, last)


def _insert_series(conn: Connection, source_id: int, key: SeriesKey) -> int:
    statement = """
        INSERT INTO _series (source_id, variable, level, unit) VALUES (%s, %s, %s, %s)
        RETURNING series_id"""
    return int(scalar(conn, statement, [source_id, *key, VARIABLES[key.variable].unit]))


def _stored_months(conn: Connection, source_id: int, first: datetime, last: datetime) -> Months:
    rows = """
        FROM _series JOIN _series_months USING (series_id)
        WHERE source_id = %s AND month BETWEEN %s AND %s ORDER BY series_id, month"""
    span = [source_id, first, last]
    numbers = fetch_columns(conn, f"SELECT month, times, numbers, qualities, file_ids {rows}", span)
    texts = conn.execute(f"SELECT variable, level, reasons {rows}", span)
    months = {}
    for (*key, reasons), month, time, value, quality, file_id in zip(
        texts, *numbers.values(), strict=True
    ):
        quality = np.full(len(time), GOOD) if quality is None else quality
        reason = np.full(len(time), None) if reasons is None else np.array(reasons, object)
        months[SeriesKey(*key), month] = Observations(
            time, value, quality.astype(np.int8), reason, file_id.astype(np.int64)
        )
    return months

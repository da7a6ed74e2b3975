"""The values that a product derived, such as the tide, before they are merged and checked."""

from collections.abc import Mapping
from datetime import datetime

import numpy as np

from archive.arrays import TIME, Floats, Ints, Times
from archive.model.records import Observations
from archive.model.variables import SeriesKey
from archive.store.bulk import as_datetime, copy_in, fetch_columns
from archive.store.database import Connection
from archive.store.observations import Held, Months, by_month, differing, joined

_OWN = "source_id = %s AND product = %s"


def unchecked(time: Times, value: Floats, file_id: Ints | int) -> Observations:
    count = len(time)
    files = np.broadcast_to(np.asarray(file_id, np.int64), count)
    return Observations(
        time.astype(TIME), value, np.zeros(count, np.int8), np.full(count, None), files
    )


def load_derived(conn: Connection, source_id: int, first: datetime, last: datetime) -> Held:
    """Of every product, in the months that reach into the span."""
    condition = "source_id = %s AND month BETWEEN date_trunc('month', %s, 'UTC') AND %s"
    return joined(_load(conn, condition, [source_id, first, last]))


def replace_derived(
    conn: Connection,
    source_id: int,
    product: str,
    series: Mapping[SeriesKey, Observations],
    since: np.datetime64 | None,
) -> list[np.datetime64]:
    """Put `series` in place of the product's values from `since` on. Gives the changed months."""
    start = datetime.min if since is None else as_datetime(since.astype("M8[M]"))
    stored = _load(conn, f"{_OWN} AND month >= %s", [source_id, product, start])
    wanted = by_month(series)
    if since is not None:
        kept = {at: part.take(part.time < since) for at, part in stored.items()}
        wanted = by_month(joined(kept, wanted))
    changed = differing(stored, wanted)
    conn.cursor().executemany(
        f"DELETE FROM _derived_months WHERE {_OWN} AND variable = %s"
        " AND level IS NOT DISTINCT FROM %s AND month = %s",
        [(source_id, product, *key, as_datetime(m)) for key, m in changed if (key, m) in stored],
    )
    new = [at for at in changed if at in wanted]
    columns = {
        "source_id": source_id,
        "product": product,
        "variable": [key.variable for key, _ in new],
        "level": [key.level for key, _ in new],
        "month": np.array([month for _, month in new], TIME),
        "times": [wanted[at].time for at in new],
        "numbers": [wanted[at].value for at in new],
        "file_ids": [wanted[at].file_id for at in new],
    }
    copy_in(conn, "_derived_months", columns)
    return sorted({month for _, month in changed})


def _load(conn: Connection, condition: str, params: list[object]) -> Months:
    query = f"""
        SELECT variable, level, month, times, numbers, file_ids FROM _derived_months
        WHERE {condition} ORDER BY month"""
    rows = zip(*fetch_columns(conn, query, params).values(), strict=True)
    return {
        (SeriesKey(variable, None if np.isnan(level) else float(level)), month): unchecked(*arrays)
        for variable, level, month, *arrays in rows
    }

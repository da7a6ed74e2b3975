"""Reading and replacing a source's merged sea states."""

from datetime import datetime

import numpy as np

from archive.store.bulk import Columns, copy_in, fetch_columns
from archive.store.database import Connection

_IN_SPAN = "source_id = %s AND time BETWEEN %s AND %s"


def load_span(conn: Connection, source_id: int, first: datetime, last: datetime) -> Columns:
    query = f"SELECT * FROM _sea_states WHERE {_IN_SPAN}"
    return _in_time_order(fetch_columns(conn, query, [source_id, first, last]))


def load_reported_heights(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> Columns:
    """`time` and `hm0` where the height is from a file of parameters that is not realtime."""
    query = f"""
        SELECT time, hm0 FROM _sea_states WHERE {_IN_SPAN} AND file_id IN (
            SELECT file_id FROM _files
            WHERE source_id = %s AND kind = 'reported' AND standing <> 'realtime')"""
    return fetch_columns(conn, query, [source_id, first, last, source_id])


def load_analysed(conn: Connection, source_id: int, first: datetime, last: datetime) -> Columns:
    query = f"SELECT * FROM _analysed_sea_states WHERE {_IN_SPAN}"
    return _in_time_order(fetch_columns(conn, query, [source_id, first, last]))


def replace_span(
    conn: Connection, source_id: int, first: datetime, last: datetime, columns: Columns
) -> None:
    """Put `columns` in place of the span's sea states."""
    gone = conn.execute(f"DELETE FROM _sea_states WHERE {_IN_SPAN}", [source_id, first, last])
    filled = {
        name: values
        for name, values in columns.items()
        if values.dtype != np.float64 or not np.isnan(values).all()
    }
    added = copy_in(conn, "_sea_states", {"source_id": source_id, **filled})
    conn.execute(
        "UPDATE _sources SET sea_states = sea_states + %s WHERE source_id = %s",
        [added - gone.rowcount, source_id],
    )


def _in_time_order(columns: Columns) -> Columns:
    """Sorting here is cheaper than asking the server to, and mostly not needed."""
    time = columns["time"]
    if (time[1:] >= time[:-1]).all():
        return columns
    order = np.argsort(time, kind="stable")
    return {name: values[order] for name, values in columns.items()}

"""The values of variables as each file gave them."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.arrays import Flags, Floats, Times
from archive.store.bulk import copy_in, fetch_columns
from archive.store.database import Connection, scalar

_BLOCK = 4096  # values in a row; adding a day then reads a few rows, however long the file was
_BLOCKS_AT_ONCE = 64


@dataclass(frozen=True)
class Readings:
    """Values of one variable from one file, none of them missing."""

    file_id: int
    variable: str
    time: Times
    values: Floats
    flags: Flags | None
    level: float | None = None  # unless the file gives it time by time
    realtime: bool = False


def store_readings(conn: Connection, source_id: int, series: list[Readings]) -> None:
    blocks = [
        (readings, slice(start, start + _BLOCK))
        for readings in series
        for start in range(0, len(readings.time), _BLOCK)
    ]
    for first in range(0, len(blocks), _BLOCKS_AT_ONCE):
        _store_blocks(conn, source_id, blocks[first : first + _BLOCKS_AT_ONCE])


def _store_blocks(conn: Connection, source_id: int, blocks: list[tuple[Readings, slice]]) -> None:
    times = [readings.time[part] for readings, part in blocks]
    columns = {
        "source_id": source_id,
        "file_id": [readings.file_id for readings, _ in blocks],
        "variable": [readings.variable for readings, _ in blocks],
        "level": [readings.level for readings, _ in blocks],
        "first_time": [time[0] for time in times],
        "last_time": [time[-1] for time in times],
        "times": times,
        "numbers": [readings.values[part] for readings, part in blocks],
        "flags": [None if r.flags is None else r.flags[part] for r, part in blocks],
    }
    copy_in(conn, "_readings", columns)


def readings_around(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[Readings]:
    """Every block that reaches into the span, whole."""
    condition = "r.source_id = %s AND r.last_time >= %s AND r.first_time <= %s"
    return _load(conn, condition, [source_id, first, last])


def block_sizes(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[tuple[datetime, int]]:
    """The start of each block that begins in the span, in order, and roughly its values."""
    query = """
        SELECT first_time, pg_column_size(numbers) / 8 FROM _readings
        WHERE source_id = %(source)s AND last_time >= %(first)s
          AND first_time BETWEEN %(first)s AND %(last)s
        UNION ALL SELECT month, pg_column_size(numbers) / 8 FROM _derived_months
        WHERE source_id = %(source)s AND month BETWEEN %(first)s AND %(last)s ORDER BY 1"""
    return conn.execute(query, {"source": source_id, "first": first, "last": last}).fetchall()


def readings_of_file(conn: Connection, file_id: int) -> list[Readings]:
    return _load(conn, "file_id = %s", [file_id])


def holds_readings(conn: Connection, file_id: int) -> bool:
    return bool(scalar(conn, "SELECT 1 FROM _readings WHERE file_id = %s LIMIT 1", [file_id]))


def delete_readings(conn: Connection, file_id: int) -> None:
    conn.execute("DELETE FROM _readings WHERE file_id = %s", [file_id])


def _load(conn: Connection, condition: str, params: list[object]) -> list[Readings]:
    query = f"""
        SELECT file_id, variable, times, numbers, flags, level, standing = 'realtime' AS realtime
        FROM _readings r JOIN _files USING (file_id) WHERE {condition}
        ORDER BY file_id, variable, level, r.first_time"""
    return [
        Readings(
            int(file_id),
            variable,
            time,
            values,
            None if flags is None else flags.astype(np.int8),
            None if np.isnan(level) else float(level),
            bool(realtime),
        )
        for file_id, variable, time, values, flags, level, realtime in zip(
            *fetch_columns(conn, query, params).values(), strict=True
        )
    ]

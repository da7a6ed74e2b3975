"""Raw records in and out of the store, as they were measured."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from archive.model.quantities import CHANNELS
from archive.model.records import RawStretch
from archive.store.bulk import as_datetime, as_datetime64
from archive.store.database import Connection
from archive.store.samples import pack_samples, unpack_samples

_LONGEST_ROW = timedelta(hours=6)  # bounds the search for the rows that reach into a span
_MOST_SAMPLES = 65_536
_ROWS_AT_ONCE = 16
_STRETCH = f"start_time, sample_rate, samples, bad, {', '.join(CHANNELS)}"


class RawHeader(NamedTuple):
    """A stored stretch without its samples."""

    file_id: int
    part: int
    start: int  # µs since 1970
    rate: float
    samples: int
    channels: frozenset[str]
    sensor_height: float | None
    declination: float | None
    end: int  # of the last sample, as `start`


def store_raw(
    conn: Connection, source_id: int, file_id: int, stretches: Iterable[RawStretch]
) -> int:
    """Returns the number of samples."""
    stored = 0
    rows = enumerate(as_rows(stretches))
    # The reader runs between copies, since it may itself use the connection.
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        copy_rows(conn, ((source_id, file_id, part, *row) for part, row in batch))
        stored += sum(samples_in(row) for _, row in batch)
    return stored


def as_rows(stretches: Iterable[RawStretch]) -> Iterator[tuple[Any, ...]]:
    """Rows of `_raw`, from `end_time` on."""
    return (_as_row(piece) for stretch in stretches for piece in _in_rows(stretch))


def samples_in(row: tuple[Any, ...]) -> int:
    return int(row[3])


def copy_rows(conn: Connection, rows: Iterable[tuple[Any, ...]]) -> None:
    """Each has its source, file and part before what `as_rows` gives."""
    statement = (
        f"COPY _raw (source_id, file_id, part, end_time, {_STRETCH}) FROM STDIN (FORMAT binary)"
    )
    types = [*["int4"] * 3, *["timestamptz"] * 2, "float8", "int4", "int4[]"]
    with conn.cursor() as cursor, cursor.copy(statement) as copy:
        copy.set_types(types + ["bytea"] * len(CHANNELS))
        for row in rows:
            copy.write_row(row)


def _in_rows(stretch: RawStretch) -> Iterator[RawStretch]:
    """A stretch in the pieces that it is stored in."""
    step = max(min(_MOST_SAMPLES, int(_LONGEST_ROW.total_seconds() * stretch.rate)), 1)
    for first in range(0, _length(stretch), step):
        rows = slice(first, first + step)
        yield RawStretch(
            stretch.start + np.timedelta64(round(first * 1e6 / stretch.rate), "us"),
            stretch.rate,
            {name: values[rows] for name, values in stretch.channels.items()},
            None if stretch.bad is None else stretch.bad[rows],
        )


def stored_raw(conn: Connection, file_id: int) -> Iterator[RawStretch]:
    parts = conn.execute("SELECT part FROM _raw WHERE file_id = %s ORDER BY part", [file_id])
    while batch := parts.fetchmany(_ROWS_AT_ONCE):
        keys = [(file_id, part) for (part,) in batch]
        yield from map(load_stretches(conn, keys).__getitem__, keys)


def spans_held(conn: Connection, file_id: int) -> list[tuple[float, float]]:
    """The first and last Unix second of each stretch of a file, and of those that it grew from."""
    query = """
        WITH RECURSIVE versions (file_id) AS (
            SELECT %s::integer UNION SELECT base_file_id FROM _files JOIN versions USING (file_id))
        SELECT extract(epoch FROM start_time)::float8,
               extract(epoch FROM start_time)::float8 + (samples - 1) / sample_rate
        FROM _raw JOIN versions USING (file_id) ORDER BY start_time"""
    return conn.execute(query, [file_id]).fetchall()


def raw_headers(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[RawHeader]:
    """The stretches that reach into [first, last], in the order in which they were ingested."""
    held = ", ".join(f"CASE WHEN {name} IS NOT NULL THEN '{name}' END" for name in CHANNELS)
    query = f"""
        SELECT file_id, part, (extract(epoch FROM start_time) * 1000000)::bigint, sample_rate,
            samples, concat_ws(' ', {held}),
            (options ->> 'sensor_height')::float8, (options ->> 'declination')::float8,
            (extract(epoch FROM end_time) * 1000000)::bigint
        FROM _raw r JOIN _files USING (file_id)
        WHERE r.source_id = %s AND start_time BETWEEN %s AND %s AND end_time >= %s
        ORDER BY file_id, part"""
    rows = conn.execute(query, [source_id, first - _LONGEST_ROW, last, first])
    return [RawHeader._make((*row[:5], frozenset(row[5].split()), *row[6:])) for row in rows]


def load_stretches(
    conn: Connection, keys: Sequence[tuple[int, int]]
) -> dict[tuple[int, int], RawStretch]:
    """Stretches by file and part."""
    query = f"""
        SELECT file_id, part, {_STRETCH}
        FROM unnest(%s::integer[], %s::integer[]) AS wanted (file_id, part)
        JOIN _raw USING (file_id, part)"""
    cursor = conn.execute(query, [list(key) for key in zip(*keys, strict=True)], binary=True)
    rows = cursor.fetchall()
    stretches = [_without_channels(*row[2:6]) for row in rows]
    for column, name in enumerate(CHANNELS, start=6):
        held = [index for index, row in enumerate(rows) if row[column]]
        unpacked = unpack_samples([rows[index][column] for index in held])
        for index, values in zip(held, unpacked, strict=True):
            stretches[index].channels[name] = values
    return {(row[0], row[1]): stretch for row, stretch in zip(rows, stretches, strict=True)}


def _length(stretch: RawStretch) -> int:
    return max(map(len, stretch.channels.values()))


def _as_row(piece: RawStretch) -> tuple[Any, ...]:
    start, samples = as_datetime(piece.start), _length(piece)
    end = start + timedelta(seconds=(samples - 1) / piece.rate)
    bad = [] if piece.bad is None else (np.flatnonzero(piece.bad) + 1).tolist()
    packed = {name: pack_samples(values) for name, values in piece.channels.items()}
    return end, start, float(piece.rate), samples, bad or None, *map(packed.get, CHANNELS)


def _without_channels(
    start: datetime, rate: float, samples: int, bad: list[int] | None
) -> RawStretch:
    marked = None if bad is None else np.isin(np.arange(1, samples + 1), bad)
    return RawStretch(as_datetime64(start), rate, {}, marked)

"""Ingested spectra: as each file gave them, and merged."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from archive.arrays import Ints
from archive.model.quantities import SPECTRAL_PARTS
from archive.model.records import Spectra
from archive.store.bulk import as_array, as_table, copy_in, sent
from archive.store.copy_format import EPOCH, Ragged
from archive.store.database import Connection, scalar

_TIMES_A_ROW = 256
_ANALYSED = ("density", "a1", "b1")
_IN_SPAN = "source_id = %s AND time BETWEEN %s AND %s"


@dataclass(frozen=True)
class FileSpectra:
    file_id: int
    realtime: bool
    spectra: Spectra


@dataclass(frozen=True)
class MergedSpectra:
    file_id: Ints  # of each time's density
    spectra: Spectra  # with flags, and every coefficient that any time has


def store_spectra(conn: Connection, source_id: int, file_id: int, spectra: list[Spectra]) -> int:
    """Returns the number of times that have a value."""
    pieces = [piece for whole in spectra for piece in _in_rows(whole)]
    columns = {
        "source_id": source_id,
        "file_id": file_id,
        "part": np.arange(len(pieces)),
        "first_time": [piece.time[0] for piece in pieces],
        "last_time": [piece.time[-1] for piece in pieces],
        "times": [piece.time for piece in pieces],
        "flags": [piece.flags for piece in pieces],
        "frequency": [piece.frequency for piece in pieces],
        "bandwidth": [piece.bandwidth for piece in pieces],
    }
    for name in SPECTRAL_PARTS:
        columns[name] = [p.parts[name].ravel() if name in p.parts else None for p in pieces]
    copy_in(conn, "_file_spectra", columns)
    return sum(
        int(np.isfinite(list(p.parts.values())).any(axis=(0, 2)).sum()) for p in pieces if p.parts
    )


def _in_rows(spectra: Spectra) -> Iterator[Spectra]:
    """Spectra in the pieces that they are stored in."""
    for first in range(0, len(spectra.time), _TIMES_A_ROW):
        rows = slice(first, first + _TIMES_A_ROW)
        yield Spectra(
            spectra.time[rows],
            spectra.frequency,
            spectra.bandwidth,
            {name: values[rows] for name, values in spectra.parts.items()},
            None if spectra.flags is None else spectra.flags[rows],
        )


def stored_spectra(conn: Connection, file_id: int) -> list[Spectra]:
    return [row.spectra for row in _file_spectra(conn, "file_id = %s", [file_id])]


def has_spectra(conn: Connection, source_id: int) -> bool:
    """Whether a file ever brought the source spectra."""
    query = "SELECT EXISTS (SELECT FROM _files WHERE spectra_source_id = %s)"
    return bool(scalar(conn, query, [source_id]))


def spectra_around(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[FileSpectra]:
    """Every file's spectra in [first, last] and some beside it, in the order of their ingest."""
    condition = "p.source_id = %s AND p.last_time >= %s AND p.first_time <= %s"
    return _file_spectra(conn, condition, [source_id, first, last])


def checked_parts(conn: Connection, source_id: int) -> list[tuple[datetime, datetime, list[str]]]:
    """The span of each checked file, and the parts that it holds."""
    held = ", ".join(
        f"CASE WHEN bool_or({name} IS NOT NULL) THEN '{name}' END" for name in SPECTRAL_PARTS
    )
    query = f"""
        SELECT f.first_time, f.last_time, array_remove(ARRAY[{held}], NULL)
        FROM _files f JOIN _file_spectra USING (file_id)
        WHERE f.spectra_source_id = %s AND standing = 'checked' GROUP BY f.file_id"""
    return conn.execute(query, [source_id]).fetchall()


def replace_merged(
    conn: Connection,
    source_id: int,
    first: datetime,
    last: datetime,
    merged: Iterable[MergedSpectra],
) -> None:
    conn.execute(f"DELETE FROM _spectra WHERE {_IN_SPAN}", [source_id, first, last])
    for group in merged:
        spectra = group.spectra
        columns = {
            "source_id": source_id,
            "time": spectra.time,
            "file_id": group.file_id,
            "flag": spectra.flags,
        }
        for name, bands in (("frequency", spectra.frequency), ("bandwidth", spectra.bandwidth)):
            columns[name] = np.broadcast_to(bands, (len(spectra.time), len(bands)))
        for name, values in spectra.parts.items():
            empty = np.isnan(values).all(axis=1)
            sizes = np.where(empty, -1, values.shape[1])
            columns[name] = Ragged.of_rows(values, sizes) if empty.any() else values
        copy_in(conn, "_spectra", columns)


def load_merged(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[MergedSpectra]:
    """The span's spectra with their first coefficients, a group for each set of bands."""
    # The bands are two thirds of a row, so they are sent only where they differ from the first.
    query = f"""
        WITH span AS NOT MATERIALIZED (SELECT * FROM _spectra WHERE {_IN_SPAN}),
            opening AS MATERIALIZED (
                SELECT time, frequency, bandwidth FROM span ORDER BY time LIMIT 1)
        SELECT timestamptz_send(s.time), file_id, flag, {", ".join(map(sent, _ANALYSED))},
            CASE WHEN s.time = o.time OR s.frequency <> o.frequency OR s.bandwidth <> o.bandwidth
                THEN {sent("s.frequency || s.bandwidth")} END
        FROM span s CROSS JOIN opening o ORDER BY s.time"""
    rows = conn.execute(query, [source_id, first, last], binary=True).fetchall()
    groups: dict[bytes, list[tuple[Any, ...]]] = defaultdict(list)
    for row in rows:
        groups[row[-1] or rows[0][-1]].append(row)
    return [_stacked(bands, group) for bands, group in groups.items()]


def _stacked(bands: bytes, rows: list[tuple[Any, ...]]) -> MergedSpectra:
    times, file_ids, flags, *arrays, _ = zip(*rows, strict=True)
    frequency, bandwidth = as_array(bands).reshape(2, -1)
    parts = {
        name: as_table(column, len(frequency))
        for name, column in zip(_ANALYSED, arrays, strict=True)
    }
    time = EPOCH + np.frombuffer(b"".join(times), ">i8").astype("m8[us]")
    spectra = Spectra(time, frequency, bandwidth, parts, np.array(flags, np.int8))
    return MergedSpectra(np.array(file_ids), spectra)


def _file_spectra(conn: Connection, condition: str, values: Sequence[object]) -> list[FileSpectra]:
    arrays = ", ".join(map(sent, ("frequency", "bandwidth", *SPECTRAL_PARTS)))
    query = f"""
        SELECT file_id, standing = 'realtime', array_send(times), flags, {arrays}
        FROM _file_spectra p JOIN _files USING (file_id) WHERE {condition} ORDER BY file_id, part"""
    found = []
    for file_id, realtime, times, flags, *columns in conn.execute(query, values, binary=True):
        time, (frequency, bandwidth) = as_array(times, "timestamptz"), map(as_array, columns[:2])
        parts = {
            name: as_array(part).reshape(len(time), -1)
            for name, part in zip(SPECTRAL_PARTS, columns[2:], strict=True)
            if part is not None
        }
        flags = None if flags is None else np.array(flags, np.int8)
        spectra = Spectra(time, frequency, bandwidth, parts, flags)
        found.append(FileSpectra(file_id, realtime, spectra))
    return found

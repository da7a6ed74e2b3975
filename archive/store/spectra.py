"""Ingested spectra: as each file gave them, and merged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.arrays import Ints
from archive.model.quantities import SPECTRAL_PARTS
from archive.model.records import Spectra
from archive.store.bulk import Columns, copy_in, fetch_columns
from archive.store.copy_format import Ragged
from archive.store.database import Connection, scalar

_TIMES_A_ROW = 256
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
            opening AS (SELECT time, frequency, bandwidth FROM span ORDER BY time LIMIT 1)
        SELECT s.time, file_id, flag, density, a1, b1,
            CASE WHEN s.time = o.time OR s.frequency <> o.frequency OR s.bandwidth <> o.bandwidth
                THEN s.frequency || s.bandwidth END AS bands
        FROM span s CROSS JOIN opening o"""
    rows = fetch_columns(conn, query, [source_id, first, last])
    order = np.argsort(rows["time"])
    rows = {name: values[order] for name, values in rows.items()}
    groups: dict[bytes, list[int]] = {}
    for index, bands in enumerate(rows["bands"]):
        groups.setdefault((rows["bands"][0] if bands is None else bands).tobytes(), []).append(
            index
        )
    return [_stacked(rows, group) for group in groups.values()]


def _stacked(rows: Columns, group: list[int]) -> MergedSpectra:
    frequency, bandwidth = np.split(rows["bands"][group[0]], 2)
    parts = {}
    for name in ("density", "a1", "b1"):
        parts[name] = np.full((len(group), len(frequency)), np.nan)
        arrays = rows[name][group].tolist()
        if held := [row for row, array in enumerate(arrays) if array is not None]:
            parts[name][held] = np.concatenate([arrays[row] for row in held]).reshape(len(held), -1)
    flags = rows["flag"][group].astype(np.int8)
    spectra = Spectra(rows["time"][group], frequency, bandwidth, parts, flags)
    return MergedSpectra(rows["file_id"][group], spectra)


def _file_spectra(conn: Connection, condition: str, values: Sequence[object]) -> list[FileSpectra]:
    query = f"""
        SELECT file_id, standing = 'realtime' AS realtime, times, flags, frequency, bandwidth,
            {", ".join(SPECTRAL_PARTS)}
        FROM _file_spectra p JOIN _files USING (file_id) WHERE {condition} ORDER BY file_id, part"""
    columns = fetch_columns(conn, query, values)
    found = []
    for cells in zip(*columns.values(), strict=True):
        row = dict(zip(columns, cells, strict=True))
        times = row["times"]
        parts = {
            name: row[name].reshape(len(times), -1)
            for name in SPECTRAL_PARTS
            if row[name] is not None
        }
        flags = None if row["flags"] is None else row["flags"].astype(np.int8)
        spectra = Spectra(times, row["frequency"], row["bandwidth"], parts, flags)
        found.append(FileSpectra(int(row["file_id"]), bool(row["realtime"]), spectra))
    return found

"""Ingested spectra as each file gave them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from archive.angles import DISTRIBUTION
from archive.arrays import Floats, Ints
from archive.model.quantities import SPECTRAL_PARTS
from archive.model.records import Spectra
from archive.store.bulk import as_array, copy_in, joined, sent
from archive.store.copy_format import Ragged
from archive.store.database import Connection, scalar
from archive.store.packed_density import WIRE, packed, unpacked

# Bytes for the arrays of a row that fills a page. SQL then finds one spectrum by reading one page.
_PAGE = 7800


@dataclass(frozen=True)
class FileSpectra:
    file_id: int
    realtime: bool
    spectra: Spectra
    part: Ints  # the row that holds each time
    place: Ints  # how many times come before it there


def store_spectra(conn: Connection, source_id: int, file_id: int, spectra: list[Spectra]) -> int:
    """Returns the number of times that have a value."""
    stored = filled = 0
    for one in spectra:
        keys = {"source_id": source_id, "file_id": file_id}
        stored += copy_in(conn, "_file_spectra", keys | _in_rows(one, stored))
        known = [np.isfinite(one.parts[n]).any(axis=1) for n in SPECTRAL_PARTS if n in one.parts]
        filled += int(np.any(known, axis=0).sum())
    return filled


def _in_rows(spectra: Spectra, first_part: int) -> dict[str, Any]:
    """The columns of `_file_spectra`."""
    count, bands = len(spectra.time), len(spectra.frequency)
    names = [name for name in SPECTRAL_PARTS if name in spectra.parts]
    pack = packed(spectra.parts["density"]) if "density" in names else None
    if pack:
        names.remove("density")
    a_band = 8.125 * len(names) + WIRE.itemsize * bool(pack)  # an array has a bit for NULL
    fitting = (_PAGE - 16 * bands) // (10 + a_band * bands)
    starts = np.arange(0, count, max(int(fitting), 1) if spectra.direction is None else 1)
    sizes = np.diff(starts, append=count)
    columns = {
        "part": first_part + np.arange(len(starts)),
        "first_time": spectra.time[starts],
        "last_time": spectra.time[starts + sizes - 1],
        "times": Ragged(spectra.time, sizes),
        **{name: Ragged(spectra.parts[name].ravel(), sizes * bands) for name in names},
    }
    if pack:
        ends = (WIRE.itemsize * bands * np.append(starts, count)).tolist()
        columns["packed_density"] = [pack[start:end] for start, end in pairwise(ends)]
    if spectra.flags is not None:
        columns["flags"] = Ragged(spectra.flags, sizes)
    axes = {"frequency": spectra.frequency, "bandwidth": spectra.bandwidth}
    if spectra.direction is not None:
        order = np.argsort(spectra.direction)
        axes["direction"] = spectra.direction[order]
        columns[DISTRIBUTION] = spectra.parts[DISTRIBUTION][..., order].reshape(count, -1)
    return columns | {
        n: np.broadcast_to(axis, (len(starts), len(axis))) for n, axis in axes.items()
    }


def stored_spectra(conn: Connection, file_id: int) -> list[Spectra]:
    parts = (*SPECTRAL_PARTS, DISTRIBUTION)
    return [row.spectra for row in _file_spectra(conn, "file_id = %s", [file_id], parts)]


def has_spectra(conn: Connection, source_id: int) -> bool:
    """Whether a file ever brought the source spectra."""
    query = "SELECT EXISTS (SELECT FROM _files WHERE spectra_source_id = %s)"
    return bool(scalar(conn, query, [source_id]))


def spectra_around(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[FileSpectra]:
    """Every file's spectra in [first, last] and some beside it, in the order of their ingest.

    Those by direction have their `direction`, but not their distribution.
    """
    condition = "p.source_id = %s AND p.last_time >= %s AND p.first_time <= %s"
    return _file_spectra(conn, condition, [source_id, first, last], SPECTRAL_PARTS)


def checked_parts(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> list[tuple[datetime, datetime, list[str]]]:
    """The span of each checked file that reaches into [first, last], and its parts."""
    held = ", ".join(
        f"CASE WHEN count({column}) > 0 THEN '{column.removeprefix('packed_')}' END"
        for column in (*SPECTRAL_PARTS, "packed_density")
    )
    query = f"""
        SELECT f.first_time, f.last_time, array_remove(ARRAY[{held}], NULL)
        FROM _files f JOIN _file_spectra USING (file_id)
        WHERE f.spectra_source_id = %s AND standing = 'checked'
          AND f.last_time >= %s AND f.first_time <= %s GROUP BY f.file_id"""
    return conn.execute(query, [source_id, first, last]).fetchall()


def _file_spectra(
    conn: Connection, condition: str, values: Sequence[object], names: Sequence[str]
) -> list[FileSpectra]:
    query = f"""
        SELECT file_id, (SELECT standing = 'realtime' FROM _files WHERE file_id = p.file_id),
            {", ".join(map(sent, ("frequency", "bandwidth", "direction")))},
            part, first_time, last_time, array_send(times), array_send(flags), packed_density,
            {", ".join(map(sent, names))}
        FROM _file_spectra p WHERE {condition}"""
    rows = conn.execute(query, values, binary=True).fetchall()
    rows.sort(key=lambda row: (row[0], row[5]))  # the server would sort the arrays too
    return [_stacked(run, names) for run in _runs(rows)]


def _runs(rows: list[tuple[Any, ...]]) -> Iterator[list[tuple[Any, ...]]]:
    """Rows of one file that have the same axes and parts, and follow each other in time."""
    for _, alike in groupby(rows, lambda row: (row[:5], [cell is None for cell in row[9:]])):
        run: list[tuple[Any, ...]] = []
        for row in alike:
            if run and row[6] <= run[-1][7]:
                yield run
                run = []
            run.append(row)
        yield run


def _stacked(rows: list[tuple[Any, ...]], names: Sequence[str]) -> FileSpectra:
    file_id, realtime, *axes = rows[0][:5]
    frequency, bandwidth, direction = (axis and as_array(axis) for axis in axes)
    part, _, _, times, flags, packs, *columns = list(zip(*rows, strict=True))[5:]
    time, sizes = joined(times, "timestamptz")
    parts: dict[str, Floats] = {}
    if packs[0] is not None:
        parts["density"] = unpacked(packs)[0].reshape(len(time), -1)
    for name, column in zip(names, columns, strict=True):
        if column[0] is None:
            continue
        if name == DISTRIBUTION:
            parts[name] = joined(column, "float4")[0].reshape(len(time), len(frequency), -1)
        else:
            parts[name] = joined(column)[0].reshape(len(time), -1)
    marks = flags[0] and joined(flags, "int2")[0].astype(np.int8)
    place = np.arange(len(time)) - np.repeat(sizes.cumsum() - sizes, sizes)
    spectra = Spectra(time, frequency, bandwidth, parts, marks, direction)
    return FileSpectra(file_id, realtime, spectra, np.repeat(part, sizes), place)

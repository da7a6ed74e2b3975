"""A source's one ingested spectrum at a time: a pointer to a file's, and what others changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.arrays import Floats, Ints
from archive.model.records import Spectra
from archive.store.bulk import Columns, as_array, as_table, copy_in, fetch_columns, joined, sent
from archive.store.copy_format import Ragged
from archive.store.database import Connection

_IN_SPAN = "source_id = %s AND time BETWEEN %s AND %s"


@dataclass(frozen=True)
class Merge:
    """Times on one set of bands, as `_spectra` keeps them."""

    pointers: Columns  # its columns that are no arrays
    changed: dict[str, Floats]  # by time and band; a row of NaN where the file's own stands


@dataclass(frozen=True)
class MergedSpectra:
    file_id: Ints  # of each time's density
    spectra: Spectra  # with flags


def replace_merged(
    conn: Connection, source_id: int, first: datetime, last: datetime, merges: Iterable[Merge]
) -> None:
    conn.execute(f"DELETE FROM _spectra WHERE {_IN_SPAN}", [source_id, first, last])
    for merge in merges:
        columns = {"source_id": source_id, **merge.pointers}
        for name, values in merge.changed.items():
            empty = np.isnan(values).all(axis=1)
            if not empty.all():
                sizes = np.where(empty, -1, values.shape[1])
                columns[name] = Ragged.of_rows(values, sizes) if empty.any() else values
        copy_in(conn, "_spectra", columns)


def load_merged(
    conn: Connection, source_id: int, first: datetime, last: datetime, names: Sequence[str]
) -> list[MergedSpectra]:
    """The span's spectra with these parts, a group for each set of bands.

    It gives what `_merged_spectra` does, but fetches a file's arrays a page and not a time at once.
    """
    span = [source_id, first, last]
    query = f"""
        SELECT time, file_id, flag, coalesce(part, -1) AS part, place,
            num_nonnulls({", ".join(names)}) AS own
        FROM _spectra WHERE {_IN_SPAN} ORDER BY time"""
    rows = fetch_columns(conn, query, span)
    if not len(rows["time"]):
        return []
    axes, group, given = _pointed_to(conn, rows, names)
    own_rows = np.flatnonzero(rows["own"])
    query = f"""
        SELECT {", ".join(map(sent, ("frequency || bandwidth", *names)))} FROM _spectra
        WHERE {_IN_SPAN} AND num_nonnulls({", ".join(names)}) > 0 ORDER BY time"""
    own = conn.execute(query, span, binary=True).fetchall() if len(own_rows) else []
    for row, (bands, *_) in zip(own_rows.tolist(), own, strict=True):
        if bands is not None:
            group[row] = axes.setdefault(bands, len(axes))
    found = []
    for bands, number in axes.items():
        frequency, bandwidth = as_array(bands).reshape(2, -1)
        taken = np.flatnonzero(group == number)
        changed = np.flatnonzero(group[own_rows] == number)
        places = np.searchsorted(taken, own_rows[changed])
        parts = {}
        for index, name in enumerate(names, 1):
            parts[name] = _rows_at(*given[name], taken, len(frequency))
            arrays = [own[row][index] for row in changed.tolist()]
            held = np.array([array is not None for array in arrays], bool)
            parts[name][places[held]] = as_table(arrays, len(frequency))[held]
        flags = rows["flag"][taken].astype(np.int8)
        spectra = Spectra(rows["time"][taken], frequency, bandwidth, parts, flags)
        found.append(MergedSpectra(rows["file_id"][taken].astype(np.int64), spectra))
    return found


def _pointed_to(
    conn: Connection, rows: Columns, names: Sequence[str]
) -> tuple[dict[bytes, int], Ints, dict[str, tuple[Floats, Ints]]]:
    """The sets of bands with their numbers, and each row's number.

    Then each part's values end to end, and where each row's begin. What is not there is −1.
    """
    points = rows["part"] >= 0
    keys = (rows["file_id"].astype(np.int64) << 32) + rows["part"]
    wanted, page_of = np.unique(keys[points], return_inverse=True)
    query = f"""
        SELECT n, cardinality(frequency), {", ".join(map(sent, ("frequency || bandwidth", *names)))}
        FROM unnest(%b::bigint[]) WITH ORDINALITY AS wanted (key, n), LATERAL (
            SELECT * FROM _file_spectra
            WHERE file_id = (key >> 32)::integer AND part = (key & 4294967295)::integer OFFSET 0
        ) AS page"""
    pages = sorted(conn.execute(query, [wanted.tolist()], binary=True).fetchall())
    axes: dict[bytes, int] = {}
    numbers = np.array([axes.setdefault(page[2], len(axes)) for page in pages], int)
    bands = np.array([page[1] for page in pages], int)
    group = np.full(len(points), -1)
    group[points] = numbers[page_of]
    given = {}
    for index, name in enumerate(names, 3):
        values, sizes = joined([page[index] for page in pages])
        within = (sizes.cumsum() - sizes)[page_of] + rows["place"][points] * bands[page_of]
        starts = np.full(len(points), -1)
        starts[points] = np.where(sizes[page_of] > 0, within, -1)
        given[name] = values, starts
    return axes, group, given


def _rows_at(values: Floats, starts: Ints, rows: Ints, bands: int) -> Floats:
    table, held = np.full((len(rows), bands), np.nan), starts[rows] >= 0
    if held.any():
        table[held] = np.lib.stride_tricks.sliding_window_view(values, bands)[starts[rows][held]]
    return table

"""A source's one ingested spectrum at a time: a pointer to a file's, and what others changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from archive.arrays import Floats, Ints
from archive.model.records import Spectra
from archive.store.bulk import (
    Columns,
    as_array,
    as_table,
    copy_in,
    fetch_columns,
    joined,
    literal,
    sent,
)
from archive.store.copy_format import Ragged
from archive.store.database import Connection
from archive.store.packed_density import unpacked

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
    span, own_arrays = [source_id, first, last], f"num_nonnulls({', '.join(names)})"
    query = f"""
        SELECT time, file_id, flag, coalesce(part, -1) AS part, place, {own_arrays} AS own
        FROM _spectra WHERE {_IN_SPAN} ORDER BY time"""
    rows = fetch_columns(conn, query, span)
    if not len(rows["time"]):
        return []
    pages = _Pages(conn, rows, names)
    axes, group = pages.bands_of_rows()
    own_rows = np.flatnonzero(rows["own"])
    query = f"""
        SELECT {", ".join(map(sent, ("frequency || bandwidth", *names)))} FROM _spectra
        WHERE {_IN_SPAN} AND {own_arrays} > 0 ORDER BY time"""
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
            parts[name] = pages.table(name, taken, len(frequency))
            arrays = [own[row][index] for row in changed.tolist()]
            held = np.array([array is not None for array in arrays], bool)
            parts[name][places[held]] = as_table(arrays, len(frequency))[held]
        flags = rows["flag"][taken].astype(np.int8)
        spectra = Spectra(rows["time"][taken], frequency, bandwidth, parts, flags)
        found.append(MergedSpectra(rows["file_id"][taken].astype(np.int64), spectra))
    return found


class _Pages:
    """The rows of `_file_spectra` that some rows of `_spectra` point to."""

    def __init__(self, conn: Connection, rows: Columns, names: Sequence[str]) -> None:
        points = rows["part"] >= 0
        keys = (rows["file_id"].astype(np.int64) << 32) + rows["part"]
        wanted, page_of = np.unique(keys[points], return_inverse=True)
        query = f"""
            SELECT n, packed_density, {", ".join(map(sent, ("frequency || bandwidth", *names)))}
            FROM unnest(%s::bigint[]) WITH ORDINALITY AS wanted (key, n), LATERAL (
                SELECT * FROM _file_spectra WHERE file_id = (key >> 32)::integer
                    AND part = (key & 4294967295)::integer OFFSET 0) AS page"""
        pages = sorted(conn.execute(query, [literal(wanted)], binary=True).fetchall())
        pages.append((None,) * (3 + len(names)))  # for the rows that point to nothing
        self._page, self._place = np.full(len(keys), -1), rows["place"].astype(np.int64)
        self._page[points] = page_of
        _, packs, self._bands, *arrays = zip(*pages, strict=True)
        self._values = [(name, *joined(held)) for name, held in zip(names, arrays, strict=True)]
        self._values.append(("density", *unpacked(packs)))

    def bands_of_rows(self) -> tuple[dict[bytes, int], Ints]:
        """The sets of bands as they were sent, each with a number, and each row's number or −1."""
        axes: dict[bytes, int] = {}
        numbers = [axes.setdefault(bands, len(axes)) for bands in self._bands[:-1]]
        return axes, np.array([*numbers, -1])[self._page]

    def table(self, name: str, rows: Ints, bands: int) -> Floats:
        """One part at these rows, which all have that many bands."""
        table, page = np.full((len(rows), bands), np.nan), self._page[rows]
        for part, values, sizes in self._values:
            if part == name and (held := sizes[page] > 0).any():
                starts = (sizes.cumsum() - sizes)[page] + self._place[rows] * bands
                table[held] = sliding_window_view(values, bands)[starts[held]]
        return table

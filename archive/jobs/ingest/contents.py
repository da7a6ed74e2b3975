"""A file's rows into the store and out of it again, whichever kind they are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from archive.model.records import Content, RawStretch, SeaStates
from archive.model.variables import VARIABLES
from archive.observations.refresh import refresh
from archive.observations.spectra import inputs_changed
from archive.readers.registry import reader_version
from archive.readers.values.stated import has_water_levels
from archive.spill import in_turn
from archive.store.analysis import forget_file
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.datums import UNKNOWN
from archive.store.files import StoredFile
from archive.store.raw import store_raw
from archive.store.readings import Readings, delete_readings, holds_readings, store_readings
from archive.store.spectra import store_spectra
from archive.store.stations import note_new_inputs
from archive.text import storable


@dataclass
class Extent:
    """The earliest and the latest of the times that it is shown."""

    first: datetime | None = None
    last: datetime | None = None

    def include(self, *times: datetime | None) -> None:
        known = [time for time in (self.first, self.last, *times) if time is not None]
        if known:
            self.first, self.last = min(known), max(known)

    def watch(self, content: Content) -> Content:
        """Take in a file's times: those of raw records as they stream past."""
        for rows in (content.sea_states, *content.spectra):
            if rows is not None and len(rows.time):
                self.include(as_datetime(rows.time[0]), as_datetime(rows.time[-1]))
        return content if content.raw is None else replace(content, raw=self._watch(content.raw))

    def _watch(self, stretches: Iterator[RawStretch]) -> Iterator[RawStretch]:
        for stretch in stretches:
            start = as_datetime(stretch.start)
            samples = max(map(len, stretch.channels.values()))
            self.include(start, start + timedelta(seconds=(samples - 1) / stretch.rate))
            yield stretch


def kind_of(content: Content) -> str:
    """Wind or the like beside spectra goes to their source, and makes none of its own."""
    if content.raw is not None:
        return "raw"
    rows = content.sea_states
    has_own_heights = rows is not None and (not content.spectra or "hm0" in rows.values)
    return "reported" if has_own_heights else "spectra"


def facts_of(content: Content, first_time: datetime | None) -> dict[str, Any]:
    """What `_files` keeps of a reading."""
    track = None if content.track is None else content.track.tolist()
    if track is None and content.position and first_time:
        track = [[first_time.timestamp(), *map(float, content.position)]]
    return {
        "format": content.format,
        "reader_version": reader_version(content.format),
        "provider": content.provider,
        "standing": content.standing,
        "magnetic_north": content.magnetic_north,
        "datum": recorded_datum(content),
        "own_id": content.station_id and storable(content.station_id),
        "track": track,
    }


def recorded_datum(content: Content) -> str | None:
    return storable(content.datum or UNKNOWN) if has_water_levels(content) else None


def readings_in(sea_states: SeaStates | None, file_id: int) -> list[Readings]:
    if sea_states is None:
        return []
    series = []
    for level, table in sea_states.by_level():
        for name, values in table.values.items():
            known, flags = np.isfinite(values), table.flags.get(name)
            flags = flags[known] if flags is not None and flags.any() else None
            time = sea_states.time[known]
            series.append(Readings(file_id, name, time, values[known], flags, level))
    return series


def rows_with_a_value(sea_states: SeaStates | None) -> int:
    tables = sea_states.by_level() if sea_states else ()
    columns = [v for _, table in tables for name, v in table.values.items() if name in VARIABLES]
    return int(np.isfinite(columns).any(axis=0).sum()) if columns else 0


def store_rows(conn: Connection, file: StoredFile, content: Content) -> int:
    """Returns the number of rows that held a value."""
    counts = [0]
    for rows in in_turn(content.sea_states.in_pieces() if content.sea_states else ()):
        store_readings(conn, file.source_id, readings_in(rows, file.file_id))
        counts[0] += rows_with_a_value(rows)
    if _feeds_analysis(file):
        if content.raw is not None:
            counts.append(store_raw(conn, file.source_id, file.file_id, content.raw))
        if file.spectra_source_id is not None:
            spectra = [part for part in content.spectra if len(part.time)]
            counts.append(store_spectra(conn, file.spectra_source_id, file.file_id, spectra))
    return max(counts)


def delete_rows(conn: Connection, file: StoredFile) -> None:
    delete_readings(conn, file.file_id)
    if _feeds_analysis(file):
        forget_file(conn, file.file_id)


def propagate(conn: Connection, file: StoredFile, changed: Extent, removal: bool = False) -> None:
    """Bring up to date what is derived from rows of this file that came or went."""
    if changed.first is None or changed.last is None:
        return
    has_readings = file.kind == "reported" or (
        file.kind == "spectra" and holds_readings(conn, file.file_id)
    )
    sources = {file.source_id} if has_readings else set()
    if _feeds_analysis(file):
        source_id = file.spectra_source_id or file.source_id
        inputs_changed(conn, source_id, changed.first, changed.last)
        note_new_inputs(conn, source_id)
        if removal:
            sources.add(source_id)  # what was analysed from it has gone too
    for source_id in sources:
        refresh(conn, source_id, changed.first, changed.last)


def _feeds_analysis(file: StoredFile) -> bool:
    return file.kind == "raw" or file.spectra_source_id is not None

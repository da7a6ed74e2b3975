"""A file's rows into the store and out of it again, whichever kind they are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from archive.jobs.analyze import intake
from archive.jobs.sea_states import refresh
from archive.model.records import Content, RawStretch, SeaStates
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.readings import Readings, delete_readings, store_readings
from archive.store.stations import note_new_inputs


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
    if content.raw is not None:
        return "raw"
    return "spectra" if content.sea_states is None else "reported"


def readings_in(sea_states: SeaStates | None, file_id: int) -> list[Readings]:
    if sea_states is None:
        return []
    series = []
    for name, values in sea_states.values.items():
        known = np.isfinite(values)
        flags = sea_states.flags.get(name)
        flags = flags[known] if flags is not None and flags.any() else None
        series.append(Readings(file_id, name, sea_states.time[known], values[known], flags))
    return series


def store_rows(conn: Connection, file: StoredFile, content: Content) -> int:
    """Returns the number of rows that held a value."""
    series = readings_in(content.sea_states, file.file_id)
    store_readings(conn, file.source_id, series)
    counts = [0]
    if content.sea_states is not None and series:
        counts.append(int(np.isfinite(list(content.sea_states.values.values())).any(axis=0).sum()))
    if _feeds_analysis(file):
        if content.raw is not None:
            counts.append(intake.store_raw(conn, file.source_id, file.file_id, content.raw))
        if file.spectra_source_id is not None:
            spectra = [part for part in content.spectra if len(part.time)]
            counts.append(intake.store_spectra(conn, file.spectra_source_id, file.file_id, spectra))
    return max(counts)


def delete_rows(conn: Connection, file: StoredFile) -> None:
    delete_readings(conn, file.file_id)
    if _feeds_analysis(file):
        intake.forget_file(conn, file.file_id)


def propagate(conn: Connection, file: StoredFile, changed: Extent, removal: bool = False) -> None:
    """Bring up to date what is derived from rows of this file that came or went."""
    if changed.first is None or changed.last is None:
        return
    sources = {file.source_id} if file.kind == "reported" else set()
    if _feeds_analysis(file):
        source_id = file.spectra_source_id or file.source_id
        intake.inputs_changed(conn, source_id, changed.first, changed.last)
        note_new_inputs(conn, source_id)
        if removal:
            sources.add(source_id)  # what was analysed from it has gone too
    for source_id in sources:
        refresh(conn, source_id, changed.first, changed.last)


def _feeds_analysis(file: StoredFile) -> bool:
    return file.kind == "raw" or file.spectra_source_id is not None

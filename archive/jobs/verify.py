"""`db verify`: derive everything measured from the stored originals again, and compare."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats
from archive.errors import ArchiveError
from archive.jobs.analyze import intake
from archive.jobs.ingest.contents import readings_in
from archive.jobs.ingest.copies import read_again
from archive.jobs.ingest.growth import new_part
from archive.jobs.sea_states import derive
from archive.model.quantities import CHANNELS
from archive.model.records import RawStretch, Spectra
from archive.progress import track
from archive.store.bulk import Columns, as_datetime
from archive.store.database import Connection, snapshot
from archive.store.files import StoredFile, files_of, get_file
from archive.store.readings import Readings, readings_of_file
from archive.store.sea_states import load_span
from archive.store.stations import Source, sources_of, station_codes
from archive.text import show_time

_ALL_TIME = datetime(100, 1, 1, tzinfo=UTC), datetime(9900, 1, 1, tzinfo=UTC)
_SAMPLES_AT_ONCE = 1 << 16


def verify(conn: Connection, station: str | None = None) -> tuple[int, list[str]]:
    """The number of files checked, and each fault in words."""
    checked, faults = 0, []
    with snapshot(conn):
        for code in [station] if station else station_codes(conn):
            for file in track(files_of(conn, code), f"Verifying {code}"):
                checked += 1
                place = f"{code}, file {file.file_id} ({file.name})"
                faults += [f"{place}: {fault}" for fault in _file_faults(conn, file)]
            for source in sources_of(conn, code):
                faults += [f"{source}: {fault}" for fault in _sea_state_faults(conn, source)]
    return checked, faults


def _file_faults(conn: Connection, file: StoredFile) -> Iterator[str]:
    base = None if file.base_file_id is None else get_file(conn, file.base_file_id)
    try:
        with read_again(conn, file) as content:
            read = new_part(conn, content, base)
            expected = _by_variable(readings_in(read.sea_states, file.file_id))
            found = _by_variable(readings_of_file(conn, file.file_id))
            for name in sorted(expected.keys() | found.keys()):
                if where := _difference(expected.get(name), found.get(name)):
                    yield f"the stored readings of {name} differ from the original {where}."
            if not _same_spectra(read.spectra, intake.stored_spectra(conn, file.file_id)):
                yield "the stored spectra differ from the original."
            if not _same_samples(read.raw or (), intake.stored_raw(conn, file.file_id)):
                yield "the stored samples differ from the original."
    except ArchiveError as error:
        yield str(error).splitlines()[0]


def _sea_state_faults(conn: Connection, source: Source) -> Iterator[str]:
    expected = derive(conn, source.id, *_ALL_TIME)
    for name in ("quality", "file_id"):  # a NULL among integers is loaded as 0
        expected[name] = np.nan_to_num(expected[name])
    if where := _difference(expected, load_span(conn, source.id, *_ALL_TIME)):
        yield f"the sea states differ from their readings {where}."


def _by_variable(blocks: list[Readings]) -> dict[str, Columns]:
    grouped: dict[str, list[Readings]] = {}
    for block in blocks:
        if len(block.time):
            grouped.setdefault(block.variable, []).append(block)
    return {
        name: {
            "time": np.concatenate([part.time for part in parts]),
            "value": np.concatenate([part.values for part in parts]),
            "flag": np.concatenate(
                [np.zeros(len(part.time)) if part.flags is None else part.flags for part in parts]
            ),
        }
        for name, parts in grouped.items()
    }


def _difference(expected: Columns | None, found: Columns | None) -> str | None:
    if expected is None or found is None or len(expected["time"]) != len(found["time"]):
        return "in their number"
    for name, values in expected.items():
        differs = (values != found[name]) & ((values == values) | (found[name] == found[name]))
        if differs.any():
            return f"at {show_time(as_datetime(expected['time'][differs.argmax()]))} ({name})"
    return None


def _same_spectra(expected: list[Spectra], found: list[Spectra]) -> bool:
    def rows(groups: list[Spectra]) -> dict[tuple[Any, ...], NDArray[Any]]:
        return {
            (time, name, group.frequency.tobytes(), group.bandwidth.tobytes()): values
            for group in groups
            for name, part in group.parts.items()
            for time, values in zip(group.time.tolist(), part, strict=True)
            if not np.isnan(values).all()
        }

    read, stored = rows(expected), rows(found)
    return read.keys() == stored.keys() and all(_close(read[key], stored[key]) for key in read)


def _same_samples(expected: Iterable[RawStretch], found: Iterable[RawStretch]) -> bool:
    return all(
        read is not None
        and stored is not None
        and read.shape == stored.shape
        and np.abs(read[0] - stored[0]).max() < 1e-4
        and _close(read[1:], stored[1:])
        for read, stored in zip_longest(_in_equal_pieces(expected), _in_equal_pieces(found))
    )


def _in_equal_pieces(stretches: Iterable[RawStretch]) -> Iterator[Floats]:
    """Rows of time in s, the instrument's mark and every channel, however the record was cut."""
    pending = np.empty((2 + len(CHANNELS), 0))
    for stretch in stretches:
        count = max(map(len, stretch.channels.values()))
        start = as_datetime(stretch.start).timestamp()
        bad = np.zeros(count) if stretch.bad is None else stretch.bad
        channels = [stretch.channels.get(name, np.full(count, np.nan)) for name in CHANNELS]
        pending = np.hstack([pending, [start + np.arange(count) / stretch.rate, bad, *channels]])
        while pending.shape[1] >= _SAMPLES_AT_ONCE:
            yield pending[:, :_SAMPLES_AT_ONCE]
            pending = pending[:, _SAMPLES_AT_ONCE:]
    if pending.size:
        yield pending


def _close(one: NDArray[Any], other: NDArray[Any]) -> bool:
    """Decimals are stored exactly, where a change of unit may have left a last binary digit."""
    return bool(np.allclose(one, other, rtol=1e-11, atol=0, equal_nan=True))

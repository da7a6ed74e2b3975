"""Grown files and rolling windows: finding the earlier version, and keeping only what is new."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.errors import ReadError
from archive.jobs.ingest.copies import read_again, stored_copy
from archive.jobs.ingest.shared_bytes import has_grown_at_the_top, shared_bytes
from archive.model.records import Content, RawStretch, SeaStates, Spectra
from archive.readers.files import InputFile
from archive.spill import in_turn
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.originals import Shared, original_pieces
from archive.store.raw import spans_held

_LARGEST_COMPARED = 64 << 20  # bytes; both versions are held in memory


def earlier_version(
    conn: Connection, file: InputFile, candidates: list[StoredFile]
) -> tuple[StoredFile | None, list[Shared]]:
    """The stored file that this one grew from, and the bytes that they share."""
    for old in candidates:
        if old.size < file.size and _head_sha256(file, old.size) == old.sha256:
            return old, [Shared(0, 0, old.size)]
        if old.name == file.name and old.kind != "raw":
            shared = bytes_in_common(conn, file, old)
            if shared and has_grown_at_the_top(old.size, file.size, shared):
                return old, shared
    return None, []


def one_is_the_head(conn: Connection, file: InputFile, other: StoredFile) -> bool:
    """Whether the longer of the two begins with the shorter, so that they cannot disagree."""
    length = min(file.size, other.size)
    with stored_copy(conn, other) as copy:
        return _head_sha256(file, length) == _head_sha256(copy, length)


def has_rolled_on(old: StoredFile, first: datetime | None, last: datetime | None) -> bool:
    """Whether these times are those of the same window, later: however its rows are sorted."""
    if old.kind == "raw" or not (first and last and old.first_time and old.last_time):
        return False
    return old.first_time <= first <= old.last_time < last


def bytes_in_common(conn: Connection, file: InputFile, old: StoredFile) -> list[Shared]:
    if max(old.size, file.size) > _LARGEST_COMPARED:
        return []
    with file.open() as new:
        return shared_bytes(b"".join(original_pieces(conn, old)), new.read())


def new_part(conn: Connection, content: Content, base: StoredFile | None) -> Content:
    """The rows that the earlier version did not have, or had otherwise."""
    if base is None:
        return content
    if content.raw is not None:
        return replace(content, raw=_not_yet_held(content.raw, spans_held(conn, base.file_id)))
    if (old := _earlier_reading(conn, base)) is None:
        return content
    return replace(
        content,
        sea_states=content.sea_states and _new_sea_states(content.sea_states, old.sea_states),
        spectra=[_new_spectra(spectra, old.spectra) for spectra in content.spectra],
    )


def was_cut_in_a_value(
    conn: Connection, file: InputFile, content: Content, base: StoredFile
) -> bool:
    """Whether the earlier version ended in a value that never was, such as the 9 of 99.00."""
    with file.open() as grown:
        grown.seek(base.size - 1)
        around_the_end = grown.read(2)
    if content.sea_states is None or b"\n" in around_the_end:
        return False
    earlier = _earlier_reading(conn, base)
    new, old = content.sea_states, earlier.sea_states if earlier else None
    return old is not None and any(
        not np.isin(old.time[~np.isnan(values)], new.time[~np.isnan(new.values[name])]).all()
        for name, values in old.values.items()
        if name in new.values
    )


def _earlier_reading(conn: Connection, base: StoredFile) -> Content | None:
    """None if today's reader refuses it. The grown version must then hold all of its rows."""
    try:
        with read_again(conn, base) as content:
            return content
    except ReadError:
        return None


def _head_sha256(file: InputFile, length: int) -> str:
    digest = hashlib.sha256()
    with file.open() as content:
        for at in range(0, length, 1 << 22):
            digest.update(content.read(min(1 << 22, length - at)))
    return digest.hexdigest()


def _not_yet_held(
    stretches: Iterator[RawStretch], held: list[tuple[float, float]]
) -> Iterator[RawStretch]:
    """The samples outside the `held` spans, which are in Unix seconds and in order of their starts.

    The last sample of each run of spans comes again: its line may have been cut inside a number.
    """
    starts, ends = np.array([(-np.inf, -np.inf), *held]).T
    ends = np.maximum.accumulate(ends)
    for stretch in stretches:
        step, count = 1 / stretch.rate, max(map(len, stretch.channels.values()))
        seconds = as_datetime(stretch.start).timestamp() + step * np.arange(count)
        itself, following = (
            at - step / 2 <= ends[np.searchsorted(starts, at + step / 2) - 1]
            for at in (seconds, seconds + step)
        )
        edges = np.flatnonzero(np.diff(~(itself & following), prepend=False, append=False))
        for first, end in edges.reshape(-1, 2).tolist():
            yield RawStretch(
                stretch.start + np.timedelta64(round(first * step * 1e6), "us"),
                stretch.rate,
                {name: samples[first:end] for name, samples in stretch.channels.items()},
                None if stretch.bad is None else stretch.bad[first:end],
            )


def _new_sea_states(new: SeaStates, old: SeaStates | None) -> SeaStates:
    if old is None:
        return new

    def columns(of: SeaStates) -> dict[str, Floats]:
        named: dict[str, Floats] = {}
        for level, table in of.by_level():
            named |= {f"{name} {level}": values for name, values in table.values.items()}
            named |= {f"{name} {level} flag": f.astype(float) for name, f in table.flags.items()}
        return named

    return new.take(_differing(new.time, columns(new), old.time, columns(old)))


def _new_spectra(new: Spectra, earlier: list[Spectra]) -> Spectra:
    rows = np.ones(len(new.time), bool)
    for old in earlier:
        if np.array_equal(new.frequency, old.frequency) and _sectors(new) == _sectors(old):
            rows &= _differing(new.time, new.parts, old.time, old.parts)
    parts = {name: values[rows] for name, values in new.parts.items()}
    flags = None if new.flags is None else new.flags[rows]
    return replace(new, time=new.time[rows], parts=parts, flags=flags)


def _sectors(spectra: Spectra) -> list[float]:
    return [] if spectra.direction is None else spectra.direction.tolist()


def _differing(
    time: Times, new: dict[str, Floats], old_time: Times, old: dict[str, Floats]
) -> Mask:
    if not len(old_time):
        return np.ones(len(time), bool)
    at = np.minimum(np.searchsorted(old_time, time), len(old_time) - 1)
    differs: Mask = old_time[at] != time
    for name, values in in_turn(new.items()):
        changed = ~np.isnan(values) & (values != (old[name][at] if name in old else np.nan))
        differs |= changed.any(axis=tuple(range(1, changed.ndim)))
    return differs

"""Doing a unit of work, in whichever process or on whichever machine it is given to."""

from datetime import UTC, datetime, timedelta

import numpy as np

from archive.errors import ArchiveError
from archive.products.analyze import raw_days
from archive.products.analyze.spectra_days import ANALYSED, analyse_spectra
from archive.products.analyze.units import DAY, Unit
from archive.store import analysis as store
from archive.store.bulk import Columns, as_datetime64, copy_in
from archive.store.database import Connection
from archive.store.merged_spectra import load_merged
from archive.store.raw import raw_headers
from archive.version import __version__
from archive.waves.segments import reach

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
_NO_SEGMENTS = raw_days.digest([], [])


def do_unit(conn: Connection, unit: Unit) -> None:
    """All of it is stored or none, and doing it again changes nothing."""
    if unit.software_version != __version__:
        raise ArchiveError(
            f"A worker has metocean-archive {__version__}, and this command "
            f"{unit.software_version}. Install the same version on every worker."
        )
    with conn.transaction():
        store.claim_days(conn, unit.source_id, unit.run_id, unit.days)
        day_ids = _analyse_raw(conn, unit)
        _analyse_spectra(conn, unit, day_ids)


def _analyse_raw(conn: Connection, unit: Unit) -> dict[datetime, int]:
    """Open each day that needs analysis, with or without raw records, and return its number."""
    earlier = store.stored_cuts(conn, unit.source_id, unit.days) if unit.unless_same else {}
    margin = reach(unit.segment // _TICK) * _TICK
    held = raw_headers(conn, unit.source_id, unit.days[0] - margin, unit.days[-1] + DAY + margin)
    cuts, plans = {}, {}
    for day in unit.days:
        first, last = ((time - _EPOCH) // _TICK for time in (day - margin, day + DAY + margin))
        headers = [header for header in held if header.start <= last and header.end >= first]
        segments = raw_days.segments_of(day, headers, unit.segment) if headers else []
        cut = raw_days.digest(segments, headers) if segments else _NO_SEGMENTS
        if day not in unit.unless_same or cut != earlier.get(day, _NO_SEGMENTS):
            cuts[day], plans[day] = cut, (segments, headers)
    day_ids = store.insert_days(conn, unit.source_id, unit.run_id, cuts)
    if columns := raw_days.analyse_days(conn, unit, {day_ids[day]: plans[day] for day in plans}):
        _store(conn, unit, "raw", columns)
    return day_ids


def _analyse_spectra(conn: Connection, unit: Unit, day_ids: dict[datetime, int]) -> None:
    if not day_ids:
        return
    days = np.array([as_datetime64(day) for day in day_ids])
    numbers = np.array(list(day_ids.values()))
    span = min(day_ids), max(day_ids) + DAY - _TICK
    for merged in load_merged(conn, unit.source_id, *span, ANALYSED):
        day = merged.spectra.time.astype("M8[D]")
        wanted = np.isin(day, days)
        columns = analyse_spectra(merged.spectra, unit.band, unit.depth) | {
            "time": merged.spectra.time,
            "file_id": merged.file_id,
            "day_id": numbers[np.searchsorted(days, day)],
        }
        if not wanted.all():
            columns = {name: values[wanted] for name, values in columns.items()}
        _store(conn, unit, "spectra", columns)


def _store(conn: Connection, unit: Unit, kind: str, columns: Columns) -> None:
    keys = {"source_id": unit.source_id, "run_id": unit.run_id, "kind": kind}
    copy_in(conn, "_analyses", keys | columns)

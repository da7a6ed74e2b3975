"""Deriving a span of a source's observations and sea states anew, and storing them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np

from archive.arrays import Times
from archive.climate.quality.checks import REACH
from archive.model.records import Observations
from archive.model.variables import CHECKS_VERSION
from archive.observations.ice import with_ice
from archive.observations.merge import merge_readings, overlay, rows_of
from archive.observations.quality import judge
from archive.observations.sea_states import side_by_side
from archive.store.bulk import Columns, as_datetime64
from archive.store.database import Connection
from archive.store.derived import load_derived
from archive.store.files import checked_spans
from archive.store.flags import flags_of
from archive.store.observations import Held, replace_months, whole_months
from archive.store.readings import block_sizes, readings_around
from archive.store.sea_states import load_analysed, replace_span
from archive.store.stations import note_new_observations

_READINGS_AT_ONCE = 400_000  # keeps memory flat, however long a file is
_WRITING: WeakKeyDictionary[Connection, Lock] = WeakKeyDictionary()


@dataclass(frozen=True)
class Derived:
    """What the store should hold for a span."""

    observations: Held
    sea_states: Columns


def refresh(conn: Connection, source_id: int, first: datetime, last: datetime) -> None:
    """Derive again whatever a change within [first, last] can affect. Results become stale.

    Threads may share `conn` for spans of one source, since `derive` reads nothing that this writes.
    """
    first, last = first - REACH.item(), last + REACH.item()
    for start, end in pieces(conn, source_id, *whole_months(first, last)):
        derived, span = derive(conn, source_id, start, end), (max(first, start), min(last, end))
        with _WRITING.setdefault(conn, Lock()):
            replace_months(conn, source_id, start, end, derived.observations)
            replace_span(conn, source_id, *span, _rows_within(derived.sea_states, *span))
    note_new_observations(conn, source_id, CHECKS_VERSION)


def pieces(
    conn: Connection, source_id: int, first: datetime, last: datetime
) -> Iterator[tuple[datetime, datetime]]:
    """These `whole_months` in runs that each hold a bounded number of readings."""
    held = 0
    for start, count in block_sizes(conn, source_id, first, last):
        if held > _READINGS_AT_ONCE and (month := whole_months(start, start)[0]) > first:
            yield first, month - timedelta(microseconds=1)
            first, held = month, 0
        held += count
    yield first, last


def derive(conn: Connection, source_id: int, first: datetime, last: datetime) -> Derived:
    around = first - REACH.item(), last + REACH.item()
    blocks = readings_around(conn, source_id, *around)
    checked = checked_spans(conn, source_id, *around)
    span = as_datetime64(around[0]), as_datetime64(around[1])
    merged = merge_readings(
        blocks,
        span,
        [(as_datetime64(start), as_datetime64(end)) for start, end in checked],
    )
    analysed = load_analysed(conn, source_id, *around)
    for kind in ("spectra", "raw"):
        rows = analysed["kind"] == kind
        merged = overlay(merged, {name: values[rows] for name, values in analysed.items()})
    merged = _with_derived(merged, load_derived(conn, source_id, *around), *around)
    flags = flags_of(conn, source_id)
    own, final = (with_ice(held, flags, span) for held in judge(merged, flags))
    within = {key: series.take(_within(series.time, first, last)) for key, series in final.items()}
    table = side_by_side(own, {block.file_id for block in blocks if block.realtime})
    return Derived(
        {key: series for key, series in within.items() if len(series.time)},
        _rows_within(table, first, last),
    )


def _with_derived(measured: Held, derived: Held, first: datetime, last: datetime) -> Held:
    """What a product derived counts only where no file gives a value."""
    merged = dict(measured)
    for key, series in derived.items():
        series = series.take(_within(series.time, first, last))
        if own := measured.get(key):
            lacking = series.take(rows_of(series.time, own.time) < 0)
            both = Observations(*map(np.append, vars(own).values(), vars(lacking).values()))
            merged[key] = both.take(np.argsort(both.time, kind="stable"))
        elif len(series.time):
            merged[key] = series
    return merged


def _rows_within(table: Columns, first: datetime, last: datetime) -> Columns:
    rows = _within(table["time"], first, last)
    return {name: values[rows] for name, values in table.items()}


def _within(time: Times, first: datetime, last: datetime) -> slice:
    start = np.searchsorted(time, as_datetime64(first))
    return slice(start, np.searchsorted(time, as_datetime64(last), side="right"))

"""Holding all of a source's stored observations against what today's checks derive."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

from archive.constants import FAIL
from archive.model.variables import CHECKS_VERSION, SeriesKey
from archive.observations.merge import rows_of
from archive.observations.refresh import Derived, derive
from archive.store.bulk import Columns, as_datetime
from archive.store.database import Connection
from archive.store.observations import Held, load_months, replace_months, time_span, whole_months
from archive.store.sea_states import load_span, replace_span
from archive.store.stations import note_new_observations, set_checks_version
from archive.text import show_time

_AT_ONCE = timedelta(days=1500)  # keeps memory flat


@dataclass
class Rechecked:
    """How many values of each series changed sides."""

    now_failing: Counter[SeriesKey] = field(default_factory=Counter)
    now_passing: Counter[SeriesKey] = field(default_factory=Counter)


def recheck(conn: Connection, source_id: int) -> Rechecked:
    """Derive all of a source anew. Results become stale only if anything differs."""
    rechecked = Rechecked()
    for span, derived, stored in _spans(conn, source_id):
        if _series_difference(derived.observations, stored):
            replace_months(conn, source_id, *span, derived.observations)
            note_new_observations(conn, source_id, CHECKS_VERSION)
            _count(derived.observations, stored, rechecked)
        if _sea_state_difference(derived.sea_states, load_span(conn, source_id, *span)):
            replace_span(conn, source_id, *span, derived.sea_states)
            note_new_observations(conn, source_id, CHECKS_VERSION)
    set_checks_version(conn, source_id, CHECKS_VERSION)
    return rechecked


def faults(conn: Connection, source_id: int) -> Iterator[str]:
    """The first place where the stored observations or sea states are not as they should be."""
    for span, derived, stored in _spans(conn, source_id):
        if where := _sea_state_difference(derived.sea_states, load_span(conn, source_id, *span)):
            yield f"the sea states differ from their readings {where}."
            return
        if where := _series_difference(derived.observations, stored):
            yield f"the observations of {where}."
            return


def first_difference(expected: Columns | None, found: Columns | None) -> str | None:
    """Where two tables with a `time` part, in words."""
    if expected is None or found is None or len(expected["time"]) != len(found["time"]):
        return "in their number"
    for name, values in expected.items():
        differs = (values != found[name]) & ((values == values) | (found[name] == found[name]))
        if differs.any():
            return f"at {show_time(as_datetime(expected['time'][differs.argmax()]))} ({name})"
    return None


def _spans(
    conn: Connection, source_id: int
) -> Iterator[tuple[tuple[datetime, datetime], Derived, Held]]:
    if (whole := time_span(conn, source_id)) is None:
        return
    first, end = whole
    while first <= end:
        span = whole_months(first, min(first + _AT_ONCE, end))
        yield span, derive(conn, source_id, *span), load_months(conn, source_id, *span)
        first = span[1] + timedelta(microseconds=1)


def _sea_state_difference(expected: Columns, found: Columns) -> str | None:
    # A NULL among integers is loaded as 0.
    as_loaded = {name: np.nan_to_num(expected[name]) for name in ("quality", "file_id")}
    return first_difference(expected | as_loaded, found)


def _series_difference(expected: Held, found: Held) -> str | None:
    for key in expected | found:
        pair = (vars(held[key]) if key in held else None for held in (expected, found))
        if where := first_difference(*pair):
            return f"{key.variable} differ from their readings {where}"
    return None


def _count(new: Held, old: Held, rechecked: Rechecked) -> None:
    for key, series in new.items():
        if key not in old:
            continue
        rows = rows_of(series.time, old[key].time)
        fails, failed = (
            (series.quality == FAIL)[rows >= 0],
            old[key].quality[rows[rows >= 0]] == FAIL,
        )
        rechecked.now_failing[key] += int((fails & ~failed).sum())
        rechecked.now_passing[key] += int((failed & ~fails).sum())

"""A source's series as arrays, for statistics."""

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from archive.arrays import TIME, Floats, Times
from archive.constants import FAIL
from archive.model.variables import HM0, SeriesKey
from archive.store.bulk import Columns, joined
from archive.store.database import Connection
from archive.store.queries.results import Results

_SERIES = """
    SELECT series_id, revision FROM _series
    WHERE source_id = %s AND variable = %s AND level IS NOT DISTINCT FROM %s"""
_MONTHS = """
    SELECT array_send(times), array_send(numbers), array_send(qualities) FROM _series_months
    WHERE series_id = %s ORDER BY month"""

_VALUES_REMEMBERED = 4_000_000  # 64 MB

# By series and revision. The runs of one `update` ask for the same series again and again.
_LOADED: WeakKeyDictionary[Connection, dict[tuple[int, int], "Usable"]] = WeakKeyDictionary()


class Usable(NamedTuple):
    """The values of one series that did not fail, in rising time."""

    time: Times
    value: Floats

    def at(self, time: Times) -> Floats:
        """The values at other rising times, with NaN where there is none."""
        if np.array_equal(time, self.time):
            return self.value
        if not len(self.time):
            return np.full(len(time), np.nan)
        own, wanted = self.time.view(np.int64), time.view(np.int64)
        rows = np.minimum(np.searchsorted(own, wanted), len(own) - 1)
        return np.where(own[rows] == wanted, self.value[rows], np.nan)


def usable(results: Results, series: SeriesKey) -> Usable:
    """Its arrays are shared between callers, and so cannot be written to."""
    conn = results.queries.conn
    key = conn.execute(_SERIES, [results.source.id, *series]).fetchone()
    if key is None:
        return Usable(np.empty(0, TIME), np.empty(0))
    loaded = _LOADED.setdefault(conn, {})
    loaded[key] = found = loaded.pop(key, None) or _load(conn, key[0])
    while sum(len(each.time) for each in loaded.values()) > _VALUES_REMEMBERED:
        del loaded[next(iter(loaded))]
    return found


def forget_loaded(conn: Connection) -> None:
    """For a connection that lives on, and whose next reader wants other series."""
    _LOADED.pop(conn, None)


def _load(conn: Connection, series_id: int) -> Usable:
    months = conn.execute(_MONTHS, [series_id], binary=True).fetchall()
    times, numbers, qualities = zip(*months, strict=True)
    (time, _), (value, counts) = joined(times, "timestamptz"), joined(numbers)
    if any(qualities):
        passed = np.repeat([quality is None for quality in qualities], counts)
        passed[~passed] = joined(qualities, "int2")[0] < FAIL
        time, value = time[passed], value[passed]
    time.flags.writeable = value.flags.writeable = False
    return Usable(time, value)


def usable_sea_states(results: Results, names: Iterable[str]) -> Columns:
    """`time`, `hm0` and the named wave parameters, at each time whose height did not fail."""
    time, hm0 = usable(results, HM0)
    return {"time": time, "hm0": hm0} | {n: usable(results, SeriesKey(n)).at(time) for n in names}

"""Where a series starts and ends, and its values in a span of time, the failed ones included."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.constants import GOOD
from archive.model.variables import SeriesKey
from archive.store.bulk import as_datetime, as_datetime64, joined
from archive.store.queries.results import Results

_OWN = """series_id = (SELECT series_id FROM _series WHERE source_id = %s AND variable = %s
                          AND level IS NOT DISTINCT FROM %s)"""
_MONTHS = f"""
    SELECT array_send(times), array_send(numbers), array_send(qualities), month FROM _series_months
    WHERE {_OWN} AND month >= date_trunc('month', %s, 'UTC') AND month < %s
    ORDER BY month LIMIT %s"""
_REASONS = f"""
    SELECT reason FROM unnest(%s::timestamptz[]) AS wanted (time) LEFT JOIN (
        SELECT time, reason FROM _series_months, unnest(times, reasons) AS v (time, reason)
        WHERE {_OWN} AND month = ANY(%s::timestamptz[]) AND reason IS NOT NULL) AS said USING (time)
    ORDER BY time"""
_EXTENTS = """
    SELECT variable, level,
           (SELECT times[1] FROM _series_months m WHERE m.series_id = e.series_id
            ORDER BY month LIMIT 1),
           (SELECT times[cardinality(times)] FROM _series_months m WHERE m.series_id = e.series_id
            ORDER BY month DESC LIMIT 1)
    FROM _series e WHERE source_id = %s"""

_MONTHS_AT_ONCE = 24


class Judged(NamedTuple):
    """Values in rising time, each with its quality."""

    time: Times
    value: Floats
    quality: Ints

    def where(self, chosen: Ints | Mask | slice) -> "Judged":
        return Judged(self.time[chosen], self.value[chosen], self.quality[chosen])

    @classmethod
    def joined(cls, parts: "list[Judged]") -> "Judged":
        return cls(*map(np.concatenate, zip(_NOTHING, *parts, strict=True)))


_NOTHING = Judged(np.empty(0, "M8[us]"), np.empty(0), np.empty(0, np.int64))


def extents(results: Results) -> dict[SeriesKey, tuple[datetime, datetime]]:
    """The first and the last time of each series of the source."""
    rows = results.queries.rows(_EXTENTS, [results.source.id]).rows
    return {SeriesKey(name, level): (first, last) for name, level, first, last in rows if first}


def judged_in_parts(results: Results, start: datetime, end: datetime) -> Iterator[Judged]:
    """The series in [start, end), a bounded number of months at once. No part is empty."""
    since, key = start, [results.source.id, *results.series]
    while months := results.queries.conn.execute(
        _MONTHS, [*key, since, end, _MONTHS_AT_ONCE], binary=True
    ).fetchall():
        times, numbers, qualities, labels = zip(*months, strict=True)
        (time, _), (value, counts) = joined(times, "timestamptz"), joined(numbers)
        quality = np.full(len(time), GOOD)
        if any(qualities):
            quality[np.repeat([*map(bool, qualities)], counts)] = joined(qualities, "int2")[0]
        first, last = np.searchsorted(time, [as_datetime64(start), as_datetime64(end)])
        if first < last:
            yield Judged(time, value, quality).where(slice(first, last))
        if len(months) < _MONTHS_AT_ONCE:
            return
        since = labels[-1] + timedelta(days=31)


def judged_between(results: Results, start: datetime, end: datetime) -> Judged:
    """For a short span."""
    return Judged.joined(list(judged_in_parts(results, start, end)))


def reasons_at(results: Results, time: Times) -> list[str | None]:
    """Why the values at these rising times have their quality."""
    if not len(time):
        return []
    months = np.unique(time.astype("M8[M]"))
    values = [
        [*map(as_datetime, time)],
        results.source.id,
        *results.series,
        [*map(as_datetime, months)],
    ]
    return [reason for (reason,) in results.queries.rows(_REASONS, values).rows]

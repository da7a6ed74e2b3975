"""A source's spectra as arrays, a bounded number at once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from archive.arrays import Floats, Ints, Times
from archive.model.quantities import COEFFICIENTS
from archive.model.records import Spectra
from archive.store.bulk import as_datetime64
from archive.store.merged_spectra import load_merged
from archive.store.queries.results import Results

_PARTS = ("density", *COEFFICIENTS)
_AT_ONCE = timedelta(days=31)
_DAY, _TICK = timedelta(days=1), timedelta(microseconds=1)

_OF_RAW_RECORDS = f"""
    SELECT a.time, a.file_id, first_band, resolution, {", ".join(f"g.{n}" for n in _PARTS)}
    FROM _analyses a JOIN _runs r ON r.run_id = a.run_id AND r.finished_at IS NOT NULL
    JOIN _segment_series g USING (day_id, time)
    WHERE a.source_id = %s AND a.time BETWEEN %s AND %s AND a.kind = 'raw' AND a.hm0 IS NOT NULL
    ORDER BY a.time"""
_DISTRIBUTIONS = """
    SELECT time, direction, distribution FROM _spectra i
    JOIN _file_spectra d ON d.file_id = distribution_file_id AND d.part = distribution_part
    WHERE i.source_id = %s AND time BETWEEN %s AND %s ORDER BY time"""
_NEXT = """
    (SELECT time FROM _spectra WHERE source_id = %(id)s AND time {beyond} %(time)s
     ORDER BY time {order} LIMIT 1)
    UNION ALL
    (SELECT a.time FROM _analyses a
     JOIN _runs r ON r.run_id = a.run_id AND r.finished_at IS NOT NULL
     JOIN _segment_series g USING (day_id, time)
     WHERE a.source_id = %(id)s AND a.time {beyond} %(time)s AND a.kind = 'raw'
       AND a.hm0 IS NOT NULL AND g.density IS NOT NULL
     ORDER BY a.time {order} LIMIT 1)
    ORDER BY time {order} LIMIT 1"""


@dataclass(frozen=True)
class SpectraBatch:
    """Spectra on one set of bands and directions, in rising time. NaN is what is not known."""

    time: Times
    file_id: Ints
    frequency: Floats  # Hz
    bandwidth: Floats  # Hz
    density: Floats  # m²/Hz: (time, band)
    coefficients: Floats  # a1, b1, a2, b2: (4, time, band)
    # Only if the file gave them by direction: rising centres of equal sectors around the circle,
    # and each band's share of its energy per degree: (time, band, direction).
    direction: Floats | None = None
    distribution: Floats | None = None


def analysed_days(results: Results, after_run: int = 0) -> list[datetime]:
    """The days that finished runs of analysis after this one did, with or without spectra."""
    query = """
        SELECT day FROM _analysed_days d JOIN _runs r USING (run_id)
        WHERE d.source_id = %s AND run_id > %s AND finished_at IS NOT NULL ORDER BY day"""
    return [day for (day,) in results.queries.rows(query, [results.source.id, after_run]).rows]


def next_spectrum_time(results: Results, time: datetime, *, later: bool) -> datetime | None:
    """Of the first spectrum after `time`, or of the last one before it."""
    query = _NEXT.format(beyond=">" if later else "<", order="ASC" if later else "DESC")
    found: datetime | None = results.queries.value(query, {"id": results.source.id, "time": time})
    return found


def spectra_of_days(results: Results, days: Sequence[datetime]) -> Iterator[SpectraBatch]:
    """The rows of `spectra` in the days with these midnights. Batches may interleave in time."""
    runs: list[list[datetime]] = []
    for day in sorted(days):
        if not runs or day - runs[-1][0] >= _AT_ONCE:
            runs.append([])
        runs[-1].append(day)
    for run in runs:
        wanted = np.array([as_datetime64(day) for day in run])
        for batch in spectra_between(results, run[0], run[-1] + _DAY - _TICK):
            if (rows := np.flatnonzero(np.isin(batch.time.astype("M8[D]"), wanted))).size:
                yield batch if len(rows) == len(batch.time) else _taken(batch, rows)


def spectra_between(results: Results, first: datetime, last: datetime) -> Iterator[SpectraBatch]:
    """The rows of `spectra` in [first, last], all fetched at once."""
    span = results.source.id, first, last
    of_raw = list(_of_raw_records(results, span))
    yield from of_raw
    outranked = [batch.time for batch in of_raw]
    groups = load_merged(results.queries.conn, *span, _PARTS)
    given = results.queries.arrays(_DISTRIBUTIONS, span) if groups else {}
    for merged in groups:
        whole = _batch(merged.file_id, merged.spectra)
        shown = ~np.isin(whole.time, np.concatenate([whole.time[:0], *outranked]))
        _, rows, theirs = np.intersect1d(whole.time, given["time"], True, return_indices=True)
        alike = defaultdict(list)
        for row, their in zip(rows[shown[rows]], theirs[shown[rows]], strict=True):
            alike[given["direction"][their].tobytes()].append((row, their))
        shown[rows] = False
        if shown.any():
            yield whole if shown.all() else _taken(whole, np.flatnonzero(shown))
        for pairs in alike.values():
            rows, theirs = np.array(pairs).T
            shares = np.stack(list(given["distribution"][theirs])).astype(float)
            yield replace(
                _taken(whole, rows),
                direction=given["direction"][theirs[0]],
                distribution=shares.reshape(len(rows), len(whole.frequency), -1),
            )


def _of_raw_records(
    results: Results, span: tuple[int, datetime, datetime]
) -> Iterator[SpectraBatch]:
    held = results.queries.arrays(_OF_RAW_RECORDS, span)
    alike = defaultdict(list)
    for row, density in enumerate(held["density"]):
        if density is not None:
            alike[held["first_band"][row], held["resolution"][row], len(density)].append(row)
    for (first, width, count), rows in alike.items():
        unknown = np.full(count, np.nan)
        parts = {
            name: np.array([unknown if one is None else one for one in held[name][rows]], float)
            for name in _PARTS
        }
        frequency = (first + np.arange(count)) * width
        spectra = Spectra(held["time"][rows], frequency, np.full(count, width), parts)
        yield _batch(held["file_id"][rows].astype(np.int64), spectra)


def _batch(file_id: Ints, spectra: Spectra) -> SpectraBatch:
    coefficients = np.array([spectra.parts[name] for name in COEFFICIENTS])
    axes = spectra.frequency, spectra.bandwidth
    return SpectraBatch(spectra.time, file_id, *axes, spectra.parts["density"], coefficients)


def _taken(batch: SpectraBatch, rows: Ints) -> SpectraBatch:
    return replace(
        batch,
        time=batch.time[rows],
        file_id=batch.file_id[rows],
        density=batch.density[rows],
        coefficients=batch.coefficients[:, rows],
        distribution=None if batch.distribution is None else batch.distribution[rows],
    )

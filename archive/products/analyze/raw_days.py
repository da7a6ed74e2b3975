"""Analysing a day of raw records.

A batch never spans days and depends on nothing but its day's segments, so no result changes, even
in its last bit, with the number of jobs or with what else a run analyses.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import Any

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask
from archive.constants import FAIL
from archive.products.analyze.units import Unit
from archive.store import analysis as store
from archive.store.bulk import Columns, copy_in
from archive.store.copy_format import Ragged
from archive.store.database import Connection
from archive.store.raw import RawHeader, load_stretches
from archive.waves.records import DEFAULT_BAND, FEWEST_SAMPLES, Analysis, Records, analyse_records
from archive.waves.segments import DAY, SECOND, Segment, Stretch, cut_segments

Plan = tuple[Sequence[Segment], Sequence[RawHeader]]  # a day's segments, and what they are cut from

_SAMPLES_AT_ONCE = 120_000  # a channel
_VERTICAL = ("elevation", "pressure")
_HORIZONTAL = (("east", "north"), ("u", "v"))
_MILLIONTHS = 1e6
_LARGEST = 2**30  # of them: only a broken record comes near


def segments_of(day: datetime, headers: Sequence[RawHeader], length: timedelta) -> list[Segment]:
    """The segments that start in this day and have something to analyse."""
    stretches = [Stretch(header.start, header.rate, header.samples) for header in headers]
    midnight = int(day.timestamp()) * SECOND
    return [
        segment
        for segment in cut_segments(stretches, int(length.total_seconds()) * SECOND)
        if midnight <= segment.time < midnight + DAY
        and segment.slots >= FEWEST_SAMPLES
        and _channels(segment, headers)
    ]


def digest(segments: Sequence[Segment], headers: Sequence[RawHeader]) -> bytes:
    """Equal for two cuts that put the same stored samples in the same places."""
    layout = [
        (*segment[:4], [(*headers[part.stretch][:2], *part[1:]) for part in segment.parts])
        for segment in segments
    ]
    return hashlib.sha256(repr(layout).encode()).digest()


def analyse_days(conn: Connection, unit: Unit, days: dict[int, Plan]) -> Columns:
    """Store the spectra and waves of days by their number, and return the rows for `_analyses`."""
    rows: list[Columns] = []
    tallies: dict[int, Floats] = {}
    for day_id, (segments, headers) in days.items():
        for channels, batch in _batches(segments, headers):
            records = _load(conn, batch, headers, channels)
            found = analyse_records(
                records,
                unit.band or DEFAULT_BAND,
                unit.parameters["crossing"],
                unit.depth or np.inf,
            )
            time = np.array([segment.time for segment in batch], TIME)
            keys = {"day_id": np.full(len(batch), day_id), "time": time}
            rows.append(keys | _parameters(batch, headers, found))
            copy_in(conn, "_segment_series", keys | _series(batch, found))
            counted = _is_classed(found) & (found.quality < FAIL)
            expected = found.values["waves"][:, None] * found.expected.astype(np.float32)
            tally = np.hstack([found.observed, expected])[counted].sum(axis=0)
            tallies[day_id] = tallies.get(day_id, 0) + tally
    if not rows:
        return {}
    store.set_tallies(conn, tallies)
    return {name: np.concatenate([batch[name] for batch in rows]) for name in rows[0]}


def _channels(segment: Segment, headers: Sequence[RawHeader]) -> tuple[str, ...]:
    """The vertical channel to analyse, and the pair that gives direction if there is one."""
    return _chosen(frozenset().union(*[headers[part.stretch].channels for part in segment.parts]))


@cache
def _chosen(held: frozenset[str]) -> tuple[str, ...]:
    vertical = next(((name,) for name in _VERTICAL if name in held), ())
    return vertical and vertical + next((pair for pair in _HORIZONTAL if held >= set(pair)), ())


def _batches(
    segments: Sequence[Segment], headers: Sequence[RawHeader]
) -> Iterator[tuple[tuple[str, ...], list[Segment]]]:
    alike = defaultdict(list)
    for segment in segments:
        alike[segment.slots, segment.rate, _channels(segment, headers)].append(segment)
    for (slots, _, channels), group in alike.items():
        size = max(_SAMPLES_AT_ONCE // slots, 1)
        for first in range(0, len(group), size):
            yield channels, group[first : first + size]


def _load(
    conn: Connection, batch: list[Segment], headers: Sequence[RawHeader], names: tuple[str, ...]
) -> Records:
    """Sample by sample the later file wins, but a missing or bad one never erases a good one."""
    keys = {headers[part.stretch][:2] for segment in batch for part in segment.parts}
    stretches = load_stretches(conn, sorted(keys))
    channels = {name: np.full((len(batch), batch[0].slots), np.nan) for name in names}
    sensor_height, declination = np.full(len(batch), np.nan), np.zeros(len(batch))
    for row, segment in enumerate(batch):
        for index, first, length, slot in segment.parts:
            header = headers[index]
            stretch, taken = stretches[header[:2]], slice(first, first + length)
            for name in header.channels.intersection(names):
                values, slots = stretch.channels[name][taken], slice(slot, slot + length)
                if stretch.bad is not None:
                    values = np.where(stretch.bad[taken], np.nan, values)
                if len(segment.parts) > 1:
                    values = np.where(np.isnan(values), channels[name][row, slots], values)
                channels[name][row, slots] = values
            if "pressure" in header.channels and header.sensor_height is not None:
                sensor_height[row] = header.sensor_height
            if header.channels.intersection(names[1:]):
                declination[row] = header.declination or 0
    return Records(batch[0].rate, channels, sensor_height, declination)


def _parameters(batch: list[Segment], headers: Sequence[RawHeader], found: Analysis) -> Columns:
    return {
        **found.values,
        # As `waves` has them, so that a join finds the highest wave.
        **{name: found.values[name].round(6) for name in ("hmax", "thmax", "crest_max")},
        "file_id": np.array([_main_file(segment, headers) for segment in batch]),
        "quality": found.quality,
        "reason": np.array(found.reason, object),
        "duration": np.full(len(batch), batch[0].slots / batch[0].rate),
        "sample_rate": np.full(len(batch), batch[0].rate),
    }


def _main_file(segment: Segment, headers: Sequence[RawHeader]) -> int:
    samples: dict[int, int] = defaultdict(int)
    for part in reversed(segment.parts):  # so that the later of two equal files is first
        samples[headers[part.stretch].file_id] += part.length
    return max(samples, key=samples.__getitem__)


def _series(batch: list[Segment], found: Analysis) -> dict[str, Any]:
    waves, spectra, classed = found.waves, found.spectra, _is_classed(found)
    lead = np.array([(segment.first_sample - segment.time) / SECOND for segment in batch])

    def per_segment(values: Floats, scale: float = _MILLIONTHS) -> Ragged:
        whole = np.rint(values * scale).clip(-_LARGEST, _LARGEST).astype(np.int32)
        return Ragged(whole, waves.counts)

    def per_band(values: Floats) -> Ragged:
        empty = np.isnan(values).all(axis=1) | (spectra.bands == 0)
        return Ragged.of_rows(values, np.where(empty, -1, spectra.bands))

    def per_class(values: Floats | Ints) -> Ragged:
        return Ragged.of_rows(values, np.where(classed, values.shape[1], -1))

    coefficients = {} if spectra.coefficients is None else spectra.coefficients._asdict()
    return {
        "first_band": round(spectra.frequency[0] / spectra.resolution),
        "resolution": spectra.resolution,
        "density": per_band(spectra.density),
        **{name: per_band(values) for name, values in coefficients.items()},
        "starts": per_segment(waves.start + lead[waves.record], 1000),
        "periods": per_segment(waves.period),
        "heights": per_segment(waves.height),
        "crests": per_segment(waves.crest),
        "observed": per_class(found.observed),
        "expected": per_class(found.expected),
    }


def _is_classed(found: Analysis) -> Mask:
    return (found.values["hm0"] > 0) & (found.values["waves"] > 0)

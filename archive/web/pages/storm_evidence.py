"""What speaks for or against a storm's peak: its periods, its wind and its neighbours."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from archive.constants import FAIL, SUSPECT
from archive.model.variables import SeriesKey
from archive.products.extremes.influence import Storm
from archive.readers.places import distance
from archive.store.bulk import as_datetime, as_datetime64
from archive.store.queries.results import Results
from archive.store.queries.session import Queries
from archive.store.queries.spans import Judged, judged_between, reasons_at
from archive.store.stations import Station, get_source
from archive.waves.steepness import wave_steepness

NEAR_KM, _MOST_NEAR = 300, 3
BESIDE_HOURS = 12  # how far from a peak its neighbours are sought, here and elsewhere

_BESIDE = timedelta(hours=BESIDE_HOURS)
_AT_THE_PEAK = timedelta(minutes=90)  # for the wind, which may have a clock of its own
_TICK = timedelta(microseconds=1)

_WITH_HEIGHTS = """
    SELECT DISTINCT ON (station) station, source, latitude, longitude
    FROM stations JOIN _sources USING (station) JOIN _series USING (source_id)
    WHERE variable = 'hm0' AND station <> %s AND latitude IS NOT NULL AND longitude IS NOT NULL
    ORDER BY station, source <> default_source, source_id"""


@dataclass(frozen=True)
class Witness:
    """Another source of the station, or a station nearby."""

    label: str
    results: Results


def nearby(queries: Queries, station: Station) -> list[Witness]:
    """The nearest stations that have wave heights."""
    if station.position is None or not (rows := queries.rows(_WITH_HEIGHTS, [station.code]).rows):
        return []
    codes, names, *places = zip(*rows, strict=True)
    km = distance(station.position, *map(np.array, places))
    return [
        Witness(
            f"{codes[at]}, {km[at]:.0f} km",
            Results(queries, get_source(queries.conn, codes[at], names[at])),
        )
        for at in np.argsort(km, kind="stable")[:_MOST_NEAR]
        if km[at] <= NEAR_KM
    ]


def evidence(
    results: Results, storm: Storm, witnesses: list[Witness], winds: list[Results]
) -> dict[str, Any]:
    """None is what was not measured. The first of `winds` that has a value speaks."""
    around, peak = _around(results, storm.peak, _BESIDE), as_datetime64(storm.peak)
    at = int(np.searchsorted(around.time, peak))
    waves = {
        name: _nearest(results.of(SeriesKey(name)), storm.peak, _TICK)
        for name in ("tp", "tm02", "mean_dir", "peak_dir")
    }
    elsewhere = ((each.label, _around(each.results, storm.peak, _BESIDE)) for each in witnesses)
    is_suspect = around.quality[at] == SUSPECT
    return waves | {
        "storm": storm,
        "suspicion": is_suspect and (reasons_at(results, around.time[at : at + 1])[0] or "suspect"),
        "steepness": waves["tm02"] and float(wave_steepness(storm.hm0, waves["tm02"])),
        "before": _neighbour(around, at - 1, storm.peak),
        "after": _neighbour(around, at + 1, storm.peak),
        "wind": next(filter(None, (_wind(each, storm.peak, results) for each in winds)), None),
        "elsewhere": [(label, seen.value.max()) for label, seen in elsewhere if len(seen.time)],
    }


def _around(results: Results, time: datetime, reach: timedelta) -> Judged:
    """The values that did not fail."""
    found = judged_between(results, time - reach, time + reach + _TICK)
    return found.where(found.quality < FAIL)


def _nearest(results: Results, time: datetime, reach: timedelta) -> float | None:
    found = _around(results, time, reach)
    away = abs(found.time - as_datetime64(time))
    return float(found.value[away.argmin()]) if len(away) else None


def _neighbour(around: Judged, at: int, peak: datetime) -> dict[str, float] | None:
    if not 0 <= at < len(around.time):
        return None
    hours = abs(as_datetime(around.time[at]) - peak) / timedelta(hours=1)
    return {"hm0": around.value[at], "hours": hours}


def _wind(results: Results, peak: datetime, waves: Results) -> dict[str, Any] | None:
    if (speed := _nearest(results, peak, _AT_THE_PEAK)) is None:
        return None
    level = results.series.level
    return {
        "speed": speed,
        "direction": _nearest(results.of(SeriesKey("wind_dir", level)), peak, _AT_THE_PEAK),
        "level": level,
        "source": results.source.name if results.source.id != waves.source.id else None,
    }

"""The wind at the time of each spectrum."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Times
from archive.climate.wind_profile import HOUR_SECONDS, hourly_mean_at_10m
from archive.model.variables import STANDARD_WIND_HEIGHT, SeriesKey
from archive.products.partition.wind_series import WindSeries
from archive.store.queries.results import Results
from archive.store.queries.series import usable
from archive.store.stations import source_by_id
from archive.waves.partitioning import has_wind

NO_SERIES = -1
# A wind of the same hour from any series is better than an older one from the best.
_REACHES = (0.5, 3.0)  # hours


class Wind(NamedTuple):
    """As measured, with NaN where there is none."""

    speed: Floats
    direction: Floats
    series: Ints  # the place of the one that gave it

    def take(self, rows: Ints) -> "Wind":
        return Wind(self.speed[rows], self.direction[rows], self.series[rows])

    def at_10_m(self, offered: list[WindSeries]) -> Floats:
        """A wind of unknown height is taken to be at 10 m."""
        speed = self.speed.copy()
        for place, series in enumerate(offered):
            rows = (self.series == place) & (speed > 0)
            if series.level and series.level != STANDARD_WIND_HEIGHT and rows.any():
                speed[rows] = hourly_mean_at_10m(speed[rows], series.level, HOUR_SECONDS)
        return speed


def wind_at(results: Results, offered: list[WindSeries], time: Times) -> Wind:
    """The nearest value of the first series that has one in reach."""
    count = len(time)
    wind = Wind(np.full(count, np.nan), np.full(count, np.nan), np.full(count, NO_SERIES))
    loaded: dict[int, tuple[Times, Floats, Floats]] = {}
    for reach in _REACHES:
        for place, series in enumerate(offered):
            lacking = np.flatnonzero(wind.series == NO_SERIES)
            if not lacking.size:
                return wind
            if place not in loaded:
                loaded[place] = _load(results, series)
            wind_time, speed, direction = loaded[place]
            if wind_time.size:
                nearest = np.searchsorted(wind_time[:-1] + np.diff(wind_time) // 2, time[lacking])
                near = np.abs(wind_time[nearest] - time[lacking]) / HOUR <= reach
                rows, nearest = lacking[near], nearest[near]
                wind.speed[rows], wind.direction[rows] = speed[nearest], direction[nearest]
                wind.series[rows] = place
    return wind


def _load(results: Results, series: WindSeries) -> tuple[Times, Floats, Floats]:
    theirs = replace(results, source=source_by_id(results.queries.conn, series.source_id))
    time, speed = usable(theirs, SeriesKey("wind_speed", series.level))
    direction = usable(theirs, SeriesKey("wind_dir", series.level)).at(time)
    known = has_wind(speed, direction)
    return time[known], speed[known], direction[known]

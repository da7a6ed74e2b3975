"""Storms in a record of Hm0: where they are, how often they come, and over which threshold."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.extremes.series import LEAST_MONTH_SHARE, Series, as_duration

SEPARATION_HOURS = 48.0

_STORMS_PER_ROOT_YEAR = 32
_MOST_STORMS_A_YEAR = 12
_LOWEST_THRESHOLD_PERCENTILE = 70


@dataclass(frozen=True)
class Storms:
    """Positions in the series of each storm's first, highest and last record over a threshold."""

    first: Ints
    peak: Ints
    last: Ints

    def __len__(self) -> int:
        return len(self.peak)


def find_storms(
    series: Series, threshold: float, separation_hours: float = SEPARATION_HOURS
) -> Storms:
    """Runs of heights strictly over a threshold in m, more than `separation_hours` apart."""
    over = np.flatnonzero(series.hm0 > threshold)
    if over.size == 0:
        return Storms(over, over, over)
    starts = np.concatenate([[True], np.diff(series.time[over]) > as_duration(separation_hours)])
    first = np.flatnonzero(starts)
    highest_first = np.lexsort((-series.hm0[over], np.cumsum(starts)))
    return Storms(over[first], over[highest_first[first]], over[np.roll(starts, -1)])


def storm_weights(series: Series) -> Floats:
    """What one storm in each calendar month, January first, adds to the storms of a year.

    Each month counts its storms over its own observed time, so that gaps are not taken for
    calms. A month hardly seen takes its rate from the months on either side.
    """
    seen = np.flatnonzero(series.times_seen >= LEAST_MONTH_SHARE)
    weights = np.zeros(12)
    for month in seen:
        speaks_for = np.interp(range(12), seen, seen == month, period=12).sum()
        weights[month] = speaks_for / series.times_seen[month]
    return weights


def wanted_rate(years: float) -> float:
    """The storms a year that the threshold should leave, with this many years observed.

    More storms steady the fit, but only high ones follow the limiting law. A count that grows
    as the root of the record lets both errors shrink: 101 in 10 years, 175 in 30.
    """
    return float(min(_STORMS_PER_ROOT_YEAR / np.sqrt(years), _MOST_STORMS_A_YEAR))


def choose_threshold(
    series: Series, weights: Floats, rate: float, separation_hours: float = SEPARATION_HOURS
) -> float:
    """The highest of `round_thresholds` that leaves `rate` storms a year, or else the most."""
    thresholds = round_thresholds(series.hm0)
    rates = storm_rates(series, weights, thresholds, separation_hours)
    return float(thresholds[rates >= min(rate, rates.max()) - 1e-9][-1])


def storm_rates(
    series: Series, weights: Floats, thresholds: Floats, separation_hours: float
) -> Floats:
    """Storms a year over each of many ascending thresholds, each in the month of its start.

    A record starts a storm for every threshold from the highest Hm0 of the preceding
    `separation_hours` up to its own, so one pass serves all thresholds.
    """
    high = series.where(series.hm0 > thresholds[0])
    if high.hm0.size == 0:
        return np.zeros(thresholds.size)
    place = np.arange(high.hm0.size)
    first = np.searchsorted(high.time, high.time - as_duration(separation_hours))
    before = np.maximum.reduceat(high.hm0, np.column_stack([first, place]).ravel())[::2]
    before[first == place] = -np.inf
    rises = before < high.hm0
    weight = weights[high.month[rises] - 1]
    starts, stops = (
        np.bincount(np.searchsorted(thresholds, ends[rises]), weight, thresholds.size + 1)
        for ends in (before, high.hm0)
    )
    return np.cumsum(starts - stops, dtype=float)[:-1]


def round_thresholds(hm0: Floats) -> Floats:
    """Ascending thresholds in m for the highest 30% of a record.

    They lie half way between round heights, where a threshold is fair to rounded readings.
    """
    step = threshold_step(hm0)
    lowest, highest = np.percentile(hm0, [_LOWEST_THRESHOLD_PERCENTILE, 100]) // step
    return np.round((np.arange(lowest, highest + 1) + 0.5) * step, 3)


def threshold_step(hm0: Floats) -> float:
    """0.1 m; or 0.01 m at a sheltered station whose heights are not rounded to tenths."""
    if hm0.max() > 4:
        return 0.1
    return 0.1 if np.mean(np.abs(hm0 * 10 - np.rint(hm0 * 10)) < 1e-4) > 0.3 else 0.01

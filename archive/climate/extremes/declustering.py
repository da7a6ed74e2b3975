"""Runs declustering: the independent events over a threshold, and how often they come."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.extremes.series import LEAST_MONTH_SHARE, Series, as_duration

DECLUSTERING_HOURS = 48.0


@dataclass(frozen=True)
class Events:
    """Positions in the series of each event's first, highest and last record over a threshold."""

    first: Ints
    peak: Ints
    last: Ints

    def __len__(self) -> int:
        return len(self.peak)


def decluster(
    series: Series, threshold: float, separation_hours: float = DECLUSTERING_HOURS
) -> Events:
    """Runs of values strictly over a threshold, more than `separation_hours` apart."""
    over = np.flatnonzero(series.values > threshold)
    if over.size == 0:
        return Events(over, over, over)
    starts = np.concatenate([[True], np.diff(series.time[over]) > as_duration(separation_hours)])
    first = np.flatnonzero(starts)
    values, ends = series.values[over], np.append(first[1:], over.size)
    tops = np.flatnonzero(values == np.repeat(np.maximum.reduceat(values, first), ends - first))
    return Events(over[first], over[tops[np.searchsorted(tops, first)]], over[ends - 1])


def event_weights(series: Series) -> Floats:
    """What one event in each calendar month, January first, adds to the events of a year.

    Each month counts its events over its own observed time, so that gaps are not taken for
    quiet time. A month hardly seen takes its rate from the months on either side.
    """
    seen = np.flatnonzero(series.times_seen >= LEAST_MONTH_SHARE)
    if seen.size == 12:
        return 1 / series.times_seen
    weights = np.zeros(12)
    for month in seen:
        speaks_for = np.interp(range(12), seen, seen == month, period=12).sum()
        weights[month] = speaks_for / series.times_seen[month]
    return weights


def event_rates(
    series: Series, weights: Floats, thresholds: Floats, separation_hours: float
) -> Floats:
    """Events a year over each of many ascending thresholds, each in the month of its start.

    A record starts an event for every threshold from the highest value of the preceding
    `separation_hours` up to its own, so one pass serves all thresholds.
    """
    high = series.where(series.values > thresholds[0])
    if high.values.size == 0:
        return np.zeros(thresholds.size)
    place = np.arange(high.values.size)
    first = np.searchsorted(high.time, high.time - as_duration(separation_hours))
    before = np.maximum.reduceat(high.values, np.column_stack([first, place]).ravel())[::2]
    before[first == place] = -np.inf
    rises = before < high.values
    weight = weights[high.month[rises] - 1]
    starts, stops = (
        np.bincount(np.searchsorted(thresholds, ends[rises]), weight, thresholds.size + 1)
        for ends in (before, high.values)
    )
    return np.cumsum(starts - stops, dtype=float)[:-1]

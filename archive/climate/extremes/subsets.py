"""Return values by calendar month and by sector of direction.

A subset has too few events to settle a shape of its own, so its shape is drawn towards that of
all events. Its threshold, rate and scale are its own.
"""

from dataclasses import replace

import numpy as np

from archive.arrays import Floats
from archive.climate.descriptive.classes import SECTORS, sector_of
from archive.climate.extremes.declustering import (
    Events,
    decluster,
    event_weights,
)
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.peaks import Peaks
from archive.climate.extremes.series import LEAST_MONTH_SHARE, Series
from archive.climate.extremes.thresholds import choose_threshold, wanted_rate

SHAPE_SPREAD = 0.1  # the standard deviation of a subset's shape around that of all events

_MOST_EVENTS_A_MONTH = 2


def by_month(
    series: Series, shape: float, threshold: float | None, separation_hours: float
) -> list[Estimate]:
    """The level passed in a given month once in so many years.

    Without a `threshold` each month gets its own, so that quiet seasons have values too.
    """
    estimates = []
    for month, times_seen in enumerate(series.times_seen, 1):
        part = series.where(series.month == month)
        weights = np.full(12, 1 / times_seen if times_seen >= LEAST_MONTH_SHARE else 0)
        own = threshold
        if own is None and weights.any():
            rate = min(wanted_rate(times_seen), _MOST_EVENTS_A_MONTH)
            own = choose_threshold(part, weights, rate, separation_hours)
        if own is None:
            unseen = _estimate(Peaks(series.variable, 0, np.empty(0), np.empty(0)), shape, series)
            estimate = replace(unseen, threshold=None, reason="This month was hardly observed.")
        else:
            places = decluster(part, own, separation_hours).peak
            estimate = _estimate(Peaks.at(part, places, own, weights), shape, series)
        estimates.append(replace(estimate, month=month))
    return estimates


def by_sector(
    series: Series, direction: Floats, events: Events, threshold: float, shape: float
) -> list[Estimate]:
    """The level passed from a given sector once in so many years; none without directions.

    An event gives its highest value to each sector that it crosses over the threshold. The sectors
    that have values share the risk of one period equally (Forristall, 2004).
    """
    known = np.isfinite(direction)
    if not known.any():
        return []
    with_direction = (
        series
        if known.all()
        else Series.of(series.variable, series.time[known], series.values[known])
    )
    weights = event_weights(with_direction)
    over = np.flatnonzero(known & (series.values > threshold))
    over = over[np.argsort(-series.values[over], kind="stable")]
    event, sectors = np.searchsorted(events.last, over), sector_of(direction[over])
    estimates = []
    for sector in SECTORS:
        inside = sectors == sector
        places = over[inside][np.unique(event[inside], return_index=True)[1]]
        peaks = Peaks.at(series, places, threshold, weights)
        estimates.append(replace(_estimate(peaks, shape, series), sector=sector))
    fitted = sum(estimate.curve is not None for estimate in estimates)
    return [replace(estimate, risk_shared_by=max(fitted, 1)) for estimate in estimates]


def _estimate(peaks: Peaks, shape: float, series: Series) -> Estimate:
    def penalty(own: Floats) -> Floats:
        return ((own - shape) / SHAPE_SPREAD) ** 2 / 2

    fit = None if peaks.shortfall else peaks.fit(penalty=penalty)
    return replace(peaks.described(fit, "gpd", "penalized", series.duration_hours), is_default=True)

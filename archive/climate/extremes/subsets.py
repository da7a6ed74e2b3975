"""Return values by calendar month and by sector of direction.

A subset has too few events to settle a shape of its own, so its shape is drawn towards that of
its season, and never of another. Its threshold, rate and scale are its own. Storms of a rare kind
are left out of that fit, and added with the tail of their kind.
"""

from dataclasses import replace

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.climate.descriptive.classes import SECTORS, sector_of
from archive.climate.descriptive.coverage import month_of
from archive.climate.extremes.declustering import Events, decluster, event_weights
from archive.climate.extremes.default import DefaultFit
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.kinds import KindFit
from archive.climate.extremes.peaks import Peaks
from archive.climate.extremes.priors import Penalty, normal_prior, shape_prior
from archive.climate.extremes.series import LEAST_MONTH_SHARE, Series
from archive.climate.extremes.tabulated import Component, combine
from archive.climate.extremes.tail_fits import can_fit, fit_peaks, likeliest_shape
from archive.climate.extremes.tails import TailFit
from archive.climate.extremes.thresholds import choose_threshold, wanted_rate

SHAPE_SPREAD = 0.1  # the standard deviation of a subset's shape around that of its season

_MOST_EVENTS_A_MONTH = 2
# With the default's own prior, the months of real records add up to too high a risk.
_MONTH_PRIOR = normal_prior(0, 0.15)
_SEASON_SHARE = 0.8  # of a sector's excesses over the threshold


def by_month(
    series: Series, events: Events, default: DefaultFit, separation_hours: float
) -> list[Estimate]:
    """The level passed in a given month once in so many years.

    Without a given threshold each month gets its own, so that quiet seasons have values too. Its
    season's shape is the median of its own and its neighbours', which one of them cannot carry off.
    """
    subsets = _Subsets(series, events, default)
    months = {
        month: _peaks_in(series, month, default.given_threshold, separation_hours)
        for month in range(1, 13)
    }
    shapes = {
        month: _shape(subsets.ordinary(peaks), _MONTH_PRIOR)
        for month, peaks in months.items()
        if peaks and not peaks.shortfall
    }
    season = {month: kind.name for kind in default.kinds.declared for month in kind.months}
    unseen = replace(
        subsets.estimate(default.peaks.where(np.zeros(len(events), bool)), 0),
        threshold=None,
        reason="This month was hardly observed.",
    )
    estimates = []
    for month, peaks in months.items():
        around = (month - 2) % 12 + 1, month, month % 12 + 1
        near = [shapes[m] for m in around if m in shapes and season.get(m) == season.get(month)]
        estimate = subsets.estimate(peaks, float(np.median(near or [0]))) if peaks else unseen
        estimates.append(replace(estimate, month=month))
    return estimates


def by_sector(
    series: Series, direction: Floats, events: Events, default: DefaultFit
) -> list[Estimate]:
    """The level passed from a given sector once in so many years; none without directions.

    An event gives its highest value to each sector that it crosses over the threshold. The sectors
    that have values share the risk of one period equally (Forristall, 2004).
    """
    known, threshold = np.isfinite(direction), default.peaks.threshold
    if not known.any():
        return []
    with_direction = (
        series
        if known.all()
        else Series.of(series.variable, series.time[known], series.values[known])
    )
    weights, subsets = event_weights(with_direction), _Subsets(series, events, default)
    everywhere = subsets.ordinary(default.peaks)
    over = np.flatnonzero(known & (series.values > threshold))
    over = over[np.argsort(-series.values[over], kind="stable")]
    event, sectors = np.searchsorted(events.last, over), sector_of(direction[over])
    estimates = []
    for sector in SECTORS:
        inside = sectors == sector
        places = over[inside][np.unique(event[inside], return_index=True)[1]]
        peaks, shape = Peaks.at(series, places, threshold, weights), 0.0
        if not peaks.shortfall:
            shape = _shape(_of_the_same_season(everywhere, subsets.ordinary(peaks)), shape_prior)
        estimates.append(replace(subsets.estimate(peaks, shape), sector=sector))
    fitted = sum(estimate.curve is not None for estimate in estimates)
    return [replace(estimate, risk_shared_by=max(fitted, 1)) for estimate in estimates]


class _Subsets:
    """Fits to some of a series' peaks."""

    def __init__(self, series: Series, events: Events, default: DefaultFit) -> None:
        self.series, self.events = series, events
        self.rare = [kind for kind in default.kinds.fits if kind.is_rare]

    def ordinary(self, peaks: Peaks) -> Peaks:
        """Without those of rare kinds, unless that leaves too few for any fit."""
        rare = [self._in_the_tail(kind, peaks) for kind in self.rare]
        rest = peaks.where(~np.any(rare, axis=0)) if rare else peaks
        return rest if can_fit(rest.values) and rest.rate > 0 else peaks

    def estimate(self, peaks: Peaks, shape: float) -> Estimate:
        fit = None if peaks.shortfall else self._fit(peaks, shape)
        estimator = "combined" if fit and fit.best.distribution != "gpd" else "penalized"
        described = peaks.described(fit, "gpd", estimator, self.series.duration_hours)
        return replace(described, is_default=True)

    def _fit(self, peaks: Peaks, shape: float) -> TailFit:
        ordinary = self.ordinary(peaks)
        fit = ordinary.fit(penalty=normal_prior(shape, SHAPE_SPREAD))
        if ordinary.values.size == peaks.values.size:
            return fit
        components = [Component(fit, ordinary.rate)]
        for kind in self.rare:
            own = peaks.where(self._in_the_tail(kind, peaks))
            if own.rate > 0:
                components.append(Component(self._share_of(kind, own), own.rate))
        return combine(components, peaks.threshold, peaks.values)

    def _share_of(self, kind: KindFit, own: Peaks) -> TailFit:
        """A rare kind's tail at the rate of some peaks, and lower if they are on the flanks."""
        start, tops = kind.tail.threshold, self.series.values[self._storm_peaks(own)]
        factor = np.sum(own.values - start) / np.sum(tops - start)
        values = start + factor * (kind.tail.values - start)
        return fit_peaks(values, start, own.rate, rate_count=own.rate_count, penalty=kind.prior)

    def _in_the_tail(self, kind: KindFit, peaks: Peaks) -> Mask:
        """Which peaks are over a rare kind's threshold, in one of its storms."""
        in_its_storms = np.isin(self.series.time[self._storm_peaks(peaks)], kind.tail.times)
        return np.asarray(in_its_storms & (peaks.values > kind.tail.threshold))

    def _storm_peaks(self, peaks: Peaks) -> Ints:
        """For peaks over the common threshold, where in the series their whole storms peak."""
        event = np.searchsorted(self.series.time[self.events.last], peaks.times)
        return self.events.peak[np.minimum(event, len(self.events) - 1)]


def _peaks_in(
    series: Series, month: int, threshold: float | None, separation_hours: float
) -> Peaks | None:
    """None if the month was seen too little to choose a threshold."""
    part, times_seen = series.where(series.month == month), series.times_seen[month - 1]
    weights = np.full(12, 1 / times_seen if times_seen >= LEAST_MONTH_SHARE else 0)
    if threshold is None:
        if not weights.any():
            return None
        rate = min(wanted_rate(times_seen), _MOST_EVENTS_A_MONTH)
        threshold = choose_threshold(part, weights, rate, separation_hours)
    return Peaks.at(part, decluster(part, threshold, separation_hours).peak, threshold, weights)


def _of_the_same_season(everywhere: Peaks, sector: Peaks) -> Peaks:
    """The peaks from any direction in the fewest months that hold most of a sector's excesses."""
    excess = np.bincount(month_of(sector.times), sector.values - sector.threshold)
    months = np.argsort(-excess, kind="stable")
    needed = np.searchsorted(np.cumsum(excess[months]), _SEASON_SHARE * excess.sum()) + 1
    season = everywhere.where(np.isin(month_of(everywhere.times), months[:needed]))
    return sector if season.shortfall else season


def _shape(peaks: Peaks, prior: Penalty) -> float:
    return likeliest_shape(peaks.values - peaks.threshold, prior)

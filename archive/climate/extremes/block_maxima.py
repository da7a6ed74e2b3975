"""Return values from block maxima: the highest value of each year."""

from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.climate.descriptive.coverage import MONTH_HOURS, hours_by_month
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.series import Series, percentile
from archive.climate.extremes.tail_fits import MAXIMA_DISTRIBUTIONS, can_fit, fit_maxima
from archive.model.extremes import sense_of

LEAST_MAXIMA = 8
LEAST_SEASON_SEEN = 0.7

_HIGH_PERCENTILE = 98
_EVEN_SHARE = 0.1  # of the season, spread over all months: no month is free of extremes


@dataclass(frozen=True)
class AnnualMaxima:
    """Every year from the first record to the last, named by the calendar year of its start."""

    year: Ints
    place: Ints  # of the maximum in the series, and -1 in a year with no record
    values: Floats
    season_seen: Floats  # the share of the peak season that was observed

    @property
    def used(self) -> Mask:
        return self.season_seen >= LEAST_SEASON_SEEN


def annual_maxima(series: Series, first_month: int = 1) -> AnnualMaxima:
    """The highest value of each year that starts with `first_month`."""
    months = series.time[[0, -1]].astype("datetime64[M]").astype(np.int64)
    first, last = (months - first_month + 1) // 12
    years = np.arange(first, last + 2)
    starts = (12 * years + first_month - 1).astype("datetime64[M]").astype(series.time.dtype)
    edges = np.searchsorted(series.time, starts)
    season = peak_season(series)
    place, seen = np.full(years.size - 1, -1), np.zeros(years.size - 1)
    for number in np.flatnonzero(np.diff(edges)):
        year = slice(edges[number], edges[number + 1])
        place[number] = year.start + series.values[year].argmax()
        hours = hours_by_month(series.month[year], series.hours[year])
        seen[number] = season @ np.minimum(hours / MONTH_HOURS, 1)
    values = np.where(place >= 0, series.values[place], np.nan)
    return AnnualMaxima(years[:-1] + 1970, place, values, seen)


def peak_season(series: Series) -> Floats:
    """Each calendar month's share of the highest 2% of the time, January first."""
    high = series.where(series.values >= percentile(series.values, _HIGH_PERCENTILE))
    seen = np.flatnonzero(series.times_seen)
    shares = np.interp(range(12), seen, high.times_seen[seen] / series.times_seen[seen], period=12)
    return np.asarray((1 - _EVEN_SHARE) * shares / shares.sum() + _EVEN_SHARE / 12)


def maxima_estimates(series: Series, maxima: AnnualMaxima) -> list[Estimate]:
    """The GEV and the Gumbel fit of the years that saw their peak season."""
    sample = maxima.values[maxima.used]
    reason = None
    if sample.size < LEAST_MAXIMA:
        reason = f"Years with their peak season: {sample.size}, where a fit needs {LEAST_MAXIMA}."
    elif not can_fit(sample):
        reason = f"The annual {sense_of(series.variable.name).maxima} are too alike for a fit."
    return [
        Estimate(
            variable=series.variable.name,
            method="annual_max",
            distribution=distribution,
            estimator="likelihood",
            duration_hours=series.duration_hours,
            n=sample.size,
            curve=None
            if reason
            else replace(fit_maxima(sample, distribution), lowest=series.variable.low),
            reason=reason,
        )
        for distribution in MAXIMA_DISTRIBUTIONS
    ]

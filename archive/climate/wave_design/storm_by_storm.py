"""The highest wave or crest of a storm, combined with the fitted tail of storms.

After Tromans and Vanderschuren (1995). A storm of any peak is taken to run like the observed storms
nearest in height, scaled to that peak at their own steepness.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.declustering import Events
from archive.climate.extremes.estimates import Estimate, FittedCurve
from archive.climate.extremes.series import Series, as_duration
from archive.climate.extremes.tails import ReturnValues
from archive.climate.wave_design.single_waves import TINY, SeaStates, ShortTerm, level_for

_LOWEST_THAT_COUNTS = 0.7  # of a storm's peak: lower seas hardly ever hold its highest wave
_STORMS_NEAR_A_LEVEL = 25
_STEP = 0.01  # between levels, in their logarithm
_LOG_RATIOS = np.arange(-0.8, 1.3, 3 * _STEP)  # of a storm's highest wave or crest to its peak
_MULTIPLES = np.append(np.geomspace(1.001, 1e3, 22), np.geomspace(2e3, 1e10, 18))  # of 1/rate
_MOST_OVER_THE_RECORD = 30  # no peak is followed further, however heavy the tail


@dataclass(frozen=True)
class StormTail:
    """How often storms peak over a height: by a fit of Hm0, and by either end of its interval."""

    fit: FittedCurve
    threshold: float
    rate: float  # of storms a year
    heights: ReturnValues  # at `_MULTIPLES`

    @classmethod
    def of(cls, estimate: Estimate) -> "StormTail | None":
        fit, threshold = estimate.curve, estimate.threshold
        if not isinstance(fit, FittedCurve) or threshold is None:
            return None
        rate = float(fit.best.rate_over(threshold))
        return cls(fit, threshold, rate, fit.return_values(_MULTIPLES / rate))

    def rates_over(self, hm0: Floats) -> Floats:
        """Storms a year: a row for the fit, and one for each end."""
        hm0, log_rates = np.maximum(hm0, self.threshold), np.log(self.rate / _MULTIPLES)
        known = np.isfinite(self.heights.value)
        ends = (
            np.exp(np.interp(hm0, end[known], log_rates[known], right=-np.inf))
            for end in (self.heights.lower, self.heights.upper)
        )
        return np.array([self.fit.best.rate_over(hm0), *ends])


@dataclass(frozen=True)
class StormByStorm:
    """The level that a storm's highest wave passes once in T years. The interval is the tail's."""

    levels: Floats
    rates: Floats  # of passing them, in the rows of `StormTail.rates_over`
    storms_a_year: float

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        periods = np.atleast_1d(np.asarray(period_years, float))
        curves = np.array([level_for(periods, self.levels, rates) for rates in self.rates])
        # Nearer the threshold, the storms under it would count too.
        curves[:, self.storms_a_year * periods < 2] = np.nan
        return ReturnValues(curves[0], curves.min(axis=0), curves.max(axis=0))


def storm_by_storm(
    storms: list[SeaStates], tails: list[StormTail], short_term: ShortTerm
) -> list[StormByStorm]:
    """A curve for each tail. All share the observed `storms`, which are the costly part."""
    lowest, record = min(tail.threshold for tail in tails), max(s.hm0.max() for s in storms)
    top = max(1.5 * lowest, *(np.nanmax(tail.heights.upper) for tail in tails))
    span = np.log(min(top, _MOST_OVER_THE_RECORD * record) / lowest)
    edges = lowest * np.exp(np.arange(0, span, _STEP))
    levels, passing = _chance_of_passing(edges * np.exp(_STEP / 2), storms, short_term, 2 * record)
    return [
        StormByStorm(levels, -np.diff(tail.rates_over(edges), append=0) @ passing, tail.rate)
        for tail in tails
    ]


def storm_histories(
    series: Series, tm02: Floats, storms: Events, separation_hours: float
) -> list[SeaStates]:
    """The high sea states of each storm, those under the threshold on its flanks included."""
    flank = as_duration(separation_hours / 2)
    starts = np.searchsorted(series.time, series.time[storms.first] - flank)
    ends = np.searchsorted(series.time, series.time[storms.last] + flank, side="right")
    histories = []
    for start, peak, end in zip(starts, storms.peak, ends, strict=True):
        high = start + np.flatnonzero(
            series.values[start:end] >= _LOWEST_THAT_COUNTS * series.values[peak]
        )
        histories.append(SeaStates(series.values[high], tm02[high], series.hours[high]))
    return histories


def _chance_of_passing(
    peaks: Floats, storms: list[SeaStates], short_term: ShortTerm, reach: float
) -> tuple[Floats, Floats]:
    """Levels, and the chance that a storm passes each: a row for each of the `peaks`."""
    # The chance for a given ratio changes slowly with the peak, so a few peaks will do.
    anchors = np.geomspace(peaks[0], max(min(peaks[-1], reach), peaks[1]), 8)
    observed = np.array([storm.hm0.max() for storm in storms])
    chances = [_chance_by_ratio(peak, storms, observed, short_term) for peak in anchors]
    at_anchors = np.log(np.maximum(chances, TINY))
    at_peaks = np.array([np.interp(peaks, anchors, column) for column in at_anchors.T]).T
    logs = np.log(peaks)
    levels = np.arange(logs[0] + _LOG_RATIOS[0], logs[-1] + _LOG_RATIOS[-1], _STEP)
    passing = [
        np.interp(levels, log_peak + _LOG_RATIOS, row, right=np.log(TINY))
        for log_peak, row in zip(logs, at_peaks, strict=True)
    ]
    return np.exp(levels), np.exp(np.maximum(passing, -100))


def _chance_by_ratio(
    peak: float, storms: list[SeaStates], their_peaks: Floats, short_term: ShortTerm
) -> Floats:
    factors = peak / their_peaks
    nearest = np.argsort(np.abs(np.log(factors)), kind="stable")[:_STORMS_NEAR_A_LEVEL]
    near = [storms[place] for place in nearest]
    sizes = np.array([storm.hm0.size for storm in near])
    factor = np.repeat(factors[nearest], sizes)
    scaled = SeaStates(
        np.concatenate([storm.hm0 for storm in near]) * factor,
        np.concatenate([storm.tm02 for storm in near]) * np.sqrt(factor),
        np.concatenate([storm.hours for storm in near]),
    )
    logs = scaled.log_chance_below(peak * np.exp(_LOG_RATIOS), short_term)
    below = np.add.reduceat(logs, np.cumsum(sizes) - sizes, axis=1)
    return np.asarray(-np.expm1(below).mean(axis=1))

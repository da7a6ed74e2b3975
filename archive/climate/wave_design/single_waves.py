"""The highest single wave and crest in many years: over all sea states, and storm by storm."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.descriptive.classes import class_of
from archive.climate.descriptive.coverage import balance_months
from archive.climate.extremes.declustering import Events
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.series import Series, as_duration
from archive.climate.extremes.tails import ReturnValues, TailFit
from archive.constants import HOURS_PER_YEAR
from archive.waves.crests import RAYLEIGH_CREST, forristall_crest_parameters
from archive.waves.heights import FORRISTALL_HEIGHT, RAYLEIGH_HEIGHT
from archive.waves.short_term_weibull import ShortTermWeibull
from archive.waves.steepness import wave_steepness

STORM_STEEPNESS = 0.055  # of Hm0 and Tm02, for a record that has no periods

# Of a JONSWAP spectrum with γ = 3.3.
_TM02_OVER_TP, _TM01_OVER_TM02 = 0.777, 1.073

_LOWEST_THAT_COUNTS = 0.7  # of a storm's peak: lower seas hardly ever hold its highest wave
_STORMS_NEAR_A_LEVEL = 25
_STEP = 0.01  # between levels, in their logarithm
_LOG_RATIOS = np.arange(-0.8, 1.3, 3 * _STEP)  # of a storm's highest wave or crest to its peak
_TINY = 1e-300

# The distribution of one wave, from the Hm0 and Tm02 of sea states.
ShortTerm = Callable[[Floats, Floats], ShortTermWeibull]


@dataclass(frozen=True)
class SeaStates:
    """Heights in m and mean periods in s, each lasting so many hours."""

    hm0: Floats
    tm02: Floats
    hours: Floats

    def log_chance_below(self, levels: Floats, short_term: ShortTerm) -> Floats:
        """The logarithm of the chance that no wave passes a level: a row for each level."""
        passing = short_term(self.hm0, self.tm02).exceedance(levels[:, None], self.hm0)
        return np.asarray(np.log1p(-np.minimum(passing, 1 - 1e-12)) * 3600 * self.hours / self.tm02)


@dataclass(frozen=True)
class SeaStateProduct:
    """The level that no wave of T years passes with the chance 1/e (Krogstad and Arntsen, 2000).

    It counts each large wave of a storm as an event, and knows no storm worse than those seen.
    """

    year: SeaStates
    short_term: ShortTerm

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        levels = self.year.hm0.max() * np.geomspace(0.1, 5, 100)
        rates = -self.year.log_chance_below(levels, self.short_term).sum(axis=1)
        value = _level_for(np.atleast_1d(period_years), levels, rates)
        return ReturnValues(value, value * np.nan, value * np.nan)


@dataclass(frozen=True)
class StormByStorm:
    """The level that the highest wave of a storm passes once in T years.

    The product within each storm, combined with the fitted tail of storms, after Tromans and
    Vanderschuren (1995). A storm of any peak is taken to run like the observed storms nearest in
    height, scaled to that peak at their own steepness. The interval is that of the tail.
    """

    storms: list[SeaStates]
    fit: TailFit
    short_term: ShortTerm

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        periods = np.atleast_1d(np.asarray(period_years, float))
        tails, threshold = self.fit.outer_tails(), float(self.fit.best.location)
        top = max(tails.level(max(1e6, 100 * periods.max())).max(), 1.5 * threshold)
        edges = threshold * np.exp(np.arange(0, min(np.log(top / threshold), 7), _STEP))
        storms_a_year = -np.diff(tails.rate_over(edges), append=0)
        levels, passing = self._chance_of_passing(edges * np.exp(_STEP / 2))
        curves = np.array([_level_for(periods, levels, rates) for rates in storms_a_year @ passing])
        # Nearer the threshold, the storms under it would count too.
        curves[:, self.fit.best.rate * periods < 2] = np.nan
        return ReturnValues(curves[0], curves.min(axis=0), curves.max(axis=0))

    def _chance_of_passing(self, peaks: Floats) -> tuple[Floats, Floats]:
        """Levels, and the chance that a storm passes each: a row for each of the `peaks`."""
        # The chance for a given ratio changes slowly with the peak, so a few peaks will do.
        reach = min(peaks[-1], 2 * self.fit.sample[-1])
        anchors = np.geomspace(peaks[0], max(reach, peaks[1]), 8)
        at_anchors = np.log(np.maximum([self._chance_by_ratio(peak) for peak in anchors], _TINY))
        at_peaks = np.array([np.interp(peaks, anchors, column) for column in at_anchors.T]).T
        logs = np.log(peaks)
        levels = np.arange(logs[0] + _LOG_RATIOS[0], logs[-1] + _LOG_RATIOS[-1], _STEP)
        passing = [
            np.interp(levels, log_peak + _LOG_RATIOS, row, right=np.log(_TINY))
            for log_peak, row in zip(logs, at_peaks, strict=True)
        ]
        return np.exp(levels), np.exp(np.maximum(passing, -100))

    def _chance_by_ratio(self, peak: float) -> Floats:
        factors = peak / np.array([storm.hm0.max() for storm in self.storms])
        nearest = np.argsort(np.abs(np.log(factors)), kind="stable")[:_STORMS_NEAR_A_LEVEL]
        storms = [self.storms[place] for place in nearest]
        sizes = np.array([storm.hm0.size for storm in storms])
        factor = np.repeat(factors[nearest], sizes)
        scaled = SeaStates(
            np.concatenate([storm.hm0 for storm in storms]) * factor,
            np.concatenate([storm.tm02 for storm in storms]) * np.sqrt(factor),
            np.concatenate([storm.hours for storm in storms]),
        )
        logs = scaled.log_chance_below(peak * np.exp(_LOG_RATIOS), self.short_term)
        below = np.add.reduceat(logs, np.cumsum(sizes) - sizes, axis=1)
        return np.asarray(-np.expm1(below).mean(axis=1))


def short_term_distributions(depth: float | None) -> dict[tuple[str, str], ShortTerm]:
    """By variable and distribution, at a depth in m; deep water if it is None."""
    return {
        ("hmax", "forristall"): lambda hm0, tm02: FORRISTALL_HEIGHT,
        ("hmax", "rayleigh"): lambda hm0, tm02: RAYLEIGH_HEIGHT,
        ("crest", "forristall"): lambda hm0, tm02: forristall_crest_parameters(
            hm0, _TM01_OVER_TM02 * tm02, depth or np.inf
        ),
        ("crest", "rayleigh"): lambda hm0, tm02: RAYLEIGH_CREST,
    }


def single_wave_estimates(
    year: SeaStates, storms: list[SeaStates], of_hm0: Estimate, depth: float | None
) -> list[Estimate]:
    """By the product over a `mean_year`, and by default storm by storm on the tail of `of_hm0`."""
    estimates = []
    for (variable, distribution), short_term in short_term_distributions(depth).items():
        by_storm = replace(of_hm0, variable=variable, distribution=distribution)
        if distribution == "forristall":
            fit = of_hm0.curve
            curve = StormByStorm(storms, fit, short_term) if isinstance(fit, TailFit) else None
            estimates.append(replace(by_storm, curve=curve))
        product = Estimate(
            variable=variable,
            method="all_sea_states",
            distribution=distribution,
            estimator="product",
            duration_hours=of_hm0.duration_hours,
            n=year.hm0.size,
            curve=SeaStateProduct(year, short_term),
        )
        estimates.append(product)
    return estimates


def complete_tm02(hm0: Floats, tm02: Floats, tm01: Floats, tp: Floats) -> Floats:
    """Tm02 in s for every height: measured, else from another period, else from steepness."""
    for other in (tm01 / _TM01_OVER_TM02, tp * _TM02_OVER_TP):
        tm02 = np.where(tm02 > 0, tm02, other)
    known = tm02 > 0
    if known.all():
        return tm02
    rough = known & (hm0 >= np.percentile(hm0, 99))
    usual = np.median(wave_steepness(hm0[rough], tm02[rough])) if rough.any() else STORM_STEEPNESS
    return np.where(known, tm02, np.sqrt(wave_steepness(hm0, 1.0) / usual))


def mean_year(series: Series, tm02: Floats) -> SeaStates:
    """The rougher half of a year as a fine Hm0 × Tm02 table, with each class at its means."""
    hours = HOURS_PER_YEAR * balance_months(series.month, series.hours)
    rough = np.flatnonzero((series.values >= series.values.mean()) & (series.values > 0))
    hm0, tm02, hours = series.values[rough], tm02[rough], hours[rough]
    column = class_of(tm02, 0.5)
    cell = class_of(hm0, hm0.max() / 100) * (column.max() + 1) + column
    total = np.bincount(cell, hours)
    height, period = (
        np.bincount(cell, hours * v)[total > 0] / total[total > 0] for v in (hm0, tm02)
    )
    return SeaStates(height, period, total[total > 0].astype(float))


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


def _level_for(period_years: ArrayLike, levels: Floats, rates: Floats) -> Floats:
    """The level that is passed once in each period, from yearly rates at ascending levels."""
    rarity = -np.log(np.maximum(rates, _TINY))
    return np.exp(np.interp(np.log(period_years), rarity, np.log(levels)))

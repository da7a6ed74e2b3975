"""Environmental contours of Hm0 and a wave period."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Mask
from archive.climate.descriptive.coverage import balance_months
from archive.climate.descriptive.weibull import height_classes
from archive.climate.extremes.estimates import Curve
from archive.climate.extremes.series import Series
from archive.climate.wave_design.period_distribution import (
    fit_period_distribution,
    normal_score,
)
from archive.climate.wave_design.storm_periods import StormPeriods
from archive.constants import HOURS_PER_YEAR
from archive.waves.steepness import period_of_steepness

_POINTS = 120
_TAIL_YEARS = np.geomspace(1, 1e6, 49)


@dataclass(frozen=True)
class Marginal:
    """Heights in m against the standard normal scores of their probabilities, both ascending."""

    scores: Floats
    heights: Floats
    storm_height: float  # from which it is the tail of storms
    period_years: Floats  # those asked for that the tail has a value for

    def height(self, score: Floats) -> Floats:
        return np.interp(score, self.scores, self.heights)


@dataclass(frozen=True)
class Contour:
    """From its top, down by the long periods and up by the short ones."""

    period_years: float
    hm0: Floats
    period: Floats
    n: int  # observations
    outside: int
    expected_outside: float  # were the joint distribution exact


def tail_marginal(series: Series, tail: Curve, threshold: float, asked: Floats) -> Marginal:
    """The observed heights up to the threshold, and the storms' tail over it.

    The sea state that is passed once in T years is set to the T-year height of the tail, so
    that a contour reaches the return value of its period, neither less nor more.
    """
    years = np.union1d(_TAIL_YEARS, asked[asked >= 1])
    levels = tail.return_values(years).value
    years, levels = years[np.isfinite(levels)], levels[np.isfinite(levels)]
    heights, number = height_classes(series.values)
    shares = np.bincount(number, balance_months(series.month, series.hours))
    body = heights <= min(threshold, levels[0])
    scores = normal_score((np.cumsum(shares) - shares / 2)[body])
    tail_scores = contour_radius(years, series.duration_hours)
    under = scores < tail_scores[0]
    return Marginal(
        np.concatenate([scores[under], tail_scores]),
        np.concatenate([heights[body][under], levels]),
        storm_height=float(levels[0]),
        period_years=np.intersect1d(asked, years),
    )


def iform(
    height: Callable[[Floats], Floats],
    period: Callable[[Floats, Floats], Floats],
    period_years: float,
    duration_hours: float,
    points: int = _POINTS,
) -> tuple[Floats, Floats]:
    """Hm0 and period around a contour, from its highest point (Winterstein and others, 1993).

    `height` maps a normal score to Hm0, and `period` maps Hm0 and a score to the period.
    """
    radius = contour_radius(period_years, duration_hours)
    angle = np.linspace(0, 2 * np.pi, points, endpoint=False)
    hm0 = height(radius * np.cos(angle))
    return hm0, period(hm0, radius * np.sin(angle))


def contours(
    series: Series, period: Floats, storms: StormPeriods, marginal: Marginal
) -> list[Contour]:
    """A contour for each return period, with the observations that lie outside it."""
    distribution = fit_period_distribution(series.values, period, storms, marginal.storm_height)
    if distribution is None:
        return []
    known = period > 0
    count, strays = int(known.sum()), (series.values[known], period[known])
    found = []
    for years in marginal.period_years.tolist():
        heights, periods = iform(marginal.height, distribution.period, years, series.duration_hours)
        outline = (
            heights,
            np.maximum(_without_dents(periods), period_of_steepness(heights, storms.steepest)),
        )
        outside = is_outside(*strays, *outline)
        strays = strays[0][outside], strays[1][outside]  # each contour holds the one before
        chance = float(np.exp(-(contour_radius(years, series.duration_hours) ** 2) / 2))
        found.append(Contour(years, *outline, count, int(outside.sum()), count * chance))
    return found


def _without_dents(periods: Floats) -> Floats:
    """Widened until either side of the upper half turns only once: thin classes leave dents.

    The lower half stays, or the noise in the periods of calms would widen the whole contour.
    """

    def filled(side: Floats) -> Floats:
        return np.minimum(np.maximum.accumulate(side), np.maximum.accumulate(side[::-1])[::-1])

    side = periods.size // 4 + 1
    longer, shorter = filled(periods[:side]), -filled(-periods[1 - side :])
    return np.concatenate([longer, periods[side : 1 - side], shorter])


def is_outside(hm0: Floats, period: Floats, heights: Floats, periods: Floats) -> Mask:
    bottom = heights.size // 2
    rising = heights[bottom::-1]
    longest = np.interp(hm0, rising, periods[bottom::-1])
    shortest = np.interp(hm0, rising, np.append(periods[bottom:], periods[0]))
    return np.asarray(
        (hm0 < rising[0]) | (hm0 > rising[-1]) | (period < shortest) | (period > longest)
    )


def contour_radius(period_years: Floats | float, duration_hours: float) -> Floats:
    """The normal score that sea states of this duration pass once in the period."""
    return np.asarray(-normal_score(duration_hours / (HOURS_PER_YEAR * period_years)))

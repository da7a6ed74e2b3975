"""The period that goes with a height, and environmental contours of the two."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.descriptive.classes import class_of
from archive.climate.descriptive.coverage import balance_months
from archive.climate.descriptive.weibull import height_classes
from archive.climate.extremes.series import Series
from archive.climate.extremes.tails import Tail
from archive.constants import HOURS_PER_YEAR

RANGE_SCORE = 1.645  # 5% of the periods lie beyond either end of their range

_CLASSES = 30
_LEAST_FOR_MEDIAN, _LEAST_FOR_SPREAD = 10, 50  # records in a class
_LEAST_CLASSES = 4
_LEAST_SPREAD = 0.02  # of ln(period): no instrument gives periods more closely
_POINTS = 120

Parameters = tuple[float, float, float]

_normal_score = np.vectorize(NormalDist().inv_cdf, otypes=[float])


@dataclass(frozen=True)
class PeriodDistribution:
    """A period in s at a given Hm0 in m: log-normal, with a spread for either side.

    The median is a + b·h^c, and a spread of ln(period) is d + e/(1 + f·h), after Haselsteiner,
    Sander, Ohlendorf and Thoben (2020). Two spreads follow the skew that swell and steepness give.
    """

    median: Parameters
    shorter: Parameters
    longer: Parameters

    def period(self, hm0: ArrayLike, score: ArrayLike = 0.0) -> Floats:
        """The period whose probability has the standard normal `score`."""
        hm0, score = np.asarray(hm0, float), np.asarray(score, float)
        median = _curve(_rising, self.median, hm0)
        return np.asarray(median * np.exp(score * self._spread(hm0, score)))

    def score(self, hm0: Floats, period: Floats) -> Floats:
        deviation = np.log(period / _curve(_rising, self.median, hm0))
        return np.asarray(deviation / self._spread(hm0, deviation))

    def _spread(self, hm0: Floats, side: Floats) -> Floats:
        shorter, longer = (_curve(_falling, part, hm0) for part in (self.shorter, self.longer))
        return np.maximum(np.where(side < 0, shorter, longer), _LEAST_SPREAD)


@dataclass(frozen=True)
class Marginal:
    """Heights in m against the standard normal scores of their probabilities, both ascending."""

    scores: Floats
    heights: Floats

    def height(self, score: Floats) -> Floats:
        return np.interp(score, self.scores, self.heights)

    def score(self, height: Floats) -> Floats:
        return np.interp(height, self.heights, self.scores)


@dataclass(frozen=True)
class Contour:
    period_years: float
    hm0: Floats
    period: Floats
    n: int  # observations
    outside: int
    expected_outside: float  # were the joint distribution exact


def fit_period_distribution(hm0: Floats, period: Floats) -> PeriodDistribution | None:
    """Fit classes of height, each counting alike so that storms count; None with too few."""
    known = (period > 0) & (hm0 > 0)
    if not known.any():
        return None
    hm0, logs = hm0[known], np.log(period[known])
    number = class_of(hm0, hm0.max() / _CLASSES)
    counts = np.bincount(number)
    some, many = counts >= _LEAST_FOR_MEDIAN, counts >= _LEAST_FOR_SPREAD
    if many.sum() < _LEAST_CLASSES:
        return None

    def class_means(values: Floats) -> Floats:
        return np.bincount(number, values) / np.maximum(counts, 1)

    height, middle = class_means(hm0), np.exp(class_means(logs))
    median = _fit_curve(_rising, np.linspace(0.3, 1, 15), height[some], middle[some])
    deviation = logs - np.log(_curve(_rising, median, hm0))
    fourth = np.square(np.square(deviation))
    bends = np.geomspace(0.1, 30, 20) / height[-1]
    # Contours lie far out, so each spread comes from its side's fourth moment, which is 1.5σ⁴.
    shorter, longer = (
        _fit_curve(_falling, bends, height[many], (class_means(fourth * side)[many] / 1.5) ** 0.25)
        for side in (deviation < 0, deviation > 0)
    )
    return PeriodDistribution(median, shorter, longer)


def tail_marginal(series: Series, tail: Tail) -> Marginal:
    """The observed heights up to the threshold, and the storms' tail over it.

    The sea state that is passed once in T years is set to the T-year height of the tail, so
    that a contour reaches the return value of its period, neither less nor more.
    """
    heights, number = height_classes(series.values)
    shares = np.bincount(number, balance_months(series.month, series.hours))
    body = heights <= tail.location
    scores = _normal_score((np.cumsum(shares) - shares / 2)[body])
    periods = np.geomspace(max(1, 1 / float(tail.rate)), 1e7, 120)
    tail_scores = _radius(periods, series.duration_hours)
    under = scores < tail_scores[0]
    return Marginal(
        np.concatenate([scores[under], tail_scores]),
        np.concatenate([heights[body][under], tail.level(periods)]),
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
    radius = _radius(period_years, duration_hours)
    angle = np.linspace(0, 2 * np.pi, points, endpoint=False)
    hm0 = height(radius * np.cos(angle))
    return hm0, period(hm0, radius * np.sin(angle))


def contours(
    series: Series,
    period: Floats,
    distribution: PeriodDistribution,
    marginal: Marginal,
    period_years: Floats,
) -> list[Contour]:
    """A contour for each return period, with the observations that lie outside it."""
    known = period > 0
    hm0 = series.values[known]
    distance = marginal.score(hm0) ** 2 + distribution.score(hm0, period[known]) ** 2
    squares = _radius(period_years, series.duration_hours) ** 2
    return [
        Contour(
            years,
            *iform(marginal.height, distribution.period, years, series.duration_hours),
            n=hm0.size,
            outside=int(np.count_nonzero(distance > square)),
            expected_outside=hm0.size * float(np.exp(-square / 2)),
        )
        for years, square in zip(period_years.tolist(), squares, strict=True)
    ]


def _radius(period_years: Floats | float, duration_hours: float) -> Floats:
    return np.asarray(-_normal_score(duration_hours / (HOURS_PER_YEAR * period_years)))


Form = Callable[[Floats, float], Floats]


def _rising(hm0: Floats, bend: float) -> Floats:
    return np.asarray(hm0**bend)


def _falling(hm0: Floats, bend: float) -> Floats:
    return 1 / (1 + bend * hm0)


def _curve(form: Form, parameters: Parameters, hm0: Floats) -> Floats:
    base, factor, bend = parameters
    return base + factor * form(hm0, bend)


def _fit_curve(form: Form, bends: Floats, hm0: Floats, y: Floats) -> Parameters:
    """Least squares of base + factor·form, neither negative, at the best of `bends`."""

    def line(bend: float) -> Parameters:
        x = form(hm0, bend)
        factor = max(float((x - x.mean()) @ y / (x.var() * x.size)), 0.0)
        base = float(y.mean() - factor * x.mean())
        return (base, factor, bend) if base >= 0 else (0.0, float(x @ y / (x @ x)), bend)

    return min(map(line, bends.tolist()), key=lambda fit: np.sum((_curve(form, fit, hm0) - y) ** 2))

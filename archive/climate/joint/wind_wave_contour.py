"""Environmental contours of wind speed and Hm0, by IFORM (Winterstein and others, 1993).

How the two go together is taken from their ranks, as normal scores, and how high each gets from
its own return levels. So a contour reaches the return level of both, neither less nor more.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.joint.return_curve import ReturnCurve
from archive.climate.wave_design.contours import contour_radius, iform
from archive.climate.wave_design.period_distribution import normal_score
from archive.constants import HOURS_PER_YEAR

_STEPS = 1000  # values are ranked to this share of the highest
_CLASS_WIDTH = 0.25  # of the wind's score
_LEAST_IN_A_CLASS = 50
_LEAST_BEYOND = 10  # sea states beyond the outermost quantile that a class is asked for
_FURTHEST_SCORE = 3.0
_KNOTS = np.linspace(-1, 1, 5)  # of the way to that quantile
_SCORES = np.arange(-8, 8.1, 0.25)
_STRONG_WIND_SCORE = 1.25  # the classes above it give the slope beyond the last
_LEAST_CLASSES = 4
_NEAR_THE_TOP = 0.25  # of a contour's return period


@dataclass(frozen=True)
class WindWaveContour:
    """From its strongest wind, back by the high seas and out again by the low ones."""

    period_years: float
    wind_speed: Floats
    hm0: Floats

    def highest_hm0(self, wind_speed: Floats) -> Floats:
        """On the upper side, in m; NaN for a wind beyond the contour."""
        upper = slice(len(self.hm0) // 2, None, -1)
        return np.interp(wind_speed, self.wind_speed[upper], self.hm0[upper], right=np.nan)

    def count_beyond(self, wind_speed: Floats, hm0: Floats) -> int:
        """How many of these sea states are above it, or have a stronger wind than it reaches."""
        return int(np.sum(~(hm0 <= self.highest_hm0(wind_speed))))


@dataclass(frozen=True)
class _Ranks:
    """The distinct values of a sample, ascending, with the normal score of each."""

    values: Floats
    shares: Floats  # of the time
    scores: Floats
    number: Ints  # of each observation's value

    @classmethod
    def of(cls, values: Floats, weights: Floats) -> "_Ranks":
        step = np.rint(np.maximum(values, 0) * (_STEPS / (values.max() or 1))).astype(np.int64)
        shares = np.bincount(step, weights).astype(float)
        used = shares > 0
        means = np.bincount(step, weights * values)[used] / shares[used]
        shares = shares[used] / shares.sum()
        scores = normal_score(_middles(shares))
        return cls(means.round(9), shares, scores, (np.cumsum(used) - 1)[step])

    def value(self, score: Floats, tail: ReturnCurve, years: float, duration: float) -> Floats:
        """At the scores around one contour, the highest of which gets the level of `years`.

        Up to the yearly level it is as observed, and then it follows the tail. A storm lasts
        several sea states, so sea states pass a level more often than storms do. They count as
        sea states up to `_NEAR_THE_TOP`: counted as storms throughout, the whole contour shrinks.
        """
        periods, levels = (
            each[tail.period_years >= 1] for each in (tail.period_years, tail.levels)
        )
        share = self.shares[self.values > levels[0]].sum()
        per_storm = max(share * periods[0] * HOURS_PER_YEAR / duration, 1)
        near = _NEAR_THE_TOP * years
        rarer = (periods <= near) & (periods > periods[0])
        observed = self.values <= min(levels[0], np.fmax(tail.level(near), tail.threshold))
        scores = np.append(
            self.scores[observed], contour_radius(periods[rarer] / per_storm, duration)
        )
        values = np.append(self.values[observed], levels[rarer])
        top, highest = score.max(), tail.level(years)
        kept = (scores < top) & (values < highest)
        return np.interp(score, np.append(scores[kept], top), np.append(values[kept], highest))


@dataclass(frozen=True)
class _HeightByWind:
    """The score of Hm0, for classes of the wind's score."""

    winds: Floats  # ascending
    quantiles: Floats  # a row for each class, a column for each of `_SCORES`
    slope: float  # of the median, beyond the last class

    def score(self, wind: Floats, conditional: Floats) -> Floats:
        rows = [np.interp(conditional, _SCORES, row) for row in self.quantiles]
        shares = np.array([np.interp(wind, self.winds, unit) for unit in np.eye(len(rows))])
        beyond = self.slope * np.maximum(wind - self.winds[-1], 0)
        return np.asarray((shares * rows).sum(axis=0) + beyond)


def wind_wave_contours(
    wind_speed: Floats,
    hm0: Floats,
    weights: Floats,
    tails: tuple[ReturnCurve, ReturnCurve],
    periods: list[float],
    duration_hours: float,
) -> Iterator[WindWaveContour]:
    """For each of the ascending `periods` in years that the tails of wind and Hm0 both have.

    The pairs are in m/s and m, and weigh the time that they stand for.
    """
    wind, height = _Ranks.of(wind_speed, weights), _Ranks.of(hm0, weights)
    dependence = _height_by_wind(wind, height, weights)
    for years in periods:
        if dependence is None or years < 1 or any(np.isnan(t.level(years)) for t in tails):
            continue
        across, up = iform(np.asarray, dependence.score, years, duration_hours)
        yield WindWaveContour(
            years,
            wind.value(across, tails[0], years, duration_hours),
            height.value(up, tails[1], years, duration_hours),
        )


def _height_by_wind(wind: _Ranks, height: _Ranks, weights: Floats) -> _HeightByWind | None:
    """None if too few classes of wind are well filled."""
    of_value = ((wind.scores - wind.scores[0]) / _CLASS_WIDTH).astype(np.int64)
    number, size = of_value[wind.number], len(height.scores)
    counts = np.bincount(number)
    used = np.flatnonzero(counts >= _LEAST_IN_A_CLASS)
    if len(used) < _LEAST_CLASSES:
        return None
    table = np.bincount(number * size + height.number, weights, len(counts) * size)
    table = table.reshape(-1, size)[used]
    winds = np.bincount(number, weights * wind.scores[wind.number])[used] / table.sum(axis=1)
    rows = np.array(
        [_quantiles(height.scores, *each) for each in zip(table, counts[used], strict=True)]
    )
    medians = rows[:, len(_SCORES) // 2].copy()
    # Strong winds are few, and come in fewer storms: each class leans on the better filled.
    near = np.exp(-(((winds[:, None] - winds) / _CLASS_WIDTH) ** 2) / 4) * np.sqrt(counts[used])
    spreads = near @ (rows - medians[:, None]) / near.sum(axis=1)[:, None]
    strong = winds >= min(_STRONG_WIND_SCORE, winds[-_LEAST_CLASSES])
    trust = np.sqrt(np.sqrt(counts[used][strong]))
    slope = np.polyfit(winds[strong], medians[strong], 1, w=trust)[0]
    return _HeightByWind(winds, medians[:, None] + spreads, float(np.clip(slope, 0, 1)))


def _quantiles(scores: Floats, shares: Floats, count: int) -> Floats:
    """At `_SCORES`: as observed, and further out on the lines from the median."""
    furthest = min(-float(normal_score(_LEAST_BEYOND / count)), _FURTHEST_SCORE)
    seen = shares > 0
    knots = furthest * _KNOTS
    found = np.interp(list(map(NormalDist().cdf, knots)), _middles(shares[seen]), scores[seen])
    median = found[len(found) // 2]
    slope = np.where(_SCORES < 0, median - found[0], found[-1] - median) / furthest
    inner = np.interp(_SCORES, knots, found)
    return np.asarray(np.where(np.abs(_SCORES) < furthest, inner, median + slope * _SCORES))


def _middles(shares: Floats) -> Floats:
    """The probability at the middle of each of ascending values."""
    return np.asarray((np.cumsum(shares) - shares / 2) / shares.sum())

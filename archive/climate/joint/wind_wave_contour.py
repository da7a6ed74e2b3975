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
from archive.climate.wave_design.contours import contour_radius, iform, is_outside
from archive.climate.wave_design.period_distribution import normal_score

_STEPS = 1000  # values are ranked to this share of the highest
_CLASS_WIDTH = 0.25  # of the wind's score
_LEAST_IN_A_CLASS = 50
_LEAST_BEYOND = 10  # sea states beyond the outermost quantile that a class is asked for
_FURTHEST_SCORE = 3.0
_KNOTS = np.linspace(-1, 1, 5)  # of the way to that quantile
_SCORES = np.arange(-8, 8.1, 0.25)
_STRONG_WIND_SCORE = 1.25  # the classes above it give the slope beyond the last
_LEAST_CLASSES = 4


@dataclass(frozen=True)
class WindWaveContour:
    """From its strongest wind, back by the high seas and out again by the low ones."""

    period_years: float
    wind_speed: Floats
    hm0: Floats
    outside: int  # of the observed sea states

    def highest_hm0(self, wind_speed: Floats) -> Floats:
        """On the upper side, in m; NaN for a wind beyond the contour."""
        upper = slice(len(self.hm0) // 2, None, -1)
        return np.interp(wind_speed, self.wind_speed[upper], self.hm0[upper], right=np.nan)


@dataclass(frozen=True)
class _Ranks:
    """The distinct values of a sample, ascending, with the normal score of each."""

    values: Floats
    scores: Floats
    number: Ints  # of each observation's value

    @classmethod
    def of(cls, values: Floats, weights: Floats) -> "_Ranks":
        step = np.rint(np.maximum(values, 0) * (_STEPS / (values.max() or 1))).astype(np.int64)
        shares = np.bincount(step, weights).astype(float)
        used = shares > 0
        means = np.bincount(step, weights * values)[used] / shares[used]
        return cls(means, normal_score(_middles(shares[used])), (np.cumsum(used) - 1)[step])

    def value(self, score: Floats, tail: ReturnCurve, duration_hours: float) -> Floats:
        """As observed up to the threshold. Once in T years it is the T-year level."""
        yearly = tail.period_years >= 1
        scores, levels = (
            contour_radius(tail.period_years[yearly], duration_hours),
            tail.levels[yearly],
        )
        body = (self.values <= min(tail.threshold, levels[0])) & (self.scores < scores[0])
        return np.interp(
            score, np.append(self.scores[body], scores), np.append(self.values[body], levels)
        )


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
        up = np.where(up > 0, up * across[0] / up.max(), up)
        outline = (
            wind.value(across, tails[0], duration_hours),
            height.value(up, tails[1], duration_hours),
        )
        outside = is_outside(wind_speed, hm0, *outline)
        wind_speed, hm0 = wind_speed[outside], hm0[outside]  # each contour holds the one before
        yield WindWaveContour(years, *outline, len(hm0))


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

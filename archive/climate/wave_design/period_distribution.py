"""The distribution of a wave period at any Hm0: as observed in common seas, then as in storms."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from archive.arrays import Floats
from archive.climate.wave_design.storm_periods import StormPeriods
from archive.waves.steepness import period_of_steepness

normal_score = np.vectorize(NormalDist().inv_cdf, otypes=[float])

_SCORES = np.arange(-7, 7.1, 0.25)
_CHANCES = np.array([NormalDist().cdf(score) for score in _SCORES])
_CLASSES, _HIGH_CLASSES = 16, 3
_LEAST_IN_A_CLASS = 50
_LEAST_BEYOND = 3  # sea states beyond a quantile, so that one false period sets none
_TAIL_SCORES = 1.5  # the stretch of a class's tail that gives the slope beyond it
_SLOPES = 0.04, 0.08  # of ln(period) by the score, beyond what was observed
_PAST_THE_LONGEST = 1.1
_LONG_STORM_SCORE = 2.0


@dataclass(frozen=True)
class PeriodDistribution:
    """Quantiles of a period in s, by Hm0 in m.

    No one family fits a mix of wind sea and swell, so classes of height keep their own quantiles.
    From `storm_height` up, the median is that of storm peaks.
    """

    heights: Floats  # of the classes, ascending
    log_quantiles: Floats  # a row for each class, a column for each of `_SCORES`
    longest: Floats  # observed in each class or a higher one
    storms: StormPeriods
    storm_height: float

    def period(self, hm0: Floats, score: Floats) -> Floats:
        """The period whose probability has the standard normal `score`, at each height."""
        rows = [np.interp(score, _SCORES, row) for row in self.log_quantiles]
        rows.append(self._in_storms(np.maximum(hm0, self.storm_height), score))
        nodes = np.append(self.heights, self.storm_height)
        shares = np.array([np.interp(hm0, nodes, unit) for unit in np.eye(nodes.size)])
        period = np.exp((shares * rows).sum(axis=0))
        longest = np.maximum(
            _PAST_THE_LONGEST * np.interp(hm0, self.heights, self.longest),
            self.storms.period(np.maximum(hm0, self.heights[0]), _LONG_STORM_SCORE),
        )
        return np.asarray(np.clip(period, period_of_steepness(hm0, self.storms.steepest), longest))

    def _in_storms(self, hm0: Floats, score: Floats) -> Floats:
        """ln(period). The flanks of storms scatter more than peaks, less so the higher they are."""
        median = np.log(self.storms.period(hm0))
        of_peaks = np.abs(np.log(self.storms.period(hm0, score)) - median)
        top = self.log_quantiles[-_HIGH_CLASSES:].mean(axis=0)
        of_flanks = np.abs(np.interp(score, _SCORES, top) - np.interp(0, _SCORES, top))
        more = np.maximum(of_flanks - of_peaks, 0) * (self.storm_height / hm0) ** 2
        return np.asarray(median + np.sign(score) * (of_peaks + more))


def fit_period_distribution(
    hm0: Floats, period: Floats, storms: StormPeriods, storm_height: float
) -> PeriodDistribution | None:
    """From the sea states under `storm_height` in m; None if they are too few."""
    known = (period > 0) & (hm0 > 0)
    hm0, period = hm0[known], period[known]
    # Classes are narrower for low seas, where the period changes fastest.
    number = np.minimum(_CLASSES * np.sqrt(hm0 / storm_height), _CLASSES).astype(np.uint8)
    counts = np.bincount(number, minlength=_CLASSES + 1)
    classes = np.split(period[np.argsort(number, kind="stable")], np.cumsum(counts)[:-1])
    used = np.flatnonzero(counts[:_CLASSES] >= _LEAST_IN_A_CLASS)
    if not used.size:
        return None
    classes = [np.sort(periods) for periods in classes]
    tops = [periods[-_LEAST_BEYOND:] for periods in classes]
    return PeriodDistribution(
        heights=np.bincount(number, hm0)[used] / counts[used],
        log_quantiles=_smoothed(np.array([_log_quantiles(classes[at]) for at in used])),
        longest=np.array([np.sort(np.concatenate(tops[at:]))[-_LEAST_BEYOND] for at in used]),
        storms=storms,
        storm_height=storm_height,
    )


def _log_quantiles(ascending: Floats) -> Floats:
    """At `_SCORES`. A repeated value, such as a band's period, stands at the middle of its run."""
    count = ascending.size
    kept = np.clip(ascending, ascending[_LEAST_BEYOND - 1], ascending[-_LEAST_BEYOND])
    starts = np.flatnonzero(np.diff(kept, prepend=0))
    middles = (starts + np.append(starts[1:], count)) / (2 * count)
    logs = np.interp(_CHANCES, middles, np.log(kept[starts]))
    for side, chance in ((-1, middles[0]), (1, middles[-1])):
        end = float(normal_score(chance))
        outer, inner = np.interp([end, end - side * _TAIL_SCORES], _SCORES, logs)
        slope = np.clip(abs(outer - inner) / _TAIL_SCORES, *_SLOPES)
        logs += side * slope * np.maximum(side * (_SCORES - end), 0)
    return np.asarray(logs)


def _smoothed(rows: Floats) -> Floats:
    """Each inner row with a quarter of either neighbour."""
    rows[1:-1] = (rows[:-2] + 2 * rows[1:-1] + rows[2:]) / 4
    return rows

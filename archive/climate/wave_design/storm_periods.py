"""The wave period that goes with a design height, from the peaks of the highest storms."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.declustering import decluster
from archive.climate.extremes.series import Series, percentile
from archive.climate.extremes.tails import ReturnValues
from archive.waves.limiting_steepness import STEEPEST_SEAS
from archive.waves.steepness import period_of_steepness, wave_steepness

_STORMS, _LEAST_STORMS = 30, 10

_RANGE_SCORE = 1.645  # 5% of the periods lie beyond either end of their range
_LEAST_SPREAD = 0.02  # of ln(period): no instrument gives periods more closely
# Constant steepness is an exponent of 0.5. The highest storms of real records are a little steeper.
_EXPONENT, _EXPONENT_SPREAD, _MOST_EXPONENT = 0.4, 0.1, 0.5
_STORM_PERCENTILES = (99, 95, 80, 50)  # of Hm0: each is tried until there are storms enough
_STEEP_PERCENTILE = 99.9
_MOST_OVER_A_STORM = 0.1  # the share of a record that may be higher than the mean fitted peak


@dataclass(frozen=True)
class StormPeriods:
    """A period in s at a storm's peak Hm0 in m: log-normal about a power of the height."""

    hm0: float  # the geometric mean of the fitted peaks
    median: float  # the period there
    exponent: float
    spread: float  # of ln(period) there
    exponent_spread: float
    steepest: float  # no period makes a sea steeper than this

    def period(self, hm0: ArrayLike, score: ArrayLike = 0.0) -> Floats:
        """The period whose probability has the standard normal `score`."""
        rise = np.log(np.asarray(hm0, float) / self.hm0)
        spread = np.hypot(self.spread, self.exponent_spread * rise)
        period = self.median * np.exp(self.exponent * rise + np.multiply(score, spread))
        return np.asarray(np.maximum(period, period_of_steepness(hm0, self.steepest)))

    def range(self, hm0: ArrayLike) -> ReturnValues:
        """The median, and the periods that 5% and 95% of such peaks stay under."""
        return ReturnValues(*(self.period(hm0, z) for z in (0, -_RANGE_SCORE, _RANGE_SCORE)))


def storm_periods(
    series: Series, period: Floats, kind: str, separation_hours: float
) -> StormPeriods | None:
    """From the storms in the part of a record that has a `period`, of `kind` tp or tm02.

    None if that part has too few storms, or only mild ones.
    """
    known = (period > 0) & (series.values > 0)
    if not known.any():
        return None
    part, heights = replace(series, values=series.values * known), series.values[known]
    for share in _STORM_PERCENTILES:
        peaks = decluster(part, percentile(heights, share), separation_hours).peak
        if peaks.size >= _STORMS:
            break
    # The limit is that of the open sea. A site that is often steeper keeps its own.
    rough = np.flatnonzero(part.values >= min(heights.mean(), heights.max()))
    often = percentile(wave_steepness(part.values[rough], period[rough]), _STEEP_PERCENTILE)
    steepest = max(STEEPEST_SEAS[kind], often)
    fit = fit_storm_periods(part.values[peaks], period[peaks], steepest)
    return fit if fit and np.mean(series.values > fit.hm0) < _MOST_OVER_A_STORM else None


def fit_storm_periods(hm0: Floats, period: Floats, steepest: float) -> StormPeriods | None:
    """Regress ln(period) on ln(Hm0) at the highest of these peaks; None if they are too few.

    The peaks span too little height to settle the exponent, so it has a normal prior.
    """
    highest = np.argsort(-hm0, kind="stable")[:_STORMS]
    count = highest.size
    if count < _LEAST_STORMS:
        return None
    logs = np.log([hm0[highest], period[highest]])
    middle = logs.mean(axis=1)
    x, y = logs - middle[:, None]
    exponent = _EXPONENT
    for _ in range(3):
        variance = max(np.sum((y - exponent * x) ** 2) / (count - 2), _LEAST_SPREAD**2)
        precision = x @ x / variance + _EXPONENT_SPREAD**-2
        likeliest = (x @ y / variance + _EXPONENT / _EXPONENT_SPREAD**2) / precision
        exponent = float(np.clip(likeliest, 0, _MOST_EXPONENT))
    # For a storm yet to come: with the error of the mean, and the variance of Student's t.
    student = (count - 2) / (count - 4)
    return StormPeriods(
        hm0=float(np.exp(middle[0])),
        median=float(np.exp(middle[1])),
        exponent=exponent,
        spread=float(np.sqrt(student * variance * (1 + 1 / count))),
        exponent_spread=float(np.sqrt(student / precision)),
        steepest=steepest,
    )

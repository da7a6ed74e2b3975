"""The trend of a yearly statistic."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats

LEAST_YEARS = 8

_NORMAL_95 = 1.959964
_MOST_CORRELATION = 0.9


@dataclass(frozen=True)
class Trend:
    """The line `first_value + slope · (year − first_year)`, with a 95% interval of its slope."""

    years: int
    first_year: int
    last_year: int
    first_value: float
    slope: float  # a year
    lower: float
    upper: float


def fit_trend(year: ArrayLike, value: ArrayLike) -> Trend | None:
    """The median slope between all pairs of years, and its interval (Sen, 1968).

    Years are distinct and may have gaps. The interval widens where a rough year tends to
    follow a rough one. None for fewer than `LEAST_YEARS` values.
    """
    year, value = np.asarray(year, float), np.asarray(value, float)
    order = np.argsort(year)
    order = order[np.isfinite(value[order])]
    year, value, n = year[order], value[order], len(order)
    if n < LEAST_YEARS:
        return None
    earlier, later = np.triu_indices(n, 1)
    slopes = np.sort((value[later] - value[earlier]) / (year[later] - year[earlier]))
    slope = float(np.median(slopes))
    level = value - slope * (year - year[0])
    variance = n * (n - 1) * (2 * n + 5) / 18 * _persistence(year, level)
    outside = max(round((len(slopes) - _NORMAL_95 * np.sqrt(variance)) / 2) - 1, 0)
    lower, upper = slopes[[outside, -1 - outside]].tolist()
    return Trend(n, int(year[0]), int(year[-1]), float(np.median(level)), slope, lower, upper)


def _persistence(year: Floats, level: Floats) -> float:
    """(1 + r) / (1 − r), for a positive correlation r between consecutive years."""
    anomaly = level - level.mean()
    consecutive = np.diff(year) == 1
    if not consecutive.any() or not anomaly.any():
        return 1.0
    r = np.mean((anomaly[1:] * anomaly[:-1])[consecutive]) / anomaly.var()
    r = np.clip(r, 0, _MOST_CORRELATION)
    return float((1 + r) / (1 - r))

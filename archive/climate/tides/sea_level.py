"""Whether a record gives a trend of mean sea level, and how sure that is."""

import numpy as np
from scipy.special import stdtrit

from archive.arrays import Floats
from archive.constants import HOURS_PER_YEAR

LEAST_YEARS = 10
LEAST_DAYS = 150  # with values, for a year to count

_CORRELATIONS = 0.2, 0.8  # a few years cannot show that there is none
_LEAST_FREEDOM = 3.0


def yearly_means(hours: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The mean time and value of each year that counts. Hours are since 1970, and rise."""
    _, day, count = np.unique(hours // 24, return_inverse=True, return_counts=True)
    time, mean = (np.bincount(day, each) / count for each in (hours, values))
    _, year, days = np.unique(time // HOURS_PER_YEAR, return_inverse=True, return_counts=True)
    time, mean = ((np.bincount(year, each) / days)[days >= LEAST_DAYS] for each in (time, mean))
    return time, mean


def has_trend(hours: Floats) -> bool:
    return len(yearly_means(hours, hours)[0]) >= LEAST_YEARS


def trend_margin(hours: Floats, residual: Floats) -> float:
    """Half the 95% interval of a fitted trend, in m a year, from what the fit leaves in m.

    Hours are far from independent, so it rests on yearly means. If one follows another with
    correlation r, n of them count as n(1 − r)/(1 + r). A fitted line hides some of r, which is
    put back.
    """
    time, anomaly = yearly_means(hours, residual)
    years, n = (time - time.mean()) / HOURS_PER_YEAR, len(time)
    if not (squares := anomaly @ anomaly):
        return 0.0
    r = float(anomaly[1:] @ anomaly[:-1] / squares)
    r = float(np.clip(r + (2 + 4 * r) / n, *_CORRELATIONS))
    independent = n * (1 - r) / (1 + r)
    variance = squares / (n - 2) / (years @ years) * n / independent
    return float(stdtrit(max(independent - 2, _LEAST_FREEDOM), 0.975) * np.sqrt(variance))

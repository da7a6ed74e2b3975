"""What another variable does at the peak of a design event, from the observed events.

A design event is higher than most or all that were seen, so this is a regression that reaches
beyond them. Its range widens with the distance.
"""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.climate.extremes.tails import ReturnValues
from archive.model.variables import Variable

LEAST_EVENTS = 10
BEYOND_RANGE = 0.05  # the share of such events beyond either end of the range

_RANGE_SCORE = 1.645
_HUBER = 1.345  # residuals beyond so many standard deviations weigh less
_MAD_TO_STD = 1.4826
_MEDIAN_VARIANCE = np.pi / 2  # of a sample's median, over that of its mean


@dataclass(frozen=True)
class _Scale:
    """Logarithmic between two magnitudes, so that a line is a power law; otherwise plain."""

    floor: float | None  # what stands for zero on a logarithmic scale

    def of(self, values: Floats) -> Floats:
        return values if self.floor is None else np.log(np.maximum(values, self.floor))

    def back(self, scaled: Floats) -> Floats:
        return scaled if self.floor is None else np.exp(scaled)


def associated_values(
    leading: Variable, peaks: Floats, other: Variable, at_peaks: Floats, levels: Floats
) -> ReturnValues:
    """The median and the 5% and 95% points of `other`, in events that peak at each of `levels`.

    `peaks` and `at_peaks` are of at least `LEAST_EVENTS` events, none missing.
    """
    is_power_law = _is_magnitude(leading) and _is_magnitude(other)
    across, up = (_Scale(10.0**-v.digits / 2 if is_power_law else None) for v in (leading, other))
    x, y = across.of(peaks), up.of(at_peaks)
    x, distance = x - x.mean(), across.of(levels) - x.mean()
    slope, slope_error, scatter = _robust_slope(x, y)
    # A slope within its own error is noise, which a long reach would multiply.
    slope *= max(0.0, 1 - (slope_error / slope) ** 2) if slope else 0.0
    shares = BEYOND_RANGE, 0.5, 1 - BEYOND_RANGE
    low, middle, high = np.quantile(y - slope * x, shares, method="weibull")
    median = middle + slope * distance
    error = np.sqrt((slope_error * distance) ** 2 + _MEDIAN_VARIANCE * scatter**2 / len(x))
    lower = median - np.hypot(middle - low, _RANGE_SCORE * error)
    upper = median + np.hypot(high - middle, _RANGE_SCORE * error)
    return ReturnValues(
        *(np.clip(up.back(each), other.low, other.high) for each in (median, lower, upper))
    )


def within_own_levels(found: ReturnValues, same_period: Floats, rarer: Floats) -> ReturnValues:
    """Held to what the other variable reaches by itself. NaN is no limit.

    Its median cannot pass its own level of the `same_period`, which it would have if the two
    always peaked together. What 5% of the events pass comes at least once in 20 periods, so it
    cannot be above the level that is so much `rarer`.
    """
    value = np.fmin(found.value, same_period)
    return ReturnValues(value, np.minimum(found.lower, value), np.fmin(found.upper, rarer))


def _is_magnitude(variable: Variable) -> bool:
    """A height, period or speed, whose zero means none of it."""
    return 0 <= variable.low < 1


def _robust_slope(x: Floats, y: Floats) -> tuple[float, float, float]:
    """Huber's (1964) slope, its standard error, and the scatter about the line. `x` is centred."""
    if not np.ptp(x):
        return 0.0, 0.0, float(y.std())
    weights = np.ones(len(x))
    for _ in range(6):
        centred = x - weights @ x / weights.sum()
        slope = float((weights * centred) @ y / (weights @ centred**2))
        residual = y - slope * x
        residual -= weights @ residual / weights.sum()
        limit = _HUBER * _MAD_TO_STD * np.median(np.abs(residual)) or np.abs(residual).max()
        if not limit:
            return slope, 0.0, 0.0
        weights = limit / np.maximum(np.abs(residual), limit)
    scatter = float(
        np.sqrt(np.sum((weights * residual) ** 2) / (len(x) - 2)) / np.mean(weights == 1)
    )
    return slope, scatter / float(np.sqrt(x @ x)), scatter

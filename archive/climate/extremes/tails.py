"""Distributions of extremes: how often a level is passed, and the level for a return period.

A return period is the mean time between the events that pass a level. So one formula serves
peaks over a threshold and annual maxima, whose distribution is F = exp(−rate of passing).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats

_NEARLY_ZERO = 1e-12  # a shape of exactly 0 is the limit of the general formulas


class ReturnValues(NamedTuple):
    """Values with their 95% intervals, one for each period; NaN where there is none."""

    value: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Tail:
    """Events that pass `location` at `rate` a year (Coles, 2001). Parameters broadcast.

    `distribution` is `gpd`, `exponential` or `weibull` for peaks over a threshold, and `gev` or
    `gumbel` for annual maxima, whose rate is 1. But for `weibull`, a positive shape is heavy.
    """

    distribution: str
    location: Floats | float
    scale: Floats | float
    shape: Floats | float
    rate: Floats | float

    def level(self, period_years: ArrayLike) -> Floats:
        """The level that is passed once in this many years."""
        rarity = np.log(self.rate) + np.log(np.asarray(period_years, float))
        if self.distribution == "weibull":
            excess = np.sign(rarity) * np.abs(rarity) ** (1 / self.shape)
        elif self.distribution in ("exponential", "gumbel"):
            excess = rarity
        else:
            excess = np.expm1(self._nonzero_shape * rarity) / self._nonzero_shape
        return np.asarray(self.location + self.scale * excess)

    def extent(self, period_years: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest level of many tails, whose parameters are columns."""
        levels = self._as_rows.level(period_years[:, None])
        return levels.min(axis=1), levels.max(axis=1)

    @cached_property
    def _nonzero_shape(self) -> Floats:
        return nonzero(self.shape)

    @cached_property
    def _as_rows(self) -> "Tail":
        """With the tails along a row, every step runs along memory."""
        return Tail(self.distribution, *self.columns().reshape(4, -1))

    def rate_over(self, level: ArrayLike) -> Floats:
        """How many times a year a level is passed."""
        excess = (np.asarray(level, float) - self.location) / self.scale
        if self.distribution == "weibull":
            return np.asarray(self.rate * np.exp(-(np.maximum(excess, 0) ** self.shape)))
        shape = self._nonzero_shape
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(self.rate * np.exp(-np.log1p(np.maximum(shape * excess, -1)) / shape))

    def columns(self) -> Floats:
        """Many tails as one array: location, scale, shape and rate, each a column of tails."""
        return np.array(np.broadcast_arrays(self.location, self.scale, self.shape, self.rate))


@dataclass(frozen=True)
class TailFit:
    """The likeliest tail, and the outline of all that the data allows at 95%.

    The least and the greatest value of anything over `plausible`, whose parameters are columns,
    are the ends of its profile-likelihood interval.
    """

    best: Tail
    plausible: Tail
    sample: Floats  # the fitted values, ascending
    shape_at_bound: bool = False
    lowest: float = -np.inf  # no interval reaches under what the variable can be

    @property
    def of_annual_maxima(self) -> bool:
        return self.best.distribution in ("gev", "gumbel")

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        """Nothing is said of a period so short that its level would lie under the threshold."""
        periods = np.atleast_1d(np.asarray(period_years, float))
        least, greatest = self.plausible.extent(periods)
        value = self.best.level(periods)
        rows = value, np.maximum(least, np.minimum(self.lowest, value)), greatest
        return ReturnValues(*np.where(self.best.rate * periods >= 1, rows, np.nan))

    def spanning(self, other: "TailFit") -> "TailFit":
        """With intervals that also hold those of another fit of the same distribution."""
        both = np.concatenate([other.plausible.columns(), self.plausible.columns()], axis=1)
        return replace(self, plausible=Tail(self.best.distribution, *both))

    def plotting_periods(self) -> Floats:
        """The return period in years that its rank gives each value of `sample`."""
        exceeded = np.arange(self.sample.size, 0, -1) / (self.sample.size + 1)
        return 1 / (-np.log1p(-exceeded) if self.of_annual_maxima else self.best.rate * exceeded)

    def rms_error(self) -> float:
        """The rms distance between the ranked values and the fit."""
        return float(
            np.sqrt(np.mean((self.best.level(self.plotting_periods()) - self.sample) ** 2))
        )

    def ks_distance(self) -> float:
        """The largest gap between the fitted and the observed distribution function."""
        rate = self.best.rate_over(self.sample)
        fitted = np.exp(-rate) if self.of_annual_maxima else 1 - rate / self.best.rate
        return ks_distance(fitted, np.full(self.sample.size, 1 / self.sample.size))


def ks_distance(fitted: Floats, shares: Floats) -> float:
    """Kolmogorov's distance, from the fitted probability and the share of ascending values."""
    observed = np.cumsum(shares)
    return float(np.maximum(observed - fitted, fitted - observed + shares).max())


def nonzero(shape: Floats | float) -> Floats:
    return np.where(np.abs(shape) < _NEARLY_ZERO, _NEARLY_ZERO, shape)

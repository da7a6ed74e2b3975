"""Return values from the Weibull fits of all sea states, which count sea states, not storms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import HOUR, Floats, Ints
from archive.climate.descriptive.coverage import balance_months
from archive.climate.descriptive.weibull import ESTIMATORS, fit_weibull_rows, height_classes
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.series import Series
from archive.climate.extremes.tails import ReturnValues, Tail, ks_distance
from archive.constants import HOURS_PER_YEAR

_MOST_GROUPS = 20


@dataclass(frozen=True)
class SeaStateFit:
    """A fit, and the same with each group of whole years left out in turn.

    Sea states hours apart are alike, and years are not. So the interval is the jackknife's over
    years (Künsch, 1989), on the logarithm of the height.
    """

    best: Tail
    left_out: Tail
    heights: Floats  # of fine classes, ascending
    shares: Floats

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        periods = np.atleast_1d(np.asarray(period_years, float))
        periods = np.where(self.best.rate * periods >= 2, periods, np.nan)
        value, others = self.best.level(periods), np.log(self.left_out.level(periods))
        freedom = len(others) - 1
        margin = np.exp(_student_975(freedom) * np.sqrt(freedom) * others.std(axis=0))
        return ReturnValues(value, value / margin, value * margin)

    def rms_error(self) -> float:
        """The rms distance in m between the fit and the heights, each metre counting alike."""
        exceeded = np.cumsum(self.shares[::-1])[::-1] - self.shares / 2
        errors = self.best.level(1 / (self.best.rate * exceeded)) - self.heights
        return float(np.sqrt(np.average(errors**2, weights=np.gradient(self.heights))))

    def ks_distance(self) -> float:
        """As `TailFit.ks_distance`, on the fine classes."""
        return ks_distance(1 - self.best.rate_over(self.heights) / self.best.rate, self.shares)


def sea_state_estimates(series: Series) -> list[Estimate]:
    """One for each estimator of the three-parameter Weibull distribution."""
    heights, number = height_classes(series.values)
    shares = _shares_without_each_group(series, number, heights.size)
    rate = HOURS_PER_YEAR / series.duration_hours
    estimates = []
    for estimator in ESTIMATORS:
        h0, hc, gamma = fit_weibull_rows(heights, shares, estimator)
        fit = None
        if np.isfinite(gamma).all():
            best = Tail("weibull", h0[0], hc[0] - h0[0], gamma[0], rate)
            others = Tail("weibull", h0[1:, None], (hc - h0)[1:, None], gamma[1:, None], rate)
            fit = SeaStateFit(best, others, heights, shares[0])
        estimates.append(
            Estimate(
                variable=series.variable.name,
                method="all_sea_states",
                distribution="weibull",
                estimator=estimator,
                duration_hours=series.duration_hours,
                n=series.values.size,
                curve=fit,
                reason=None if fit else "No Weibull distribution fits these heights.",
            )
        )
    return estimates


def _shares_without_each_group(series: Series, number: Ints, classes: int) -> Floats:
    """Shares of time by class: a row for the whole record, then one without each group."""
    year = ((series.time - series.time[0]) / HOUR / HOURS_PER_YEAR).astype(np.int64)
    group = (np.cumsum(np.bincount(year) > 0) - 1)[year] % _MOST_GROUPS
    shape = (group.max() + 1, 12, classes)
    cell = np.ravel_multi_index((group, series.month - 1, number), shape)
    hours = np.bincount(cell, series.hours, np.prod(shape)).reshape(shape)
    whole = hours.sum(axis=0)
    month = np.repeat(np.arange(1, 13), classes)
    return np.array(
        [
            balance_months(month, table.ravel()).reshape(12, classes).sum(axis=0)
            for table in (whole, *(whole - hours))
        ]
    )


def _student_975(freedom: int) -> float:
    """The 97.5% point of Student's t by Fisher's series: within 1% from 2 degrees of freedom.

    Importing scipy.special for it would take longer than these fits.
    """
    return float(np.polyval([1.5895, 2.5558, 2.8225, 2.3723, 1.96], 1 / freedom))

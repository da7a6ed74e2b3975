"""Every estimate of one variable's extremes side by side, with the evidence for them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.block_maxima import AnnualMaxima, annual_maxima, maxima_estimates
from archive.climate.extremes.declustering import DECLUSTERING_HOURS, Events, decluster
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.peaks import (
    ThresholdTrial,
    default_estimator,
    pareto_estimates,
    peaks_over_threshold,
    try_thresholds,
)
from archive.climate.extremes.rounding import find_rounding
from archive.climate.extremes.series import Series
from archive.climate.extremes.subsets import by_month, by_sector
from archive.climate.extremes.tails import TailFit
from archive.climate.extremes.thresholds import LONGEST_EVENT_HOURS, threshold_step
from archive.errors import ArchiveError, UsageError
from archive.model.variables import Variable

PERIODS = (1.0, 10.0, 50.0, 100.0)
LEAST_YEARS = 2.5

_HARMLESS_ROUNDING = 0.25  # of the step between thresholds


class RecordTooShort(ArchiveError):
    """Too little was observed for any return value."""


@dataclass(frozen=True)
class ExtremeAnalysis:
    """`estimates` starts with the default, and ends with those of months and sectors."""

    series: Series
    periods: Floats
    separation_hours: float
    events: Events
    maxima: AnnualMaxima
    estimates: list[Estimate]
    trials: list[ThresholdTrial]

    @property
    def variable(self) -> Variable:
        return self.series.variable

    @property
    def default(self) -> Estimate:
        return self.estimates[0]


def analyse_extremes(
    variable: Variable,
    time: ArrayLike,
    values: ArrayLike,
    *,
    direction: Floats | None = None,
    periods: Sequence[float] = PERIODS,
    threshold: float | None = None,
    separation_hours: float = DECLUSTERING_HOURS,
    first_month: int = 1,
) -> ExtremeAnalysis:
    """Return levels of the high values of `variable`, by peaks over a threshold and block maxima.

    `time` is ascending. `values` and `threshold` are in the variable's unit, `direction` in
    degrees, and NaN is missing. `periods` are in years, `separation_hours` is the declustering
    interval, and `first_month` starts the year of the block maxima.
    """
    series = Series.of(variable, time, values)
    if direction is not None:
        if np.shape(direction) != np.shape(values):
            raise UsageError("Give one direction for each value, with NaN where it is missing.")
        direction = np.asarray(direction, float)[np.isfinite(np.asarray(values, float))]
    if series.values.size:
        finest = _HARMLESS_ROUNDING * threshold_step(series)
        rounding = find_rounding(series.time, series.values, finest)
        series = replace(series, rounding=rounding, longest_event_hours=LONGEST_EVENT_HOURS)
    return analyse_series(series, direction, periods, threshold, separation_hours, first_month)


def analyse_series(
    series: Series,
    direction: Floats | None,
    periods: Sequence[float],
    threshold: float | None,
    separation_hours: float,
    first_month: int,
) -> ExtremeAnalysis:
    """As `analyse_extremes`, for a series that is ready. `direction` runs beside it."""
    _check(series, threshold)
    peaks = peaks_over_threshold(series, threshold, separation_hours)
    events = decluster(series, peaks.threshold, separation_hours)
    maxima = annual_maxima(series, first_month)
    default, other = pareto_estimates(peaks, default_estimator(threshold), series.duration_hours)
    estimates = [replace(default, is_default=True), other]
    for distribution in ("exponential", "weibull"):
        estimates.append(peaks.estimate(distribution, "likelihood", series.duration_hours))
    estimates += maxima_estimates(series, maxima)
    trials = []
    if isinstance(default.curve, TailFit):
        shape = float(default.curve.best.shape)
        estimates += by_month(series, shape, threshold, separation_hours)
        if direction is not None:
            estimates += by_sector(series, direction, events, peaks.threshold, shape)
        trials = try_thresholds(series, peaks, default.estimator, separation_hours)
    years = np.array(sorted(set(periods)), float)
    return ExtremeAnalysis(series, years, separation_hours, events, maxima, estimates, trials)


def _check(series: Series, threshold: float | None) -> None:
    variable = series.variable
    if variable.circular:
        raise UsageError(f"{variable.label} goes round a circle, so it has no extremes.")
    if threshold is not None and not variable.low < threshold < np.inf:
        raise UsageError(
            f"The threshold of {variable.in_sentence} must be over "
            f"{variable.low:g} {variable.unit}."
        )
    if series.years < LEAST_YEARS:
        raise RecordTooShort(
            f"The record is too short for return values: {_in_words(series.years)} of usable "
            f"{variable.in_sentence}, where they need {LEAST_YEARS:g} years. "
            "Add more years, or use a hindcast."
        )


def _in_words(years: float) -> str:
    return f"{years:.2f} years" if years >= 1 else f"{365.25 * years:.1f} days"

"""Every estimate of one variable's extremes side by side, with the evidence for them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import TIME, Floats, Mask
from archive.climate.extremes.block_maxima import AnnualMaxima, annual_maxima, maxima_estimates
from archive.climate.extremes.declustering import DECLUSTERING_HOURS, Events, decluster
from archive.climate.extremes.default import DefaultFit, fit_default
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.lows import mirrored
from archive.climate.extremes.peaks import PRIORS, ThresholdTrial, try_thresholds
from archive.climate.extremes.series import Series, as_duration
from archive.climate.extremes.storm_kinds import StormKind
from archive.climate.extremes.subsets import by_month, by_sector
from archive.climate.extremes.thresholds import LONGEST_EVENT_HOURS, with_its_rounding
from archive.errors import ArchiveError, UsageError
from archive.model.extremes import LEAST_YEARS, is_low, measured, sense_of
from archive.model.variables import SeriesKey, Variable

PERIODS = (1.0, 10.0, 50.0, 100.0)

_NEAR_A_PEAK_HOURS = 3  # a direction so near serves as that of the peak


class RecordTooShort(ArchiveError):
    """Too little was observed for any return value."""


@dataclass(frozen=True)
class ExtremeAnalysis:
    """`estimates` starts with the default, and ends with those of kinds, months and sectors."""

    series: Series
    periods: Floats
    separation_hours: float
    events: Events
    maxima: AnnualMaxima
    estimates: list[Estimate]
    trials: list[ThresholdTrial]
    default_fit: DefaultFit
    peak_is_suspect: Mask  # by event
    peak_has_direction: Mask | None  # by event; None if the series has no direction at all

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
    kinds: Sequence[StormKind] = (),
    suspect: ArrayLike = (),
) -> ExtremeAnalysis:
    """Return levels of the high values of `variable`, by peaks over a threshold and block maxima.

    `time` is ascending. `values` and `threshold` are in the variable's unit, `direction` in
    degrees, and NaN is missing. `periods` are in years, `separation_hours` is the declustering
    interval, and `first_month` starts the year of the block maxima. `kinds` of storm are fitted
    apart, and `suspect` has the times of the values whose quality is in doubt.

    A variable named NAME_low is analysed negated, and `columns.tables` gives its real values.
    """
    if is_low(variable.name):
        variable, values = mirrored(variable), np.negative(values)
        threshold = None if threshold is None else -threshold
    series = Series.of(variable, time, values)
    if direction is not None:
        if np.shape(direction) != np.shape(values):
            raise UsageError("Give one direction for each value, with NaN where it is missing.")
        direction = np.asarray(direction, float)[np.isfinite(np.asarray(values, float))]
    series = replace(series, longest_event_hours=LONGEST_EVENT_HOURS)
    return analyse_series(
        series, direction, periods, threshold, separation_hours, first_month, kinds, suspect
    )


def analyse_series(
    series: Series,
    direction: Floats | None,
    periods: Sequence[float],
    threshold: float | None,
    separation_hours: float,
    first_month: int,
    kinds: Sequence[StormKind] = (),
    suspect: ArrayLike = (),
) -> ExtremeAnalysis:
    """As `analyse_extremes`, for a series without missing values. `direction` runs beside it."""
    _check(series, threshold)
    series = with_its_rounding(series)
    fit = fit_default(series, threshold, separation_hours, kinds)
    events = decluster(series, fit.peaks.threshold, separation_hours)
    maxima = annual_maxima(series, first_month)
    estimates = _over_the_threshold(fit, series.duration_hours) + maxima_estimates(series, maxima)
    trials = []
    if fit.curve:
        estimates += fit.of_each_kind(series.duration_hours)
        estimates += by_month(series, events, fit, separation_hours)
        if direction is not None:
            estimates += by_sector(series, direction, events, fit)
        trials = try_thresholds(series, fit.peaks, fit.estimator, separation_hours)
    return ExtremeAnalysis(
        series=series,
        periods=np.array(sorted(set(periods)), float),
        separation_hours=separation_hours,
        events=events,
        maxima=maxima,
        estimates=estimates,
        trials=trials,
        default_fit=fit,
        peak_is_suspect=np.isin(fit.peaks.times, np.asarray(suspect, TIME)),
        peak_has_direction=_has_direction(series, direction, events),
    )


def _over_the_threshold(fit: DefaultFit, duration_hours: float) -> list[Estimate]:
    """The default first, then the other fits to the same peaks."""
    default = fit.estimate(duration_hours)
    others = [("gpd", estimator) for estimator in PRIORS if estimator != default.estimator]
    others += [("exponential", "likelihood"), ("weibull", "likelihood")]
    return [
        default,
        replace(default, estimator="predictive", is_default=False, curve=fit.predictive()),
        *(fit.peaks.estimate(*method, duration_hours) for method in others),
    ]


def _has_direction(series: Series, direction: Floats | None, events: Events) -> Mask | None:
    if direction is None or np.isnan(direction).all():
        return None
    known, peaks = series.time[np.isfinite(direction)], series.time[events.peak]
    near = as_duration(_NEAR_A_PEAK_HOURS)
    return np.searchsorted(known, peaks - near) < np.searchsorted(known, peaks + near, "right")


def _check(series: Series, threshold: float | None) -> None:
    variable, sense = series.variable, sense_of(series.variable.name)
    if variable.circular:
        raise UsageError(f"{variable.label} goes round a circle, so it has no extremes.")
    if threshold is not None and not variable.low < threshold < np.inf:
        raise UsageError(
            f"The threshold of {variable.in_sentence} must be {sense.over} "
            f"{sense.sign * variable.low:g} {variable.unit}."
        )
    if series.years < LEAST_YEARS:
        name = str(measured(SeriesKey(variable.name))) if sense.sign < 0 else variable.in_sentence
        raise RecordTooShort(
            f"The record is too short for return values: {_in_words(series.years)} of usable "
            f"{name}, where they need {LEAST_YEARS:g} years. "
            "Add more years, or use a hindcast."
        )


def _in_words(years: float) -> str:
    return f"{years:.2f} years" if years >= 1 else f"{365.25 * years:.1f} days"

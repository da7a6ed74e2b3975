"""An analysis of extremes as the columns of the relations that store it."""

from collections.abc import Iterable, Iterator
from math import isfinite
from typing import Any

import numpy as np

from archive.arrays import Floats
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.block_maxima import LEAST_SEASON_SEEN
from archive.climate.extremes.estimates import Estimate, FittedCurve
from archive.climate.extremes.lows import as_real_values
from archive.climate.extremes.misfits import misfit
from archive.climate.extremes.tails import ReturnValues, TailFit
from archive.model.extremes import is_low, sense_of

Table = dict[str, Any]
Row = dict[str, Any]

_CURVE_PERIODS = np.append(np.outer([0.1, 1, 10, 100, 1000], [1, 1.5, 2, 3, 5, 7]).round(2), 1e4)
_METHOD = ("method", "distribution", "estimator", "duration_hours", "is_default", "storm_kind")
_SEASON_MISSED = "Peak season observed: {}%, where {:.0%} is needed."
_PERIOD_TOO_SHORT = "Peaks {} the threshold come too seldom for so short a period."


def tables(analysis: ExtremeAnalysis) -> dict[str, Table]:
    """By name; an empty one is left out. None says which variable it is of."""
    levels, curves = levels_and_curves(analysis)
    made = {
        "events": events(analysis),
        "block_maxima": block_maxima(analysis),
        "fits": fits(analysis),
        "return_levels": levels,
        "curves": curves,
        "threshold_trials": threshold_trials(analysis),
    }
    made = {name: table for name, table in made.items() if len(next(iter(table.values()), ()))}
    if is_low(analysis.variable.name):
        return {name: as_real_values(table) for name, table in made.items()}
    return made


def events(analysis: ExtremeAnalysis) -> Table:
    series, found = analysis.series, analysis.events
    values = series.values[found.peak]
    return {
        "start_time": series.time[found.first],
        "peak_time": series.time[found.peak],
        "end_time": series.time[found.last],
        "value": values,
        "period_years": _plotting_periods(values, analysis.default),
        "storm_kind": analysis.default_fit.kinds.names_at(series.time[found.peak]),
    }


def block_maxima(analysis: ExtremeAnalysis) -> Table:
    maxima = analysis.maxima
    periods = np.full(maxima.year.size, np.nan)
    fitted = next(estimate for estimate in analysis.estimates if estimate.method == "annual_max")
    periods[maxima.used] = _plotting_periods(maxima.values[maxima.used], fitted)
    return {
        "year": maxima.year,
        "time": np.where(
            maxima.place >= 0, analysis.series.time[maxima.place], np.datetime64("NaT")
        ),
        "value": maxima.values,
        "season_observed": maxima.season_seen.round(6),
        "is_used": maxima.used,
        "period_years": periods,
        "reason": [
            None if used else _SEASON_MISSED.format(int(100 * seen), LEAST_SEASON_SEEN)
            for used, seen in zip(maxima.used, maxima.season_seen, strict=True)
        ],
    }


def fits(analysis: ExtremeAnalysis) -> Table:
    return as_table(
        _fit(estimate) | {"warning": misfit(estimate, analysis)}
        for estimate in analysis.estimates
        if estimate.variable == analysis.variable.name and estimate.estimator != "predictive"
    )


def levels_and_curves(analysis: ExtremeAnalysis, *more: str) -> tuple[Table, Table]:
    """Every estimate at the periods asked for, and for drawing, with `more` of its fields."""
    values, curves = [], []
    asked = analysis.periods.tolist()
    too_short = _PERIOD_TOO_SHORT.format(sense_of(analysis.variable.name).over)
    for estimate in analysis.estimates:
        raised = (analysis.periods * estimate.risk_shared_by).tolist()
        drawn = (
            []
            if estimate.month or estimate.sector is not None
            else sorted({*_CURVE_PERIODS.tolist(), *asked})
        )
        periods = sorted({*asked, *raised, *drawn})
        found = period_rows(periods, estimate.return_values(periods))
        rows = dict(zip(periods, found, strict=True))
        labels = _labels(estimate, *more)
        curves += [labels | rows[period] for period in drawn if isfinite(rows[period]["value"])]
        labels = _labels(estimate, *more, "month", "sector", "n") | {
            "warning": misfit(estimate, analysis)
        }
        for period, design_period in zip(asked, raised, strict=True):
            reason = None if isfinite(rows[period]["value"]) else estimate.reason or too_short
            design = {"design_value": rows[design_period]["value"], "reason": reason}
            values.append(labels | rows[period] | design)
    return as_table(values), as_table(curves)


def threshold_trials(analysis: ExtremeAnalysis) -> Table:
    return as_table(_trial_rows(analysis))


def period_rows(periods: Iterable[float], values: ReturnValues) -> list[Row]:
    names = ("period_years", *values._fields)
    rows = zip(periods, *(column.tolist() for column in values), strict=True)
    return [dict(zip(names, row, strict=True)) for row in rows]


def as_table(rows: Iterable[Row]) -> Table:
    rows = list(rows)
    return {name: [row[name] for row in rows] for name in rows[0]} if rows else {}


def _trial_rows(analysis: ExtremeAnalysis) -> Iterator[Row]:
    for trial in analysis.trials:
        shapes = trial.fit.plausible.shape
        shared = {
            "threshold": trial.peaks.threshold,
            "is_default": trial.peaks.threshold == analysis.default.threshold,
            "n": trial.peaks.values.size,
            "mean_excess": trial.mean_excess[0],
            "mean_excess_lower": trial.mean_excess[1],
            "mean_excess_upper": trial.mean_excess[2],
            "scale": trial.fit.best.scale,
            "shape": trial.fit.best.shape,
            "shape_lower": np.min(shapes),
            "shape_upper": np.max(shapes),
        }
        for row in period_rows(analysis.periods, trial.fit.return_values(analysis.periods)):
            yield shared | row


def _plotting_periods(values: Floats, estimate: Estimate) -> Floats:
    periods = np.full(values.size, np.nan)
    if isinstance(estimate.curve, TailFit):
        periods[np.argsort(values, kind="stable")] = estimate.curve.plotting_periods()
    return periods


def _fit(estimate: Estimate) -> Row:
    row = _labels(estimate, "month", "sector", "threshold", "n", "reason")
    names = ("location", "scale", "shape", "rate_per_year", "ks_distance", "rms_error")
    numbers = [np.nan] * len(names)
    if isinstance(fit := estimate.curve, FittedCurve):
        numbers = [*fit.best.columns(), fit.ks_distance(), fit.rms_error()]
    return row | dict(zip(names, numbers, strict=True))


def _labels(estimate: Estimate, *more: str) -> Row:
    return {name: getattr(estimate, name) for name in (*_METHOD, *more)}

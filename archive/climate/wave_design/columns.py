"""A station's design values as the columns of the relations that store them."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from archive.arrays import Floats
from archive.climate.extremes.block_maxima import LEAST_SEASON_SEEN
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.tails import ReturnValues, TailFit
from archive.climate.wave_design.all_sea_states import SeaStateFit
from archive.climate.wave_design.contours import RANGE_SCORE
from archive.climate.wave_design.design_values import DesignValues

Table = dict[str, Any]
Row = dict[str, Any]

NAMES = (
    "storms",
    "annual_maxima",
    "extreme_fits",
    "return_values",
    "return_curves",
    "threshold_sensitivity",
    "associated_periods",
    "contours",
)

_CURVE_PERIODS = np.append(np.outer([0.1, 1, 10, 100, 1000], [1, 1.5, 2, 3, 5, 7]).round(2), 1e4)
_METHOD = ("method", "distribution", "estimator", "duration_hours", "is_default")
_SEASON_MISSED = "Storm season observed: {}%, where {:.0%} is needed."
_PERIOD_TOO_SHORT = "Storms over the threshold come too seldom for so short a period."


def tables(result: DesignValues) -> dict[str, Table]:
    """By relation; an empty one is left out."""
    values, curves = _values_and_curves(result)
    made = {
        "storms": _storms(result),
        "annual_maxima": _annual_maxima(result),
        "extreme_fits": _table(_fit(e) for e in result.estimates if e.variable == "hm0"),
        "return_values": _table(values),
        "return_curves": _table(curves),
        "threshold_sensitivity": _table(_sensitivity(result)),
        "associated_periods": _table(_associated_periods(result)),
        "contours": _table(_contours(result)),
    }
    return {name: table for name, table in made.items() if table}


def _storms(result: DesignValues) -> Table:
    series, storms = result.series, result.storms
    hm0 = series.hm0[storms.peak]
    return {
        "start_time": series.time[storms.first],
        "peak_time": series.time[storms.peak],
        "end_time": series.time[storms.last],
        "hm0": hm0,
        **{n: result.columns[n][storms.peak] for n in ("tp", "tm02", "mean_dir", "peak_dir")},
        "period_years": _plotting_periods(hm0, result.default),
        "is_new": False,
    }


def _annual_maxima(result: DesignValues) -> Table:
    maxima = result.maxima
    periods = np.full(maxima.year.size, np.nan)
    fitted = next(estimate for estimate in result.estimates if estimate.method == "annual_max")
    periods[maxima.used] = _plotting_periods(maxima.hm0[maxima.used], fitted)
    return {
        "year": maxima.year,
        "time": np.where(maxima.place >= 0, result.series.time[maxima.place], np.datetime64("NaT")),
        "hm0": maxima.hm0,
        "season_observed": maxima.season_seen.round(6),
        "is_used": maxima.used,
        "period_years": periods,
        "reason": [
            None if used else _SEASON_MISSED.format(int(100 * seen), LEAST_SEASON_SEEN)
            for used, seen in zip(maxima.used, maxima.season_seen, strict=True)
        ],
    }


def _plotting_periods(heights: Floats, estimate: Estimate) -> Floats:
    periods = np.full(heights.size, np.nan)
    if isinstance(estimate.curve, TailFit):
        periods[np.argsort(heights, kind="stable")] = estimate.curve.plotting_periods()
    return periods


def _fit(estimate: Estimate) -> Row:
    row = _labels(estimate, "month", "sector", "threshold", "n", "reason")
    names = ("location", "scale", "shape", "rate_per_year", "ks_distance", "rms_error")
    numbers = [np.nan] * len(names)
    if isinstance(fit := estimate.curve, TailFit | SeaStateFit):
        numbers = [*fit.best.columns(), fit.ks_distance(), fit.rms_error()]
    return row | dict(zip(names, numbers, strict=True))


def _values_and_curves(result: DesignValues) -> tuple[list[Row], list[Row]]:
    values, curves = [], []
    asked = result.periods.tolist()
    for estimate in result.estimates:
        raised = (result.periods * estimate.risk_shared_by).tolist()
        drawn = [] if estimate.is_subset else sorted({*_CURVE_PERIODS.tolist(), *asked})
        periods = sorted({*asked, *raised, *drawn})
        rows = {row["period_years"]: row for row in _rows(periods, estimate.return_values(periods))}
        labels = _labels(estimate, "variable")
        curves += [labels | rows[period] for period in drawn if np.isfinite(rows[period]["value"])]
        labels = _labels(estimate, "variable", "month", "sector", "n")
        for period, design_period in zip(asked, raised, strict=True):
            reason = (
                None if np.isfinite(rows[period]["value"]) else estimate.reason or _PERIOD_TOO_SHORT
            )
            design = {"design_value": rows[design_period]["value"], "reason": reason}
            values.append(labels | rows[period] | design)
    return values, curves


def _sensitivity(result: DesignValues) -> Iterator[Row]:
    for trial in result.trials:
        shapes = trial.fit.plausible.shape
        shared = {
            "threshold": trial.peaks.threshold,
            "is_default": trial.peaks.threshold == result.default.threshold,
            "n": trial.peaks.hm0.size,
            "mean_excess": trial.mean_excess[0],
            "mean_excess_lower": trial.mean_excess[1],
            "mean_excess_upper": trial.mean_excess[2],
            "scale": trial.fit.best.scale,
            "shape": trial.fit.best.shape,
            "shape_lower": np.min(shapes),
            "shape_upper": np.max(shapes),
        }
        for row in _rows(result.periods, trial.fit.return_values(result.periods)):
            yield shared | row


def _associated_periods(result: DesignValues) -> Iterator[Row]:
    hm0 = result.default.return_values(result.periods).value
    periods, hm0 = result.periods[np.isfinite(hm0)], hm0[np.isfinite(hm0)]
    for name, law in result.period_laws.items():
        ranges = ReturnValues(*(law.period(hm0, z) for z in (0, -RANGE_SCORE, RANGE_SCORE)))
        for height, row in zip(hm0, _rows(periods, ranges), strict=True):
            yield {"variable": name, "hm0": height} | row


def _contours(result: DesignValues) -> Iterator[Row]:
    for name, contours in result.contours.items():
        for contour in contours:
            yield {"variable": name, "duration_hours": result.series.duration_hours} | asdict(
                contour
            )


def _labels(estimate: Estimate, *more: str) -> Row:
    return {name: getattr(estimate, name) for name in (*_METHOD, *more)}


def _rows(periods: Iterable[float], values: ReturnValues) -> list[Row]:
    names = ("period_years", *values._fields)
    return [dict(zip(names, row, strict=True)) for row in zip(periods, *values, strict=True)]


def _table(rows: Iterable[Row]) -> Table:
    rows = list(rows)
    return {name: [row[name] for row in rows] for name in rows[0]} if rows else {}

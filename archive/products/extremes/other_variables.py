"""The tables and warnings of any variable but Hm0, with what water levels and winds add."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.descriptive.coverage import year_of
from archive.climate.extremes import columns
from archive.climate.extremes.analysis import ExtremeAnalysis, analyse_extremes
from archive.climate.extremes.columns import Table
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.sea_level import rise_until, tide_warnings
from archive.climate.extremes.series import Series
from archive.climate.extremes.thresholds import with_its_rounding
from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wind_profile import froya_speed, hourly_mean_at_10m
from archive.errors import ArchiveError
from archive.model.extremes import LEAST_YEARS, measured
from archive.model.variables import HM0, STANDARD_WIND_HEIGHT, SeriesKey, described
from archive.products.anemometer import Anemometer
from archive.products.extremes.water_levels import NONE, TidalLevels, is_water_level
from archive.store.datums import datum_of
from archive.store.queries.results import Results
from archive.store.queries.series import usable
from archive.store.runs import Parameters

Computed = tuple[dict[str, Table], list[tuple[str, str]]]  # tables and warnings

_PARTS_OF_THE_SEA = ("hm0_wind_sea", "hm0_swell")
_AVERAGING_SECONDS = (3.0, 60.0, 600.0, 3600.0)
_ABSURD = 800  # so far beyond its range, a value in any unit is a code for "missing"
_NEAR_YEARS = 10  # of the record, for a straight trend to hold


def of_any_variable(results: Results, parameters: Parameters, options: dict[str, Any]) -> Computed:
    series, variable = results.series, described(results.series.variable)
    time, values = usable(results, measured(series))
    refuse_absurd_values(measured(series), time, values)
    directions = (usable(results, SeriesKey(n, series.level)).at(time) for n in variable.directions)
    direction = min(directions, key=lambda each: np.isnan(each).sum(), default=None)
    conn, source = results.queries.conn, results.source
    tide = TidalLevels.read(conn, source) if is_water_level(series) else None
    asked, year, fitted = parameters.get("msl_year", NONE), None, values
    if asked != NONE and tide and tide.trend is not None:
        year, fitted = asked, values + rise_until(asked, time, tide.trend)

    analysis = analyse_extremes(variable, time, fitted, direction=direction, **options)
    tables, warnings = columns.tables(analysis), extreme_warnings(analysis)
    if events := tables.get("events"):
        events |= {"fitted_value": events["value"], "value": values[analysis.events.peak]}
    if is_water_level(series):
        reference = {"datum": datum_of(conn, source), "msl_year": year}
        for name in tables.keys() & {"return_levels", "fits", "events"}:
            tables[name] |= reference
        warnings += _of_the_sea_level(series, analysis, tide, asked)
    if variable.name in _PARTS_OF_THE_SEA:
        warnings += (("part_over_total", text) for text in _over_the_total(results, analysis))
    return tables, warnings


def _over_the_total(results: Results, part: ExtremeAnalysis) -> Iterator[str]:
    """Hm0 is fitted here too, since its own run may not have finished."""
    total = Series.of(described(HM0.variable), *usable(results, HM0))
    if total.years < LEAST_YEARS or part.default.curve is None:
        return
    kinds = part.default_fit.kinds.declared
    if fit := fit_default(with_its_rounding(total), None, part.separation_hours, kinds).curve:
        own, whole = (each.return_values(part.periods).value for each in (part.default, fit))
        for at in np.flatnonzero(own.round(2) > whole.round(2))[-1:]:
            yield (
                f"The {part.periods[at]:g}-year value of {own[at]:.2f} m is over the "
                f"{whole[at]:.2f} m that the same method gives the whole sea, which no part of it "
                "can be. They are fitted apart: one is too high, or the other too low."
            )


def _of_the_sea_level(
    series: SeriesKey, analysis: ExtremeAnalysis, tide: TidalLevels | None, asked: Any
) -> Iterator[tuple[str, str]]:
    first, last = year_of(analysis.series.time[[0, -1]]).tolist()
    year = (first + last) / 2
    if asked != NONE and (tide is None or tide.trend is None):
        message = (
            f"These values are as measured, and not at the mean sea level of {asked}: the record "
            "is too short for a trend, or its tide was not analysed. Add the rise yourself."
        )
        yield "no_trend", message
    elif asked != NONE:
        year = asked
        if not first - _NEAR_YEARS <= year <= last + _NEAR_YEARS:
            message = (
                f"The mean sea level of {year} continues the straight trend of {first} to {last}. "
                "That is no projection: it has no acceleration, and its error is in no interval."
            )
            yield "trend_extended", message
    if tide and (extreme := tide.extreme(series, year)) is not None:
        yield from tide_warnings(analysis, extreme)


def converted_winds(levels: Table, anemometer: Anemometer) -> Table:
    """The recommended return levels at 10 m and at the hub; empty if they would be a guess."""
    rows = np.flatnonzero(np.array(levels["is_default"]) & np.isfinite(levels["value"]))
    if anemometer.height is None or anemometer.averaging_seconds is None or not rows.size:
        return {}
    heights = sorted({STANDARD_WIND_HEIGHT, anemometer.hub_height or STANDARD_WIND_HEIGHT})
    height, seconds, row = (a.ravel() for a in np.meshgrid(heights, _AVERAGING_SECONDS, rows))
    table: Table = {"height": height, "averaging_seconds": seconds}
    table |= {n: [levels[n][at] for at in row] for n in ("month", "sector", "period_years")}
    for name in ("value", "lower", "upper", "design_value"):
        speeds = np.array(levels[name], float)[row]
        hourly = hourly_mean_at_10m(speeds, anemometer.height, anemometer.averaging_seconds)
        table[name] = froya_speed(hourly, height, seconds)
    return table | {
        "measured_height": anemometer.height,
        "measured_seconds": anemometer.averaging_seconds,
    }


def refuse_absurd_values(series: SeriesKey, time: Times, values: Floats) -> None:
    """A verdict of good on a span of time also covers any code for "missing" within it."""
    variable = described(series.variable)
    lowest = variable.low - _ABSURD if variable.low < 0 else 0
    for at in np.flatnonzero((values < lowest) | (values > variable.high + _ABSURD))[:1]:
        raise ArchiveError(
            f"A flag lets {values[at]:g} {variable.unit} at {np.datetime_as_string(time[at], 'm')}"
            f" into the extremes of {series}. Withdraw it there with `metocean flag --as auto`."
        )

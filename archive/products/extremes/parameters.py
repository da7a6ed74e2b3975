"""Checking what a user asks of `extremes`."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from os import PathLike
from typing import Any

import numpy as np

from archive.climate.extremes.storm_kinds import StormKind, months_as_text, storm_kinds
from archive.errors import UsageError
from archive.model.variables import SeriesKey, described
from archive.products.extremes import PRODUCT, WIND
from archive.products.extremes.storm_lists import read_storm_list
from archive.products.extremes.water_levels import NONE, is_water_level
from archive.products.product import Request
from archive.products.runs import AUTO
from archive.store.runs import Parameters
from archive.text import show_time

_MOST_PERIODS = 50
_OF_BOTH_SIDES = ("periods", "separation", "msl_year")
_WIND_LIMITS = {
    "wind_height": (1, 300, "m"),
    "averaging_minutes": (0.05, 60, "minutes"),
    "hub_height": (10, 300, "m"),
}
_YEARS = range(1800, 2201)


def checked(request: Request, series: SeriesKey) -> Request:
    """The request in plain numbers, with its periods beside the usual ones."""
    variable = described(series.variable)
    given = {name: value for name, value in request.parameters.items() if value is not None}
    if request.settings.get("variable", series.variable) != series.variable:
        # Low extremes that come with the high ones keep their own threshold and kinds of event.
        shared = [name for name in _OF_BOTH_SIDES if name != "msl_year" or is_water_level(series)]
        forgotten = dict.fromkeys(shared if request.reset else (), AUTO)
        given = forgotten | {name: given[name] for name in shared if name in given}
        request = replace(request, reset=False)
    _check_wind(given, series, request.settings.get("unknown_level", False))
    _check_year(given, series)
    if not _is_auto(given.get("periods", AUTO)):
        asked = np.ravel(np.array(given["periods"], object)).tolist()
        periods = {_within("--periods", period, 0.1, 1e6, "years") for period in asked}
        if len(periods) > _MOST_PERIODS:
            raise UsageError(f"--periods takes at most {_MOST_PERIODS} periods.")
        given["periods"] = sorted(periods | set(PRODUCT.defaults["periods"]))
    if given.get("threshold", AUTO) != AUTO:
        limits = variable.low or 0.01, variable.high
        given["threshold"] = _within("--threshold", given["threshold"], *limits, variable.unit)
    if not _is_auto(given.get("separation", AUTO)):
        given["separation"] = _within("--separation", given["separation"], 1, 720, "hours")
    if "year_start" in given:
        if given["year_start"] not in range(1, 13):
            raise UsageError(f"--year-start takes a month, 1 to 12, not {given['year_start']}.")
        given["year_start"] = int(given["year_start"])
    for name, plain in (("season", _seasons), ("storms", _storm_lists)):
        if name in given:
            given[name] = AUTO if _forgets(name, given[name]) else plain(given[name])
    return replace(request, parameters=given)


def kinds_in(parameters: Parameters) -> list[StormKind]:
    return storm_kinds(parameters["season"], parameters["storms"])


def _is_auto(value: Any) -> bool:
    return isinstance(value, str) and value == AUTO


def _check_wind(given: Parameters, series: SeriesKey, with_unknown_level: bool) -> None:
    for name in sorted(given.keys() & _WIND_LIMITS.keys()):
        option = f"--{name.replace('_', '-')}"
        if series.variable != WIND:
            raise UsageError(f"{option} goes with --variable {WIND}.")
        is_word = isinstance(given[name], str) and given[name] in (NONE, AUTO)
        given[name] = AUTO if is_word else _within(option, given[name], *_WIND_LIMITS[name])
    if series.level is not None and "wind_height" in given:
        height = given.pop("wind_height")
        if height not in (AUTO, series.level) and not with_unknown_level:
            raise UsageError(
                f"The files give this wind's height as {series.level:g} m, not {height:g} m. "
                "--wind-height is for files that give none; --hub-height converts to another."
            )


def _check_year(given: Parameters, series: SeriesKey) -> None:
    if "msl_year" not in given:
        return
    if not is_water_level(series):
        raise UsageError("--msl-year goes with --variable water_level.")
    year = given["msl_year"]
    if isinstance(year, Real) and year in _YEARS:
        given["msl_year"] = int(float(year))
    elif not (isinstance(year, str) and year in (NONE, AUTO)):
        raise UsageError(
            f"--msl-year takes a year from {_YEARS[0]} to {_YEARS[-1]}, none or auto, not {year}."
        )


def _forgets(name: str, given: Any) -> bool:
    if isinstance(given, Mapping):
        return not given
    if not (isinstance(given, str) and given in ("none", AUTO)):
        raise UsageError(f'{name} takes a dictionary by the names of kinds, or "none".')
    return True


def _seasons(given: Mapping[str, Any]) -> dict[str, str]:
    return {kind.name: months_as_text(kind.months) for kind in storm_kinds(given, None)}


def _storm_lists(given: Mapping[str, Any]) -> dict[str, list[list[str]]]:
    """The times themselves, so that a later `update` needs no file."""
    lists = {
        name: read_storm_list(storms) if isinstance(storms, str | PathLike) else storms
        for name, storms in given.items()
    }
    return {
        kind.name: [[show_time(time) for time in span] for span in kind.spans]
        for kind in storm_kinds(None, lists)
    }


def _within(option: str, value: Any, low: float, high: float, unit: str) -> float:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise UsageError(f"{option} takes {low:g} to {high:,.0f} {unit}, not {value}.")
    return float(value)

"""Checking what a user asks of `extremes`."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from os import PathLike
from typing import Any

import numpy as np

from archive.climate.extremes.storm_kinds import StormKind, months_as_text, storm_kinds
from archive.errors import UsageError
from archive.model.variables import Variable
from archive.products.extremes import PRODUCT
from archive.products.extremes.storm_lists import read_storm_list
from archive.products.product import Request
from archive.products.runs import AUTO
from archive.store.runs import Parameters
from archive.text import show_time

_MOST_PERIODS = 50


def checked(request: Request, variable: Variable) -> Request:
    """The request in plain numbers, with its periods beside the usual ones."""
    given = {name: value for name, value in request.parameters.items() if value is not None}
    if "periods" in given:
        asked = np.ravel(given["periods"]).tolist()
        periods = {_within("--periods", period, 0.1, 1e6, "years") for period in asked}
        if len(periods) > _MOST_PERIODS:
            raise UsageError(f"--periods takes at most {_MOST_PERIODS} periods.")
        given["periods"] = sorted(periods | set(PRODUCT.defaults["periods"]))
    if given.get("threshold", AUTO) != AUTO:
        limits = variable.low or 0.01, variable.high
        given["threshold"] = _within("--threshold", given["threshold"], *limits, variable.unit)
    if "separation" in given:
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

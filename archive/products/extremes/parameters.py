"""Checking what a user asks of `extremes`."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from archive.errors import UsageError
from archive.model.variables import Variable
from archive.products.extremes import PRODUCT
from archive.products.product import Request
from archive.products.runs import AUTO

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
    return replace(request, parameters=given)


def _within(option: str, value: Any, low: float, high: float, unit: str) -> float:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise UsageError(f"{option} takes {low:g} to {high:,.0f} {unit}, not {value}.")
    return float(value)

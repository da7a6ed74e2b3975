"""Checking what a user asks of `extremes`."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from archive.errors import UsageError
from archive.jobs.extremes.method import METHOD
from archive.jobs.runs import AUTO, Request
from archive.model.quantities import SEA_STATE_VARIABLES

_MOST_PERIODS = 50


def checked(request: Request) -> Request:
    """The request in plain numbers, with its periods beside the usual ones."""
    choices = {name: value for name, value in request.choices.items() if value is not None}
    if "periods" in choices:
        asked = np.ravel(choices["periods"]).tolist()
        periods = {_within("--periods", period, 0.1, 1e6, "years") for period in asked}
        if len(periods) > _MOST_PERIODS:
            raise UsageError(f"--periods takes at most {_MOST_PERIODS} periods.")
        choices["periods"] = sorted(periods | set(METHOD.defaults["periods"]))
    if choices.get("threshold", AUTO) != AUTO:
        highest = SEA_STATE_VARIABLES["hm0"].high
        choices["threshold"] = _within("--threshold", choices["threshold"], 0.01, highest, "m")
    if "separation" in choices:
        choices["separation"] = _within("--separation", choices["separation"], 1, 720, "hours")
    if "year_start" in choices:
        if choices["year_start"] not in range(1, 13):
            raise UsageError(f"--year-start takes a month, 1 to 12, not {choices['year_start']}.")
        choices["year_start"] = int(choices["year_start"])
    return replace(request, choices=choices)


def _within(option: str, value: Any, low: float, high: float, unit: str) -> float:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise UsageError(f"{option} takes {low:g} to {high:,.0f} {unit}, not {value}.")
    return float(value)

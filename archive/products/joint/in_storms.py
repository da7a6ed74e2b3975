"""The rows of `associated_values`: each variable at the peaks of every other's events."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.descriptive.comparison import match_times
from archive.climate.extremes.columns import Table, as_table
from archive.climate.extremes.sea_level import rise_until
from archive.climate.extremes.tails import ReturnValues
from archive.climate.joint.associated import (
    BEYOND_RANGE,
    LEAST_EVENTS,
    associated_values,
    within_own_levels,
)
from archive.layout.wording import in_sentence, listed
from archive.model.extremes import measured
from archive.model.variables import HM0, VARIABLES, SeriesKey, described
from archive.products.joint.inputs import TOLERANCE_MINUTES, Inputs
from archive.products.runs import Run
from archive.store.queries.results import Results
from archive.store.queries.series import Usable

_PERIODS = ("tp", "tm02")  # at the return values of Hm0 they are in `associated_periods`
_PARTS = ("hm0_wind_sea", "hm0_swell")  # neither is higher than the whole sea


def compute(run: Run, inputs: Inputs) -> dict[str, Table]:
    query = "SELECT peak_time, fitted_value FROM events WHERE {series} ORDER BY peak_time"
    events = {key: Usable(*inputs.results(key).arrays(query).values()) for key in inputs.leading}
    if not events:
        return {}
    moments = np.unique(np.concatenate([each.time for each in events.values()]))
    rows: list[dict[str, Any]] = []
    too_few: dict[str, list[SeriesKey]] = {}
    for other in filter(_can_be_associated, inputs.holdings.holders):
        readings = inputs.around(other, moments)
        if other.variable == "water_level":
            readings = _at_one_sea_level(inputs.results(other), readings)
        for leading, (time, peaks) in events.items():
            if other == measured(leading) or (leading == HM0 and other.variable in _PERIODS):
                continue
            at_peaks = _nearest(readings, time)
            known = ~np.isnan(at_peaks)
            if known.sum() >= LEAST_EVENTS:
                rows += _rows(inputs, leading, peaks[known], other, at_peaks[known])
            elif leading == inputs.leading[0]:
                too_few.setdefault(other.variable, []).append(other)
    if too_few:
        named = (
            f"{in_sentence(name)} at {len(keys)} levels" if keys[1:] else str(keys[0])
            for name, keys in too_few.items()
        )
        run.warn(
            "few_joint_events",
            f"Fewer than {LEAST_EVENTS} of the peaks of {inputs.leading[0]} have a reading of "
            f"{listed(named)} within {TOLERANCE_MINUTES} minutes, so nothing "
            "is said of that in such storms.",
        )
    return {"associated_values": as_table(rows)} if rows else {}


def _can_be_associated(series: SeriesKey) -> bool:
    """The tide owes nothing to the weather."""
    variable = VARIABLES[series.variable]
    return variable.statistics and not variable.circular and variable.name != "tide"


def _at_one_sea_level(gauge: Results, levels: Usable) -> Usable:
    """That of the tidal levels' year, where the mean sea level has a trend."""
    query = "SELECT msl_year, trend FROM tidal_levels WHERE {here} AND trend IS NOT NULL"
    if not (tide := gauge.ask(query).first):
        return levels
    rise = rise_until(tide["msl_year"], levels.time, tide["trend"])
    return Usable(levels.time, levels.value + rise)


def _nearest(readings: Usable, time: Times) -> Floats:
    """The nearest reading to each time, or NaN."""
    found = np.full(len(time), np.nan)
    if len(readings.time):
        after = np.searchsorted(readings.time, time)
        near = np.unique(np.clip([after - 1, after], 0, len(readings.time) - 1))
        matched, places = match_times(time, readings.time[near], TOLERANCE_MINUTES)
        found[matched] = readings.value[near[places]]
    return found


def _rows(
    inputs: Inputs, leading: SeriesKey, peaks: Floats, other: SeriesKey, at_peaks: Floats
) -> Iterator[dict[str, Any]]:
    stored, holders = inputs.return_levels(leading), inputs.holdings.holders
    years, levels = stored["period_years"], stored["value"]
    variable = VARIABLES[other.variable]
    found = associated_values(described(leading.variable), peaks, variable, at_peaks, levels)
    if leading == HM0 and other.variable in _PARTS:
        found = ReturnValues(*(np.minimum(each, levels) for each in found))
    elif leading.variable in _PARTS and other == HM0:
        found = ReturnValues(*(np.maximum(each, levels) for each in found))
    own = inputs.own_levels(other, years), inputs.own_levels(other, years / BEYOND_RANGE)
    for period, level, *estimate in zip(
        years, levels, *within_own_levels(found, *own), strict=True
    ):
        yield {
            "leading_variable": leading.variable,
            "leading_level": leading.level,
            "leading_source": holders[measured(leading)].name,
            "period_years": period,
            "leading_value": level,
            "variable": other.variable,
            "level": other.level,
            "variable_source": holders[other].name,
            **dict(zip(found._fields, estimate, strict=True)),
            "unit": variable.unit,
            "n": len(peaks),
            "is_extrapolated": bool(not peaks.min() <= level <= peaks.max()),
        }

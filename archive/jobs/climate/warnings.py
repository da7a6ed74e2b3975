"""What a reader of the climate tables must know about the record behind them."""

from calendar import month_name
from collections.abc import Iterator

import numpy as np

from archive.arrays import Mask
from archive.climate.descriptive.coverage import LEAST_MONTH_HOURS, MONTH_HOURS, hours_by_month
from archive.climate.descriptive.statistics import LEAST_MONTH_SHARE
from archive.climate.descriptive.weibull import LEAST_RECORDS
from archive.jobs.climate.record import Record
from archive.model.variables import WAVE_DIRECTIONS

_Warnings = Iterator[tuple[str, str]]


def climate_warnings(record: Record) -> _Warnings:
    """Codes and messages."""
    heights = record.count("hm0")
    if heights == 0:
        yield "no_sea_states", "No sea state has a height that passed quality control."
        return
    if heights < LEAST_RECORDS:
        yield "no_weibull_fit", f"A Weibull fit needs {LEAST_RECORDS} sea states, not {heights}."
    thin = _thin(record, "hm0")
    yield from _seasons(record, thin)
    for name in ("tp", "tm02", "wind_speed", *WAVE_DIRECTIONS):
        if record.count(name) and (lacking := _thin(record, name) & ~thin).any():
            message = f"There is little or no {name} in {_named(lacking)}, so its tables for"
            yield "partial_variable", f"{message} the whole year may mislead."
    if record.winds_left_out:
        height = record.wind_height
        where = "of unknown height" if np.isnan(height) else f"at {height:g} m"
        message = f"Wind statistics use only the winds {where}. The {record.winds_left_out:,}"
        yield "wind_heights", f"{message} at other heights are left out."


def _seasons(record: Record, thin: Mask) -> _Warnings:
    sample = record.sample("hm0")
    unseen = hours_by_month(sample.month, sample.hours) < LEAST_MONTH_HOURS
    if unseen.any():
        message = f"Less than a day was observed in {_named(unseen)}. Figures for the whole year"
        yield "months_missing", f"{message} describe only the time that was observed."
    if (thin & ~unseen).any():
        message = f"Only about a week or less was observed in {_named(thin & ~unseen)}, and it"
        yield "months_thin", f"{message} stands for the whole month in figures for the year."


def _thin(record: Record, name: str) -> Mask:
    sample = record.sample(name)
    return hours_by_month(sample.month, sample.hours) < LEAST_MONTH_SHARE * MONTH_HOURS


def _named(months: Mask) -> str:
    if months.all():
        return "each month"
    *others, last = (month_name[index + 1] for index in np.flatnonzero(months).tolist())
    return f"{', '.join(others)} and {last}" if others else last

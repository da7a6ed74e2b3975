"""What a reader of the climate tables must know about the record behind them."""

from calendar import month_name
from collections.abc import Iterator

import numpy as np

from archive.arrays import Mask, Times
from archive.climate.descriptive.coverage import LEAST_MONTH_HOURS, MONTH_HOURS, hours_by_month
from archive.climate.descriptive.statistics import LEAST_MONTH_SHARE
from archive.climate.descriptive.weibull import LEAST_RECORDS
from archive.climate.descriptive.windows import sampling_hours, shortest_window
from archive.model.variables import HM0, VARIABLES, WAVE_DIRECTIONS
from archive.products.climate.record import Record, has_statistics

_Warnings = Iterator[tuple[str, str]]

_NOTABLE_SHARE = 0.1


def climate_warnings(record: Record) -> _Warnings:
    """Codes and messages."""
    heights = len(record.heights.time)
    thin = np.zeros(12, bool)
    if heights:
        if heights < LEAST_RECORDS:
            yield (
                "no_weibull_fit",
                f"A Weibull fit needs {LEAST_RECORDS} sea states, not {heights}.",
            )
        thin = _thin(record, record.heights.time)
        yield from _seasons(record, thin)
        yield from _sampling(record.heights.time)
    elif record.has_heights or not record.series:
        yield "no_sea_states", "No sea state has a height that passed quality control."
    for key, (time, _) in record.series.items():
        name = key.variable
        is_tabulated = name in VARIABLES and (has_statistics(key) or name in WAVE_DIRECTIONS)
        if not is_tabulated or key == HM0 or key != record.commonest(name):
            continue
        if (lacking := _thin(record, time) & ~thin).any():
            message = f"There is little or no {name} in {_named(lacking)}, so its tables for"
            yield "partial_variable", f"{message} the whole year may mislead."
        others = sum(len(s.time) for k, s in record.series.items() if k.variable == name) - len(
            time
        )
        if others:
            where = "of unknown height" if key.level is None else f"at {key.level:g} m"
            yield (
                "wind_heights" if name == "wind_speed" else "several_levels",
                f"The statistics of {name} use only the values {where}. The {others:,} at other "
                "heights are in `level_statistics`.",
            )


def _seasons(record: Record, thin: Mask) -> _Warnings:
    sample = record.sample(record.heights.time)
    unseen = hours_by_month(sample.month, sample.hours) < LEAST_MONTH_HOURS
    if unseen.any():
        message = f"Less than a day was observed in {_named(unseen)}. Figures for the whole year"
        yield "months_missing", f"{message} describe only the time that was observed."
    if (thin & ~unseen).any():
        message = f"Only about a week or less was observed in {_named(thin & ~unseen)}, and it"
        yield "months_thin", f"{message} stands for the whole month in figures for the year."


def _sampling(time: Times) -> _Warnings:
    hours = sampling_hours(time)
    sparse = shortest_window(hours) > 0
    if (share := hours[sparse].sum() / hours.sum()) >= _NOTABLE_SHARE:
        usual = np.median(hours[sparse], keepdims=True)
        where = "" if share > 0.99 else f" in {share:.0%} of the record"
        yield (
            "sparse_sampling",
            f"The readings are {usual[0]:.0f} hours apart{where}, too sparse for weather windows: "
            "the sea can pass a limit unseen, so windows come out too likely and waits too short. "
            f"No window under {shortest_window(usual)[0]:.0f} hours is taken from such readings.",
        )


def _thin(record: Record, time: Times) -> Mask:
    sample = record.sample(time)
    return hours_by_month(sample.month, sample.hours) < LEAST_MONTH_SHARE * MONTH_HOURS


def _named(months: Mask) -> str:
    if months.all():
        return "each month"
    *others, last = (month_name[index + 1] for index in np.flatnonzero(months).tolist())
    return f"{', '.join(others)} and {last}" if others else last

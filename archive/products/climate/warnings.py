"""What a reader of the climate tables must know about the record behind them."""

from calendar import month_name
from collections.abc import Iterator

import numpy as np

from archive.arrays import Mask, Times
from archive.climate.descriptive.coverage import (
    LEAST_MONTH_HOURS,
    LEAST_MONTH_SHARE,
    MONTH_HOURS,
    Sample,
)
from archive.climate.descriptive.weibull import LEAST_RECORDS
from archive.climate.descriptive.windows import sampling_hours, shortest_window
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.products.climate.record import Record

_Warnings = Iterator[tuple[str, str]]

_NOTABLE_SHARE = 0.1


def climate_warnings(record: Record) -> _Warnings:
    """Codes and messages. The seasons are those of Hm0, or else of the first variable."""
    main = [key for key in record.series if _is_tabulated(key, record)]
    if HM0 in record.held and HM0 not in record.series:
        yield "no_sea_states", "No sea state has a height that passed quality control."
    elif not record.series:
        yield "no_sea_states", "No value passed quality control."
    if not main:
        return
    first = min(main, key=lambda key: not VARIABLES[key.variable].extremes_on_update)
    time = record.series[first].time
    if first == HM0 and len(time) < LEAST_RECORDS:
        yield "no_weibull_fit", f"A Weibull fit needs {LEAST_RECORDS} sea states, not {len(time)}."
    thin = _thin(record, first)
    yield from _seasons(record.sample(first), thin)
    if first == HM0:
        yield from _sampling(time)
    lacking: dict[str, list[str]] = {}
    for key in main:
        if (months := _thin(record, key) & ~thin).any():
            lacking.setdefault(_named(months), []).append(key.variable)
    for named, names in lacking.items():
        message = f"There is little or no {' or '.join(names)} in {named}, so "
        message += f"{'their' if names[1:] else 'its'} tables for the whole year may mislead."
        yield "partial_variable", message
    yield from _wind_heights(record)


def _is_tabulated(key: SeriesKey, record: Record) -> bool:
    variable = VARIABLES.get(key.variable)
    return bool(variable and variable.statistics) and key == record.commonest(key.variable)


def _wind_heights(record: Record) -> _Warnings:
    """Levels side by side need no word, but one that took over from another does."""
    if not (key := record.commonest("wind_speed")):
        return
    others = (record.series[other].time for other in record.levels(key.variable) if other != key)
    if apart := sum(np.isnan(record.series[key].at(time)).sum() for time in others):
        where = "of unknown height" if key.level is None else f"at {key.level:g} m"
        yield (
            "wind_heights",
            f"The main statistics of wind_speed use only the values {where}. The {apart:,} at "
            "other heights and times are in `series_statistics`.",
        )


def _seasons(sample: Sample, thin: Mask) -> _Warnings:
    unseen = sample.seen < LEAST_MONTH_HOURS
    if unseen.any():
        message = f"Less than a day was observed in {_named(unseen)}. Figures for the whole year"
        yield "months_missing", f"{message} describe only the time that was observed."
    if (thin & ~unseen).any() and not sample.whole_years_only:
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


def _thin(record: Record, key: SeriesKey) -> Mask:
    return record.sample(key).seen < LEAST_MONTH_SHARE * MONTH_HOURS


def _named(months: Mask) -> str:
    if months.all():
        return "each month"
    *others, last = (month_name[index + 1] for index in np.flatnonzero(months).tolist())
    return f"{', '.join(others)} and {last}" if others else last

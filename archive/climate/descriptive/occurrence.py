"""Occurrence tables: the share of time in each class of one quantity, or of two."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints, Times
from archive.climate.descriptive.classes import class_limit, class_of, sector_number
from archive.climate.descriptive.coverage import Sample, time_weights
from archive.climate.descriptive.tallies import Tally, distinct
from archive.errors import UsageError


@dataclass(frozen=True)
class Axis:
    """Records sorted into classes [low, high). Only classes that hold a record are listed."""

    low: Floats
    high: Floats
    number: Ints  # each record's class


@dataclass(frozen=True)
class Occurrence:
    """The classes that hold any record. The y limits are NaN in a one-way table."""

    x_low: Floats
    x_high: Floats
    y_low: Floats
    y_high: Floats
    records: Ints
    fraction: Floats


def occurrence_table(
    time: Times,
    x: ArrayLike,
    x_width: float,
    y: ArrayLike | None = None,
    y_width: float = 1.0,
    *,
    circular: bool = False,
) -> Occurrence:
    """The table of a series, without the records that lack a value. `circular` describes y."""
    x, y = np.asarray(x, float), None if y is None else np.asarray(y, float)
    known = ~np.isnan(x if y is None else x + y)
    across = None if y is None else classed(y[known], y_width, circular=circular)
    return tabulate(time_weights(time[known]), classed(x[known], x_width), across)


def classed(values: ArrayLike, width: float, *, circular: bool = False) -> Axis:
    """Classes from 0 in steps of `width`; for directions, sectors with the first about north.

    The north sector runs through 360°, so its lower limit is the greater: [345, 15).
    """
    if not 0 < width < np.inf:
        raise UsageError(f"A class cannot be {width:g} wide. Give a width above 0.")
    if circular and abs(360 / width - round(360 / width)) > 1e-9:
        raise UsageError(f"Sectors of {width:g}° do not fill the circle. Try 15, 22.5, 30 or 45.")
    if np.isnan(values).any():
        raise UsageError("A missing value has no class. Leave those records out first.")
    used, number = distinct((sector_number if circular else class_of)(values, width))
    if circular:
        low, high = class_limit(used - 0.5, width) % 360, class_limit(used + 0.5, width)
        return Axis(low, high, number)
    return Axis(class_limit(used, width), class_limit(used + 1, width), number)


def tabulate(weights: Floats, x: Axis, y: Axis | None = None) -> Occurrence:
    """Count the records, and share out their `time_weights`."""
    y = y or _one_class(len(weights))
    cells, cell = distinct(x.number * len(y.low) + y.number)
    return _table(x, y, cells, np.bincount(cell), np.bincount(cell, weights).astype(float))


def monthly_tables(sample: Sample, x: Axis, y: Axis) -> Iterator[tuple[int | None, Occurrence]]:
    """That of the whole year under None, then of each month that has records. It counts once."""
    size = len(x.low) * len(y.low)
    used, number = distinct(sample.month * size + x.number * len(y.low) + y.number)
    records, hours = np.bincount(number), np.bincount(number, sample.hours).astype(float)
    month, cell = np.divmod(used, size)
    cells, place = distinct(cell)
    whole = (np.bincount(place, each) for each in (records, hours * sample.scale[month - 1]))
    yield None, _table(x, y, cells, next(whole).astype(np.int64), next(whole).astype(float))
    for each in np.unique(month).tolist():
        own = month == each
        yield each, _table(x, y, cell[own], records[own], hours[own])


def one_way_table(tally: Tally, width: float) -> Occurrence:
    x = classed(tally.value, width)
    table = tabulate(tally.weight, x)
    return replace(table, records=np.bincount(x.number, tally.records).astype(np.int64))


def exceedance(tally: Tally, step: float, lowest: float = 0) -> tuple[Floats, Ints, Floats]:
    """Levels in steps from `lowest` or under, with the records and the share of time at or above.

    One minus that share is the empirical distribution function.
    """
    first = int(class_of(min(lowest, tally.value[0]), step))
    number = class_of(tally.value, step) - first
    records, time_above = (
        np.cumsum(np.bincount(number, each)[::-1])[::-1] for each in (tally.records, tally.weight)
    )
    levels = class_limit(first + np.arange(len(records)), step)
    return levels, records.astype(np.int64), time_above / time_above[0]


def _one_class(count: int) -> Axis:
    return Axis(np.array([np.nan]), np.array([np.nan]), np.zeros(count, np.int64))


def _table(x: Axis, y: Axis, cells: Ints, records: Ints, weights: Floats) -> Occurrence:
    row, column = np.divmod(cells, len(y.low))
    fraction = weights / weights.sum()
    return Occurrence(x.low[row], x.high[row], y.low[column], y.high[column], records, fraction)

"""Occurrence tables: the share of time in each class of one quantity, or of two."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints, Times
from archive.climate.descriptive.classes import class_limit, class_of, sector_of
from archive.climate.descriptive.coverage import time_weights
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
    used, number = _distinct(class_of(sector_of(values, width) if circular else values, width))
    if circular:
        low, high = class_limit(used - 0.5, width) % 360, class_limit(used + 0.5, width)
        return Axis(low, high, number)
    return Axis(class_limit(used, width), class_limit(used + 1, width), number)


def tabulate(
    weights: Floats, x: Axis, y: Axis | None = None, among: Ints | slice = slice(None)
) -> Occurrence:
    """Count the records at the places `among`, and share out their `time_weights`."""
    if y is None:
        y = Axis(np.array([np.nan]), np.array([np.nan]), np.zeros(len(weights), np.int64))
    cells, cell = _distinct(x.number[among] * len(y.low) + y.number[among])
    row, column = np.divmod(cells, len(y.low))
    fraction = np.bincount(cell, weights[among]) / weights[among].sum()
    return Occurrence(
        x.low[row], x.high[row], y.low[column], y.high[column], np.bincount(cell), fraction
    )


def exceedance(values: Floats, weights: Floats, step: float) -> tuple[Floats, Ints, Floats]:
    """Levels from 0 in steps, with the records and the share of time at or above each.

    One minus that share is the empirical distribution function.
    """
    number = class_of(values, step)
    records = np.cumsum(np.bincount(number)[::-1])[::-1]
    time_above = np.cumsum(np.bincount(number, weights)[::-1])[::-1]
    return class_limit(np.arange(len(records)), step), records, time_above / time_above[0]


def _distinct(numbers: Ints) -> tuple[Ints, Ints]:
    """What `np.unique` gives with `return_inverse`, by counting where that beats sorting."""
    if len(numbers) == 0 or np.ptp(numbers) > len(numbers):
        return np.unique(numbers, return_inverse=True)
    lowest = numbers.min()
    used = np.bincount(numbers - lowest) > 0
    return np.flatnonzero(used) + lowest, (np.cumsum(used) - 1)[numbers - lowest]

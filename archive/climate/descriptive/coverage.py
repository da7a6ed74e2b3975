"""How much time each record stands for. Every statistic weighs that time, never rows.

Times are in ascending order, and are those of the records that have the quantity in question.
The SQL function `occurrence_table` follows the same rules, and a test holds the two together.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from archive.arrays import HOUR, TIME, Floats, Ints, Times
from archive.errors import UsageError

# January to December of a mean year of 365.25 days.
MONTH_HOURS: Floats = 24 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

LONGEST_BRIDGED_HOURS = 12.0  # a longer step between records is a gap
LEAST_MONTH_HOURS = 24.0  # a calendar month seen for less cannot speak for the whole month
LEAST_MONTH_SHARE = 0.25  # of its length, for a month to count towards a whole year

_LONGEST_SAMPLING_HOURS = 25.0  # daily, on a clock that changes in autumn
_LONE_RECORD_HOURS = 1.0  # where no two records are near enough to show the sampling
_NEARBY_STEPS = 9
_MICROSECONDS_AN_HOUR = 3.6e9


@dataclass(frozen=True)
class Coverage:
    """Every month from the first record to the last, the empty ones too."""

    year: Ints
    month: Ints
    records: Ints
    hours: Floats  # observed
    fraction: Floats  # of the month's length


class Sample:
    """The times of a series with the hours that they stand for, cut into months.

    With `whole_years_only`, months are scaled to their length only where all twelve were seen well.
    """

    def __init__(self, time: Times, *, whole_years_only: bool = False) -> None:
        self.whole_years_only = whole_years_only
        self.time, self.hours = time, observed_hours(time)
        # Every month since 1970 from the first record to the last, and the row at which it starts.
        self.serial, self.edges = _month_edges(time)
        self.records = np.diff(self.edges)
        self.month_hours = np.zeros(len(self.serial))
        filled = self.records > 0
        self.month_hours[filled] = np.add.reduceat(self.hours, self.edges[:-1][filled])
        self.seen = hours_by_month(self.serial % 12 + 1, self.month_hours)
        self.scale = self._scale(self.seen)

    @cached_property
    def month(self) -> Ints:
        """Each record's calendar month, 1 to 12."""
        return np.repeat(self.serial % 12 + 1, self.records)

    @cached_property
    def weights(self) -> Floats:
        """As `time_weights` gives them."""
        scale = self.scale / (self.scale @ self.seen or 1)
        return self.hours * np.repeat(scale[self.serial % 12], self.records)

    def by_month(self, values: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any]]]:
        """Each calendar month that has records, from 1, with their values in the order of time."""
        starts, stops = self.edges[:-1].tolist(), self.edges[1:].tolist()
        for month in np.flatnonzero(self.seen).tolist():
            first = (month - self.serial[0]) % 12
            parts = map(slice, starts[first::12], stops[first::12])
            yield month + 1, np.concatenate([values[part] for part in parts])

    def years(self) -> Iterator[tuple[int, slice, Floats, Floats]]:
        """Each year that has records: its rows, their weights, and its hours by calendar month."""
        before = self.serial[0] % 12
        around = before, -(before + len(self.serial)) % 12
        seen = np.pad(self.month_hours, around).reshape(-1, 12)
        records = np.pad(self.records, around).reshape(-1, 12)
        weights = self.hours * self._scale(seen).repeat(records.ravel())
        edges = [0, *records.sum(axis=1).cumsum().tolist()]
        for number, (start, stop) in enumerate(pairwise(edges)):
            if start < stop:
                year = 1970 + int(self.serial[0]) // 12 + number
                yield year, slice(start, stop), weights[start:stop], seen[number]

    def coverage(self) -> Coverage:
        """Records and observed time by year and month."""
        start = self.serial.astype("datetime64[M]")
        length = ((start + 1).astype("datetime64[h]") - start.astype("datetime64[h]")) / HOUR
        # A record counts wholly in the month of its time, though it may reach into the next.
        hours = np.minimum(self.month_hours, length)
        year, month = np.divmod(self.serial, 12)
        return Coverage(1970 + year, month + 1, self.records, hours, hours / length)

    def _scale(self, seen: Floats) -> Floats:
        is_partial = (seen < LEAST_MONTH_SHARE * MONTH_HOURS).any(-1, keepdims=True)
        return np.where(self.whole_years_only & is_partial, 1, month_scale(seen))


def month_of(time: Times) -> Ints:
    """The calendar month, 1 to 12."""
    return _of_each(time, lambda serial: serial % 12 + 1)


def year_of(time: Times) -> Ints:
    """The calendar year."""
    return _of_each(time, lambda serial: serial // 12 + 1970)


def reach(time: Times, bridged_hours: float = LONGEST_BRIDGED_HOURS) -> tuple[Floats, Floats]:
    """The hours before and after its time that each record stands for.

    That is half the way to its neighbour. Into a step longer than `bridged_hours`, and past
    either end of the series, it is half the sampling interval on the record's own side.
    """
    half, gaps, leaving, entering = _half_steps(time, bridged_hours)
    before, after = half.copy(), half
    before[gaps], after[gaps] = leaving, entering
    return before[:-1], after[1:]


def observed_hours(time: Times) -> Floats:
    """The hours that each record stands for. Steps of up to 12 hours count as observed."""
    half, gaps, leaving, entering = _half_steps(time, LONGEST_BRIDGED_HOURS)
    half[gaps] = 0
    hours = half[:-1] + half[1:]
    hours[gaps[:-1]] += leaving[:-1]
    hours[gaps[1:] - 1] += entering[1:]
    return hours


def hours_by_month(month: Ints, hours: Floats) -> Floats:
    """The hours observed in each calendar month, January first, over all years."""
    return np.bincount(month - 1, hours, minlength=12).astype(float)


def time_weights(time: Times) -> Floats:
    """Each record's share of time, with each calendar month weighted by its length. Sums to 1."""
    return Sample(time).weights


def balance_months(month: Ints, hours: Floats) -> Floats:
    """Shares that sum to 1, from records' hours scaled so that each month weighs its length."""
    weights = hours * month_scale(hours_by_month(month, hours))[month - 1]
    return np.asarray(weights / weights.sum())


def month_scale(seen: Floats) -> Floats:
    """What an hour of each calendar month weighs, from the hours seen along the last axis.

    A month seen for under a day is not scaled up to a whole month: its hours weigh what the
    average hour does.
    """
    enough = seen >= LEAST_MONTH_HOURS - 1e-6
    due, had = (np.where(enough, each, 0).sum(-1, keepdims=True) for each in (MONTH_HOURS, seen))
    average = np.divide(due, had, out=np.ones_like(had), where=had > 0)
    return np.where(enough, MONTH_HOURS / np.where(enough, seen, 1), average)


def _of_each(time: Times, field: Callable[[Ints], Ints]) -> Ints:
    """A function of the months since 1970. Rising times need only the months' edges."""
    if time.ndim != 1 or not _ascend(time):
        return field(time.astype("datetime64[M]").astype(np.int64))
    serial, edges = _month_edges(time)
    return np.repeat(field(serial), np.diff(edges))


def _month_edges(time: Times) -> tuple[Ints, Ints]:
    if len(time) == 0:
        return np.empty(0, np.int64), np.zeros(1, np.int64)
    starts = np.arange(time[0].astype("datetime64[M]"), time[-1].astype("datetime64[M]") + 2)
    return starts[:-1].astype(np.int64), np.searchsorted(time, starts.astype(time.dtype))


def _ascend(time: Times) -> bool:
    ticks = time.view(np.int64)  # NaT is the least
    return bool((ticks[1:] >= ticks[:-1]).all()) and not np.isnat(time[:1]).any()


def _half_steps(time: Times, bridged_hours: float) -> tuple[Floats, Ints, Floats, Floats]:
    """Half of each step in hours, with an endless one at both ends, and the places of the gaps.

    For each gap, also how far the record after it reaches back, and the one before it forward.
    """
    if not _ascend(time):
        raise UsageError("Times must be in ascending order, with none missing. Sort them first.")
    ticks = time.astype(TIME, copy=False).view(np.int64)
    half = np.full(len(time) + 1, np.inf)
    np.subtract(ticks[1:], ticks[:-1], out=half[1:-1], casting="unsafe")
    half /= 2 * _MICROSECONDS_AN_HOUR
    gaps = np.flatnonzero(half > bridged_hours / 2)
    # The few steps that say nothing of the sampling are skipped by number, to copy no others.
    skipped = np.flatnonzero((half == 0) | (half > _LONGEST_SAMPLING_HOURS / 2))
    count = min(_NEARBY_STEPS, len(half) - len(skipped))
    following = gaps - np.searchsorted(skipped, gaps)

    def usual(first: Ints) -> Floats:
        """The median of the few steps from each `first` on, moved inwards at the series' ends."""
        if count == 0:
            return np.asarray(np.minimum(half[gaps], _LONE_RECORD_HOURS / 2))
        numbers = first.clip(0, len(half) - len(skipped) - count)[:, None] + np.arange(count)
        places = numbers + np.searchsorted(skipped - np.arange(len(skipped)), numbers, "right")
        return np.asarray(np.minimum(half[gaps], np.sort(half[places])[:, (count - 1) // 2]))

    return half, gaps, usual(following), usual(following - _NEARBY_STEPS)

"""How much time each record stands for. Every statistic weighs that time, never rows.

Times are in ascending order, and are those of the records that have the quantity in question.
The SQL function `occurrence_table` follows the same rules, and a test holds the two together.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Mask, Times
from archive.errors import UsageError

# January to December of a mean year of 365.25 days.
MONTH_HOURS: Floats = 24 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

LONGEST_BRIDGED_HOURS = 12.0  # a longer step between records is a gap
LEAST_MONTH_HOURS = 24.0  # a calendar month seen for less cannot speak for the whole month

_LONGEST_SAMPLING_HOURS = 25.0  # daily, on a clock that changes in autumn
_LONE_RECORD_HOURS = 1.0  # where no two records are near enough to show the sampling
_NEARBY_STEPS = 9


@dataclass(frozen=True)
class Coverage:
    """Every month from the first record to the last, the empty ones too."""

    year: Ints
    month: Ints
    records: Ints
    hours: Floats  # observed
    fraction: Floats  # of the month's length


@dataclass(frozen=True)
class Sample:
    """The records of a series that a statistic can use, with the time that they stand for."""

    known: Mask  # which records of the series these are
    time: Times
    month: Ints
    hours: Floats
    weights: Floats  # as `time_weights` gives them

    @classmethod
    def of(cls, time: Times, known: Mask) -> "Sample":
        time = time[known]
        month, hours = month_of(time), observed_hours(time)
        return cls(known, time, month, hours, balance_months(month, hours))

    @cached_property
    def months(self) -> dict[int | None, Ints]:
        """The places of the whole year's records under None, then of each month that has any."""
        places: dict[int | None, Ints] = {None: np.arange(len(self.time))}
        places |= {month: np.flatnonzero(self.month == month) for month in range(1, 13)}
        return {month: place for month, place in places.items() if len(place)}


def month_of(time: Times) -> Ints:
    """The calendar month, 1 to 12."""
    return _months_since_1970(time) % 12 + 1


def year_of(time: Times) -> Ints:
    """The calendar year."""
    return _months_since_1970(time) // 12 + 1970


def reach(time: Times, bridged_hours: float = LONGEST_BRIDGED_HOURS) -> tuple[Floats, Floats]:
    """The hours before and after its time that each record stands for.

    That is half the way to its neighbour. Into a step longer than `bridged_hours`, and past
    either end of the series, it is half the sampling interval on the record's own side.
    """
    if len(time) == 0:
        return np.empty(0), np.empty(0)
    steps = np.concatenate([[np.inf], np.diff(time) / HOUR, [np.inf]])
    if not np.all(steps >= 0):
        raise UsageError("Times must be in ascending order, with none missing. Sort them first.")
    gaps = np.flatnonzero(steps > bridged_hours)
    sampling = np.flatnonzero((steps > 0) & (steps <= _LONGEST_SAMPLING_HOURS))
    following = np.searchsorted(sampling, gaps)
    before, after = steps.copy(), steps.copy()
    before[gaps] = np.minimum(steps[gaps], _median_step(steps[sampling], following))
    after[gaps] = np.minimum(steps[gaps], _median_step(steps[sampling], following - _NEARBY_STEPS))
    return before[:-1] / 2, after[1:] / 2


def observed_hours(time: Times) -> Floats:
    """The hours that each record stands for. Steps of up to 12 hours count as observed."""
    before, after = reach(time)
    return before + after


def hours_by_month(month: Ints, hours: Floats) -> Floats:
    """The hours observed in each calendar month, January first, over all years."""
    return np.bincount(month - 1, hours, minlength=12).astype(float)


def time_weights(time: Times) -> Floats:
    """Each record's share of time, with each calendar month weighted by its length. Sums to 1."""
    return balance_months(month_of(time), observed_hours(time))


def balance_months(month: Ints, hours: Floats) -> Floats:
    """Shares that sum to 1, from records' hours scaled so that each month weighs its length.

    A month never seen has no share. One seen for under a day is not scaled up to a whole
    month: its hours weigh what the average hour does.
    """
    seen = hours_by_month(month, hours)
    enough = seen >= LEAST_MONTH_HOURS - 1e-6
    scale = np.ones(12)
    if enough.any():
        scale[:] = MONTH_HOURS[enough].sum() / seen[enough].sum()
        scale[enough] = MONTH_HOURS[enough] / seen[enough]
    weights = hours * scale[month - 1]
    return np.asarray(weights / weights.sum())


def coverage(time: Times) -> Coverage:
    """Records and observed time by year and month."""
    serial = _months_since_1970(time)
    months = np.arange(serial[0], serial[-1] + 1) if len(time) else serial
    start = months.astype("datetime64[M]")
    length = ((start + 1).astype("datetime64[h]") - start.astype("datetime64[h]")) / HOUR
    place = serial - serial[:1]
    # A record counts wholly in the month of its time, though it may reach into the next.
    hours = np.minimum(np.bincount(place, observed_hours(time)), length)
    return Coverage(months // 12 + 1970, months % 12 + 1, np.bincount(place), hours, hours / length)


def _months_since_1970(time: Times) -> Ints:
    if time.size == 0:
        return np.empty(0, np.int64)
    # Looking times up among the months' starts is several times faster than converting each.
    starts = np.arange(time.min().astype("datetime64[M]"), time.max().astype("datetime64[M]") + 1)
    later = np.searchsorted(starts[1:].astype(time.dtype), time, side="right")
    return np.asarray(starts[0].astype(np.int64) + later)


def _median_step(steps: Floats, first: Ints) -> Floats:
    """The median of the few steps from each `first` on, moved inwards at the series' ends."""
    count = min(_NEARBY_STEPS, len(steps))
    if count == 0:
        return np.full(len(first), _LONE_RECORD_HOURS)
    nearby = steps[np.clip(first, 0, len(steps) - count)[:, None] + np.arange(count)]
    return np.sort(nearby)[:, (count - 1) // 2]

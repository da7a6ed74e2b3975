"""A record of one variable, with the time that each value stands for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.climate.descriptive.coverage import (
    MONTH_HOURS,
    hours_by_month,
    observed_hours,
)
from archive.climate.extremes.rounding import Rounding, calendar_edges
from archive.constants import HOURS_PER_YEAR
from archive.errors import UsageError
from archive.model.variables import Variable

# A calendar month seen for less, in all years together, cannot show how often its extremes come.
LEAST_MONTH_SHARE = 0.5
_LONGEST_STEP_MINUTES = 25 * 60


def as_duration(hours: float) -> np.timedelta64:
    return np.timedelta64(round(3600 * hours), "s")


def percentile(values: Floats, percent: float) -> float:
    """As NumPy's, which partitions at several places and so takes four times as long."""
    rank, share = divmod(percent / 100 * (values.size - 1), 1)
    higher = np.partition(values, int(rank))[int(rank) :]
    return float(higher[0] + share * (higher[1:].min() - higher[0]) if share else higher[0])


@dataclass(frozen=True)
class Series:
    """Ascending times, none without a value. Values are in the unit of `variable`."""

    variable: Variable
    time: Times
    values: Floats
    month: Ints
    hours: Floats  # observed
    rounding: Rounding | None = None  # if given, thresholds keep between its levels
    longest_event_hours: float | None = None  # if given, thresholds keep the mean event shorter

    @classmethod
    def of(cls, variable: Variable, time: ArrayLike, values: ArrayLike) -> "Series":
        """From ascending times and their values, of which some may be missing."""
        times, readings = np.asarray(time, TIME), np.asarray(values, float)
        if times.shape != readings.shape or times.ndim != 1:
            raise UsageError("Give one value for each time, in two flat arrays.")
        known = np.isfinite(readings)
        if not known.all():
            times, readings = times[known], readings[known]
        hours = observed_hours(times)  # it refuses times out of order
        months, edges = calendar_edges(times, "M")
        month = np.repeat(months.astype(np.int64) % 12 + 1, np.diff(edges))
        return cls(variable, times, readings, month, hours)

    def where(self, chosen: Mask | Ints) -> "Series":
        """Some of the records, each standing for the same time as before."""
        if chosen.dtype == bool:
            chosen = np.flatnonzero(chosen)  # once, and not for each of four arrays
        return replace(
            self,
            time=self.time[chosen],
            values=self.values[chosen],
            month=self.month[chosen],
            hours=self.hours[chosen],
        )

    @cached_property
    def years(self) -> float:
        """The time observed, without the gaps."""
        return float(self.hours.sum() / HOURS_PER_YEAR)

    @cached_property
    def times_seen(self) -> Floats:
        """How many whole Januaries, Februaries and so on the observed time adds up to."""
        starts = np.flatnonzero(np.diff(self.month, prepend=0))
        hours = np.add.reduceat(self.hours, starts)
        return hours_by_month(self.month[starts], hours) / MONTH_HOURS

    @cached_property
    def sampling(self) -> tuple[Times, Floats]:
        """Each month that shows a sampling interval, and its commonest one in hours."""
        steps, (months, edges) = np.diff(self.time), calendar_edges(self.time[1:], "M")
        # By runs of equal steps within a month, which are few.
        starts = np.sort(np.append(np.flatnonzero(steps[1:] != steps[:-1]) + 1, edges))
        lengths = np.diff(starts)
        starts, lengths = starts[:-1][lengths > 0], lengths[lengths > 0]
        minutes = np.rint(steps[starts] / np.timedelta64(1, "m")).astype(np.int64)
        usable = (minutes > 0) & (minutes < _LONGEST_STEP_MINUTES)
        month = months.astype(np.int64)[np.searchsorted(edges, starts, side="right") - 1]
        pairs, pair = np.unique(
            (month * _LONGEST_STEP_MINUTES + minutes)[usable], return_inverse=True
        )
        pairs = pairs[np.argsort(-np.bincount(pair, lengths[usable]), kind="stable")]
        months, commonest = np.unique(pairs // _LONGEST_STEP_MINUTES, return_index=True)
        return months.astype("datetime64[M]"), pairs[commonest] % _LONGEST_STEP_MINUTES / 60

    @cached_property
    def duration_hours(self) -> float:
        """The sampling interval of the most months."""
        intervals, months = np.unique(self.sampling[1], return_counts=True)
        return float(intervals[months.argmax()] if months.size else np.median(self.hours))

    def running_means(self, hours: float) -> "Series":
        """At each time, the mean of the values in a window of this many hours around it."""
        half = as_duration(hours / 2)
        first, end = np.searchsorted(self.time, (self.time - half, self.time + half))
        total = np.concatenate([[0], np.cumsum(self.values)])
        # Rounded, or the error of the long sum would decide whether a mean passes a threshold.
        return replace(self, values=np.round((total[end] - total[first]) / (end - first), 6))

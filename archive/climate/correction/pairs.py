"""A model and its reference at their common times, made alike in their averaging time."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.climate.descriptive.comparison import match_times
from archive.climate.descriptive.coverage import observed_hours
from archive.climate.extremes.series import Series, as_duration

# A sea state lasts some 3 hours. A model written less often is sampled, not averaged, that way.
LONGEST_AVERAGING_HOURS = 3.0
_TOLERANCE_MINUTES = 90.0
_WINDOW_STARTS = (8, 15, 23)  # days of a month, counted from 0


@dataclass(frozen=True)
class Pairs:
    """Arrays that run side by side, in ascending time. Values are in their variable's unit."""

    time: Times
    hours: Floats  # that each pair stands for
    model: Floats
    reference: Floats
    reference_peak: Floats  # its highest within the model's time step, which may hold several
    direction: Floats  # the model's, in degrees; NaN where there is none
    model_hm0: Floats  # beside a period, in m; else NaN
    reference_hm0: Floats

    def where(self, chosen: Mask) -> "Pairs":
        return replace(self, **{f.name: getattr(self, f.name)[chosen] for f in fields(self)})

    @property
    def days(self) -> float:
        return float(self.hours.sum() / 24)

    @cached_property
    def month(self) -> Ints:
        """Counted from January 1970."""
        return self.time.astype("datetime64[M]").astype(np.int64)

    @cached_property
    def window(self) -> Ints:
        """The quarter of a month, about a week, counted as `month` is."""
        day = (self.time - self.month.astype("datetime64[M]")) // np.timedelta64(1, "D")
        return np.asarray(4 * self.month + np.searchsorted(_WINDOW_STARTS, day, side="right"))

    @cached_property
    def window_starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.window, prepend=self.window[0] - 1))

    @cached_property
    def block(self) -> Ints:
        """The half of a month, from 0 up without a gap. A model's errors last for days."""
        return np.cumsum(np.diff(self.window // 2, prepend=self.window[0] // 2) > 0)

    def window_maxima(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values, self.window_starts)


def default_averaging(model: Series) -> float:
    """The hours over which the reference is averaged: the model's time step."""
    return min(model.duration_hours, LONGEST_AVERAGING_HOURS)


def pair(
    model: Series,
    reference: Series,
    averaging_hours: float,
    direction: Floats | None = None,
    hm0: tuple[Floats, Floats] | None = None,
) -> Pairs:
    """`direction` runs beside the model, and `hm0` beside the model and the reference."""
    if averaging_hours > reference.duration_hours:
        reference = reference.running_means(averaging_hours)
    own, other = match_times(model.time, reference.time, _TOLERANCE_MINUTES)
    time, missing = model.time[own], np.full(own.size, np.nan)
    peaks = reference.values[other]
    if own.size and model.duration_hours > max(reference.duration_hours, 1):
        in_step = highest_around(reference.time, reference.values, time, model.duration_hours)
        peaks = np.maximum(peaks, in_step)
    return Pairs(
        time=time,
        hours=observed_hours(time),
        model=model.values[own],
        reference=reference.values[other],
        reference_peak=peaks,
        direction=missing if direction is None else direction[own],
        model_hm0=missing if hm0 is None else hm0[0][own],
        reference_hm0=missing if hm0 is None else hm0[1][other],
    )


def highest_around(time: Times, values: Floats, centres: Times, hours: float) -> Floats:
    """The highest of the `values` in so many `hours` about each centre; 0 if there is none."""
    half = as_duration(hours / 2)
    first, end = np.searchsorted(time, (centres - half, centres + half))
    highest = np.maximum.reduceat(np.append(values, 0), np.ravel([first, end], "F"))[::2]
    return np.where(end > first, highest, 0)

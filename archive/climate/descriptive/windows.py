"""Weather windows: the chance that Hm0 stays under a limit for long enough, and the wait for it.

A gap is neither calm nor rough. A moment counts as a possible start only if the whole window
after it was observed, whatever the sea did, and a wait that runs into a gap is known only to
have lasted that long. Times here are hours since 1970.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from archive.arrays import TIME, Floats, Ints, Mask, Times
from archive.climate.descriptive.coverage import LEAST_MONTH_HOURS, MONTH_HOURS, month_of, reach
from archive.constants import HOURS_PER_YEAR

# A sea state lasts about this long. In a longer step the sea may have done anything.
_BRIDGED_HOURS = 3.0
# Waits are tallied between these lengths in hours.
_WAITS = np.concatenate([[0], np.geomspace(0.5, 2 * HOURS_PER_YEAR, 90)])
# With more of the waits than this never seen to end, their mean is unknown.
_MOST_UNENDED = 0.1
_SECOND = 1 / 3600

Spans = tuple[Floats, Floats]  # starts and ends, ascending and apart


@dataclass(frozen=True)
class WeatherWindow:
    month: int | None  # of the start; None for the whole year
    hm0_limit: float
    duration_hours: float
    observed_hours: float  # of possible starts
    probability: float  # NaN, like the wait, where the record cannot tell
    mean_wait_hours: float  # counting no wait where the window is open at once


@dataclass(frozen=True)
class Timeline:
    """The stretch of time that each record of a series speaks for."""

    records: Spans
    meets_next: Mask
    shortest: Floats  # the window that each can speak for, in hours

    @classmethod
    def of(cls, time: Times) -> "Timeline":
        before, after = reach(time, _BRIDGED_HOURS)
        hours = _hours(time)
        records = hours - before, hours + after
        # Clocks jitter: records a few minutes short of meeting still meet.
        meets_next = records[0][1:] - records[1][:-1] < 0.25
        return cls(records, meets_next, shortest_window(before + after))

    def spells(self, duration: float, chosen: Mask | bool = True) -> Spans:
        """The unbroken spells of the chosen records that can speak for a window so long."""
        used = (self.shortest <= duration) & chosen
        goes_on = self.meets_next & used[:-1] & used[1:]
        first, last = used & ~np.append(False, goes_on), used & ~np.append(goes_on, False)
        return self.records[0][first], self.records[1][last]


@dataclass(frozen=True)
class Waits:
    """For one kind of window. Each has a row for the whole year, and then one for each month."""

    observed_hours: Floats  # of possible starts
    probability: Floats
    mean_hours: Floats
    longer: Floats  # the chance of waiting longer than each of `_WAITS`

    @classmethod
    def of(cls, observed: Spans, workable: Spans, duration: float, time: Times) -> "Waits":
        """From the spells of a record that lies between the first and the last of `time`."""
        months = np.arange(time[0].astype("datetime64[M]"), time[-1].astype("datetime64[M]") + 1)
        seen, *monthly = _by_month(_starts(observed, duration), _starts(workable, duration), months)
        told = ~np.isnan(monthly[0])
        due = MONTH_HOURS[told] / MONTH_HOURS[told].sum()
        year = (due @ each[told] if told.any() else each[0] * np.nan for each in monthly)
        rows = (
            np.insert(each, 0, whole, axis=0) for whole, each in zip(year, monthly, strict=True)
        )
        return cls(np.append(seen.sum(), seen), *rows)

    def percentile(self, percent: float) -> Floats:
        """The wait in hours that so many starts stay within; NaN if too few were seen to end."""
        left = 1 - percent / 100
        is_over = self.longer <= left + 1e-9
        rows, after = np.arange(len(is_over)), is_over.argmax(axis=1)
        before = np.maximum(after - 1, 0)
        high, low = self.longer[rows, before], self.longer[rows, after]
        share = np.clip((high - left) / np.maximum(high - low, 1e-12), 0, 1)
        wait = _WAITS[before] + share * (_WAITS[after] - _WAITS[before])
        return np.where(is_over.any(axis=1), wait, np.nan)


def weather_windows(
    time: Times, hm0: Floats, limits: Sequence[float], durations: Sequence[float]
) -> Iterator[WeatherWindow]:
    """For each limit in m and duration in hours, the whole year and then each month."""
    time, hm0 = time[~np.isnan(hm0)], hm0[~np.isnan(hm0)]
    if len(time) == 0:
        return
    timeline = Timeline.of(time)
    # Durations that the same records can speak for share their spells.
    samplings = np.flatnonzero(np.bincount(timeline.shortest.astype(np.int64)))
    like = {d: float(samplings[samplings <= d].max(initial=0)) for d in durations}
    observed = {each: timeline.spells(each) for each in set(like.values())}
    for limit in limits:
        calm = {each: timeline.spells(each, hm0 < limit) for each in observed}
        for duration in durations:
            waits = Waits.of(observed[like[duration]], calm[like[duration]], duration, time)
            rows = zip(waits.observed_hours, waits.probability, waits.mean_hours, strict=True)
            for month, row in enumerate(rows):
                yield WeatherWindow(month or None, limit, duration, *map(float, row))


def shortest_window(sampling: Floats) -> Floats:
    """The hours of the shortest window that readings so far apart can speak for.

    A reading stands for a sea state of three hours. Beyond that a window needs two readings, and
    beyond six hours three, since the sea may rise and fall between them.
    """
    hours = np.rint(sampling)  # clocks jitter
    hours[hours == 25] = 24  # and change in autumn
    return np.asarray(hours * np.select([hours > 6, hours > _BRIDGED_HOURS], [3, 2], 0))


def sampling_hours(time: Times) -> Floats:
    """The hours that each record stands for in a window."""
    return np.asarray(np.add(*reach(time, _BRIDGED_HOURS)))


def _hours(time: Times) -> Floats:
    return time.astype(TIME, copy=False).view(np.int64) / 3.6e9


def _starts(spells: Spans, duration: float) -> Spans:
    """The times from which a spell goes on for the whole duration."""
    start, end = spells
    long_enough = end - start >= duration - _SECOND
    return start[long_enough], np.maximum(end - duration, start)[long_enough]


def _by_month(possible: Spans, good: Spans, months: Times) -> tuple[Floats, ...]:
    """Hours of possible starts, the share of them that are good, and the waits as in `Waits`."""
    # Cut time into pieces that each lie in one month, and are good throughout or not at all.
    month_starts = _hours(months)
    cuts = np.unique(np.concatenate([*possible, *good, month_starts]))
    middle, length = (cuts[:-1] + cuts[1:]) / 2, np.diff(cuts)
    begun, last_possible = _next_span(possible, middle)
    middle, length, last_possible = (a[begun < middle] for a in (middle, length, last_possible))
    month = month_of(months)[np.searchsorted(month_starts[1:], middle)] - 1
    next_good, _ = _next_span(good, middle)
    waiting = next_good > middle

    longest = np.minimum(next_good, last_possible) - middle + length / 2
    ends = next_good <= last_possible + _SECOND
    seen = np.bincount(month, length, minlength=12).astype(float)
    told = np.where(seen >= LEAST_MONTH_HOURS, seen, np.nan)
    chance = np.bincount(month, length * ~waiting, minlength=12) / told
    ended, cut_short = (
        _tally(month[kind], longest[kind], length[kind])
        for kind in (waiting & ends, waiting & ~ends)
    )
    survival = _survival(ended, cut_short)
    mean = _mean_wait(1 - chance, survival, ended + cut_short > 0)
    return seen, chance, mean, (1 - chance)[:, None] * survival


def _next_span(spans: Spans, time: Floats) -> Spans:
    """The span that holds each time, else the next one; infinitely late if there is none."""
    place = np.searchsorted(spans[1], time)
    return np.append(spans[0], np.inf)[place], np.append(spans[1], np.inf)[place]


def _tally(month: Ints, longest: Floats, length: Floats) -> Floats:
    """Hours of starts, by month, that wait longer than each of `_WAITS`.

    Through a piece of time the wait falls evenly from `longest` to `longest − length`.
    """

    def beyond(wait: Floats) -> Floats:
        """The sum of max(wait − w, 0) for each w, from running sums over the longer waits."""
        size = len(_WAITS) + 1
        cell = month * size + np.searchsorted(_WAITS, wait)
        count, total = (
            np.bincount(cell, each, 12 * size).reshape(12, size)[:, :0:-1].cumsum(axis=1)[:, ::-1]
            for each in (None, wait)
        )
        return np.asarray(total - count * _WAITS, float)

    return beyond(longest) - beyond(longest - length)


def _survival(ended: Floats, cut_short: Floats) -> Floats:
    """The life-table estimate of P(wait > w) for those who wait (Kaplan and Meier, 1958)."""
    at_risk = ended[:, :-1] + (cut_short[:, :-1] + cut_short[:, 1:]) / 2
    hazard = -np.diff(ended) / np.maximum(at_risk, _SECOND)
    return np.cumprod(np.c_[np.ones(12), 1 - hazard], axis=1, dtype=np.float64)


def _mean_wait(must_wait: Floats, survival: Floats, is_seen: Mask) -> Floats:
    """The area under the survival curve, as far as any wait was seen to last."""
    area = np.trapezoid(np.where(is_seen, survival, 0), _WAITS)
    # The few waits that outlast every stretch of the record are taken to end at the same rate.
    seen_to_end = 1 - survival[:, -1]
    mean = area / np.where(seen_to_end >= 1 - _MOST_UNENDED, seen_to_end, np.nan)
    return np.where(must_wait < 1e-9, 0, must_wait * mean)

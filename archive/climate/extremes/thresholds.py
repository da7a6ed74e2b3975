"""The automatic threshold: high enough for the tail, and fair to rounded readings."""

from dataclasses import replace

import numpy as np

from archive.arrays import Floats
from archive.climate.extremes.declustering import DECLUSTERING_HOURS, event_rates
from archive.climate.extremes.rounding import find_rounding
from archive.climate.extremes.series import Series, percentile

LONGEST_EVENT_HOURS = 48.0  # over the threshold, on average

_EVENTS_PER_ROOT_YEAR = 32
_MOST_EVENTS_A_YEAR = 12
_LOWEST_THRESHOLD_PERCENTILE = 70
_STEPS_TO_A_CLASS = 5  # at least, in the variable's class width
_ENOUGH_EVENTS = 30
_NEARLY_ENOUGH, _FAR_TOO_MANY = 0.75, 1.4  # of the events wanted
_SKIPPED_SHARES = (0.3, 0.1, 0)  # of the candidates: the low ones cost most, and seldom serve
_FEW_STEPS = 40  # a record that spans no more gets finer ones
_OFF_ROUND = 0.45  # of a step: half way between readings that are ten times as fine
_HARMLESS_ROUNDING = 0.25  # of the step between thresholds


def with_its_rounding(series: Series) -> Series:
    """The series, with the levels of its readings if thresholds must keep between them."""
    finest = _HARMLESS_ROUNDING * threshold_step(series)
    return replace(series, rounding=find_rounding(series.time, series.values, finest))


def wanted_rate(years: float) -> float:
    """The events a year that the threshold should leave, with this many years observed.

    More events steady the fit, but only high ones follow the limiting distribution. A count that
    grows as the root of the record lets both errors shrink: 101 in 10 years, 175 in 30.
    """
    return float(min(_EVENTS_PER_ROOT_YEAR / np.sqrt(years), _MOST_EVENTS_A_YEAR))


def choose_threshold(
    series: Series, weights: Floats, rate: float, separation_hours: float = DECLUSTERING_HOURS
) -> float:
    """The highest of `candidate_thresholds` that leaves `rate` events a year, or else the most.

    It is raised where the events over it would be too long.
    """
    candidates = candidate_thresholds(series)
    for skipped in _SKIPPED_SHARES:
        thresholds = candidates[int(skipped * candidates.size) :]
        rates = event_rates(series, weights, thresholds, separation_hours)
        if rates.max() >= rate:
            break
    place = int(np.flatnonzero(rates >= min(rate, rates.max()) - 1e-9)[-1])
    # Between coarse levels the count leaps, and a few events too few is better than far too many.
    if series.rounding and rates[place] > _FAR_TOO_MANY * rate:
        place += int(np.any(rates[place + 1 :] >= _NEARLY_ENOUGH * rate))
    return _above_the_season(series, thresholds[place:], separation_hours)


def _above_the_season(series: Series, thresholds: Floats, separation_hours: float) -> float:
    """The lowest of `thresholds` whose events are short, or else the last that leaves enough.

    Under a temperature's summer level, each summer is one event and each mild day of spring
    another. That mixture looks like a heavy tail, and its return levels are absurd.
    """
    if series.longest_event_hours is None:
        return float(thresholds[0])
    longest = series.longest_event_hours
    series = series.where(series.values > thresholds[0])
    counts = event_rates(series, np.ones(12), thresholds, separation_hours)
    by_class = np.bincount(
        np.searchsorted(thresholds, series.values), series.hours, thresholds.size + 1
    )
    hours_over = by_class.sum() - np.cumsum(by_class)[:-1]
    last = np.flatnonzero(counts >= _ENOUGH_EVENTS).max(initial=0)
    short = np.flatnonzero(hours_over <= longest * counts)
    return float(thresholds[short.min(initial=last)])


def candidate_thresholds(series: Series) -> Floats:
    """Ascending thresholds for the highest 30% of a record.

    They lie half way between round values, or between the levels of a coarser rounding.
    Anywhere else, every excess of a rounded record would be too large or too small.
    """
    step = threshold_step(series)
    lowest, highest = percentile(series.values, _LOWEST_THRESHOLD_PERCENTILE), series.values.max()
    if series.rounding:
        between = series.rounding.boundaries
        between = between[between > max(lowest - step, series.variable.low)]
        if between.size:
            return between
    origin, tie = _origin(series), 1e-9 * (series.variable.low != 0)
    steps = np.arange((lowest - origin + tie) // step, (highest - origin + tie) // step + 1)
    return np.round(origin + (steps + (0.5 if series.variable.low == 0 else _OFF_ROUND)) * step, 9)


def _origin(series: Series) -> float:
    """From which round values count. Without a true zero it must move with the datum."""
    return 0.0 if series.variable.low == 0 else float(series.values[0])


def threshold_step(series: Series) -> float:
    """The distance between candidate thresholds.

    That is the resolution of a rounded record, and else a power of ten that suits the variable's
    classes. A record that varies little gets a tenth of it, if its readings are that fine.
    """
    if series.rounding:
        return series.rounding.resolution
    variable, values = series.variable, series.values
    step = float(10 ** np.floor(np.log10(variable.class_width / _STEPS_TO_A_CLASS)))
    span = values.max() - (0 if variable.low == 0 else values.min())
    if span > _FEW_STEPS * step:
        return step
    steps = (values - _origin(series)) / step
    is_round = np.abs(steps - np.rint(steps)) < 1e-4
    return step if is_round.mean() > 0.3 else step / 10

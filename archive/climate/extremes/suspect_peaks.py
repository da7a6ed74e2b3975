"""Storms that the recommended value hangs on, and what it would be without them."""

from collections.abc import Iterator, Sequence

import numpy as np

from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.default import DefaultFit, fit_default
from archive.climate.extremes.misfits import COMPARED_PERIOD
from archive.climate.extremes.phrases import listed, minute, shown

_MOST_INFLUENCE = 0.1  # of the value
_HEADLINE = f"{COMPARED_PERIOD:g}-year value"


def suspect_peaks(analysis: ExtremeAnalysis) -> Iterator[str]:
    """A message for each storm that moves the value much, and one for all other suspect peaks."""
    if analysis.default.curve is None:
        return
    variable, value = analysis.variable, _value(analysis.default_fit)
    # A share means something only from a true zero. A water level has none, so its median serves.
    zero = 0.0 if variable.low == 0 else float(np.median(analysis.series.values))
    suspect = set(np.flatnonzero(analysis.peak_is_suspect).tolist())
    for event in _highest_of_each_kind(analysis):
        without = _value_without(analysis, [event])
        if abs(value - without) > _MOST_INFLUENCE * (value - zero):
            doubt = " Quality control marks its peak as suspect." * (event in suspect)
            suspect.discard(event)
            yield (
                f"One event moves the {_HEADLINE} by over {_MOST_INFLUENCE:.0%}: without the "
                f"{_named(analysis, event)} it is {shown(without, variable)}, not "
                f"{shown(value, variable)}.{doubt} Check the reading, and keep it if it is real. "
                f"If it is false, run `metocean flag` with {_flag_options(analysis, event)}."
            )
    if suspect:
        yield _of_suspect_quality(analysis, suspect, value)


def _of_suspect_quality(analysis: ExtremeAnalysis, suspect: set[int], value: float) -> str:
    events = sorted(suspect, key=lambda event: (-analysis.default_fit.peaks.values[event], event))
    without, them = _value_without(analysis, events), "them" if events[1:] else "it"
    result = "too few peaks are left for a fit"
    if np.isfinite(without):
        values = (shown(each, analysis.variable) for each in (without, value))
        result = f"the {_HEADLINE} is {', not '.join(values)}"
    return (
        "The fit uses peaks that quality control marks as suspect: "
        f"{listed([_named(analysis, event) for event in events])}. Without {them} {result}. "
        f"Check {them}, and give your verdict with `metocean flag`."
    )


def _highest_of_each_kind(analysis: ExtremeAnalysis) -> list[int]:
    """No lower event moves the value more. They are numbered as in `analysis.events`."""
    fit = analysis.default_fit
    kinds = [kind.peaks for kind in fit.kinds.fits] or [fit.peaks]
    times = [kind.times[kind.values.argmax()] for kind in kinds]
    return [int(np.searchsorted(fit.peaks.times, time)) for time in times]


def _value_without(analysis: ExtremeAnalysis, events: Sequence[int]) -> float:
    """What a run gives once these events are flagged, its threshold chosen anew; else NaN."""
    series, fit = analysis.series, analysis.default_fit
    kept = np.ones(series.values.size, bool)
    for event in events:
        kept[analysis.events.first[event] : analysis.events.last[event] + 1] = False
    rest, separation = series.where(kept), analysis.separation_hours
    return _value(fit_default(rest, fit.given_threshold, separation, fit.kinds.declared))


def _value(fit: DefaultFit) -> float:
    return float(fit.curve.best.level(COMPARED_PERIOD)) if fit.curve else np.nan


def _named(analysis: ExtremeAnalysis, event: int) -> str:
    peaks = analysis.default_fit.peaks
    return f"{shown(peaks.values[event], analysis.variable)} of {minute(peaks.times[event])}"


def _flag_options(analysis: ExtremeAnalysis, event: int) -> str:
    time, events, name = analysis.series.time, analysis.events, analysis.variable.name
    start, end = time[events.first[event]], time[events.last[event]] + np.timedelta64(1, "m")
    variable = "" if name == "hm0" else f"--variable {name} "
    return f"{variable}--from {minute(start, 'T')} --to {minute(end, 'T')} --as fail"

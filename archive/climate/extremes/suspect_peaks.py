"""Storms that the recommended value hangs on, and what it would be without them."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.default import DefaultFit, fit_default
from archive.climate.extremes.misfits import COMPARED_PERIOD
from archive.climate.extremes.phrases import MEASURED, listed, minute, shown
from archive.climate.extremes.series import Series
from archive.model.extremes import sense_of

_MOST_INFLUENCE = 0.1  # of the lower of the two values
_MOST_OF_A_KIND = 3
_HEADLINE = f"{COMPARED_PERIOD:g}-year value"

_Trial = tuple[int, float]  # an event, and the value without it


def suspect_peaks(analysis: ExtremeAnalysis) -> Iterator[str]:
    """A message for each kind whose storms move the value much, and one for suspect peaks."""
    if analysis.default.curve is None:
        return
    variable, value = analysis.variable, headline_value(analysis.default_fit)
    # A share means something only from a true zero. A water level has none, so its median serves.
    zero = 0.0 if variable.low == 0 else float(np.median(analysis.series.values))
    suspect = set(np.flatnonzero(analysis.peak_is_suspect).tolist())

    def moves_much(trial: _Trial) -> bool:
        return abs(value - trial[1]) > _MOST_INFLUENCE * (min(value, trial[1]) - zero)

    for ranked in _ranked_by_kind(analysis):
        # A lower event moves the value less, so the first that does not ends the search.
        tried = ((event, _value_without(analysis, [event])) for event in ranked[:_MOST_OF_A_KIND])
        if moving := list(takewhile(moves_much, tried)):
            suspect.discard(moving[0][0])
            yield _of_influence(analysis, value, moving)
    if suspect:
        yield _of_suspect_quality(analysis, suspect, value)


def _of_influence(analysis: ExtremeAnalysis, value: float, moving: list[_Trial]) -> str:
    variable, ((event, without), *others) = analysis.variable, moving
    also = "".join(
        f" Without the {_named(analysis, other)} instead, it is {shown(rest, variable)}."
        for other, rest in others
    )
    verdict = "A real storm can do that, and must then stay."
    if analysis.peak_is_suspect[event]:
        verdict = "Quality control marks its peak as suspect."
    share = f"{_MOST_INFLUENCE:.0%}" + " of its distance from the median" * (variable.low != 0)
    return (
        f"One event moves the {_HEADLINE} by over {share}: without the "
        f"{_named(analysis, event)} it is {shown(without, variable)}, not "
        f"{shown(value, variable)}. {verdict} Check the reading. If it is false, run "
        f"{_flag_command(analysis, event)}.{also}"
    )


def _of_suspect_quality(analysis: ExtremeAnalysis, suspect: set[int], value: float) -> str:
    events = sorted(suspect, key=lambda event: (-analysis.default_fit.peaks.values[event], event))
    without, them = _value_without(analysis, events), "them" if events[1:] else "it"
    result = "too few peaks are left for a fit"
    if np.isfinite(without):
        values = (shown(each, analysis.variable) for each in (without, value))
        result = f"the {_HEADLINE} is {', not '.join(values)}"
    which = f"the {sense_of(analysis.variable.name).highest}" if events[1:] else "it"
    return (
        "The fit uses peaks that quality control marks as suspect: "
        f"{listed([_named(analysis, event) for event in events])}. Without {them} {result}. "
        f"Check {them}. If {which} is false, run "
        f"{_flag_command(analysis, events[0])}; if it is real, flag it --as good."
    )


def _ranked_by_kind(analysis: ExtremeAnalysis) -> list[list[int]]:
    """Each kind's events, the highest first. They are numbered as in `analysis.events`."""
    fit = analysis.default_fit
    kinds = [kind.peaks for kind in fit.kinds.fits] or [fit.peaks]
    times = (kind.times[np.argsort(-kind.values, kind="stable")] for kind in kinds)
    return [np.searchsorted(fit.peaks.times, each).tolist() for each in times]


def _value_without(analysis: ExtremeAnalysis, events: Sequence[int]) -> float:
    spans = [(analysis.events.first[event], analysis.events.last[event]) for event in events]
    return value_without(analysis.series, analysis.default_fit, analysis.separation_hours, spans)


def value_without(
    series: Series, fit: DefaultFit, separation_hours: float, spans: Sequence[tuple[int, int]]
) -> float:
    """What a run gives once these events are flagged, its threshold chosen anew; else NaN.

    A span is the places in `series` of an event's first and last value.
    """
    kept = np.ones(series.values.size, bool)
    for first, last in spans:
        kept[first : last + 1] = False
    rest = series.where(kept)
    refit = fit_default(rest, fit.given_threshold, separation_hours, fit.kinds.declared)
    return headline_value(refit)


def headline_value(fit: DefaultFit) -> float:
    return float(fit.curve.best.level(COMPARED_PERIOD)) if fit.curve else np.nan


def _named(analysis: ExtremeAnalysis, event: int) -> str:
    peaks = analysis.default_fit.peaks
    return f"{shown(peaks.values[event], analysis.variable)} of {minute(peaks.times[event])}"


def _flag_command(analysis: ExtremeAnalysis, event: int) -> str:
    time, events = analysis.series.time, analysis.events
    start, end = time[events.first[event]], time[events.last[event]] + np.timedelta64(1, "m")
    span = f"--from {minute(start, 'T')} --to {minute(end, 'T')}"
    return f"`metocean flag {MEASURED} {span} --as fail --reason 'A false peak'`"

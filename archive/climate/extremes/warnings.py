"""What a reviewer should know before trusting a variable's return levels."""

import calendar
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from archive.arrays import HOUR
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.heavy_tail import heavy_tail
from archive.climate.extremes.misfits import (
    COMPARED_PERIOD,
    chance_of_the_highest,
    disagrees,
    is_comparable,
    misfit,
)
from archive.climate.extremes.phrases import bound, day, fit_name, listed, shown, size, span
from archive.climate.extremes.series import LEAST_MONTH_SHARE
from archive.climate.extremes.suspect_peaks import suspect_peaks
from archive.model.extremes import Sense, sense_of
from archive.model.variables import described

_TOO_RARE = 0.05  # the chance of the highest value
_COARSEST_ROUNDING = 0.75  # of the mean excess
_LARGE_EVENTS, _MOST_WITHOUT_DIRECTION = 10, 2
_SAFE_RECORD_LENGTHS = 4
_THIN_MONTH = 1 / 3  # of the best-observed month
_LEAST_MONTHS_OF_A_SAMPLING = 3
_GAP_HOURS = 6
_LONGEST_SAMPLING_HOURS = 3
_LEAST_DECLUSTERING_HOURS = 12


def extreme_warnings(analysis: ExtremeAnalysis) -> list[tuple[str, str]]:
    """The code and the message of each warning that applies, the gravest first."""
    checks = {
        "no_fit": _no_fit,
        "beyond_range": _beyond_range,
        "suspect_peak": suspect_peaks,
        "heavy_tail": heavy_tail,
        "few_storms": _few_storms,
        "rare_observation": _rare_observation,
        "thin_season": _thin_season,
        "shape_at_bound": _shape_at_bound,
        "coarse_rounding": _coarse_rounding,
        "record_over_design": _record_over_design,
        "few_directions": _few_directions,
        "peak_at_gap": _peak_at_gap,
        "sampling_change": _sampling_change,
        "sparse_sampling": _sparse_sampling,
        "short_separation": _short_separation,
        "long_period": _long_period,
        "methods_disagree": _methods_disagree,
    }
    return [(code, text) for code, check in checks.items() for text in check(analysis)]


def _no_fit(analysis: ExtremeAnalysis) -> Iterator[str]:
    if analysis.default.curve is None:
        yield f"No default return values. {analysis.default.reason} Try another --threshold."


def _beyond_range(analysis: ExtremeAnalysis) -> Iterator[str]:
    periods, sign, beyond = analysis.periods, _sense(analysis).sign, []
    for estimate in analysis.estimates:
        if estimate.is_default:
            is_own = estimate.variable == analysis.variable.name
            variable = analysis.variable if is_own else described(estimate.variable)
            values = estimate.return_values(periods * estimate.risk_shared_by).value
            where = f" for {fit_name(estimate)}" if estimate.is_subset else ""
            where += " as raised for design" * (estimate.risk_shared_by > 1)
            beyond += [
                f"the {periods[over]:g}-year {variable.in_sentence}{where} "
                f"({shown(values[over], variable)}, limit {sign * variable.high:g})"
                for over in np.flatnonzero(values > variable.high)[:1]
            ]
    if beyond:
        yield (
            f"Recommended values lie beyond the physical range: {listed(beyond)}. The fitted tail "
            "does not hold so far out. Do not design with them: use a longer record or a hindcast."
        )


def _few_storms(analysis: ExtremeAnalysis) -> Iterator[str]:
    fit = analysis.default_fit
    others = f'with those of "{fit.kinds.fits[-1].name}"' if fit.kinds.fits else "with all the rest"
    threshold = shown(fit.peaks.threshold, analysis.variable)
    for name, count in fit.kinds.too_few.items():
        yield (
            f'Peaks of kind "{name}" {_sense(analysis).over} {threshold}: {count}. '
            "That is too few to fit apart, so "
            f"they are fitted {others}. Check the months or times given; if they are right, the "
            "record is too short to show this kind's extremes."
        )


def _rare_observation(analysis: ExtremeAnalysis) -> Iterator[str]:
    chance = chance_of_the_highest(analysis.default, analysis)
    if chance < _TOO_RARE:
        yield (
            f"The {_reading(analysis, analysis.series.values.argmax())} is far too rare for the "
            f"default fit, which gives it a chance of {chance:.1%} in this record. Check the "
            f"reading: if it is real, the return values may be {_sense(analysis).too_low}."
        )


def _record_over_design(analysis: ExtremeAnalysis) -> Iterator[str]:
    series, variable, sense = analysis.series, analysis.variable, _sense(analysis)
    value, _, upper = np.ravel(analysis.default.return_values(COMPARED_PERIOD))
    if series.values.max() > value:
        yield (
            f"The record holds {_reading(analysis, series.values.argmax())}, {sense.above} the "
            f"{COMPARED_PERIOD:g}-year value of {shown(value, variable)}. Of records this long, "
            f"{-np.expm1(-series.years / COMPARED_PERIOD):.0%} hold such an event by chance, but "
            f"the value may also be {sense.too_low}: its interval reaches {shown(upper, variable)}."
        )


def _thin_season(analysis: ExtremeAnalysis) -> Iterator[str]:
    seen = analysis.series.times_seen
    thin = np.flatnonzero(seen < max(_THIN_MONTH * seen.max(), LEAST_MONTH_SHARE)).tolist()
    if thin:
        months = ", ".join(f"{calendar.month_name[m + 1]} ({seen[m]:.1f})" for m in thin)
        yield (
            f"Part of the year was hardly observed. Times seen, against {seen.max():.1f} for the "
            f"best month: {months}. If it is the peak season, the values may be far "
            f"{_sense(analysis).too_low}."
        )


def _shape_at_bound(analysis: ExtremeAnalysis) -> Iterator[str]:
    fit = analysis.default_fit.curve
    if fit and fit.shape_at_bound:
        yield (
            f"The shape of the default fit is held at {bound(fit)}, so the data "
            "does not settle the tail."
        )


def _coarse_rounding(analysis: ExtremeAnalysis) -> Iterator[str]:
    rounding, peaks = analysis.series.rounding, analysis.default_fit.peaks
    if rounding and analysis.default.curve:
        excess = float(np.mean(peaks.values - peaks.threshold))
        if rounding.resolution > _COARSEST_ROUNDING * excess:
            yield (
                f"The readings are rounded to {size(rounding.resolution, analysis.variable)}, and "
                f"the peaks pass the threshold by only {size(excess, analysis.variable)} on "
                "average. That hides the tail, so the values may be "
                f"{_sense(analysis).too_low}. Use finer readings."
            )


def _few_directions(analysis: ExtremeAnalysis) -> Iterator[str]:
    if analysis.peak_has_direction is None or analysis.default.curve is None:
        return
    peaks = analysis.default_fit.peaks
    large = np.argsort(-peaks.values, kind="stable")[:_LARGE_EVENTS]
    lacking = large[~analysis.peak_has_direction[large]]
    if lacking.size > _MOST_WITHOUT_DIRECTION or large[0] in lacking:
        named = [_reading(analysis, peak) for peak in analysis.events.peak[lacking]]
        yield (
            f"There is no direction for {lacking.size} of the {large.size} highest peaks: "
            f"{listed(named)}. No sector counts them, so the values by sector may be too low."
        )


def _peak_at_gap(analysis: ExtremeAnalysis) -> Iterator[str]:
    series, peaks = analysis.series, analysis.events.peak
    # The ends of the record are gaps too: an event may be rising at the last reading.
    last, longest = series.time.size - 1, max(2 * series.duration_hours, _GAP_HOURS)
    around = series.time[np.clip(peaks + np.array([[-1], [0], [1]]), 0, last)]
    beside = (np.diff(around, axis=0) / HOUR > longest).any(axis=0)
    cut = peaks[beside | (peaks == 0) | (peaks == last)]
    if cut.size:
        cut = cut[np.argsort(-series.values[cut], kind="stable")]
        events = [_reading(analysis, peak) for peak in cut]
        higher = _sense(analysis).higher
        yield f"These events peak beside a gap, and may have been {higher}: {listed(events)}."


def _sampling_change(analysis: ExtremeAnalysis) -> Iterator[str]:
    spells: list[tuple[float, np.datetime64]] = []
    for hours, run in groupby(zip(*analysis.series.sampling, strict=True), lambda pair: pair[1]):
        months = [month for month, _ in run]
        if len(months) >= _LEAST_MONTHS_OF_A_SAMPLING and (not spells or spells[-1][0] != hours):
            spells.append((hours, months[0]))
    if len(spells) > 1:
        changes = listed([f"{hours:.3g} h from {month}" for hours, month in spells])
        yield (
            f"The sampling interval changes: {changes}. Sparser readings miss more of each peak, "
            f"and the values are stated for {analysis.series.duration_hours:.3g} h."
        )


def _sparse_sampling(analysis: ExtremeAnalysis) -> Iterator[str]:
    is_tidal = analysis.variable.name.startswith("water_level")
    if analysis.series.duration_hours > (1 if is_tidal else _LONGEST_SAMPLING_HOURS):
        yield (
            f"Readings {analysis.series.duration_hours:.3g} h apart miss the peaks of events, "
            f"so the values are {_sense(analysis).lower} than those of hourly"
            f"{'' if is_tidal else ' or 3-hourly'} readings."
        )


def _short_separation(analysis: ExtremeAnalysis) -> Iterator[str]:
    if analysis.separation_hours < max(_LEAST_DECLUSTERING_HOURS, analysis.series.duration_hours):
        yield (
            f"A declustering interval of {analysis.separation_hours:g} h counts one event several "
            "times, so neither the values nor their intervals hold. Give a longer --separation."
        )


def _long_period(analysis: ExtremeAnalysis) -> Iterator[str]:
    years = analysis.series.years
    beyond = analysis.periods[analysis.periods > _SAFE_RECORD_LENGTHS * years]
    if beyond.size and analysis.default.curve:
        yield (
            f"Periods of {beyond[0]:g} years and more lie far beyond the record: over "
            f"{_SAFE_RECORD_LENGTHS} times its {years:.1f} observed years. Go by the interval."
        )


def _methods_disagree(analysis: ExtremeAnalysis) -> Iterator[str]:
    _, lowest, highest = np.ravel(analysis.default.return_values(COMPARED_PERIOD))
    apart = []
    for estimate in analysis.estimates:
        is_sound = is_comparable(estimate, analysis) and not misfit(estimate, analysis)
        if is_sound and disagrees(estimate, analysis):
            [value] = estimate.return_values(COMPARED_PERIOD).value
            apart.append(f"{fit_name(estimate)} ({shown(value, analysis.variable)})")
    if apart:
        yield (
            f"At {COMPARED_PERIOD:g} years these methods disagree with the default "
            f"({span([lowest, highest], analysis.variable)}) "
            f"beyond both intervals: {listed(apart)}."
        )


def _sense(analysis: ExtremeAnalysis) -> Sense:
    return sense_of(analysis.variable.name)


def _reading(analysis: ExtremeAnalysis, place: np.integer) -> str:
    series = analysis.series
    return f"{shown(series.values[place], analysis.variable)} on {day(series.time[place])}"

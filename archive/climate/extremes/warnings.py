"""What a reviewer should know before trusting a variable's return levels."""

import calendar
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from archive.arrays import HOUR
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.estimates import Estimate, FittedCurve
from archive.climate.extremes.series import LEAST_MONTH_SHARE
from archive.climate.extremes.tail_fits import SHAPE_BOUND
from archive.climate.extremes.tails import TailFit

COMPARED_PERIOD = 100.0

_TOO_RARE = {True: 0.05, False: 0.01}  # the chance of the highest value, by `is_default`
_SAFE_RECORD_LENGTHS = 4
_THIN_MONTH = 1 / 3  # of the best-observed month
_LEAST_MONTHS_OF_A_SAMPLING = 3
_GAP_HOURS = 6
_LONGEST_SAMPLING_HOURS = 3
_LEAST_DECLUSTERING_HOURS = 12
_MOST_NAMED = 5
_DISTRIBUTIONS = {
    "gpd": "Pareto",
    "exponential": "exponential",
    "weibull": "Weibull",
    "gev": "GEV",
    "gumbel": "Gumbel",
}


def extreme_warnings(analysis: ExtremeAnalysis) -> list[tuple[str, str]]:
    """The code and the message of each warning that applies, the gravest first."""
    checks = {
        "no_fit": _no_fit,
        "rare_observation": _rare_observation,
        "record_over_design": _record_over_design,
        "thin_season": _thin_season,
        "shape_at_bound": _shape_at_bound,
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


def _rare_observation(analysis: ExtremeAnalysis) -> Iterator[str]:
    series = analysis.series
    highest = series.values.argmax()
    record = f"The {_shown(series.values[highest], analysis)} of {_day(series.time[highest])}"
    others = []
    for estimate in _whole(analysis):
        fit = estimate.curve
        if isinstance(fit, FittedCurve) and _as_sampled(estimate, analysis):
            expected = float(series.years * fit.best.rate_over(series.values[highest]))
            if expected >= _TOO_RARE[estimate.is_default]:
                continue
            if estimate.is_default:
                yield (
                    f"{record} is far too rare for the default fit, which gives it a chance of "
                    f"{expected:.1%} in this record. Check the reading: if it is real, the return "
                    "values may be too low."
                )
            else:
                others.append(_name(estimate))
    if others:
        yield f"{record} is far too rare for these fits, so do not use them: {_listed(others)}."


def _record_over_design(analysis: ExtremeAnalysis) -> Iterator[str]:
    series = analysis.series
    highest = series.values.argmax()
    value, _, upper = np.ravel(analysis.default.return_values(COMPARED_PERIOD))
    if series.values[highest] > value:
        yield (
            f"The record holds {_shown(series.values[highest], analysis)} on "
            f"{_day(series.time[highest])}, above the {COMPARED_PERIOD:g}-year value of "
            f"{_shown(value, analysis)}. Of records this long, "
            f"{-np.expm1(-series.years / COMPARED_PERIOD):.0%} hold such an event by chance, but "
            f"the value may also be too low: its interval reaches {_shown(upper, analysis)}."
        )


def _thin_season(analysis: ExtremeAnalysis) -> Iterator[str]:
    seen = analysis.series.times_seen
    thin = np.flatnonzero(seen < max(_THIN_MONTH * seen.max(), LEAST_MONTH_SHARE)).tolist()
    if thin:
        months = ", ".join(f"{calendar.month_name[m + 1]} ({seen[m]:.1f})" for m in thin)
        yield (
            f"Part of the year was hardly observed. Times seen, against {seen.max():.1f} for the "
            f"best month: {months}. If it is the peak season, the values may be far too low."
        )


def _shape_at_bound(analysis: ExtremeAnalysis) -> Iterator[str]:
    bound = [
        _name(estimate)
        for estimate in analysis.estimates
        if isinstance(estimate.curve, TailFit) and estimate.curve.shape_at_bound
    ]
    if bound:
        yield (
            f"The shape is held at its bound of ±{SHAPE_BOUND:g}, so the data does not settle the "
            f"tail, in: {_listed(bound)}."
        )


def _peak_at_gap(analysis: ExtremeAnalysis) -> Iterator[str]:
    series, peaks = analysis.series, analysis.events.peak
    # The ends of the record are gaps too: an event may be rising at the last reading.
    steps = np.concatenate([[np.inf], np.diff(series.time) / HOUR, [np.inf]])
    longest = max(2 * series.duration_hours, _GAP_HOURS)
    cut = peaks[np.maximum(steps[peaks], steps[peaks + 1]) > longest]
    if cut.size:
        cut = cut[np.argsort(-series.values[cut], kind="stable")]
        events = [
            f"{_shown(series.values[peak], analysis)} on {_day(series.time[peak])}" for peak in cut
        ]
        yield f"These events peak beside a gap, and may have been higher: {_listed(events)}."


def _sampling_change(analysis: ExtremeAnalysis) -> Iterator[str]:
    spells: list[tuple[float, np.datetime64]] = []
    for hours, run in groupby(zip(*analysis.series.sampling, strict=True), lambda pair: pair[1]):
        months = [month for month, _ in run]
        if len(months) >= _LEAST_MONTHS_OF_A_SAMPLING and (not spells or spells[-1][0] != hours):
            spells.append((hours, months[0]))
    if len(spells) > 1:
        listed = _listed([f"{hours:.3g} h from {month}" for hours, month in spells])
        yield (
            f"The sampling interval changes: {listed}. Sparser readings miss more of each peak, "
            f"and the values are stated for {analysis.series.duration_hours:.3g} h."
        )


def _sparse_sampling(analysis: ExtremeAnalysis) -> Iterator[str]:
    if analysis.series.duration_hours > _LONGEST_SAMPLING_HOURS:
        yield (
            f"Readings {analysis.series.duration_hours:.3g} h apart miss the peaks of events, "
            "so the values are lower than those of hourly or 3-hourly readings."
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
    for estimate in _whole(analysis):
        if estimate.variable == analysis.variable.name and _as_sampled(estimate, analysis):
            value, lower, upper = np.ravel(estimate.return_values(COMPARED_PERIOD))
            if upper < lowest or lower > highest:
                apart.append(f"{_name(estimate)} ({_shown(value, analysis)})")
    if apart:
        yield (
            f"At {COMPARED_PERIOD:g} years these methods disagree with the default "
            f"({lowest:.{analysis.variable.digits}f} to {_shown(highest, analysis)}) "
            f"beyond both intervals: {_listed(apart)}."
        )


def _whole(analysis: ExtremeAnalysis) -> list[Estimate]:
    return [estimate for estimate in analysis.estimates if not estimate.is_subset]


def _as_sampled(estimate: Estimate, analysis: ExtremeAnalysis) -> bool:
    return estimate.duration_hours == analysis.series.duration_hours


def _name(estimate: Estimate) -> str:
    if estimate.month is not None:
        return calendar.month_name[estimate.month]
    if estimate.sector is not None:
        return f"sector {estimate.sector}°"
    if estimate.title:
        return estimate.title
    sample = "peaks over the threshold" if estimate.method == "pot" else "annual maxima"
    return f"the {_DISTRIBUTIONS[estimate.distribution]} fit to {sample}"


def _shown(value: float, analysis: ExtremeAnalysis) -> str:
    return f"{value:.{analysis.variable.digits}f} {analysis.variable.unit}"


def _day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def _listed(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")

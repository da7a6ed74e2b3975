"""What a reviewer should know before trusting a station's return values."""

import calendar
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.series import LEAST_MONTH_SHARE
from archive.climate.extremes.tail_fits import SHAPE_BOUND
from archive.climate.extremes.tails import TailFit
from archive.climate.wave_design.all_sea_states import SeaStateFit
from archive.climate.wave_design.design_values import DesignValues
from archive.climate.wave_design.single_waves import STORM_STEEPNESS

COMPARED_PERIOD = 100.0

_TOO_RARE = {True: 0.05, False: 0.01}  # the chance of the record height, by `is_default`
_SAFE_RECORD_LENGTHS = 4
_THIN_MONTH = 1 / 3  # of the best-observed month
_LEAST_MONTHS_OF_A_SAMPLING = 3
_GAP_HOURS = 6
_BREAKING = {"hm0": 0.6, "hmax": 0.78}  # over the depth
_MOST_CREST = 0.85  # over the wave height: Forristall's laws at an Ursell number near 1
_LONGEST_SEA_STATE_HOURS = 3
_LEAST_SEPARATION_HOURS = 12
_MOST_NAMED = 5
_DISTRIBUTIONS = {
    "gpd": "Pareto",
    "exponential": "exponential",
    "weibull": "Weibull",
    "gev": "GEV",
    "gumbel": "Gumbel",
}


class Caution(NamedTuple):
    code: str
    message: str


def cautions(result: DesignValues) -> list[Caution]:
    """The warnings that apply, the gravest first."""
    checks = {
        "no_fit": _no_fit,
        "depth_limit": _over_the_depth,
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
        "no_depth": _no_depth,
        "no_periods": _no_periods,
    }
    return [Caution(code, text) for code, check in checks.items() for text in check(result)]


def _no_fit(result: DesignValues) -> Iterator[str]:
    if result.default.curve is None:
        yield f"No default return values. {result.default.reason} Try another --threshold."


def _over_the_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth or result.default.curve is None:
        return
    value = {
        estimate.variable: estimate.return_values(result.periods).value
        for estimate in _whole(result)
        if estimate.is_default
    }
    for name, share in _BREAKING.items():
        for over in np.flatnonzero(value[name] > share * result.depth)[:1]:
            yield (
                f"The {result.periods[over]:g}-year {name.capitalize()} of {value[name][over]:.1f} "
                f"m is more than a depth of {result.depth:g} m can carry "
                f"({share * result.depth:.1f} m). The fits know nothing of breaking."
            )
    for over in np.flatnonzero(value["crest"] > _MOST_CREST * value["hmax"])[:1]:
        yield (
            f"From {result.periods[over]:g} years on, the water is too shallow for Forristall's "
            "law of crests. Do not use these crests."
        )


def _rare_observation(result: DesignValues) -> Iterator[str]:
    series = result.series
    highest = series.hm0.argmax()
    record = f"The {series.hm0[highest]:.2f} m of {_day(series.time[highest])}"
    others = []
    for estimate in _whole(result):
        fit = estimate.curve
        if isinstance(fit, TailFit | SeaStateFit) and _as_sampled(estimate, result):
            expected = float(series.years * fit.best.rate_over(series.hm0[highest]))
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


def _record_over_design(result: DesignValues) -> Iterator[str]:
    series = result.series
    highest = series.hm0.argmax()
    value, _, upper = np.ravel(result.default.return_values(COMPARED_PERIOD))
    if series.hm0[highest] > value:
        yield (
            f"The record holds {series.hm0[highest]:.2f} m on {_day(series.time[highest])}, above "
            f"the {COMPARED_PERIOD:g}-year value of {value:.2f} m. Of records this long, "
            f"{-np.expm1(-series.years / COMPARED_PERIOD):.0%} hold such a storm by chance, but "
            f"the value may also be too low: its interval reaches {upper:.2f} m."
        )


def _thin_season(result: DesignValues) -> Iterator[str]:
    seen = result.series.times_seen
    thin = np.flatnonzero(seen < max(_THIN_MONTH * seen.max(), LEAST_MONTH_SHARE)).tolist()
    if thin:
        months = ", ".join(f"{calendar.month_name[m + 1]} ({seen[m]:.1f})" for m in thin)
        yield (
            f"Part of the year was hardly observed. Times seen, against {seen.max():.1f} for the "
            f"best month: {months}. If it is the storm season, the values may be far too low."
        )


def _shape_at_bound(result: DesignValues) -> Iterator[str]:
    bound = [
        _name(estimate)
        for estimate in result.estimates
        if isinstance(estimate.curve, TailFit) and estimate.curve.shape_at_bound
    ]
    if bound:
        yield (
            f"The shape is held at its bound of ±{SHAPE_BOUND:g}, so the data does not settle the "
            f"tail, in: {_listed(bound)}."
        )


def _peak_at_gap(result: DesignValues) -> Iterator[str]:
    series, peaks = result.series, result.storms.peak
    # The ends of the record are gaps too: a storm may be rising at the last reading.
    steps = np.concatenate([[np.inf], np.diff(series.time) / HOUR, [np.inf]])
    longest = max(2 * series.duration_hours, _GAP_HOURS)
    cut = peaks[np.maximum(steps[peaks], steps[peaks + 1]) > longest]
    if cut.size:
        cut = cut[np.argsort(-series.hm0[cut], kind="stable")]
        storms = [f"{series.hm0[peak]:.2f} m on {_day(series.time[peak])}" for peak in cut]
        yield f"These storms peak beside a gap, and may have been higher: {_listed(storms)}."


def _sampling_change(result: DesignValues) -> Iterator[str]:
    spells: list[tuple[float, np.datetime64]] = []
    for hours, run in groupby(zip(*result.series.sampling, strict=True), lambda pair: pair[1]):
        months = [month for month, _ in run]
        if len(months) >= _LEAST_MONTHS_OF_A_SAMPLING and (not spells or spells[-1][0] != hours):
            spells.append((hours, months[0]))
    if len(spells) > 1:
        listed = _listed([f"{hours:.3g} h from {month}" for hours, month in spells])
        yield (
            f"The sampling interval changes: {listed}. Sparser readings miss more of each peak, "
            f"and the values are stated for {result.series.duration_hours:.3g} h."
        )


def _sparse_sampling(result: DesignValues) -> Iterator[str]:
    if result.series.duration_hours > _LONGEST_SEA_STATE_HOURS:
        yield (
            f"Readings {result.series.duration_hours:.3g} h apart miss the peaks of storms, so the "
            "values are lower than those of hourly or 3-hourly sea states."
        )


def _short_separation(result: DesignValues) -> Iterator[str]:
    if result.separation_hours < max(_LEAST_SEPARATION_HOURS, result.series.duration_hours):
        yield (
            f"A separation of {result.separation_hours:g} h counts one storm several times, so "
            "neither the values nor their intervals hold. Give a longer --separation."
        )


def _long_period(result: DesignValues) -> Iterator[str]:
    years = result.series.years
    beyond = result.periods[result.periods > _SAFE_RECORD_LENGTHS * years]
    if beyond.size and result.default.curve:
        yield (
            f"Periods of {beyond[0]:g} years and more lie far beyond the record: over "
            f"{_SAFE_RECORD_LENGTHS} times its {years:.1f} observed years. Go by the interval."
        )


def _methods_disagree(result: DesignValues) -> Iterator[str]:
    _, lowest, highest = np.ravel(result.default.return_values(COMPARED_PERIOD))
    apart = []
    for estimate in _whole(result):
        if estimate.variable == "hm0" and _as_sampled(estimate, result):
            value, lower, upper = np.ravel(estimate.return_values(COMPARED_PERIOD))
            if upper < lowest or lower > highest:
                apart.append(f"{_name(estimate)} ({value:.1f} m)")
    if apart:
        yield (
            f"At {COMPARED_PERIOD:g} years these methods disagree with the default "
            f"({lowest:.1f} to {highest:.1f} m) beyond both intervals: {_listed(apart)}."
        )


def _no_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth:
        yield (
            "The station has no depth, so crests are for deep water; in shallow water they are "
            "higher. Give it with `metocean station edit --depth`."
        )


def _no_periods(result: DesignValues) -> Iterator[str]:
    if not any(np.isfinite(result.columns[name]).any() for name in ("tm02", "tm01", "tp")):
        yield (
            "The record has no wave periods, so single waves assume a steepness of "
            f"1/{1 / STORM_STEEPNESS:.0f}, and there are no contours."
        )


def _whole(result: DesignValues) -> list[Estimate]:
    return [estimate for estimate in result.estimates if not estimate.is_subset]


def _as_sampled(estimate: Estimate, result: DesignValues) -> bool:
    return estimate.duration_hours == result.series.duration_hours


def _name(estimate: Estimate) -> str:
    if estimate.month is not None:
        return calendar.month_name[estimate.month]
    if estimate.sector is not None:
        return f"sector {estimate.sector}°"
    if estimate.method == "all_sea_states":
        return f"the Weibull fit to all sea states by {estimate.estimator}"
    sample = "storm peaks" if estimate.method == "pot" else "annual maxima"
    return f"the {_DISTRIBUTIONS[estimate.distribution]} fit to {sample}"


def _day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def _listed(items: list[str]) -> str:
    items = list(dict.fromkeys(items))
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")

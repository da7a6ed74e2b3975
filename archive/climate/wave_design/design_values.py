"""Every estimate of a station's extremes side by side, with the evidence for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.block_maxima import AnnualMaxima, annual_maxima, maxima_estimates
from archive.climate.extremes.declustering import SEPARATION_HOURS, Storms, find_storms
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.peaks import (
    ThresholdTrial,
    default_estimator,
    storm_peaks,
    try_thresholds,
)
from archive.climate.extremes.series import Series
from archive.climate.extremes.subsets import by_month, by_sector
from archive.climate.extremes.tails import TailFit
from archive.climate.wave_design.all_sea_states import sea_state_estimates
from archive.climate.wave_design.contours import (
    Contour,
    PeriodLaw,
    contours,
    fit_period_law,
    tail_marginal,
)
from archive.climate.wave_design.single_waves import (
    complete_tm02,
    mean_year,
    single_wave_estimates,
    storm_histories,
)
from archive.errors import ArchiveError, UsageError

PERIODS = (1.0, 10.0, 50.0, 100.0)
LEAST_YEARS = 2.5
MEAN_HOURS = 3.0
COLUMNS = ("tp", "tm01", "tm02", "mean_dir", "peak_dir")  # what is used beside time and hm0


class RecordTooShort(ArchiveError):
    """Too little was observed for any return value."""


@dataclass(frozen=True)
class DesignValues:
    """`estimates` starts with the default of Hm0. `columns` run beside `series`."""

    series: Series
    columns: dict[str, Floats]
    periods: Floats
    separation_hours: float
    depth: float | None
    storms: Storms
    maxima: AnnualMaxima
    estimates: list[Estimate]
    trials: list[ThresholdTrial] = field(default_factory=list)
    period_laws: dict[str, PeriodLaw] = field(default_factory=dict)
    contours: dict[str, list[Contour]] = field(default_factory=dict)

    @property
    def default(self) -> Estimate:
        return self.estimates[0]


def design_values(
    sea_states: Mapping[str, ArrayLike],
    *,
    periods: Sequence[float] = PERIODS,
    threshold: float | None = None,
    separation_hours: float = SEPARATION_HOURS,
    first_month: int = 1,
    depth: float | None = None,
) -> DesignValues:
    """Return values by every method, from arrays named as the columns of `sea_states`.

    `time`, ascending, and `hm0` are needed; periods and directions are used where they are given.
    `threshold` and `depth` are in m, and `first_month` starts the year of the annual maxima.
    """
    if threshold is not None and not threshold > 0:
        raise UsageError("The threshold must be a height over 0 m.")
    series, columns = _with_a_height(sea_states)
    if series.years < LEAST_YEARS:
        raise RecordTooShort(
            f"The record is too short for return values: {_in_words(series.years)} of usable "
            f"heights, where they need {LEAST_YEARS:g} years. Add more years, or use a hindcast."
        )
    estimates = _peak_estimates(series, threshold, separation_hours)
    default = estimates[0]
    storms = find_storms(series, default.threshold or 0, separation_hours)
    maxima = annual_maxima(series, first_month)
    estimates += maxima_estimates(maxima, series.duration_hours) + sea_state_estimates(series)
    if series.hm0.max() > 0:
        tm02 = complete_tm02(series.hm0, columns["tm02"], columns["tm01"], columns["tp"])
        histories = storm_histories(series, tm02, storms, separation_hours)
        estimates += single_wave_estimates(mean_year(series, tm02), histories, default, depth)
    years = np.array(sorted(set(periods)), float)
    result = DesignValues(
        series, columns, years, separation_hours, depth, storms, maxima, estimates
    )
    if not isinstance(default.curve, TailFit):
        return result
    return _with_what_needs_a_tail(result, default.curve, threshold)


def _peak_estimates(
    series: Series, threshold: float | None, separation_hours: float
) -> list[Estimate]:
    """The default first."""
    first = default_estimator(threshold)
    pareto = [("gpd", first), *[("gpd", e) for e in ("likelihood", "bias_corrected") if e != first]]
    others = [("exponential", "likelihood"), ("weibull", "likelihood")]
    peaks = storm_peaks(series, threshold, separation_hours)
    estimates = [peaks.estimate(*kind, series.duration_hours) for kind in pareto + others]
    estimates[0] = replace(estimates[0], is_default=True)
    if series.duration_hours < MEAN_HOURS:
        means = storm_peaks(series.running_means(MEAN_HOURS), threshold, separation_hours)
        estimates += [means.estimate(*kind, MEAN_HOURS) for kind in pareto]
    return estimates


def _with_what_needs_a_tail(
    result: DesignValues, fit: TailFit, threshold: float | None
) -> DesignValues:
    series, columns, tail = result.series, result.columns, fit.best
    shape, chosen = float(tail.shape), float(tail.location)
    separation_hours = result.separation_hours
    direction = max(columns["mean_dir"], columns["peak_dir"], key=lambda d: np.isfinite(d).sum())
    subsets = by_month(series, shape, threshold, separation_hours)
    subsets += by_sector(series, direction, result.storms, chosen, shape)
    fitted = {name: fit_period_law(series.hm0, columns[name]) for name in ("tp", "tm02")}
    laws = {name: law for name, law in fitted.items() if law}
    marginal = tail_marginal(series, tail)
    periods = result.periods[result.periods >= max(1, 1 / tail.rate)]
    peaks = storm_peaks(series, chosen, separation_hours)
    return replace(
        result,
        estimates=result.estimates + subsets,
        trials=try_thresholds(series, peaks, result.default.estimator, separation_hours),
        period_laws=laws,
        contours={
            name: contours(series, columns[name], law, marginal, periods)
            for name, law in laws.items()
        },
    )


def _with_a_height(sea_states: Mapping[str, ArrayLike]) -> tuple[Series, dict[str, Floats]]:
    hm0 = np.asarray(sea_states["hm0"], float)
    series, known = Series.of(sea_states["time"], hm0), np.isfinite(hm0)
    missing = np.full(hm0.shape, np.nan)
    return series, {n: np.asarray(sea_states.get(n, missing), float)[known] for n in COLUMNS}


def _in_words(years: float) -> str:
    return f"{years:.2f} years" if years >= 1 else f"{365.25 * years:.1f} days"

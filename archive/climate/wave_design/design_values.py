"""The extremes of Hm0, with what only waves have: single waves, periods and contours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.analysis import PERIODS, ExtremeAnalysis, analyse_series
from archive.climate.extremes.declustering import DECLUSTERING_HOURS
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.peaks import pareto_estimates, peaks_over_threshold
from archive.climate.extremes.series import Series
from archive.climate.extremes.tails import TailFit
from archive.climate.wave_design.all_sea_states import sea_state_estimates
from archive.climate.wave_design.contours import (
    Contour,
    PeriodDistribution,
    contours,
    fit_period_distribution,
    tail_marginal,
)
from archive.climate.wave_design.single_waves import (
    complete_tm02,
    mean_year,
    single_wave_estimates,
    storm_histories,
)
from archive.model.variables import VARIABLES

MEAN_HOURS = 3.0
COLUMNS = ("tp", "tm01", "tm02", "mean_dir", "peak_dir")  # what is used beside time and hm0


@dataclass(frozen=True)
class DesignValues(ExtremeAnalysis):
    """`estimates` has those of `hmax` and `crest` too. `columns` run beside `series`."""

    columns: dict[str, Floats]
    depth: float | None
    period_distributions: dict[str, PeriodDistribution]
    contours: dict[str, list[Contour]]


def design_values(
    sea_states: Mapping[str, ArrayLike],
    *,
    periods: Sequence[float] = PERIODS,
    threshold: float | None = None,
    separation_hours: float = DECLUSTERING_HOURS,
    first_month: int = 1,
    depth: float | None = None,
    **storms: Any,  # `kinds` and `suspect`, as `analyse_extremes` takes them
) -> DesignValues:
    """Return values by every method, from arrays named as the columns of `sea_states`.

    `time`, ascending, and `hm0` are needed; periods and directions are used where they are given.
    `threshold` and `depth` are in m, and `first_month` starts the year of the annual maxima.
    """
    series, columns = _with_a_height(sea_states)
    direction = max(
        (columns[name] for name in series.variable.directions), key=lambda d: np.isfinite(d).sum()
    )
    analysis = analyse_series(
        series, direction, periods, threshold, separation_hours, first_month, **storms
    )
    # Each method's estimates stay together, before those of months and sectors.
    whole = [estimate for estimate in analysis.estimates if not estimate.is_subset]
    estimates = [
        *(estimate for estimate in whole if estimate.method == "pot"),
        *_of_running_means(analysis, threshold),
        *(estimate for estimate in whole if estimate.method != "pot"),
        *sea_state_estimates(series),
        *_of_single_waves(analysis, columns, depth),
        *analysis.estimates[len(whole) :],
    ]
    distributions, outlines = _periods_and_contours(analysis, columns)
    return DesignValues(
        **vars(replace(analysis, estimates=estimates)),
        columns=columns,
        depth=depth,
        period_distributions=distributions,
        contours=outlines,
    )


def _of_running_means(analysis: ExtremeAnalysis, threshold: float | None) -> list[Estimate]:
    if analysis.series.duration_hours >= MEAN_HOURS:
        return []
    means = analysis.series.running_means(MEAN_HOURS)
    peaks = peaks_over_threshold(means, threshold, analysis.separation_hours)
    return pareto_estimates(peaks, analysis.default.estimator, MEAN_HOURS)


def _of_single_waves(
    analysis: ExtremeAnalysis, columns: dict[str, Floats], depth: float | None
) -> list[Estimate]:
    series = analysis.series
    if series.values.max() <= 0:
        return []
    tm02 = complete_tm02(series.values, columns["tm02"], columns["tm01"], columns["tp"])
    histories = storm_histories(series, tm02, analysis.events, analysis.separation_hours)
    return single_wave_estimates(mean_year(series, tm02), histories, analysis.default, depth)


def _periods_and_contours(
    analysis: ExtremeAnalysis, columns: dict[str, Floats]
) -> tuple[dict[str, PeriodDistribution], dict[str, list[Contour]]]:
    """By the name of the period. Both need the default tail."""
    series, fit = analysis.series, analysis.default.curve
    if not isinstance(fit, TailFit):
        return {}, {}
    fitted = {
        name: fit_period_distribution(series.values, columns[name]) for name in ("tp", "tm02")
    }
    distributions = {name: distribution for name, distribution in fitted.items() if distribution}
    marginal = tail_marginal(series, fit.best)
    periods = analysis.periods[analysis.periods >= max(1, 1 / fit.best.rate)]
    return distributions, {
        name: contours(series, columns[name], distribution, marginal, periods)
        for name, distribution in distributions.items()
    }


def _with_a_height(sea_states: Mapping[str, ArrayLike]) -> tuple[Series, dict[str, Floats]]:
    hm0 = np.asarray(sea_states["hm0"], float)
    series, known = Series.of(VARIABLES["hm0"], sea_states["time"], hm0), np.isfinite(hm0)
    missing = np.full(hm0.shape, np.nan)
    return series, {n: np.asarray(sea_states.get(n, missing), float)[known] for n in COLUMNS}

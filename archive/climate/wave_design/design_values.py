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
from archive.climate.wave_design.all_sea_states import sea_state_estimates
from archive.climate.wave_design.contours import Contour, contours, tail_marginal
from archive.climate.wave_design.highest_waves import DesignWave, highest_waves
from archive.climate.wave_design.storm_periods import StormPeriods, storm_periods
from archive.model.variables import VARIABLES

MEAN_HOURS = 3.0
COLUMNS = ("tp", "tm01", "tm02", "mean_dir", "peak_dir")  # what is used beside time and hm0


@dataclass(frozen=True)
class DesignValues(ExtremeAnalysis):
    """`estimates` has those of `hmax` and `crest` too. `columns` run beside `series`."""

    columns: dict[str, Floats]
    depth: float | None
    storm_periods: dict[str, StormPeriods]  # by the name of the period, as are the contours
    contours: dict[str, list[Contour]]
    waves: list[DesignWave]  # of all directions, then of each sector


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
    fitted_periods = _storm_periods(analysis, columns)
    single, waves = highest_waves(analysis, columns, direction, fitted_periods, depth)
    estimates = [
        *(estimate for estimate in whole if estimate.method == "pot"),
        *_of_running_means(analysis, threshold),
        *(estimate for estimate in whole if estimate.method != "pot"),
        *sea_state_estimates(series),
        *(estimate for estimate in single if not estimate.is_subset),
        *analysis.estimates[len(whole) :],
        *(estimate for estimate in single if estimate.is_subset),
    ]
    return DesignValues(
        **vars(replace(analysis, estimates=estimates)),
        columns=columns,
        depth=depth,
        storm_periods=fitted_periods,
        contours=_contours(analysis, columns, fitted_periods),
        waves=waves,
    )


def _of_running_means(analysis: ExtremeAnalysis, threshold: float | None) -> list[Estimate]:
    if analysis.series.duration_hours >= MEAN_HOURS:
        return []
    means = analysis.series.running_means(MEAN_HOURS)
    peaks = peaks_over_threshold(means, threshold, analysis.separation_hours)
    return pareto_estimates(peaks, analysis.default.estimator, MEAN_HOURS)


def _storm_periods(
    analysis: ExtremeAnalysis, columns: dict[str, Floats]
) -> dict[str, StormPeriods]:
    fitted = {
        name: storm_periods(analysis.series, columns[name], name, analysis.separation_hours)
        for name in ("tp", "tm02")
    }
    return {name: periods for name, periods in fitted.items() if periods}


def _contours(
    analysis: ExtremeAnalysis, columns: dict[str, Floats], fitted: dict[str, StormPeriods]
) -> dict[str, list[Contour]]:
    series, tail, threshold = analysis.series, analysis.default.curve, analysis.default.threshold
    if tail is None or threshold is None or not fitted:
        return {}
    marginal = tail_marginal(series, tail, threshold, analysis.periods)
    return {name: contours(series, columns[name], own, marginal) for name, own in fitted.items()}


def _with_a_height(sea_states: Mapping[str, ArrayLike]) -> tuple[Series, dict[str, Floats]]:
    hm0 = np.asarray(sea_states["hm0"], float)
    series, known = Series.of(VARIABLES["hm0"], sea_states["time"], hm0), np.isfinite(hm0)
    missing = np.full(hm0.shape, np.nan)
    return series, {n: np.asarray(sea_states.get(n, missing), float)[known] for n in COLUMNS}

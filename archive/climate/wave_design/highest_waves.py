"""The highest wave and crest by every method, and by default as one design wave with its period."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats
from archive.climate.descriptive.classes import sector_of
from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.declustering import decluster
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.tails import ReturnValues
from archive.climate.wave_design.breaking import Breaking, unbroken
from archive.climate.wave_design.single_waves import (
    STORM_STEEPNESS,
    SeaStateProduct,
    complete_tm02,
    mean_year,
    short_term_distributions,
)
from archive.climate.wave_design.storm_by_storm import StormTail, storm_by_storm, storm_histories
from archive.climate.wave_design.storm_periods import (
    StormPeriods,
    fit_storm_periods,
    storm_periods,
)
from archive.waves.heights import FORRISTALL_HEIGHT
from archive.waves.steepness import period_of_steepness

_VARIABLES = ("hmax", "crest")
_ASSUMED = StormPeriods(
    hm0=1,
    median=float(period_of_steepness(1, STORM_STEEPNESS)),
    exponent=0.5,
    spread=0,
    exponent_spread=0,
    steepest=STORM_STEEPNESS,
)
_NEARLY_AS_HIGH = 0.9  # storms with Tp serve unless those with Tm02 are clearly higher


@dataclass(frozen=True)
class DesignWave:
    """The default estimates of one sector, or of all directions."""

    hm0: Estimate
    hmax: Estimate
    crest: Estimate
    breaking: Breaking

    def period(self, period_years: Floats) -> ReturnValues:
        """That of the highest wave, in s. One from an assumed steepness has no range."""
        value, lower, upper = self.breaking.wave_period(*self._heights(period_years))
        known = np.nan if self.breaking.is_assumed else 1
        return ReturnValues(value, lower * known, upper * known)

    def limited_by(self, period_years: Floats) -> list[str | None]:
        """breaking at Miche's limit; depth where the bed has thinned out waves of that height."""
        hmax, hm0 = self._heights(period_years)
        chance = short_term_distributions(self.breaking.depth)["hmax", "forristall"]
        thinned = chance(hmax, hm0, np.nan * hm0) < FORRISTALL_HEIGHT.exceedance(hmax, hm0)
        broken = np.isclose(hmax, self.breaking.height(hm0))
        return [
            "breaking" if at_limit else "depth" if fewer else None
            for at_limit, fewer in zip(broken, thinned, strict=True)
        ]

    def _heights(self, years: Floats) -> tuple[Floats, Floats]:
        return self.hmax.return_values(years).value, self.hm0.return_values(years).value


def highest_waves(
    analysis: ExtremeAnalysis,
    columns: Mapping[str, Floats],
    direction: Floats,
    fitted_periods: Mapping[str, StormPeriods],
    depth: float | None,
) -> tuple[list[Estimate], list[DesignWave]]:
    """The estimates of `hmax` and `crest`, and the design waves; all directions come first."""
    series = analysis.series
    if series.values.max() <= 0:
        return [], []
    tm02 = complete_tm02(series.values, columns["tm02"], columns["tm01"], columns["tp"])
    breaking = _breaking(analysis, columns["tm01"], tm02, fitted_periods, depth or np.inf)
    period = columns["tp"] if breaking.kind == "tp" else tm02
    whole, *sectors = _design_waves(analysis, tm02, period, direction, breaking)
    products = _products(analysis, tm02, breaking)
    estimates = [
        estimate
        for default in (whole.hmax, whole.crest)
        for estimate in (default, *(e for e in products if e.variable == default.variable))
    ]
    estimates += [*(wave.hmax for wave in sectors), *(wave.crest for wave in sectors)]
    return estimates, [whole, *sectors]


def _breaking(
    analysis: ExtremeAnalysis,
    tm01: Floats,
    tm02: Floats,
    fitted: Mapping[str, StormPeriods],
    depth: float,
) -> Breaking:
    """By Tp, else by Tm02: measured, else from Tm01, else from a steepness."""
    by_tp, by_tm02 = fitted.get("tp"), fitted.get("tm02")
    if by_tp and (not by_tm02 or by_tp.hm0 >= _NEARLY_AS_HIGH * by_tm02.hm0):
        return Breaking("tp", by_tp, depth)
    from_tm01 = np.where(tm01 > 0, tm02, np.nan)
    by_tm02 = by_tm02 or storm_periods(
        analysis.series, from_tm01, "tm02", analysis.separation_hours
    )
    return Breaking("tm02", by_tm02 or _ASSUMED, depth)


def _design_waves(
    analysis: ExtremeAnalysis, tm02: Floats, period: Floats, direction: Floats, breaking: Breaking
) -> list[DesignWave]:
    """Storm by storm. A sector has its own tail and periods, and the storms of all directions."""
    sectors = [e for e in analysis.estimates if e.is_default and e.sector is not None]
    of_hm0 = [analysis.default, *sectors]
    tails = {e.sector: tail for e in of_hm0 if (tail := StormTail.of(e))}
    curves = {}
    if tails:
        storms = storm_histories(analysis.series, tm02, analysis.events, analysis.separation_hours)
        distributions = short_term_distributions(breaking.depth)
        found = (
            storm_by_storm(storms, list(tails.values()), distributions[variable, "forristall"])
            for variable in _VARIABLES
        )
        curves = dict(zip(tails, zip(*found, strict=True), strict=True))
    waves = []
    for estimate in of_hm0:
        own, limited = breaking, {}
        if estimate.sector in tails:
            if estimate.sector is not None and not breaking.is_assumed:
                threshold = tails[estimate.sector].threshold
                own = _in_sector(analysis, period, direction, estimate.sector, threshold, breaking)
            hmax, crest = curves[estimate.sector]
            limited = unbroken(hmax, crest, estimate.return_values, own)
        wave, its_crest = (
            replace(estimate, variable=name, distribution="forristall", curve=limited.get(name))
            for name in _VARIABLES
        )
        waves.append(DesignWave(estimate, wave, its_crest, own))
    return waves


def _in_sector(
    analysis: ExtremeAnalysis,
    period: Floats,
    direction: Floats,
    sector: int,
    threshold: float,
    whole: Breaking,
) -> Breaking:
    """With the periods of the sector's own storms, if enough have one: swell keeps to a few."""
    high = np.flatnonzero(analysis.series.values > threshold)
    high = high[(period[high] > 0) & np.isfinite(direction[high])]
    inside = high[sector_of(direction[high]) == sector]
    part = analysis.series.where(inside)
    peaks = decluster(part, threshold, analysis.separation_hours).peak
    own = fit_storm_periods(part.values[peaks], period[inside][peaks], whole.storms.steepest)
    return replace(whole, storms=own or whole.storms)


def _products(analysis: ExtremeAnalysis, tm02: Floats, breaking: Breaking) -> list[Estimate]:
    """Over all the sea states of a mean year, whose waves break as in the worst of them."""
    year = mean_year(analysis.series, tm02)
    distributions = short_term_distributions(breaking.depth)
    estimates = []
    for distribution in ("forristall", "rayleigh"):
        hmax, crest = (SeaStateProduct(year, distributions[v, distribution]) for v in _VARIABLES)
        estimates += [
            Estimate(
                variable=variable,
                method="all_sea_states",
                distribution=distribution,
                estimator="product",
                duration_hours=analysis.default.duration_hours,
                n=year.hm0.size,
                curve=curve,
            )
            for variable, curve in unbroken(hmax, crest, lambda _: year.hm0.max(), breaking).items()
        ]
    return estimates

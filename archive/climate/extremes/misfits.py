"""Fits that are stored beside the recommended one, but that nobody should use."""

import numpy as np

from archive.climate.extremes.analysis import ExtremeAnalysis
from archive.climate.extremes.estimates import Estimate, FittedCurve
from archive.climate.extremes.phrases import bound
from archive.climate.extremes.tails import TailFit
from archive.model.extremes import sense_of

COMPARED_PERIOD = 100.0

_TOO_RARE = 0.01  # the chance of the highest value


def misfit(estimate: Estimate, analysis: ExtremeAnalysis) -> str | None:
    """Why an estimate should not be used. What ails the default is a warning of the run instead."""
    variable, sense = analysis.variable, sense_of(analysis.variable.name)
    if estimate is analysis.default or estimate.variable != variable.name:
        return None
    if is_comparable(estimate, analysis) and chance_of_the_highest(estimate, analysis) < _TOO_RARE:
        return f"It gives the {sense.highest} value of the record a chance under {_TOO_RARE:.0%}."
    if isinstance(estimate.curve, TailFit) and estimate.curve.shape_at_bound:
        return f"Its shape is held at {bound(estimate.curve)}."
    if estimate.is_default or estimate.storm_kind:
        return None
    if estimate.return_values(COMPARED_PERIOD).value[0] > variable.high:
        limit = f"{sense.sign * variable.high:g} {variable.unit}"
        return f"Its {COMPARED_PERIOD:g}-year value is {sense.over} the physical limit of {limit}."
    if estimate.method == "all_sea_states" and disagrees(estimate, analysis):
        return f"Its {COMPARED_PERIOD:g}-year interval lies wholly outside the recommended one."
    return None


def is_comparable(estimate: Estimate, analysis: ExtremeAnalysis) -> bool:
    """Whether it estimates the same thing as the default."""
    return (
        not estimate.is_subset
        and estimate.variable == analysis.variable.name
        and estimate.duration_hours == analysis.series.duration_hours
    )


def chance_of_the_highest(estimate: Estimate, analysis: ExtremeAnalysis) -> float:
    """That a record of this length passes its highest value, by a fit; NaN without one."""
    if not isinstance(estimate.curve, FittedCurve):
        return np.nan
    series = analysis.series
    return float(-np.expm1(-series.years * estimate.curve.best.rate_over(series.values.max())))


def disagrees(estimate: Estimate, analysis: ExtremeAnalysis) -> bool:
    """Whether its interval and the default's have nothing in common."""
    _, lowest, highest = np.ravel(analysis.default.return_values(COMPARED_PERIOD))
    _, lower, upper = np.ravel(estimate.return_values(COMPARED_PERIOD))
    return bool(upper < lowest or lower > highest)

"""The largest storms of today's record, and the recommended value without each of them."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.climate.extremes.declustering import decluster
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.series import Series, percentile
from archive.climate.extremes.suspect_peaks import headline_value, value_without
from archive.climate.extremes.thresholds import with_its_rounding
from archive.model.extremes import LEAST_YEARS
from archive.model.variables import HM0, VARIABLES
from archive.products.extremes import PRODUCT
from archive.products.extremes.parameters import kinds_in
from archive.products.product import Request, Task
from archive.products.runs import given_parameters, in_force
from archive.store.bulk import as_datetime
from archive.store.queries.results import Results
from archive.store.queries.series import usable

_ROUGH = 90  # the percentile that bounds a storm where there is no fit, and so no threshold


@dataclass(frozen=True)
class Storm:
    start: datetime
    peak: datetime
    end: datetime
    hm0: float
    value_without: float | None  # None if the rest cannot be fitted


@dataclass(frozen=True)
class Influence:
    value: float | None  # at 100 years, with every storm; None if there is no fit
    threshold: float
    count: int  # of all storms over the threshold
    storms: list[Storm]  # the highest first


def largest_storms(results: Results, ranks: slice) -> Influence | None:
    """As the next run would find them, under the remembered parameters. None without heights."""
    time, hm0 = usable(results, HM0)
    if not len(time):
        return None
    conn, task = results.queries.conn, Task(PRODUCT, results.source, HM0)
    parameters = in_force(conn, task, given_parameters(conn, task, Request()))
    series, separation = Series.of(VARIABLES[HM0.variable], time, hm0), parameters["separation"]
    fit = None
    if series.years >= LEAST_YEARS:
        series = with_its_rounding(series)
        fit = fit_default(series, parameters["threshold"], separation, kinds_in(parameters))
    threshold = fit.peaks.threshold if fit else percentile(series.values, _ROUGH)
    events = decluster(series, threshold, separation)
    storms = []
    for event in np.argsort(-series.values[events.peak], kind="stable")[ranks]:
        first, peak, last = events.first[event], events.peak[event], events.last[event]
        without = value_without(series, fit, separation, [(first, last)]) if fit else np.nan
        start, at, end = map(as_datetime, series.time[[first, peak, last]])
        storms.append(Storm(start, at, end, float(series.values[peak]), _known(without)))
    return Influence(_known(headline_value(fit)) if fit else None, threshold, len(events), storms)


def _known(value: float) -> float | None:
    return value if np.isfinite(value) else None

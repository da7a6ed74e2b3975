"""Mean, percentiles and maximum of a quantity: over all, by calendar month and by year."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints, Times
from archive.climate.descriptive.coverage import (
    MONTH_HOURS,
    Sample,
    balance_months,
    hours_by_month,
    year_of,
)

# A calendar month must be observed for this share of its length to count towards a whole year.
LEAST_MONTH_SHARE = 0.25


@dataclass(frozen=True)
class Summary:
    year: int | None
    month: int | None
    records: int
    hours: float
    is_balanced: bool  # every calendar month that it speaks for was observed well enough
    mean: float
    p10: float
    p50: float
    p90: float
    p95: float
    p99: float
    maximum: float
    maximum_time: np.datetime64


def weighted_quantile(ascending: Floats, weights: Floats, probability: ArrayLike) -> Floats:
    """Quantiles with each value at the middle of its weight: for equal weights, Hazen's (1914)."""
    middle = np.cumsum(weights) - weights / 2
    return np.asarray(np.interp(np.asarray(probability, float) * weights.sum(), middle, ascending))


def climate_statistics(time: Times, values: ArrayLike) -> list[Summary]:
    """The `summaries` of a series, without its missing values."""
    series = np.asarray(values, float)
    return list(summaries(Sample.of(time, ~np.isnan(series)), series))


def summaries(sample: Sample, series: Floats) -> Iterator[Summary]:
    """The whole record, each calendar month over all years, then each year.

    Within a year, as within the whole record, each month that was seen weighs its length.
    """
    values = series[sample.known]
    if len(values) == 0:
        return
    by_value = np.argsort(values)  # the one costly sort: the groups keep its order

    def summary(
        year: int | None, month: int | None, place: Ints, weights: Floats, seen: Floats
    ) -> Summary:
        part, covered = values[place], slice(None) if month is None else month - 1
        p10, p50, p90, p95, p99 = weighted_quantile(part, weights, [0.1, 0.5, 0.9, 0.95, 0.99])
        return Summary(
            year=year,
            month=month,
            records=len(part),
            hours=seen[covered].sum(),
            is_balanced=bool((seen >= LEAST_MONTH_SHARE * MONTH_HOURS)[covered].all()),
            mean=part @ weights / weights.sum(),
            p10=p10,
            p50=p50,
            p90=p90,
            p95=p95,
            p99=p99,
            maximum=part[-1],
            maximum_time=sample.time[place[np.searchsorted(part, part[-1]) :].min()],
        )

    seen = hours_by_month(sample.month, sample.hours)
    yield summary(None, None, by_value, sample.weights[by_value], seen)
    for month, place in _groups(sample.month, by_value):
        yield summary(None, month, place, sample.weights[place], seen)
    for year, place in _groups(year_of(sample.time), by_value):
        own = sample.month[place], sample.hours[place]
        yield summary(year, None, place, balance_months(*own), hours_by_month(*own))


def _groups(key: Ints, order: Ints) -> Iterator[tuple[int, Ints]]:
    """Each key with its places, which stay in the given order."""
    keys = key.astype(np.int16)[order]  # NumPy sorts short integers by counting
    grouped = np.argsort(keys, kind="stable")
    for place in np.split(order[grouped], np.flatnonzero(np.diff(keys[grouped])) + 1):
        yield int(key[place[0]]), place

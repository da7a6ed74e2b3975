"""Mean, percentiles and extremes of a quantity: over all, by calendar month and by year."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Mask, Times
from archive.climate.descriptive.classes import vector_mean
from archive.climate.descriptive.coverage import LEAST_MONTH_SHARE, MONTH_HOURS, Sample
from archive.climate.descriptive.tallies import Counter, Tally, pooled

_PERCENTILES = {f"p{percent}": percent / 100 for percent in (1, 10, 50, 90, 95, 99)}
_PROBABILITIES = np.array([*_PERCENTILES.values()])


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
    p1: float
    minimum: float
    minimum_time: np.datetime64


class Tallied:
    """A series' `Tally` of each calendar month that has values, and under None of all months."""

    def __init__(self, sample: Sample, values: Floats) -> None:
        self.sample, self.values, self.counter = sample, values, Counter(values)
        hours = dict(sample.by_month(sample.hours))
        monthly = {
            m: self.counter.tally(keys, hours[m]) for m, keys in sample.by_month(self.counter.keys)
        }
        scaled = [
            each._replace(weight=each.weight * sample.scale[m - 1]) for m, each in monthly.items()
        ]
        self.months: dict[int | None, Tally] = {None: pooled(scaled)}
        self.months.update(monthly.items())


def climate_statistics(time: Times, values: ArrayLike) -> list[Summary]:
    """The `summaries` of a series, without its missing values."""
    series = np.asarray(values, float)
    known = ~np.isnan(series)
    return list(summaries(Tallied(Sample(time[known]), series[known]))) if known.any() else []


def summaries(series: Tallied) -> Iterator[Summary]:
    """The whole record, each calendar month over all years, then each year.

    Within a year, as within the whole record, each month that was seen weighs its length.
    """
    sample, values = series.sample, series.values
    filled = np.flatnonzero(sample.records)
    years, months = np.divmod(sample.serial[filled], 12)
    starts, stops = sample.edges[filled], sample.edges[filled + 1]
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)

    def first_time(value: float, occurs: Mask) -> np.datetime64:
        """`occurs` says in which months, so that only one is searched."""
        start, stop = starts[occurs.argmax()], stops[occurs.argmax()]
        return np.datetime64(sample.time[start + (values[start:stop] == value).argmax()])

    def summary(
        year: int | None, month: int | None, tally: Tally, seen: Floats, among: Mask | bool
    ) -> Summary:
        covered = slice(None) if month is None else slice(month - 1, month)
        percentiles = tally.quantile(_PROBABILITIES).tolist()
        lowest, highest = float(tally.value[0]), float(tally.value[-1])
        return Summary(
            year=year,
            month=month,
            records=int(tally.records.sum()),
            hours=float(seen[covered].sum()),
            is_balanced=bool((seen >= LEAST_MONTH_SHARE * MONTH_HOURS)[covered].all()),
            mean=float(tally.value @ tally.weight / tally.weight.sum()),
            **dict(zip(_PERCENTILES, percentiles, strict=True)),
            maximum=highest,
            maximum_time=first_time(highest, among & (highs == highest)),
            minimum=lowest,
            minimum_time=first_time(lowest, among & (lows == lowest)),
        )

    for month, tally in series.months.items():
        yield summary(None, month, tally, sample.seen, month is None or months == month - 1)
    for year, rows, weights, seen in sample.years():
        tally = series.counter.tally(series.counter.keys[rows], weights)
        yield summary(year, None, tally, seen, years == year - 1970)


def vector_means(
    sample: Sample, speed: Floats, direction: Floats
) -> dict[tuple[int | None, int | None], tuple[float, float]]:
    """By year and month as in `summaries`: the `vector_mean`, in the sense of `direction`."""
    angle = np.radians(direction, dtype=np.float32)  # many times as fast, and good to 1e-7
    east, north = speed * np.sin(angle), speed * np.cos(angle)
    means: dict[tuple[int | None, int | None], tuple[float, float]] = {
        (None, None): vector_mean(east, north, sample.weights)
    }
    for (month, x), (_, y), (_, hours) in zip(
        *map(sample.by_month, (east, north, sample.hours)), strict=True
    ):
        means[None, month] = vector_mean(x, y, hours)
    for year, rows, weights, _ in sample.years():
        means[year, None] = vector_mean(east[rows], north[rows], weights)
    return means

"""The rows of each climate relation, as columns."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from archive.arrays import Floats
from archive.climate.descriptive.classes import SECTORS, sector_of
from archive.climate.descriptive.coverage import coverage
from archive.climate.descriptive.occurrence import Axis, classed, exceedance, tabulate
from archive.climate.descriptive.statistics import summaries
from archive.climate.descriptive.trend import fit_trend
from archive.climate.descriptive.weibull import fit_weibull_subsets
from archive.climate.descriptive.windows import weather_windows
from archive.model.variables import VARIABLES, WAVE_DIRECTIONS, SeriesKey, described
from archive.products.climate import WIDTHS
from archive.products.climate.record import Record, has_statistics
from archive.store.runs import Parameters

Table = dict[str, Any]  # empty if it has no rows

_OCCURRENCE = (
    ("hm0", None),
    ("tm02", None),
    *(("hm0", y) for y in ("tp", "tm02", "wind_speed", *WAVE_DIRECTIONS)),
)
_TRENDS = (("hm0", "mean"), ("hm0", "p90"), ("hm0", "p99"), ("power", "mean"))
_EXCEEDANCE_STEP = 0.1  # m


def climate_tables(record: Record, parameters: Parameters) -> dict[str, Table]:
    """Every relation by name."""
    statistics = list(_statistics(record))
    commonest = {record.commonest(key.variable) for key in record.series}
    main = [
        row | {"wind_height": row["level"] if row["variable"].startswith("wind") else None}
        for row in statistics
        if (row["variable"], row["level"]) in commonest
    ]
    limits, hours = (sorted(set(parameters[name])) for name in ("window_limits", "window_hours"))
    windows = weather_windows(*record.heights, limits, hours)
    return {
        "coverage": vars(coverage(record.heights.time)),
        "occurrence": _stacked(_occurrence(record, parameters)),
        "exceedance": _stacked(_exceedance(record)),
        "weibull_fits": _stacked(_weibull_fits(record)),
        "climate_statistics": as_columns(main),
        "level_statistics": as_columns(
            r for r in statistics if described(r["variable"]).level_from
        ),
        "trends": as_columns(_trends(main)),
        "weather_windows": as_columns(map(vars, windows)),
    }


def as_columns(rows: Iterable[Mapping[str, Any]]) -> Table:
    listed = list(rows)
    return {name: [row[name] for row in listed] for name in (listed[0] if listed else ())}


def _stacked(parts: Iterable[Table]) -> Table:
    """Tables one under another. A column of a part is an array, or one value for all its rows."""
    filled = (dict(zip(part, np.broadcast_arrays(*part.values()), strict=True)) for part in parts)
    return {name: np.concatenate(arrays) for name, arrays in as_columns(filled).items()}


def _occurrence(record: Record, parameters: Parameters) -> Iterator[Table]:
    def axis(name: str, values: Floats) -> Axis:
        return classed(values, parameters[WIDTHS[name]], circular=VARIABLES[name].circular)

    for x, y in _OCCURRENCE:
        if SeriesKey(x) not in record.series:
            continue
        (time, values), level, across = record.series[SeriesKey(x)], None, None
        if y:
            level, beside = record.beside_heights(y)
            known = ~np.isnan(beside)
            time, values, across = time[known], values[known], axis(y, beside[known])
        sample, down = record.sample(time), axis(x, values)
        for month, places in sample.months.items():
            labels = {"x": x, "y": y, "month": month, "wind_height": level}
            yield labels | vars(tabulate(sample.weights, down, across, places))


def _exceedance(record: Record) -> Iterator[Table]:
    hm0, sample = record.heights.value, record.sample(record.heights.time)
    for month, places in sample.months.items():
        level, records, fraction = exceedance(hm0[places], sample.weights[places], _EXCEEDANCE_STEP)
        yield {"month": month, "hm0": level, "records": records, "fraction": fraction}


def _weibull_fits(record: Record) -> Iterator[Table]:
    """The whole year, each month, and each sector of the direction that more sea states have."""
    time, hm0 = record.heights
    if not len(time):
        return
    sample, months = record.sample(time), (None, *range(1, 13))
    weights = sample.weights
    subsets = [sample.months.get(month, np.empty(0, np.int64)) for month in months]
    labels: list[tuple[int | None, int | None]] = [(month, None) for month in months]

    directions = (record.beside_heights(name)[1] for name in WAVE_DIRECTIONS)
    direction = min(directions, key=lambda values: np.isnan(values).sum())
    if (known := ~np.isnan(direction)).any():
        # These have weights of their own. Set after the others, they are fitted in the same batch.
        directed = record.sample(time[known])
        sector = sector_of(direction[known])
        subsets += [len(hm0) + np.flatnonzero(sector == centre) for centre in SECTORS]
        labels += [(None, centre) for centre in SECTORS]
        hm0, weights = np.append(hm0, hm0[known]), np.append(weights, directed.weights)

    month, centre = zip(*labels, strict=True)
    keys = {"month": month, "sector": centre, "n": [len(places) for places in subsets]}
    for estimator, (h0, hc, gamma) in fit_weibull_subsets(hm0, weights, subsets).items():
        yield keys | {"estimator": estimator, "h0": h0, "hc": hc, "gamma": gamma}


def _statistics(record: Record) -> Iterator[Table]:
    for key, (time, values) in record.series.items():
        if has_statistics(key):
            yield from (
                key._asdict() | vars(each) for each in summaries(record.sample(time), values)
            )


def _trends(statistics: list[Table]) -> Iterator[Table]:
    balanced = [row for row in statistics if row["year"] is not None and row["is_balanced"]]
    for variable, statistic in _TRENDS:
        years = {row["year"]: row[statistic] for row in balanced if row["variable"] == variable}
        if trend := fit_trend(list(years), list(years.values())):
            yield {"variable": variable, "statistic": statistic} | vars(trend)

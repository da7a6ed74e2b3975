"""The rows of each climate relation, as columns."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from archive.climate.descriptive.classes import SECTORS, sector_of
from archive.climate.descriptive.coverage import coverage
from archive.climate.descriptive.occurrence import Axis, classed, exceedance, tabulate
from archive.climate.descriptive.statistics import summaries
from archive.climate.descriptive.trend import fit_trend
from archive.climate.descriptive.weibull import fit_weibull_subsets
from archive.climate.descriptive.windows import weather_windows
from archive.jobs.climate.method import WIDTH_CHOICES
from archive.jobs.climate.record import Record
from archive.model.variables import WAVE_DIRECTIONS
from archive.store.runs import Choices

Table = dict[str, Any]  # empty if it has no rows

_OCCURRENCE = (
    ("hm0", None),
    ("tm02", None),
    *(("hm0", y) for y in ("tp", "tm02", "wind_speed", *WAVE_DIRECTIONS)),
)
_SUMMED_UP = ("hm0", "tp", "tm02", "wind_speed", "power")
_TRENDS = (("hm0", "mean"), ("hm0", "p90"), ("hm0", "p99"), ("power", "mean"))
_EXCEEDANCE_STEP = 0.1  # m


def climate_tables(record: Record, choices: Choices) -> dict[str, Table]:
    """Every relation by name."""
    statistics = list(_statistics(record))
    limits, hours = (sorted(set(choices[name])) for name in ("window_limits", "window_hours"))
    windows = weather_windows(record.time, record.values["hm0"], limits, hours)
    return {
        "coverage": vars(coverage(record.time)),
        "occurrence": _stacked(_occurrence(record, choices)),
        "exceedance": _stacked(_exceedance(record)),
        "weibull_fits": _stacked(_weibull_fits(record)),
        "climate_statistics": as_columns(statistics),
        "trends": as_columns(_trends(statistics)),
        "weather_windows": as_columns(map(vars, windows)),
    }


def as_columns(rows: Iterable[Mapping[str, Any]]) -> Table:
    listed = list(rows)
    return {name: [row[name] for row in listed] for name in (listed[0] if listed else ())}


def _stacked(parts: Iterable[Table]) -> Table:
    """Tables one under another. A column of a part is an array, or one value for all its rows."""
    filled = (dict(zip(part, np.broadcast_arrays(*part.values()), strict=True)) for part in parts)
    return {name: np.concatenate(arrays) for name, arrays in as_columns(filled).items()}


def _occurrence(record: Record, choices: Choices) -> Iterator[Table]:
    for x, y in _OCCURRENCE:
        sample = record.sample(y or x)  # every usable sea state has a height
        axes: list[Axis] = [
            classed(
                record.values[name][sample.known],
                choices[WIDTH_CHOICES[name]],
                circular=name in WAVE_DIRECTIONS,
            )
            for name in (x, y)
            if name
        ]
        across = axes[1] if y else None
        for month, places in sample.months.items():
            table = tabulate(sample.weights, axes[0], across, places)
            labels = {"x": x, "y": y, "month": month, "wind_height": record.wind_height_of(y)}
            yield labels | vars(table)


def _exceedance(record: Record) -> Iterator[Table]:
    hm0, sample = record.values["hm0"], record.sample("hm0")
    for month, places in sample.months.items():
        level, records, fraction = exceedance(hm0[places], sample.weights[places], _EXCEEDANCE_STEP)
        yield {"month": month, "hm0": level, "records": records, "fraction": fraction}


def _weibull_fits(record: Record) -> Iterator[Table]:
    """The whole year, each month, and each sector of the direction that more sea states have."""
    if not record.count("hm0"):
        return
    sample, months = record.sample("hm0"), (None, *range(1, 13))
    hm0, weights = record.values["hm0"], sample.weights
    subsets = [sample.months.get(month, np.empty(0, np.int64)) for month in months]
    labels: list[tuple[int | None, int | None]] = [(month, None) for month in months]

    direction = max(WAVE_DIRECTIONS, key=record.count)
    if record.count(direction):
        # These have weights of their own. Set after the others, they are fitted in the same batch.
        directed = record.sample(direction)
        sector = sector_of(record.values[direction][directed.known])
        subsets += [len(hm0) + np.flatnonzero(sector == centre) for centre in SECTORS]
        labels += [(None, centre) for centre in SECTORS]
        hm0, weights = np.append(hm0, hm0[directed.known]), np.append(weights, directed.weights)

    month, centre = zip(*labels, strict=True)
    keys = {"month": month, "sector": centre, "n": [len(places) for places in subsets]}
    for estimator, (h0, hc, gamma) in fit_weibull_subsets(hm0, weights, subsets).items():
        yield keys | {"estimator": estimator, "h0": h0, "hc": hc, "gamma": gamma}


def _statistics(record: Record) -> Iterator[Table]:
    for name in _SUMMED_UP:
        for summary in summaries(record.sample(name), record.values[name]):
            yield {"variable": name, "wind_height": record.wind_height_of(name)} | vars(summary)


def _trends(statistics: list[Table]) -> Iterator[Table]:
    balanced = [row for row in statistics if row["year"] is not None and row["is_balanced"]]
    for variable, statistic in _TRENDS:
        years = {row["year"]: row[statistic] for row in balanced if row["variable"] == variable}
        if trend := fit_trend(list(years), list(years.values())):
            yield {"variable": variable, "statistic": statistic} | vars(trend)

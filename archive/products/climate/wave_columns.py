"""The rows that only Hm0 gets, as columns: Weibull fits, trends and weather windows."""

from collections.abc import Iterator

import numpy as np

from archive.climate.descriptive.classes import SECTORS, sector_number
from archive.climate.descriptive.tallies import Counter, Tally
from archive.climate.descriptive.trend import fit_trend
from archive.climate.descriptive.weibull import fit_weibull_tallies
from archive.climate.descriptive.windows import weather_windows
from archive.model.variables import HM0, WAVE_DIRECTIONS
from archive.products.climate.columns import Table
from archive.products.climate.record import Record
from archive.store.runs import Parameters

_TRENDS = (("hm0", "mean"), ("hm0", "p90"), ("hm0", "p99"), ("power", "mean"))


def weibull_fits(record: Record) -> Iterator[Table]:
    """The whole year, each month, and each sector of the direction that more sea states have."""
    months = record.tallied[HM0].months
    tallies: dict[tuple[int | None, int | None], Tally | None] = {
        (month, None): months.get(month) for month in (None, *range(1, 13))
    }
    if pair := max(record.pairs(HM0, WAVE_DIRECTIONS), key=lambda p: len(p.x), default=None):
        counter, sector = Counter(pair.x), sector_number(pair.y)
        for number, centre in enumerate(SECTORS):
            rows = np.flatnonzero(sector == number)
            own = counter.keys[rows], pair.sample.weights[rows]
            tallies[None, centre] = counter.tally(*own) if len(rows) else None
    month, sectors = np.array(list(tallies), float).T
    counts = np.array([tally.records.sum() if tally else 0 for tally in tallies.values()])
    keys = {"month": month, "sector": sectors, "n": counts}
    for estimator, (h0, hc, gamma) in fit_weibull_tallies(list(tallies.values())).items():
        yield keys | {"estimator": estimator, "h0": h0, "hc": hc, "gamma": gamma}


def trends(statistics: list[Table]) -> Iterator[Table]:
    balanced = [row for row in statistics if row["year"] is not None and row["is_balanced"]]
    for variable, statistic in _TRENDS:
        years = {row["year"]: row[statistic] for row in balanced if row["variable"] == variable}
        if trend := fit_trend(list(years), list(years.values())):
            yield {"variable": variable, "statistic": statistic} | vars(trend)


def windows(record: Record, parameters: Parameters) -> Iterator[Table]:
    limits, hours = (sorted(set(parameters[name])) for name in ("window_limits", "window_hours"))
    return map(vars, weather_windows(*record.series[HM0], limits, hours))

"""The series and return levels that one run reads, each from the source that gives it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from archive.arrays import TIME, Floats, Times
from archive.climate.joint.return_curve import ReturnCurve
from archive.model.extremes import low_of, measured
from archive.model.variables import SeriesKey
from archive.products.joint.holdings import Holdings
from archive.store.queries.neighbours import usable_around
from archive.store.queries.results import Answer, Results
from archive.store.queries.series import Usable, usable

TOLERANCE_MINUTES = 90  # half a sea state: readings so near are of the same weather

_WHOLE = "is_default AND month IS NULL AND sector IS NULL"
_NOTHING = Usable(np.empty(0, TIME), np.empty(0))


class Inputs:
    def __init__(self, own: Results, holdings: Holdings) -> None:
        self.own, self.holdings = own, holdings
        self._loaded: dict[SeriesKey, Usable] = {}

    def results(self, series: SeriesKey) -> Results:
        """Of a series that is held, or of its low extremes."""
        return replace(self.own, source=self.holdings.holders[measured(series)], series=series)

    def values(self, series: SeriesKey) -> Usable:
        """Empty if it is not held."""
        if series not in self.holdings.holders:
            return _NOTHING
        if series not in self._loaded:
            self._loaded[series] = usable(self.results(series), series)
        return self._loaded[series]

    def around(self, series: SeriesKey, moments: Times) -> Usable:
        """At least the values nearest to these moments."""
        if series in self._loaded:
            return self._loaded[series]
        return usable_around(self.results(series), moments, TOLERANCE_MINUTES)

    def return_levels(self, series: SeriesKey) -> Answer:
        """The default ones for all months and directions, by rising period."""
        return self._defaults.get(series, Answer("", []))

    def curve(self, series: SeriesKey) -> ReturnCurve | None:
        return self._curves.get(series)

    def own_levels(self, series: SeriesKey, period_years: Floats) -> Floats:
        """Its default return levels at any periods; NaN where it has none."""
        curve = self.curve(series)
        return curve.level(period_years) if curve else period_years * np.nan

    @cached_property
    def leading(self) -> list[SeriesKey]:
        """The series that have default return levels."""
        return list(self._defaults)

    @cached_property
    def _defaults(self) -> dict[SeriesKey, Answer]:
        return self._of_holders(f"""
            SELECT source, variable, level, period_years, value FROM return_levels
            WHERE {{sources}} AND {_WHOLE} AND value IS NOT NULL ORDER BY period_years""")

    @cached_property
    def _curves(self) -> dict[SeriesKey, ReturnCurve]:
        found = self._of_holders(f"""
            SELECT source, c.variable, c.level, period_years, value, threshold
            FROM (SELECT * FROM _curves WHERE {{sources}} AND is_default) c
            JOIN (SELECT run_id, variable, threshold FROM return_level_fits
                  WHERE {{sources}} AND {_WHOLE}) f USING (run_id, variable)
            ORDER BY period_years""")
        return {
            series: ReturnCurve(points["period_years"], points["value"], points.first["threshold"])
            for series, points in found.items()
        }

    def _of_holders(self, query: str) -> dict[SeriesKey, Answer]:
        """By series, the rows of the source that gives it."""
        picked = query.replace("{sources}", "station = {station} AND source = ANY({names}::text[])")
        found = self.own.ask(picked, names=[each.name for each in self.holdings.sources])
        groups = found.by("source", "variable", "level")
        keys = {
            series: (holder.name, *series)
            for held, holder in self.holdings.holders.items()
            for series in (held, low_of(held))
        }
        return {series: groups[key] for series, key in keys.items() if key in groups}

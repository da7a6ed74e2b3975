"""Return levels of any variable, and the design waves that build on those of Hm0."""

from typing import ClassVar

from archive.model.variables import HM0, SeriesKey
from archive.products.anemometer import WIND_PARAMETERS
from archive.products.extremes.design_wave_exports import EXPORTS as DESIGN_WAVE_EXPORTS
from archive.products.extremes.planning import WAVE_HEIGHTS, kept_current
from archive.products.extremes.water_levels import NONE, default_year, is_water_level
from archive.products.product import Export, Product, Task
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source

__all__ = ["PRODUCT", "WAVE_HEIGHTS", "WIND", "estimated"]

WIND = "wind_speed"

_ORDER = (
    "month IS NOT NULL, sector IS NOT NULL, month, sector, NOT is_default,"
    " storm_kind NULLS FIRST,"
    " method, distribution, estimator, duration_hours, period_years"
)
_UNITS = {"period_years": "year", "duration_hours": "h", "sector": "degree"}


class Extremes(Product):
    name = "extremes"
    title = "return values"
    version = 3
    defaults: ClassVar[Parameters] = {
        "periods": [1, 10, 50, 100],
        "threshold": None,
        "separation": 48,
        "year_start": 1,
        "season": {},
        "storms": {},
    }
    order, chapter = 30, 30
    runs_aside = True
    exports = (
        Export(
            relation="return_values",
            noun="return values",
            order=f"variable <> 'hm0', variable DESC, {_ORDER}",
            dimension="estimate",
            prefix="return",
            units=_UNITS | dict.fromkeys(("value", "lower", "upper", "design_value"), "m"),
            sheet="All return values",
        ),
        Export(
            relation="return_levels",
            noun="return levels",
            order=f"variable <> 'hm0', variable DESC, level, {_ORDER}",
            dimension="extreme",
            prefix="extreme",
            units=_UNITS | {"level": "m"},
            sheet="All return levels",
            unasked_if=f"variable NOT IN {WAVE_HEIGHTS}",
        ),
        Export(
            relation="events",
            noun="events",
            order="variable, level, peak_time",
            dimension="event",
            prefix="event",
            units=_UNITS | {"level": "m"},
            sheet="Events",
            unasked_if="false",
        ),
        Export(
            relation="wind_return_levels",
            noun="converted wind return levels",
            order="level, month NULLS FIRST, sector NULLS FIRST, height, averaging_seconds,"
            " period_years",
            dimension="wind_extreme",
            prefix="wind_extreme",
            units=_UNITS
            | dict.fromkeys(("level", "height", "measured_height"), "m")
            | dict.fromkeys(("averaging_seconds", "measured_seconds"), "s")
            | dict.fromkeys(("value", "lower", "upper", "design_value"), "m s-1"),
            sheet="All converted winds",
        ),
        *DESIGN_WAVE_EXPORTS,
    )

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return [Task(self, source, key) for key in kept_current(conn, source)]

    def defaults_for(self, conn: Connection, task: Task, given: Parameters) -> Parameters:
        if task.series.variable == WIND:
            unknown = dict.fromkeys(WIND_PARAMETERS, NONE)
            if task.series.level is not None:
                del unknown["wind_height"]
            return self.defaults | unknown
        if is_water_level(task.series):
            return self.defaults | {"msl_year": default_year(conn, task.source, given)}
        return self.defaults


PRODUCT = Extremes()


def estimated(series: SeriesKey) -> list[str]:
    """The variables of `return_levels` that a run on this series writes."""
    return list(WAVE_HEIGHTS) if series == HM0 else [series.variable]

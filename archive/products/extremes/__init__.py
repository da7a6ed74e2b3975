"""Return levels of any variable, and the design waves that build on those of Hm0."""

from typing import ClassVar

from archive.errors import UsageError
from archive.model.variables import HM0, VARIABLES, SeriesKey, off_standard_height, variable_named
from archive.products.extremes.design_wave_exports import EXPORTS as DESIGN_WAVE_EXPORTS
from archive.products.product import Export, Product, Task, parse_kind
from archive.store.database import Connection
from archive.store.runs import Parameters, kinds_run, latest_run
from archive.store.stations import Source, held_series, matching_series

WAVE_HEIGHTS = ("hm0", "hmax", "crest")  # the variables that a run on Hm0 estimates

_ORDER = (
    "month IS NOT NULL, sector IS NOT NULL, month, sector, NOT is_default,"
    " storm_kind NULLS FIRST,"
    " method, distribution, estimator, duration_hours, period_years"
)
_UNITS = {"period_years": "year", "duration_hours": "h", "sector": "degree"}


class Extremes(Product):
    name = "extremes"
    title = "return values"
    version = 2
    defaults: ClassVar[Parameters] = {
        "periods": [1, 10, 50, 100],
        "threshold": None,
        "separation": 48,
        "year_start": 1,
        "season": {},
        "storms": {},
    }
    order, chapter = 30, 30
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
        *DESIGN_WAVE_EXPORTS,
    )

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        """Each series that the catalogue or the user asks for, and each that has lost its data."""
        held = held_series(conn, source.id)
        kinds = {kind: parse_kind(kind) for kind in kinds_run(conn, source.id)}
        earlier = {key: kind for kind, (name, key) in kinds.items() if name == self.name}
        wanted = [k for k in held if VARIABLES[k.variable].extremes_on_update or k in earlier]
        for key, kind in earlier.items():
            past = None if key in held else latest_run(conn, source.id, kind)
            if past and past.data_through:
                wanted.append(key)
        # With nothing to estimate, the run on Hm0 says why there are no design values.
        return [Task(self, source, key) for key in wanted or [HM0]]

    def asked_for(
        self, conn: Connection, source: Source, name: str | None, level: float | None
    ) -> list[Task]:
        """A variable at the level given, or else at the one nearest 10 m."""
        variable = variable_named(name or HM0.variable)
        if variable.circular:
            raise UsageError(f"{variable.name} is a direction, and has no extremes.")
        if variable.name in WAVE_HEIGHTS[1:]:
            raise UsageError(f"Those of {variable.name} come with Hm0's. Leave out --variable.")
        if SeriesKey(variable.name, level) == HM0:
            return [Task(self, source)]
        held = matching_series(conn, source, variable.name, level)
        return [Task(self, source, min(held, key=off_standard_height))]


PRODUCT = Extremes()


def estimated(series: SeriesKey) -> list[str]:
    """The variables of `return_levels` that a run on this series writes."""
    return list(WAVE_HEIGHTS) if series == HM0 else [series.variable]

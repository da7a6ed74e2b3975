"""The tide of a water level: constituents, tidal levels, and the series `tide` and `surge`."""

from typing import ClassVar

from archive.model.variables import SeriesKey
from archive.products.product import Export, Product, Task
from archive.store.database import Connection
from archive.store.datums import datum_of
from archive.store.runs import Parameters, latest_run
from archive.store.stations import Source, get_station, series_revision

WATER_LEVEL, TIDE, SURGE = map(SeriesKey, ("water_level", "tide", "surge"))

# The columns of `tidal_levels` that are heights above the datum, in the order of a table.
LEVELS = {
    "hat": "Highest astronomical tide",
    "mhws": "Mean high water springs",
    "mhhw": "Mean higher high water",
    "mhw": "Mean high water",
    "mhwn": "Mean high water neaps",
    "msl": "Mean sea level",
    "mlwn": "Mean low water neaps",
    "mlw": "Mean low water",
    "mllw": "Mean lower low water",
    "mlws": "Mean low water springs",
    "lat": "Lowest astronomical tide",
}

_GONE = 0  # the revision read by the run that clears up after the last water level


class TideTask(Task):
    """A source has one tide, so its runs need not name their series."""

    @property
    def kind(self) -> str:
        return self.product.name


class Tide(Product):
    name = "tide"
    title = "tide"
    version = 1
    defaults: ClassVar[Parameters] = {"msl_year": None}
    order, chapter = 15, 25
    makes_observations = True
    exports = (
        Export(
            relation="tidal_levels",
            noun="set of tidal levels",
            order="msl_year",
            dimension="tidal_level",
            prefix="tidal_level",
            units=dict.fromkeys([*LEVELS, "surge_std"], "m")
            | dict.fromkeys(["trend", "trend_lower", "trend_upper"], "m year-1")
            | {"form_factor": "1", "observed_days": "d", "latitude": "degree"},
        ),
        Export(
            relation="tidal_constituents",
            noun="tidal constituents",
            order="amplitude DESC",
            dimension="constituent",
            prefix="constituent",
            units=dict.fromkeys(["amplitude", "amplitude_error"], "m")
            | dict.fromkeys(["phase", "phase_error"], "degree")
            | {"speed": "degree h-1"},
            sheet="Tidal constituents",
        ),
    )

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return [TideTask(self, source, WATER_LEVEL)]

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        if (revision := series_revision(conn, source, [WATER_LEVEL.variable])) is not None:
            return revision
        past = latest_run(conn, source.id, self.name)
        return _GONE if past and past.revision != _GONE else None

    def outdated_by(self, conn: Connection, source: Source) -> str | None:
        query = "SELECT latitude, datum FROM tidal_levels WHERE station = %s AND source = %s"
        for latitude, datum in conn.execute(query, [source.station, source.name]).fetchall():
            if latitude != get_station(conn, source.station).latitude:
                return "latitude changed"
            if datum != datum_of(conn, source):
                return "datum changed"
        return None


PRODUCT = Tide()

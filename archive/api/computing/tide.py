"""`Archive.tide`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.errors import UsageError
from archive.products.product import Request
from archive.products.tide import PRODUCT, WATER_LEVEL
from archive.store.database import Connection
from archive.store.stations import Source, get_source, held_series, sources_of

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def tide(
    self: "Archive[Table]",
    station: str,
    *,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Analyse the water level anew, and give its constituents. `tidal_levels` has the levels."""
    tasks = PRODUCT.tasks(self._db.conn, _gauge(self._db.conn, station, source))
    return self._compute(tasks, Request(choices, reset, dry_run, {"analyse": True}))


def _gauge(conn: Connection, station: str, name: str | None) -> Source:
    """The named source; else the default one, or the only one that holds a water level."""
    chosen = get_source(conn, station, name)
    gauges = [s for s in sources_of(conn, station) if WATER_LEVEL in held_series(conn, s.id)]
    if name is not None or chosen in gauges or not gauges:
        return chosen
    if len(gauges) > 1:
        names = ", ".join(each.name for each in gauges)
        raise UsageError(f"Several sources hold a water level: {names}. Name one with --source.")
    return gauges[0]

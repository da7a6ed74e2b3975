"""`Archive.operability`."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from archive.api.calls import job
from archive.products.operability import PRODUCT
from archive.products.product import Request, Task
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def operability(
    self: "Archive[Table]",
    station: str,
    *,
    limit: Mapping[str, float] | None = None,
    hours: float | None = None,
    name: str | None = None,
    with_sources: str | Iterable[str] | None = None,
    remove: str | None = None,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
) -> "Table":
    """Compute and return the chance of a window of `hours`, and the wait for it, by month.

    `limit` is such as `{"hm0": 2, "wind_speed@100": 12, "water_level_low": 0.5}`. The operation
    is remembered under its `name`. Without options, every remembered one is returned.
    """
    task = Task(PRODUCT, get_source(self._db.conn, station, source))
    given = {"limits": limit, "hours": hours, "with": with_sources}
    options = {option: value for option, value in given.items() if value is not None}
    settings = {"name": name, "remove": remove, "options": options}
    return self._compute([task], Request({}, reset, dry_run, settings))

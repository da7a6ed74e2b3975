"""`Archive.climate`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.products.climate import PRODUCT
from archive.products.product import Request, Task
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def climate(
    self: "Archive[Table]",
    station: str,
    *,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Compute the climate, and return its occurrence tables."""
    task = Task(PRODUCT, get_source(self._db.conn, station, source))
    return self._compute([task], Request(choices, reset, dry_run))

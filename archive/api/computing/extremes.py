"""`Archive.extremes`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.products.extremes import PRODUCT
from archive.products.product import Request
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def extremes(
    self: "Archive[Table]",
    station: str,
    *,
    variable: str | None = None,
    level: float | None = None,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Compute and return the return levels of Hm0 or of `variable`, by every method.

    Kinds of storm are fitted apart by `season={"tropical": "6-11"}`, or by `storms`, which has
    for each name a file, or pairs of start and end times. "none" forgets either.
    """
    chosen = get_source(self._db.conn, station, source)
    tasks = PRODUCT.asked_for(self._db.conn, chosen, variable, level)
    return self._compute(tasks, Request(choices, reset, dry_run))

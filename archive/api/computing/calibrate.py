"""`Archive.calibrate`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.jobs.stations import checked_code
from archive.products import all_products
from archive.products.calibrate import PRODUCT
from archive.products.product import Request, Task
from archive.products.staleness import why_stale
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def calibrate(
    self: "Archive[Table]",
    station: str,
    source: str,
    reference: str,
    *,
    into: str,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Correct `source`, a model, by `reference`, the measurements, as the new source `into`.

    Returns the skill before and after, on months left out of the fit. `average` is the hours
    over which the reference is averaged, and `sectors=False` forbids factors by direction.
    """
    conn = self._db.conn
    settings = {"into": checked_code(into, "source")}
    parents = [get_source(conn, station, name) for name in (source, reference)]
    # Records and spectra have no sea states until they are analysed.
    earlier = [p for p in all_products() if p.makes_observations and p.order < PRODUCT.order]
    for product in () if dry_run else earlier:
        tasks = (task for parent in dict.fromkeys(parents) for task in product.tasks(conn, parent))
        if due := [task for task in tasks if why_stale(conn, task)]:
            work = self._workflow()
            work.compute(due, Request())
            work.end()
    request = Request(choices, reset, dry_run, settings | {"reference": parents[1]})
    return self._compute([Task(PRODUCT, parents[0])], request)

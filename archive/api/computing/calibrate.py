"""`Archive.calibrate`."""

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.errors import ArchiveError
from archive.jobs.stations import checked_code
from archive.products import all_products
from archive.products.analyze import PRODUCT as ANALYSIS
from archive.products.calibrate import PRODUCT
from archive.products.product import Request, Task
from archive.products.screening import PRODUCT as SCREENING
from archive.products.staleness import why_stale
from archive.store.database import Connection
from archive.store.stations import Source, get_source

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
    for task in _groundwork(conn, *parents):
        if not why_stale(conn, task):
            continue
        if not dry_run:
            self._workflow().compute([task], Request())
        elif task.product is ANALYSIS:
            command = shlex.join(["metocean", "analyze", station, "--source", task.source.name])
            raise ArchiveError(
                f"The records or spectra of {task.source} await their analysis, and a dry run "
                f"stores none. Run `{command}` first."
            )
    request = Request(choices, reset, dry_run, settings | {"reference": parents[1]})
    return self._compute([Task(PRODUCT, parents[0])], request)


def _groundwork(conn: Connection, model: Source, reference: Source) -> Iterator[Task]:
    """Records and spectra must be analysed, and a fault of the reference would be passed on."""
    for product in all_products():
        if product.makes_observations and product.order < PRODUCT.order:
            for parent in (model, reference):
                yield from product.tasks(conn, parent)
    yield from SCREENING.tasks(conn, get_source(conn, reference.station, reference.name))

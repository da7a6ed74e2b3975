"""`Archive.joint`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from archive.api.calls import job
from archive.products import all_products
from archive.products.joint import PRODUCT
from archive.products.named_sources import checked_names, with_named
from archive.products.product import Request, Task
from archive.products.runs import given_parameters
from archive.products.staleness import why_stale
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def joint(
    self: "Archive[Table]",
    station: str,
    *,
    with_sources: str | Iterable[str] | None = None,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
) -> "Table":
    """Compute the conditions that come together, and return the `associated_values`.

    `with_sources` names other sources of the station, which lend what this one lacks. They are
    remembered, and "none" forgets them. Stale tides and return levels are computed first.
    """
    conn = self._db.conn
    task = Task(PRODUCT, get_source(conn, station, source))
    names = None if with_sources is None else checked_names(conn, task.source, with_sources)
    request = Request({"references": names}, reset, dry_run, {"asked": True})
    references = given_parameters(conn, task, request).get("references", [])
    work = self._workflow()
    for product in () if dry_run else all_products():
        for each in with_named(conn, task.source, references):
            if product.name in PRODUCT.reads_results:
                now = get_source(conn, station, each.name)  # the run before may have changed it
                work.compute([t for t in product.tasks(conn, now) if why_stale(conn, t)], Request())
    work.end()
    return self._compute([task], request)

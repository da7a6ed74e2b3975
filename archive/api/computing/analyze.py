"""`Archive.analyze`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.api.frontend import say
from archive.jobs import lookup
from archive.products.analyze import PRODUCT, check_parameters
from archive.products.product import Request, Task

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def analyze(
    self: "Archive[Table]",
    station: str | None = None,
    *,
    source: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Raw records and spectra to sea states; returns what was analysed, counted by quality."""
    check_parameters(choices)
    sources = lookup.sources_to_analyse(self._db.conn, station, source)
    if not sources:
        say(self._frontend, "There are no raw records or spectra to analyse.")
    tasks = [Task(PRODUCT, each) for each in sources]
    request = Request(choices, reset, dry_run, {"jobs": jobs, "scheduler": scheduler})
    return self._compute(tasks, request, name_sources=True)

"""`Archive.analyze`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from archive.api.arguments import checked
from archive.api.calls import job
from archive.api.frontend import say
from archive.api.tables import stacked
from archive.jobs import lookup
from archive.products import partition as sea_systems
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
    partition: bool | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Raw records and spectra to sea states; returns what was analysed, counted by quality.

    `partition` also splits directional spectra into wind sea and swells, or stops doing so.
    """
    for name, kind in (("segment", float | None), ("band", Sequence[float] | None)):
        if name in choices:
            choices[name] = checked(f"analyze: `{name}`", choices[name], kind)
    check_parameters(choices)
    sources = lookup.sources_to_analyse(self._db.conn, station, source)
    if not sources:
        say(self._frontend, "There are no raw records or spectra to analyse.")
    tasks = [Task(PRODUCT, each) for each in sources]
    for each in sources:
        asked = [Task(sea_systems.PRODUCT, each)] if partition else []
        tasks += asked or sea_systems.PRODUCT.tasks(self._db.conn, each)
    settings = {"jobs": jobs, "scheduler": scheduler, "partition": partition}
    work = self._workflow()
    results = work.compute(tasks, Request(choices, reset, dry_run, settings, self._frontend.view))
    work.end()
    return self._table(stacked([r for r in results if r.task.product is PRODUCT], True))

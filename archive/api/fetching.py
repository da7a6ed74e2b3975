"""`Archive`'s method for ERDDAP."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from archive.api.calls import job, read_options
from archive.api.tables import file_rows
from archive.jobs.ingest.request import Ingest

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def fetch_erddap(
    self: "Archive[Table]",
    station: str,
    url: str,
    *,
    where: Mapping[str, str | float] | None = None,
    since: int | None = None,
    source: str | None = None,
    **options: Any,
) -> "Table":
    """Download and ingest what the station lacks of a tabledap data set; a row for each file.

    `where` picks one of its stations. Takes the reading options of `ingest`. All are remembered,
    and `update` then keeps the station current.
    """
    from archive.jobs.fetch.erddap.job import Fetch

    picked = {name: str(value) for name, value in (where or {}).items()}
    fetch = Fetch(self._db, Ingest(station, source, read_options(options)), url, picked, since)
    work = self._workflow()
    done = work.fetch(station, fetch.run(), fetch.is_its_feed)
    work.end()
    return self._table(file_rows(done))

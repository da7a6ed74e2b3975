"""`Archive.compare`."""

from typing import TYPE_CHECKING, Any

from archive.api.arguments import checked
from archive.api.calls import job
from archive.products.compare import PRODUCT
from archive.products.product import Request, Task
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def compare(
    self: "Archive[Table]",
    station: str,
    source: str,
    reference: str,
    *,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Hold `source`, a model, against `reference`, the measurements."""
    checked("compare: `references`", choices.get("references"), list[str] | None)
    tried, trusted = (get_source(self._db.conn, station, name) for name in (source, reference))
    request = Request(choices, reset, dry_run, {"reference": trusted})
    return self._compute([Task(PRODUCT, tried)], request)

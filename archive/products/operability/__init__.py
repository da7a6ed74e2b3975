"""Windows and waits under several limits, for the operations that the user has named."""

from typing import ClassVar

from archive.products.named_sources import last_change, with_named
from archive.products.product import Export, Product
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source

_HOURS = ("duration_hours", "observed_hours", "mean_wait_hours", "wait_p10", "wait_p50", "wait_p90")


class Operability(Product):
    name = "operability"
    title = "operability"
    version = 1
    # One run does every operation of a source. `references` are the sources that any of them names.
    defaults: ClassVar[Parameters] = {"operations": {}, "references": []}
    order, chapter = 94, 55
    reads_other_sources = True
    replaces_all = True
    exports = (
        Export(
            relation="operability",
            noun="rows of operability",
            order="name, month NULLS FIRST",
            dimension="operation",
            prefix="operation",
            units=dict.fromkeys(_HOURS, "h") | {"probability": "1"},
            sheet="All operability",
        ),
    )

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        if not given.get("operations"):
            return None
        return last_change(with_named(conn, source, given["references"]))


PRODUCT = Operability()

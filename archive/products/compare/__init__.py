"""One source's sea states against those of others at the same station."""

from typing import ClassVar

from archive.products.product import Product
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source, sources_of


class Comparison(Product):
    name = "compare"
    title = "comparison"
    version = 1
    # One run holds a source against every reference that it was ever given.
    defaults: ClassVar[Parameters] = {"references": [], "tolerance": 30.0}
    order, chapter = 90, 70
    reads_other_sources = True

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        """Revisions come from one counter, so the latest rises when any of the sources changes."""
        references = references_of(conn, source, given)
        return max(each.revision or 0 for each in (source, *references)) if references else None


PRODUCT = Comparison()


def references_of(conn: Connection, source: Source, given: Parameters) -> list[Source]:
    names = given.get("references")
    return [s for s in sources_of(conn, source.station) if s.name in names] if names else []

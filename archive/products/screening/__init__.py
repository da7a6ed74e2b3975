"""What quality control failed, and the faults of a whole record, as warnings."""

from archive.products.product import Product
from archive.store.database import Connection
from archive.store.notes import changed_since_warned
from archive.store.stations import Source

_QUOTING_NOTES = ("step_change", "odd_period", "ceiling", "station_moved")


class Screening(Product):
    name = "screening"
    title = "screening of the record"
    version = 2
    order = 25
    replaces_all = True
    runs_aside = True
    runs_with = "extremes"

    def outdated_by(self, conn: Connection, source: Source) -> str | None:
        return "notes changed" if changed_since_warned(conn, source, _QUOTING_NOTES) else None


PRODUCT = Screening()

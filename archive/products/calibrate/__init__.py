"""The calibration."""

from archive.products.product import Product, Task
from archive.store.database import Connection
from archive.store.stations import Source


class Calibration(Product):
    name = "calibrate"
    title = "calibration"
    version = 1
    order, chapter = 18, 72

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return []


PRODUCT = Calibration()

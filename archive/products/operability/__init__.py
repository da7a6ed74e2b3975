"""The operability."""

from archive.products.product import Product, Task
from archive.store.database import Connection
from archive.store.stations import Source


class Operability(Product):
    name = "operability"
    title = "operability"
    version = 1
    order, chapter = 94, 55

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return []


PRODUCT = Operability()

"""The tide."""

from archive.products.product import Product, Task
from archive.store.database import Connection
from archive.store.stations import Source


class Tide(Product):
    name = "tide"
    title = "tide"
    version = 1
    order, chapter = 15, 45

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return []


PRODUCT = Tide()

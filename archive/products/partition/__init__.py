"""The sea systems."""

from archive.products.product import Product, Task
from archive.store.database import Connection
from archive.store.stations import Source


class Partition(Product):
    name = "partition"
    title = "sea systems"
    version = 1
    order, chapter = 12, 62

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return []


PRODUCT = Partition()

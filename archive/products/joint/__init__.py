"""The joint conditions."""

from archive.products.product import Product, Task
from archive.store.database import Connection
from archive.store.stations import Source


class Joint(Product):
    name = "joint"
    title = "joint conditions"
    version = 1
    order, chapter = 92, 50

    def tasks(self, conn: Connection, source: Source) -> list[Task]:
        return []


PRODUCT = Joint()

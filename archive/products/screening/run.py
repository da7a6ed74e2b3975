"""One run of the screening. It stores nothing but its warnings."""

from archive.products.product import Request, Result, Task
from archive.products.runs import running
from archive.products.screening.failures import failed_values
from archive.products.screening.record import Record
from archive.products.screening.warnings import record_warnings
from archive.store.database import Database
from archive.store.rows import Rows


def run(db: Database, task: Task, request: Request) -> Result:
    with running(db, task, request) as this, this.reading() as results:
        this.warnings.extend(record_warnings(Record(results)))
        return this.result(Rows(["code", "message"], [*this.warnings]), failed_values(results))

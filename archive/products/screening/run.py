"""One run of the screening. It stores nothing but its warnings."""

from dataclasses import replace

from archive.products.product import Request, Result, Task
from archive.products.runs import running
from archive.products.screening.failures import failed_values
from archive.products.screening.record import Record
from archive.products.screening.shifts import screened, shift_warnings
from archive.products.screening.warnings import record_warnings
from archive.store.database import Database
from archive.store.rows import Rows
from archive.store.runs import replace_warnings

_OF_OTHER_SERIES = """
    DELETE FROM warnings WHERE station = %s AND source = %s AND starts_with(kind, 'screening:')"""


def run(db: Database, task: Task, request: Request) -> Result:
    with running(db, task, request) as this:
        with this.reading() as results:
            this.warnings.extend(record_warnings(Record(results)))
            others = {key: [*shift_warnings(results.of(key))] for key in screened(results.held())}
            blocks = [*failed_values(results)]
        # Under a kind of its own, a warning says which series it puts in doubt.
        this.conn.execute(_OF_OTHER_SERIES, [this.source.station, this.source.name])
        said = [*this.warnings]
        for key, own in others.items():
            if own:
                replace_warnings(
                    this.conn, this.source, replace(task, series=key).kind, this.id, own
                )
                said += own
        return replace(this.result(Rows(["code", "message"], [*said]), blocks), warnings=said)

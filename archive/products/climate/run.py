"""Read a source's series, compute its climate, and replace the stored one."""

from archive.errors import UsageError
from archive.products.climate import PRODUCT, tables
from archive.products.climate.columns import climate_tables
from archive.products.climate.record import Record
from archive.products.climate.warnings import climate_warnings
from archive.products.product import Request, Result, Task
from archive.products.runs import running
from archive.store.database import Database
from archive.store.runs import Parameters

_SMALLEST, _LARGEST = 0.01, 10_000
_MOST_VALUES = 20


def run(db: Database, task: Task, request: Request) -> Result:
    with running(db, task, request) as this:
        _check(this.parameters)
        with this.reading() as results:
            record = Record(results)
        for relation, columns in climate_tables(record, this.parameters).items():
            this.clear(relation)
            if columns:
                this.write(relation, columns)
        this.warnings.extend(climate_warnings(record))
        with this.reading() as results:
            occurrence = results.table("""
                SELECT * FROM occurrence WHERE {here}
                ORDER BY x, y NULLS FIRST, month NULLS FIRST, x_low, y_low""")
            view = request.view
            shown = tables.brief(results) if view is None else tables.chosen(results, **view)
            return this.result(occurrence, shown)


def _check(parameters: Parameters) -> None:
    """Refuse what makes no sense, also where this source would not use it."""
    for name, given in parameters.items():
        option = "--" + name.replace("_", "-")
        several = isinstance(PRODUCT.defaults[name], list)
        if several and not (isinstance(given, list) and 0 < len(given) <= _MOST_VALUES):
            raise UsageError(f"{option} takes a list of 1 to {_MOST_VALUES} numbers.")
        for value in given if several else [given]:
            if not (isinstance(value, int | float) and _SMALLEST <= value <= _LARGEST):
                raise UsageError(f"{option} must be from {_SMALLEST} to {_LARGEST}, not {value}.")
    sectors = 360 / parameters["sector_width"]
    if sectors < 2 or abs(sectors - round(sectors)) > 1e-9:
        raise UsageError("--sector-width must divide the circle evenly. Try 15, 22.5, 30 or 45.")

"""Read a source's series, compute its climate, and replace the stored one.

A request whose settings have `series`, even an empty list, gets occurrence tables in its result.
"""

from dataclasses import replace

from archive.errors import UsageError
from archive.layout.blocks import Block
from archive.model.variables import HM0, SeriesKey
from archive.products.climate import PRODUCT, parameters_used, tables
from archive.products.climate.contents import climate_tables
from archive.products.climate.record import Record
from archive.products.climate.warnings import climate_warnings
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import running
from archive.store.database import Database
from archive.store.queries.results import Results
from archive.store.rows import Rows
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
            result = this.result(*_shown(results, request))
        used = parameters_used(this.parameters, [key.variable for key in record.held])
        return replace(result, parameters=used)


def recall(db: Database, task: Task, request: Request) -> Result:
    with recalling(db, task, request) as (results, stored):
        table, blocks = _shown(results, request)
        used = parameters_used(stored.parameters, [key.variable for key in results.held()])
        return replace(stored, parameters=used, table=table, blocks=blocks)


def _shown(results: Results, request: Request) -> tuple[Rows, list[Block]]:
    view, asked = request.view, request.settings.get("series")
    shown = tables.brief(results) if view is None else tables.chosen(results, asked or [], **view)
    return Rows([], []) if asked is None else _table(results, asked), [*shown]


def _table(results: Results, asked: list[SeriesKey]) -> Rows:
    """The occurrence tables of the series that were asked for; else of the waves, or of all."""
    if not asked and HM0 in results.held():
        return results.table("""
            SELECT * FROM occurrence WHERE {here}
            ORDER BY x, y NULLS FIRST, month NULLS FIRST, x_low, y_low""")
    which = "{series}" if len(asked) == 1 else "{here} AND variable = {name}" if asked else "{here}"
    first = next(iter(asked), HM0)
    return results.of(first).table(
        f"""
        SELECT * FROM series_occurrence WHERE {which}
        ORDER BY variable, level, y NULLS FIRST, month NULLS FIRST, x_low, y_low""",
        name=first.variable,
    )


def _check(parameters: Parameters) -> None:
    """Refuse what makes no sense, also where this source would not use it."""
    for name, given in parameters.items():
        option = "--" + name.replace("_", "-")
        several = isinstance(PRODUCT.defaults[name], list)
        if several and not (isinstance(given, list) and 0 < len(given) <= _MOST_VALUES):
            raise UsageError(f"{option} takes a list of 1 to {_MOST_VALUES} numbers.")
        values = given if several else [given]
        for value in given.values() if name == "class_width" else values:
            if not (isinstance(value, int | float) and _SMALLEST <= value <= _LARGEST):
                raise UsageError(f"{option} must be from {_SMALLEST} to {_LARGEST}, not {value}.")
    sectors = 360 / parameters["sector_width"]
    if sectors < 2 or abs(sectors - round(sectors)) > 1e-9:
        raise UsageError("--sector-width must divide the circle evenly. Try 15, 22.5, 30 or 45.")

"""Analyse a source's water level, or only predict its newest values, and derive the series."""

from dataclasses import replace

from archive.errors import ArchiveError, UsageError
from archive.observations.derived import DerivedSeries
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, running
from archive.products.tide import SURGE, TIDE, WATER_LEVEL, tables
from archive.products.tide.forecast import Forecast, standing_forecast
from archive.products.tide.record import Record, load_record
from archive.products.tide.warnings import NO_TIDE, warnings
from archive.store.database import Database
from archive.store.stations import matching_series

_RELATIONS = ("tidal_constituents", "tidal_levels", "_tide_forecasts")
_CONSTITUENTS = "SELECT * FROM tidal_constituents WHERE {here} " + tables.BY_SIZE
_YEARS = range(1800, 2201)


def run(db: Database, task: Task, request: Request) -> Result:
    """The setting `analyse` is the user's own command, which always fits anew."""
    asked = request.settings.get("analyse", False)
    with running(db, task, request) as this:
        if asked:
            matching_series(this.conn, this.source, WATER_LEVEL.variable, None)
        year = this.parameters["msl_year"]
        if year is not None and not (isinstance(year, int) and year in _YEARS):
            raise UsageError(f"--msl-year must be a year from {_YEARS[0]} to {_YEARS[-1]}.")
        with this.reading() as results:
            record = load_record(results)
        is_due = asked or task.product.outdated_by(this.conn, this.source)
        if standing := None if is_due else standing_forecast(this, record):
            start, forecast = standing
            this.derive(_series(record.since(start), forecast), start)
        elif not _analyse(this, record, request.dry_run) and len(record.time):
            if asked:
                raise ArchiveError(f"{this.source}: {NO_TIDE}")
            this.warn("no_tide", NO_TIDE)
        with this.reading() as results:
            this.warnings += warnings(results, year)
            table = results.table(_CONSTITUENTS)
            if request.view is None:
                return this.result(table, tables.current(results))
            return this.result(table, tables.in_full(results))


def recall(db: Database, task: Task, request: Request) -> Result:
    with recalling(db, task, request) as (results, stored):
        return replace(
            stored, table=results.table(_CONSTITUENTS), blocks=[*tables.in_full(results)]
        )


def _analyse(run: Run, record: Record, dry_run: bool) -> bool:
    from archive.products.tide.analysis import analyse_record

    run.clear(*_RELATIONS)
    forecast = analyse_record(run, record)
    if not dry_run:
        run.derive(_series(record, forecast) if forecast else {})
    return forecast is not None


def _series(record: Record, forecast: Forecast) -> DerivedSeries:
    tide = forecast.at(record.time)
    surge = (record.level - tide).round(9)
    return {TIDE: (record.time, tide, 0), SURGE: (record.time, surge, record.file_id)}

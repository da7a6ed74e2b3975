"""`metocean ingest`."""

from typing import Annotated

import typer

from .. import ingesting as reading
from ..options import Db, DryRun, Source, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(ingest)


def ingest(
    context: typer.Context,
    station: Station,
    paths: Annotated[list[str], typer.Argument(metavar="PATH", help="Files and folders.")],
    source: Source = None,
    dry_run: DryRun = False,
    format: reading.Format = None,
    column: reading.Column = None,
    unit: reading.Unit = None,
    select: reading.Select = None,
    timezone: reading.Timezone = None,
    date_order: reading.DateOrder = None,
    rate: reading.Rate = None,
    start: reading.Start = None,
    channels: reading.Channels = None,
    sensor_height: reading.SensorHeight = None,
    declination: reading.Declination = None,
    datum: reading.Datum = None,
    level: reading.Level = None,
    water_depth: reading.WaterDepth = None,
    db: Db = None,
) -> None:
    """Store files, folders, .gz and .zip in a station.

    The format is detected. The other options are for what a file does not say.

    Example: metocean ingest townsville waves-2017.csv --timezone Australia/Brisbane
    """
    options = reading.read_options(context.params)
    with open_archive(db) as archive:
        archive.ingest(station, paths, source=source, dry_run=dry_run, **options)

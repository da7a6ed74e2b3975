"""`metocean update`."""

from pathlib import Path
from typing import Annotated

import typer

from .. import ingesting as reading
from ..answers import answering
from ..options import AnyStation, Db, DryRun, Json, Quiet, Source
from ..terminal import Terminal
from ..unattended import Unattended


def register(app: typer.Typer) -> None:
    app.command()(update)


def update(
    context: typer.Context,
    station: AnyStation = None,
    paths: Annotated[
        list[str] | None, typer.Argument(metavar="PATH", help="Files and folders.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the station's report here too.")
    ] = None,
    source: Source = None,
    dry_run: DryRun = False,
    json: Json = False,
    quiet: Quiet = False,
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
    """The main job: ingest what is new, recompute what is stale, print the return values.

    It reads PATH and every feed and fetch: of STATION, or of all stations. Made to be run again
    and again, by hand or from cron.

    Example: metocean update 46035 data/46035 --report 46035.html
    """
    with answering(json, quiet) as answer:
        frontend = Unattended(answer, dry_run) if json or quiet else Terminal()
        options = reading.read_options(context.params)
        with frontend.open(db) as archive:
            archive.update(
                station, paths or (), source=source, report=report, dry_run=dry_run, **options
            )

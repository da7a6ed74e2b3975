"""`metocean tide`."""

from typing import Annotated

import typer

from ..options import Db, DryRun, Reset, Source, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(tide)


def tide(
    station: Station,
    source: Source = None,
    msl_year: Annotated[
        int | None,
        typer.Option(
            metavar="YEAR",
            help="The year of mean sea level for the tidal levels. Default: the record's last.",
        ),
    ] = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Harmonic analysis of the water level: constituents, tidal levels, trend, tide and surge.

    `update` does it wherever a water level is held, and between analyses only predicts.

    Example: metocean tide hoek --msl-year 2030
    """
    with open_archive(db) as archive:
        archive.tide(station, source=source, dry_run=dry_run, reset=reset, msl_year=msl_year)

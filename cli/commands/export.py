"""`metocean export`."""

from pathlib import Path
from typing import Annotated

import typer

from ..options import Db, Source, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    station: Station,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .csv, .xlsx or .nc file, or .sp2 for SWAN."
        ),
    ],
    what: Annotated[
        str | None,
        typer.Option(
            metavar="NAMES",
            help="sea-states, observations, spectra, or a relation of results such as "
            "occurrence, return-values, return-levels, events or partitions. "
            "Default: sea-states for CSV, and otherwise all that there is.",
        ),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option("--from", metavar="TIME", help="Time series from this time on."),
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="TIME", help="Those before this time.")
    ] = None,
    source: Source = None,
    db: Db = None,
) -> None:
    """Write time series, spectra, statistics or return levels as CSV, xlsx, NetCDF or for SWAN.

    Example: metocean export 46035 --output 46035.xlsx
    """
    with open_archive(db) as archive:
        asked = what.split(",") if what else []
        archive.export(station, output, what=asked, source=source, start=start, end=end)

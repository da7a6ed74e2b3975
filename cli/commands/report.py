"""`metocean report`."""

from pathlib import Path
from typing import Annotated

import typer

from ..options import Db, Source, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(report)


def report(
    station: Station,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The HTML file to write.")
    ],
    figures: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write every figure there, as SVG."),
    ] = None,
    source: Source = None,
    db: Db = None,
) -> None:
    """Write a station's stored results as one HTML page, to read, print or send.

    It computes nothing: run `update` first, or the page says that it is out of date.

    Example: metocean report 46035 --output 46035.html
    """
    with open_archive(db) as archive:
        archive.report(station, output, source=source, figures=figures)

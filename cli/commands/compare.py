"""`metocean compare`."""

from typing import Annotated

import typer

from ..options import Db, DryRun, Reset, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(compare)


def compare(
    station: Station,
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="The one on trial: a model.")],
    reference: Annotated[
        str, typer.Argument(metavar="REFERENCE", help="The source to trust: the measurements.")
    ],
    tolerance: Annotated[
        float | None,
        typer.Option(metavar="MINUTES", help="How far apart matched times may be. Default: 30."),
    ] = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Hold a model against measurements: bias, rms error, scatter index, correlation, quantiles.

    The bias is SOURCE minus REFERENCE. From then on `update` keeps the comparison current.

    Example: metocean compare utsira nora3 reported
    """
    with open_archive(db) as archive:
        archive.compare(
            station, source, reference, dry_run=dry_run, reset=reset, tolerance=tolerance
        )

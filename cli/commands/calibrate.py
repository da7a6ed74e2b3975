"""`metocean calibrate`."""

from typing import Annotated

import typer

from ..options import Db, DryRun, Reset, Station
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(calibrate)


def calibrate(
    station: Station,
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="The one to correct: a model.")],
    reference: Annotated[
        str, typer.Argument(metavar="REFERENCE", help="The source to trust: the measurements.")
    ],
    into: Annotated[
        str, typer.Option(metavar="NAME", help="The source that the corrected series becomes.")
    ],
    average: Annotated[
        float | None,
        typer.Option(
            metavar="HOURS",
            help="Average the reference over this long; 0 takes it as measured. Default: the "
            "model's time step, up to 3.",
        ),
    ] = None,
    sectors: Annotated[
        bool | None,
        typer.Option(
            "--sectors/--no-sectors",
            help="Allow factors by direction. Default: where they help on months left out.",
        ),
    ] = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Correct a model's Hm0, periods and wind by measurements, as a source of its own.

    `update` then gives it a climate and design values, whose intervals include the uncertainty
    of the correction, and fits it again whenever SOURCE or REFERENCE changes.

    Example: metocean calibrate utsira nora3 buoy --into calibrated
    """
    with open_archive(db) as archive:
        archive.calibrate(
            station,
            source,
            reference,
            into=into,
            dry_run=dry_run,
            reset=reset,
            average=average,
            sectors=sectors,
        )

"""`metocean analyze`."""

from typing import Annotated, Any

import typer

from ..options import AnyStation, Db, DryRun, Reset, Source, numbers
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(analyze)


def analyze(
    station: AnyStation = None,
    segment: Annotated[
        float | None, typer.Option(metavar="MINUTES", help="A segment's length. Default: 30.")
    ] = None,
    band: Annotated[
        str | None,
        typer.Option(
            metavar="LOW,HIGH",
            help="Frequencies in Hz. Default: from 0.025 up; all bands of an ingested spectrum.",
        ),
    ] = None,
    crossing: Annotated[
        str | None, typer.Option(metavar="up|down", help="Where a wave starts. Default: up.")
    ] = None,
    partition: Annotated[
        bool | None,
        typer.Option(
            "--partition/--no-partition",
            help="Split directional spectra into wind sea and swells, or remove those again.",
            show_default=False,
        ),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes. Default: every core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Work on this Dask cluster. It must reach --db."),
    ] = None,
    source: Source = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Turn raw records and spectra into sea states, spectra and single waves.

    Only days with new data are analysed, or all of them if a parameter or the depth has changed.
    Segment, band, crossing and partition are remembered, and `update` repeats them.

    Example: metocean analyze hebrides --segment 20 --band 0.04,0.5
    """
    given: dict[str, Any] = {
        "segment": segment,
        "band": numbers("--band", band),
        "crossing": crossing,
    }
    given |= {"jobs": jobs, "scheduler": scheduler, "dry_run": dry_run, "reset": reset}
    with open_archive(db) as archive:
        archive.analyze(station, source=source, partition=partition, **given)

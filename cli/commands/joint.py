"""`metocean joint`."""

from typing import Annotated

import typer

from ..options import Db, DryRun, Reset, Source, Station
from ..terminal import open_archive

With = Annotated[
    list[str] | None,
    typer.Option(
        "--with",
        metavar="SOURCE",
        help="Another source of the station, once or several times, which lends the variables "
        "that this one lacks. none forgets them.",
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(joint)


def joint(
    station: Station,
    with_sources: With = None,
    source: Source = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """The conditions that come together: in design storms, by wind speed, and in the total crest.

    Sources are joined only when named. They are remembered, and `update` repeats them.

    Example: metocean joint utsira --with gauge
    """
    with open_archive(db) as archive:
        archive.joint(
            station, with_sources=with_sources or None, source=source, dry_run=dry_run, reset=reset
        )

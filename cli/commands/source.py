"""`metocean source`."""

from typing import Annotated

import typer

from ..options import Db, Station, Yes
from ..terminal import Terminal


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Remove a station's sources. `status` lists them.\n\n"
        "Example: metocean source remove 46035 trial",
        no_args_is_help=True,
    )
    group.command()(remove)
    app.add_typer(group, name="source")


def remove(
    station: Station,
    sources: Annotated[
        list[str], typer.Argument(metavar="SOURCE...", help="Series at the station.")
    ],
    yes: Yes = False,
    db: Db = None,
) -> None:
    """Remove sources with their files, flags, feeds and results, for good.

    A source that is calibrated from one of them, or shares files with it, must be named too.

    Example: metocean source remove 46035 trial --yes
    """
    with Terminal(yes=yes).open(db) as archive:
        archive.remove_source(station, sources)

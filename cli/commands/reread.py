"""`metocean reread`."""

import typer

from ..options import AnyStation, Db, DryRun, Source
from ..output import say
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(reread)


def reread(
    station: AnyStation = None, source: Source = None, dry_run: DryRun = False, db: Db = None
) -> None:
    """Read the stored originals again with today's readers, and say what changed.

    Each keeps its reading options and its rank among the files. `update` does this by itself for
    files that have a newer reader.

    Example: metocean reread 46035
    """
    with open_archive(db) as archive:
        files = archive.reread(station, source=source, dry_run=dry_run).records()
    if not files:
        say("There are no files to read again.")
    elif dry_run:
        say("Dry run: nothing was stored.")
    elif any(file["status"] == "changed" for file in files):
        say("`metocean update` brings the results up to date.")

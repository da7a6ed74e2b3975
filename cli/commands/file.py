"""`metocean file`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..answers import show_list
from ..options import AnyStation, Db, Json, Quiet, Source, Yes
from ..output import note, show_table
from ..terminal import Listing, Terminal, open_archive

File = Annotated[str, typer.Argument(metavar="FILE", help="A file_id, a name or a path.")]

_LISTED = ("file_id", "station", "source", "name", "format", "rows_stored", "ingested_at")


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="List ingested files, get their bytes back, undo an ingest.\n\n"
        "Example: metocean file list 46035",
        no_args_is_help=True,
    )
    for command in (list_, get, remove):
        group.command(command.__name__.rstrip("_"))(command)
    app.add_typer(group, name="file")


def list_(
    station: AnyStation = None,
    source: Source = None,
    json: Json = False,
    quiet: Quiet = False,
    db: Db = None,
) -> None:
    """List what was ingested. The relation `files` has more.

    Example: metocean file list 46035
    """
    show_list(db, json, quiet, lambda archive: archive.files(station, source=source), _show)


def _show(table: Listing) -> None:
    files = table.records()
    for file in files:
        file["ingested_at"] = file["ingested_at"].date()
    show_table(_LISTED, [[file[name] for name in _LISTED] for file in files])


def get(
    file: File,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output."),
    ] = None,
    db: Db = None,
) -> None:
    """Write out a file's original bytes, checked against their SHA-256.

    A name or a path gives the latest version.

    Example: metocean file get 7 --output 46035h1991.txt
    """
    with open_archive(db) as archive:
        archive.save_file(file, output or sys.stdout.buffer)
    if output:
        note(f"Wrote {output}.")


def remove(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Each a file_id, a name or a path.")
    ],
    all_versions: Annotated[
        bool, typer.Option("--all-versions", help="Also every other version from the same path.")
    ] = False,
    yes: Yes = False,
    db: Db = None,
) -> None:
    """Undo ingests: the readings are then as if the files had never come.

    All go or none, with their stored originals. `update` skips those bytes from now on; `ingest`
    brings them back.

    Example: metocean file remove 7 8 --yes
    """
    with Terminal(yes=yes).open(db) as archive:
        archive.remove_file(files, all_versions=all_versions)

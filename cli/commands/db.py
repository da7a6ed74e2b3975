"""`metocean db`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from archive.text import counted

from ..options import AnyStation, Db
from ..output import note, say
from ..terminal import open_archive

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, a zip file.")]


class Access(StrEnum):
    READER = "reader"
    WRITER = "writer"
    NONE = "none"


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Look after the database.\n\nExample: metocean db backup archive.zip",
        no_args_is_help=True,
    )
    for command in (url, start, stop, upgrade, backup, restore, verify, prune, grant):
        group.command()(command)
    app.add_typer(group, name="db")


def url(db: Db = None) -> None:
    """Print the address by which psql or pandas connects.

    Example: metocean db start && psql "$(metocean db url)"
    """
    with open_archive(db) as archive:
        print(archive.url())


def start(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="Also serve readers on 127.0.0.1:N."),
    ] = None,
    db: Db = None,
) -> None:
    """Keep the embedded server running, for other programs, until `db stop`.

    Example: metocean db start --port 5433
    """
    with open_archive(db) as archive:
        archive.start_server(port)


def stop(db: Db = None) -> None:
    """Stop the embedded server. No command at work is disturbed.

    Example: metocean db stop
    """
    from archive.api import Archive

    if Archive.stop_server(db):
        say("The server is stopped.")
    else:
        say("Other commands are at work. The server stops when the last of them ends.")


def upgrade(db: Db = None) -> None:
    """Bring an archive of an earlier release up to date. An embedded one is backed up first.

    Example: metocean db upgrade
    """
    with open_archive(db) as archive:
        archive.upgrade()


def backup(
    file: File,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace FILE.")] = False,
    db: Db = None,
) -> None:
    """Write the whole archive to one file, also while it is in use.

    Example: metocean db backup archive-2026-01.zip
    """
    with open_archive(db) as archive:
        archive.backup(file, overwrite=overwrite)
    say(f"Wrote {file} ({file.stat().st_size / 1e6:,.1f} MB).")


def restore(file: File, db: Db = None) -> None:
    """Load a backup into an empty archive, embedded or on a server.

    Example: metocean db restore archive-2026-01.zip --db restored
    """
    with open_archive(db) as archive:
        archive.restore(file)
    say(f"Restored {file}.")


def prune(station: AnyStation = None, db: Db = None) -> None:
    """Thin out the history of past days.

    Each day's last estimates stay, and so do those of every run that moved a reported value.

    Example: metocean db prune
    """
    with open_archive(db) as archive:
        archive.prune(station)


def verify(station: AnyStation = None, db: Db = None) -> None:
    """Check the originals against their hashes, and what is stored against the originals.

    Example: metocean db verify
    """
    with open_archive(db) as archive:
        found = archive.verify(station)
    for (fault,) in found.rows:
        say(fault)
    files, due, refused, sources_due = map(
        found.attrs.__getitem__, ("files", "due", "refused", "sources_due")
    )
    if due or sources_due:
        note(
            f"{counted(due, 'file')} and {counted(sources_due, 'source')} wait for newer "
            "readers or checks, which is no fault. Run `metocean update`, then this again."
        )
    if refused:
        note(f"{counted(refused, 'file')} cannot be read again; `warnings` says why.")
    if found.rows:
        note(
            f"{counted(len(found.rows), 'fault')} found. `metocean reread` derives everything from "
            "the originals again. For a damaged original, restore a backup."
        )
        raise typer.Exit(1)
    whole = "the originals are whole, and what could be derived again agrees"
    agree = whole if due or refused or sources_due else "originals, readings and sea states agree"
    say(f"{counted(files, 'file')} checked: {agree}.")


def grant(
    role: Annotated[str, typer.Argument(metavar="ROLE", help="A PostgreSQL role.")],
    access: Annotated[Access, typer.Option("--as", help="What it may do.")] = Access.READER,
    db: Db = None,
) -> None:
    """Let another role read the archive, or write to it, or neither.

    Example: metocean db grant analysts --as reader
    """
    with open_archive(db) as archive:
        archive.grant(role, access.value)
    say(f'Access of role "{role}": {access}.')

"""`metocean note`."""

from typing import Annotated

import typer

from ..answers import show_list
from ..options import AnyStation, Db, Json, Quiet, Source, Station, Yes
from ..output import cell, say, show_table
from ..terminal import Listing, Terminal, open_archive

_LISTED = ("note_id", "station", "source", "variable", "start_time", "end_time", "text")


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Keep dated notes of deployments and instruments.\n\n"
        "Example: metocean note list 46035",
        no_args_is_help=True,
    )
    for command in (add, list_, remove):
        group.command(command.__name__.rstrip("_"))(command)
    app.add_typer(group, name="note")


def add(
    station: Station,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What happened.")],
    start: Annotated[
        str, typer.Option("--from", metavar="TIME", help="When it happened or began, in UTC.")
    ],
    end: Annotated[
        str | None, typer.Option("--to", metavar="TIME", help="When it ended, if it lasted.")
    ] = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="The source that it is about. Default: all.")
    ] = None,
    variable: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The variable that it is about. Default: all."),
    ] = None,
    db: Db = None,
) -> None:
    """Note a deployment or a change of instrument.

    It is marked on the series, and a warning of a step near its date quotes it. It changes no
    value: `flag` does that.

    Example: metocean note add 46035 "3 m discus replaces the 12 m hull" --from 2006-09-14
    """
    with open_archive(db) as archive:
        number = archive.add_note(station, text, start, end, source=source, variable=variable)
    say(f"Added note {number}.")


def list_(
    station: AnyStation = None,
    source: Source = None,
    json: Json = False,
    quiet: Quiet = False,
    db: Db = None,
) -> None:
    """List the notes by date.

    Example: metocean note list 46035
    """
    show_list(db, json, quiet, lambda archive: archive.notes(station, source=source), _show)


def _show(table: Listing) -> None:
    notes = table.records()
    for note in notes:
        for name in ("start_time", "end_time"):
            note[name] = cell(note[name]).removesuffix(" 00:00")
    show_table(_LISTED, [[note[name] for name in _LISTED] for note in notes])


def remove(
    note: Annotated[int, typer.Argument(metavar="ID", help="A note_id from `note list`.")],
    yes: Yes = False,
    db: Db = None,
) -> None:
    """Remove a note.

    Example: metocean note remove 3 --yes
    """
    with Terminal(yes=yes).open(db) as archive:
        archive.remove_note(note)
    say(f"Removed note {note}.")

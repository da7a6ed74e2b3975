"""`metocean status` and `metocean trace`."""

from typing import Annotated

import typer

from archive.text import counted, printable

from ..options import AnyStation, Db, Source
from ..output import cell, say, show_parameters, show_record, show_table
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(status)
    app.command()(trace)


def status(station: AnyStation = None, source: Source = None, db: Db = None) -> None:
    """Show what is held, what is stale or due, and the disk in use.

    Example: metocean status
    """
    with open_archive(db) as archive:
        table = archive.status(station, source=source)
    if table.rows:
        show_table(table.columns, table.rows)
        say(f"\nThe archive takes {table.attrs['disk_bytes'] / 1e6:,.0f} MB of disk.")
    else:
        say("No data is held yet. Begin with `metocean update STATION PATH`.")


def trace(
    run: Annotated[int, typer.Argument(metavar="RUN", help="A run_id, as every result has.")],
    db: Db = None,
) -> None:
    """Show the parameters, the software version and the files behind a result.

    Example: metocean trace 12
    """
    with open_archive(db) as archive:
        files = archive.trace(run)
    record = dict(files.attrs)
    parameters, flags, replaced = map(record.pop, ("parameters", "flags", "replaced"))
    builds_on = record.pop("builds_on")
    show_record(record)
    show_parameters(parameters)
    if builds_on:
        say("\nIt builds on these runs, which `metocean trace` shows too:")
        show_table(list(builds_on[0]), [list(each.values()) for each in builds_on])
    say(f"\nIt stands on {counted(len(files.rows), 'file')}, by file_id, name and SHA-256:")
    for file_id, name, sha256, options, removed in files.rows:
        notes = [f"read with {cell(options)}"] * bool(options) + ["since removed"] * removed
        say(f"{file_id:>6}  {printable(name)}  {', '.join(notes)}".rstrip() + f"\n{'':8}{sha256}")
    if replaced:
        say(
            f"\n`reread` has since replaced {counted(replaced, 'value')} of these files. "
            f"`replaced_readings` has them as this run saw them, where run_id > {run}."
        )
    if flags:
        say("\nManual quality flags on record:")
        show_table(list(flags[0]), [list(flag.values()) for flag in flags])

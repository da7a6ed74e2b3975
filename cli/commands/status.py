"""`metocean status` and `metocean trace`."""

from typing import Annotated

import typer

from archive.text import counted, printable

from ..answers import answering
from ..options import AnyStation, Db, Json, Quiet, Source
from ..output import cell, say, show_parameters, show_record, show_table
from ..terminal import Listing, open_archive


def register(app: typer.Typer) -> None:
    app.command()(status)
    app.command()(trace)


def status(
    station: AnyStation = None,
    source: Source = None,
    check: Annotated[
        bool,
        typer.Option(
            "--check", help="Exit 1 for a silent or failing feed, a stale result or a new doubt."
        ),
    ] = False,
    max_age: Annotated[
        float | None,
        typer.Option(
            metavar="HOURS",
            help="Silent is this long without data, also at a station without a feed. "
            "Default: 24, for feeds only.",
        ),
    ] = None,
    json: Json = False,
    quiet: Quiet = False,
    db: Db = None,
) -> None:
    """Show what is held, what is silent, failing or stale, and the disk in use.

    Example: metocean status --check --max-age 6
    """
    with answering(json, quiet) as answer:
        with open_archive(db) as archive:
            table = archive.status(station, source=source, max_age=max_age)
        problems = table.attrs["problems"]
        answer.needs_attention = bool(problems)
        answer.document = {
            "ok": not problems,
            "errors": [],
            "problems": problems,
            "sources": table.records(),
            "disk_bytes": table.attrs["disk_bytes"],
        }
        if not json:
            _show_status(table, quiet, check)
    if check and problems:
        raise typer.Exit(1)


def _show_status(table: Listing, quiet: bool, check: bool) -> None:
    """A check begins with its verdict, since a monitor shows the first line."""
    problems = [
        ": ".join(filter(None, (each["station"], each["problem"], each["message"])))
        for each in table.attrs["problems"]
    ]
    if quiet or check:
        for problem in problems:
            say(printable(problem))
        if not problems and not quiet:
            sources = counted(len(table.rows), "source")
            say(f"All is well with {sources}." if table.rows else "There is nothing to check yet.")
        return
    if table.rows:
        show_sources(table)
    else:
        say("No data is held yet. Begin with `metocean update STATION PATH`.")
    told = zip(problems, table.attrs["problems"], strict=True)
    if untold := [printable(text) for text, each in told if each["problem"] != "stale"]:
        say("\n" + "\n".join(untold))
    if table.rows:
        say(f"\nThe archive takes {table.attrs['disk_bytes'] / 1e6:,.0f} MB of disk.")


def show_sources(table: Listing, leave_out: str = "") -> None:
    """`health` goes into `results`, since an eighth column would not fit a terminal."""
    rows = table.records()
    for row in rows:
        row.pop(leave_out, None)
        health, results = row.pop("health"), row["results"]
        if health == "ended" and row["last"]:
            row["results"] = f"current to {row['last']:%Y-%m}"
        elif health in ("failing", "silent", "doubt"):
            row["results"] = f"{health}; {results}" if results.startswith("stale") else health
    show_table(list(rows[0]), [list(row.values()) for row in rows])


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

"""`metocean operability`."""

from typing import Annotated

import typer

from archive.errors import UsageError
from archive.text import printable

from ..options import Db, DryRun, Source, Station
from ..terminal import open_archive
from .joint import With


def register(app: typer.Typer) -> None:
    app.command()(operability)


def operability(
    station: Station,
    limit: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="A variable must stay under this, in its unit; once or several times. "
            "wind_speed@100=12 names a level, else the one nearest 10 m is taken. "
            "water_level_low=0.5 is a lower limit.",
        ),
    ] = None,
    hours: Annotated[
        float | None, typer.Option(metavar="H", help="How long every limit must hold.")
    ] = None,
    name: Annotated[
        str | None,
        typer.Option("--name", metavar="NAME", help="The operation's name. Default: default."),
    ] = None,
    with_sources: With = None,
    remove: Annotated[
        str | None, typer.Option(metavar="NAME", help="Forget this operation and its results.")
    ] = None,
    source: Source = None,
    dry_run: DryRun = False,
    reset: Annotated[
        bool,
        typer.Option(
            "--reset",
            help="Forget this operation's options; with no other option, every operation.",
        ),
    ] = False,
    db: Db = None,
) -> None:
    """Windows under several limits, and the wait for them, by month.

    Each operation is remembered by its name, and `update` keeps it current.

    Example: metocean operability 46035 --limit hm0=2 --limit wind_speed=12 --hours 24 --name lift
    """
    limits = _limits(limit) if limit else None
    with open_archive(db) as archive:
        archive.operability(
            station,
            limit=limits,
            hours=hours,
            name=name,
            with_sources=with_sources or None,
            remove=remove,
            source=source,
            dry_run=dry_run,
            reset=reset,
        )


def _limits(typed: list[str]) -> dict[str, float]:
    limits = {}
    for text in typed:
        key, _, value = map(str.strip, text.partition("="))
        if key in limits:
            raise UsageError(f"--limit has {printable(key)} twice. Give it once.")
        try:
            limits[key] = float(value)
        except ValueError:
            raise UsageError(
                f'--limit takes a variable and a number, as in hm0=2, not "{printable(text)}".'
            ) from None
    return limits

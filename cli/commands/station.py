"""`metocean station`."""

from typing import Annotated

import typer

from archive.text import printable

from ..answers import show_list
from ..options import Db, Json, Quiet, Station, Yes
from ..output import say, show_record
from ..terminal import Terminal, open_archive
from .status import show_sources

Name = Annotated[str | None, typer.Option("--name", metavar="TEXT", help="A name for people.")]
Latitude = Annotated[float | None, typer.Option("--lat", metavar="DEG", help="Degrees north.")]
Longitude = Annotated[float | None, typer.Option("--lon", metavar="DEG", help="Degrees east.")]
Depth = Annotated[float | None, typer.Option("--depth", metavar="M", help="The water depth.")]


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Add, list, show, edit, rename and remove stations.\n\nExample: metocean station list",
        no_args_is_help=True,
    )
    for command in (add, list_, show, edit, rename, remove):
        group.command(command.__name__.rstrip("_"))(command)
    app.add_typer(group, name="station")


def add(
    station: Station,
    name: Name = None,
    lat: Latitude = None,
    lon: Longitude = None,
    depth: Depth = None,
    db: Db = None,
) -> None:
    """Make a station. Ingesting into a new code does that too.

    Example: metocean station add utsira --lat 59.3 --lon 4.8 --depth 200
    """
    with open_archive(db) as archive:
        archive.add_station(station, name=name, latitude=lat, longitude=lon, depth=depth)
    say(f"Created station {printable(station)}.")


def list_(json: Json = False, quiet: Quiet = False, db: Db = None) -> None:
    """List the stations, each with its default source first.

    Example: metocean station list
    """
    show_list(db, json, quiet, lambda archive: archive.stations())


def show(station: Station, db: Db = None) -> None:
    """Show a station and what its sources hold.

    Example: metocean station show 46035
    """
    with open_archive(db) as archive:
        table = archive.status(station)
    del table.attrs["disk_bytes"], table.attrs["problems"]
    show_record(table.attrs | {"variables": ", ".join(table.attrs["variables"])})
    if table.rows:
        say()
        show_sources(table, leave_out="station")


def edit(
    station: Station,
    name: Name = None,
    lat: Latitude = None,
    lon: Longitude = None,
    depth: Depth = None,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="The source that commands read by default.")
    ] = None,
    db: Db = None,
) -> None:
    """Change a station. A new depth makes its results stale, and a new latitude its tide.

    Example: metocean station edit 46035 --name "Bering Sea" --depth 3700
    """
    with open_archive(db) as archive:
        archive.edit_station(
            station, name=name, latitude=lat, longitude=lon, depth=depth, source=source
        )
    say(f"Changed station {printable(station)}.")


def rename(
    station: Station,
    new: Annotated[str, typer.Argument(metavar="NEW", help="Its new code.")],
    db: Db = None,
) -> None:
    """Give a station another code. All that it holds follows, and no result goes stale.

    Example: metocean station rename 46035 bering
    """
    with open_archive(db) as archive:
        archive.rename_station(station, new)
    say(
        f"Renamed station {printable(station)} to {printable(new)}. Change it in your own scripts "
        "too: an ingest under the old code would make a new station."
    )


def remove(station: Station, yes: Yes = False, db: Db = None) -> None:
    """Remove a station with all its files and results, for good.

    Example: metocean station remove trial --yes
    """
    with Terminal(yes=yes).open(db) as archive:
        archive.remove_station(station)
    say(f"Removed station {printable(station)}.")

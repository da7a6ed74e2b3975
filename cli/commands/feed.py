"""`metocean feed`."""

from typing import Annotated

import typer

from archive.errors import UsageError

from .. import ingesting as reading
from ..answers import show_list
from ..options import AnyStation, Db, Json, Quiet, Source, Station
from ..output import say, show_table
from ..terminal import Listing, open_archive

_LISTED = ("feed_id", "station", "source", "location", "data_through", "health")


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Add, list and remove what every update reads.\n\nExample: metocean feed list",
        no_args_is_help=True,
    )
    for command in (add, list_, remove):
        group.command(command.__name__.rstrip("_"))(command)
    app.add_typer(group, name="feed")


def add(
    context: typer.Context,
    station: Station,
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH", help="A file, a folder, or a pattern in quotes.")
    ],
    source: Source = None,
    max_age: Annotated[
        float | None,
        typer.Option(metavar="HOURS", help="It is silent after this long without data; 0 never."),
    ] = None,
    format: reading.Format = None,
    column: reading.Column = None,
    unit: reading.Unit = None,
    select: reading.Select = None,
    timezone: reading.Timezone = None,
    date_order: reading.DateOrder = None,
    rate: reading.Rate = None,
    start: reading.Start = None,
    channels: reading.Channels = None,
    sensor_height: reading.SensorHeight = None,
    declination: reading.Declination = None,
    datum: reading.Datum = None,
    level: reading.Level = None,
    water_depth: reading.WaterDepth = None,
    db: Db = None,
) -> None:
    """Have every update read a file, a folder or a pattern, with these reading options.

    The same path and source again replaces the options.

    Example: metocean feed add utsira 'incoming/utsira_*.csv' --timezone Europe/Oslo
    """
    if len(paths) > 1:
        raise UsageError(
            f"A feed is one path, and {len(paths)} were given. Put a pattern in quotes, as in "
            "'incoming/*.csv', so that it also finds the files that come later."
        )
    options = reading.read_options(context.params)
    with open_archive(db) as archive:
        archive.add_feed(station, paths[0], source=source, max_age=max_age, **options)


def list_(
    station: AnyStation = None, json: Json = False, quiet: Quiet = False, db: Db = None
) -> None:
    """List the paths and fetches that update reads, and how they fare.

    Example: metocean feed list
    """
    show_list(
        db,
        json,
        quiet,
        lambda archive: archive.feeds(station),
        _show,
        needs_attention=lambda feed: feed["health"] != "ok",
    )


def _show(table: Listing) -> None:
    if not (feeds := table.records()):
        say("There is no feed yet. Add one with `metocean feed add STATION PATH`.")
        return
    for feed in feeds:
        feed["location"] = table.attrs["as_typed"][feed["feed_id"]]
        if feed["data_through"]:
            feed["data_through"] = feed["data_through"].replace(second=0, microsecond=0)
    show_table(_LISTED, [[feed[name] for name in _LISTED] for feed in feeds])
    for feed in feeds:
        if feed["error"]:
            say(f"\nFeed {feed['feed_id']}: {feed['error']}")


def remove(
    feed: Annotated[
        str, typer.Argument(metavar="FEED", help="A feed_id; or a station, followed by a PATH.")
    ],
    path: Annotated[
        str | None, typer.Argument(metavar="PATH", help="The feed's path, address or NDBC id.")
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", hidden=True)] = False,  # as other removals
    db: Db = None,
) -> None:
    """Stop reading a path, or stop a fetch. What it brought stays.

    Example: metocean feed remove 2
    """
    with open_archive(db) as archive:
        archive.remove_feed(feed, path)

"""`metocean fetch`."""

import shlex
from typing import Annotated

import typer

from archive.text import printable

from ..ingesting import Column, Datum, Declination, Level, Unit, WaterDepth, pairs
from ..options import Db, Source, Station
from ..output import say
from ..terminal import open_archive

Since = Annotated[int | None, typer.Option(metavar="YEAR", help="Leave out earlier years.")]


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        no_args_is_help=True,
        help="Download and ingest what a station lacks.\n\nExample: metocean fetch ndbc 46035",
    )
    group.command()(ndbc)
    group.command()(erddap)
    app.add_typer(group, name="fetch")


def ndbc(
    station: Station,
    ndbc_id: Annotated[
        str | None,
        typer.Option("--id", metavar="ID", help="NDBC's id, if it is not the station's code."),
    ] = None,
    spectra: Annotated[
        bool | None, typer.Option("--spectra/--no-spectra", help="Fetch spectra too.")
    ] = None,
    since: Since = None,
    base_url: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="NDBC's data folder or a mirror. Default: METOCEAN_NDBC_URL, else NDBC.",
        ),
    ] = None,
    stop: Annotated[
        bool, typer.Option("--stop", help="Fetch nothing, now or in `update`. The data stay.")
    ] = False,
    source: Source = None,
    db: Db = None,
) -> None:
    """Download the yearly, monthly and realtime files of NDBC that a station lacks.

    The options are remembered, and from then on `update` keeps the station current.

    Example: metocean fetch ndbc 46035 --spectra
    """
    code = printable(station)
    with open_archive(db) as archive:
        if stop:
            followed = archive.stop_fetching(station)
            say(f"Station {code} {'no longer follows' if followed else 'did not follow'} NDBC.")
            return
        archive.fetch_ndbc(
            station, ndbc_id=ndbc_id, source=source, spectra=spectra, since=since, base_url=base_url
        )
    _say_what_follows(station)


def erddap(
    station: Station,
    url: Annotated[str, typer.Argument(metavar="URL", help="Any page of a tabledap data set.")],
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Only the rows of this station, or depth."),
    ] = None,
    since: Since = None,
    source: Source = None,
    column: Column = None,
    unit: Unit = None,
    datum: Datum = None,
    level: Level = None,
    water_depth: WaterDepth = None,
    declination: Declination = None,
    db: Db = None,
) -> None:
    """Download what a station lacks of a data set on an ERDDAP server.

    Its variables and units are found from its metadata. The options are remembered, and from then
    on `update` keeps the station current.

    Example: metocean fetch erddap 46035 https://HOST/erddap/tabledap/ID.html --where station=46035
    """
    with open_archive(db) as archive:
        archive.fetch_erddap(
            station,
            url,
            where=pairs("--where", where),
            since=since,
            source=source,
            columns=pairs("--column", column),
            units=pairs("--unit", unit),
            datum=datum,
            level=level,
            water_depth=water_depth,
            declination=declination,
        )
    _say_what_follows(station)


def _say_what_follows(station: str) -> None:
    code = shlex.quote(printable(station))
    say(f"`metocean update {code}` computes its results, and keeps it current.")

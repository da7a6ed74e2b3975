"""`metocean extremes`."""

from typing import Annotated, Any

import typer

from archive.errors import UsageError

from ..options import Db, DryRun, Level, Reset, Source, Station, Variable, numbers
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(extremes)


def extremes(
    station: Station,
    variable: Variable = None,
    level: Level = None,
    source: Source = None,
    periods: Annotated[
        str | None,
        typer.Option(metavar="YEARS,...", help="Return periods beside 1, 10, 50 and 100 years."),
    ] = None,
    threshold: Annotated[
        str | None,
        typer.Option(
            metavar="VALUE|auto",
            help="The value that events exceed. Default: auto, with a prior on the shape. "
            "With a value, the recommended fit is plain maximum likelihood.",
        ),
    ] = None,
    separation: Annotated[
        float | None,
        typer.Option(metavar="HOURS", help="The declustering interval. Default: 48."),
    ] = None,
    year_start: Annotated[
        int | None,
        typer.Option(metavar="MONTH", help="First month of the annual maxima's year. Default: 1."),
    ] = None,
    season: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=MONTHS|none",
            help="Fit the storms of these months apart, such as tropical=6-11. Repeatable.",
        ),
    ] = None,
    storms: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=FILE|none",
            help="Fit apart the storms in a table of start and end times. Repeatable.",
        ),
    ] = None,
    wind_height: Annotated[
        str | None,
        typer.Option(metavar="M|none", help="Of the anemometer, if the wind's files give none."),
    ] = None,
    averaging_minutes: Annotated[
        str | None,
        typer.Option(
            metavar="N|none",
            help="What each wind speed is a mean over, up to 60. With its height known, the wind "
            "is then converted to 10 m, and to 3 s, 1 min, 10 min and 1 h.",
        ),
    ] = None,
    hub_height: Annotated[
        str | None, typer.Option(metavar="M|none", help="Convert the wind to this height too.")
    ] = None,
    msl_year: Annotated[
        str | None,
        typer.Option(
            metavar="YEAR|none|auto",
            help="Give water levels at this year's mean sea level; none fits them as measured. "
            "Default: the year of `tide`, or none with a --threshold.",
        ),
    ] = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Estimate the return levels of a variable; with Hm0's come the highest wave and crest.

    A source without waves gives its wind, water level or current. Water level, surge, pressure
    and temperatures also get low extremes, as NAME_low. Parameters are remembered for each
    variable and level, and `update` repeats them.

    Example: metocean extremes 46035 --periods 1000,10000
    """
    given: dict[str, Any] = {
        "periods": numbers("--periods", periods),
        "threshold": _number_or_auto(threshold),
        "separation": separation,
        "year_start": year_start,
        "season": _by_name("--season", "MONTHS", season),
        "storms": _by_name("--storms", "FILE", storms),
        "wind_height": _number_or_auto(wind_height),
        "averaging_minutes": _number_or_auto(averaging_minutes),
        "hub_height": _number_or_auto(hub_height),
        "msl_year": _number_or_auto(msl_year),
    }
    given |= {"variable": variable, "level": level, "dry_run": dry_run, "reset": reset}
    with open_archive(db) as archive:
        archive.extremes(station, source=source, **given)


def _by_name(option: str, what: str, texts: list[str] | None) -> dict[str, str] | None:
    """Empty for `none`, which forgets the remembered ones."""
    if not texts:
        return None
    named: dict[str, str] = {}
    for text in [] if texts in (["none"], ["auto"]) else texts:
        name, _, value = text.partition("=")
        if not (name and value):
            raise UsageError(f'{option} takes NAME={what}, or none by itself, not "{text}".')
        if name in named:
            raise UsageError(f'{option} names "{name}" twice. Give each kind once.')
        named[name] = value
    return named


def _number_or_auto(text: str | None) -> float | str | None:
    try:
        return None if text is None else float(text)
    except ValueError:
        return text  # the job takes "auto" or "none", and refuses the rest

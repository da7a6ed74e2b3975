"""`metocean climate`."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from ..options import Db, DryRun, Reset, Source, Station, numbers
from ..terminal import Terminal


class Table(StrEnum):
    HM0 = "hm0"
    TM02 = "tm02"
    HM0_TP = "hm0-tp"
    HM0_TM02 = "hm0-tm02"
    HM0_WIND = "hm0-wind"
    HM0_DIRECTION = "hm0-direction"
    OCCURRENCE = "occurrence"
    DIRECTION = "direction"
    EXCEEDANCE = "exceedance"
    PROFILE = "profile"
    WEIBULL = "weibull"
    MONTHS = "months"
    YEARS = "years"
    WINDOWS = "windows"
    COVERAGE = "coverage"
    ALL = "all"


def register(app: typer.Typer) -> None:
    app.command()(climate)


def climate(
    station: Station,
    table: Annotated[
        list[Table] | None,
        typer.Option(
            metavar="NAME",
            help=f"What to print, once or several times: {', '.join(Table)}. All are stored.",
        ),
    ] = None,
    variable: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Print the tables of this one, such as current_speed."),
    ] = None,
    level: Annotated[
        float | None,
        typer.Option(
            metavar="M",
            help="Its height above the sea, negative below. Default: the one nearest 10 m.",
        ),
    ] = None,
    month: Annotated[
        int | None,
        typer.Option(
            min=1, max=12, metavar="1-12", help="Print joint tables and fits for this month."
        ),
    ] = None,
    counts: Annotated[
        bool, typer.Option("--counts", help="Print numbers of records, not shares of time.")
    ] = False,
    hm0_width: Annotated[
        float | None, typer.Option(metavar="M", help="Classes of Hm0. Default: 0.5.")
    ] = None,
    period_width: Annotated[
        float | None, typer.Option(metavar="S", help="Classes of Tp and Tm02. Default: 1.")
    ] = None,
    wind_width: Annotated[
        float | None, typer.Option(metavar="M/S", help="Classes of wind speed. Default: 2.")
    ] = None,
    sector_width: Annotated[
        float | None, typer.Option(metavar="DEG", help="Classes of direction. Default: 30.")
    ] = None,
    class_width: Annotated[
        float | None, typer.Option(metavar="WIDTH", help="Classes of --variable, in its unit.")
    ] = None,
    window_limits: Annotated[
        str | None,
        typer.Option(metavar="M,M", help="Hm0 limits of weather windows. Default: 1,1.5,2,2.5,3."),
    ] = None,
    window_hours: Annotated[
        str | None,
        typer.Option(metavar="H,H", help="Lengths of weather windows. Default: 12,24,48,72."),
    ] = None,
    source: Source = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Statistics and occurrence tables of every variable; Weibull fits and weather windows.

    Class widths and windows are remembered, and `update` repeats them.

    Example: metocean climate 46035 --table hm0-tp --month 1 --hm0-width 1
    """
    given: dict[str, Any] = {
        "variable": variable,
        "level": level,
        "class_width": class_width,
        "hm0_width": hm0_width,
        "period_width": period_width,
        "wind_width": wind_width,
        "sector_width": sector_width,
        "window_limits": numbers("--window-limits", window_limits),
        "window_hours": numbers("--window-hours", window_hours),
    }

    view = {"names": [name.value for name in table or ()], "month": month, "counts": counts}
    with Terminal(view).open(db) as archive:
        archive.climate(station, source=source, dry_run=dry_run, reset=reset, **given)

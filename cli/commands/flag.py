"""`metocean flag`."""

from enum import StrEnum
from typing import Annotated

import typer

from ..options import Db, Level, Source, Station, Variable
from ..terminal import open_archive


class Verdict(StrEnum):
    GOOD = "good"
    SUSPECT = "suspect"
    FAIL = "fail"
    ICE = "ice"
    AUTO = "auto"


def register(app: typer.Typer) -> None:
    app.command()(flag)


def flag(
    station: Station,
    start: Annotated[str, typer.Option("--from", metavar="TIME", help="The first time, in UTC.")],
    end: Annotated[str, typer.Option("--to", metavar="TIME", help="The first time left out.")],
    verdict: Annotated[
        Verdict,
        typer.Option(
            "--as", help="ice counts as time without waves; auto withdraws earlier flags."
        ),
    ],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why; kept on record.")] = "",
    variable: Variable = None,
    level: Level = None,
    source: Source = None,
    db: Db = None,
) -> None:
    """Set a manual quality flag on a span of time, later ingests included.

    A flag on Hm0 covers the wave periods and directions too, but not the wind.
    Under ice Hm0 is 0, also where nothing was measured.

    Example: metocean flag 46035 --from 2012-08-07 --to 2012-08-15 --as fail --reason "Fading"
    """
    with open_archive(db) as archive:
        archive.flag(
            station,
            start,
            end,
            verdict.value,
            reason,
            variable=variable,
            level=level,
            source=source,
        )

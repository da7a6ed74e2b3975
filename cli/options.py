"""Arguments and options that several commands share."""

from typing import Annotated

import typer

from archive.errors import UsageError

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="URL|FOLDER",
        help="The archive. Default: METOCEAN_DB, else one in your data folder.",
    ),
]
Station = Annotated[str, typer.Argument(metavar="STATION", help="The station's code.")]
AnyStation = Annotated[
    str | None, typer.Argument(metavar="STATION", help="The station's code. Default: all.")
]
Source = Annotated[
    str | None, typer.Option("--source", metavar="NAME", help="One series at the station.")
]
Variable = Annotated[
    str | None,
    typer.Option("--variable", metavar="NAME", help="Such as wind_speed. Default: hm0."),
]
Level = Annotated[
    float | None,
    typer.Option(
        "--level",
        metavar="M",
        help="Its height above the sea, negative below. Default: every level.",
    ),
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show the result and store nothing.")]
Reset = Annotated[bool, typer.Option("--reset", help="Forget the remembered parameters.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Quiet = Annotated[
    bool, typer.Option("--quiet", "-q", help="Print nothing unless something needs attention.")
]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")]


def numbers(option: str, text: str | None) -> list[float] | None:
    """An option's comma-separated numbers."""
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise UsageError(f'{option} takes numbers with commas between, not "{text}".') from None

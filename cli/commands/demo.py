"""`metocean demo`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..output import say
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(demo)


def demo(
    report: Annotated[Path, typer.Option(metavar="FILE", help="Where the report goes.")] = Path(
        "demo-report.html"
    ),
    db: Annotated[
        str | None,
        typer.Option(metavar="URL|FOLDER", help="Default: an archive of its own, never yours."),
    ] = None,
) -> None:
    """Run the whole job on a simulated station of 30 years, and write its report.

    Example: metocean demo --report demo-report.html
    """
    from archive.api import demo_folder, without_password

    db = db or str(demo_folder())
    with open_archive(db) as archive:
        archive.demo(report)
    place = shlex.quote(without_password(db) if "://" in db or "=" in db else db)
    say(f"\nAll of this is simulated. Open {report} in a browser, or ask a question:")
    print(f'  metocean sql "SELECT peak_time, hm0 FROM storms ORDER BY hm0 DESC" --db {place}')

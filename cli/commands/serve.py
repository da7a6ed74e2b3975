"""`metocean serve`."""

import io
import sys
from typing import Annotated

import typer

from ..options import Db
from ..terminal import open_archive


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    host: Annotated[
        str,
        typer.Option(
            metavar="ADDRESS",
            help="Where to listen. Beyond loopback: a token in METOCEAN_TOKEN, or --public.",
        ),
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", help="0 takes a free one.")] = 8000,
    public: Annotated[
        bool, typer.Option("--public", help="Let everyone who reaches the address read it all.")
    ] = False,
    db: Db = None,
) -> None:
    """Serve the archive, read-only: pages for a browser, and JSON and CSV for programs.

    Example: metocean serve --port 8000
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)  # or a log would get the address at the end
    with open_archive(db) as archive:
        archive.serve(host=host, port=port, public=public)

"""`metocean sql`."""

import csv
import json
import sys
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from archive.text import printable, spreadsheet_safe, storable

from ..json_values import plain
from ..options import Db
from ..output import show_table
from ..terminal import Listing, Terminal


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def register(app: typer.Typer) -> None:
    app.command()(sql)


def sql(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One statement; - reads it in.")],
    format: Annotated[Format, typer.Option(help="How to print the rows.")] = Format.TABLE,
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="The time limit; 0 lifts it. Default: METOCEAN_TIMEOUT, else 120.",
        ),
    ] = None,
    db: Db = None,
) -> None:
    """Ask the archive a question in SQL. Nothing can be changed this way.

    Example: metocean sql "SELECT station, max(hm0) FROM sea_states WHERE quality < 4 GROUP BY 1"
    """
    text = storable(sys.stdin.read() if query == "-" else query)
    with _Printing(format).open(db, timeout) as archive:
        archive.sql(text)


class _Printing(Terminal):
    """Prints the rows as they come, so that an answer of any length fits in memory."""

    def __init__(self, format: Format) -> None:
        super().__init__()
        self._write = {Format.TABLE: show_table, Format.CSV: _write_csv, Format.JSON: _write_json}[
            format
        ]

    def table(
        self, columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
    ) -> Listing:
        self._write(columns, rows)
        return Listing(columns, [], attrs)


def _write_csv(columns: list[str], rows: Iterable[Sequence[Any]]) -> None:
    guard = (
        (lambda text: printable(spreadsheet_safe(text)))
        if sys.stdout.isatty()
        else spreadsheet_safe
    )

    def field(value: Any) -> Any:
        if isinstance(value, str):
            return guard(value)
        simple = plain(value)
        return json.dumps(simple) if isinstance(simple, list | dict | bool) else simple

    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(guard, columns))
    writer.writerows(map(field, row) for row in rows)


def _write_json(columns: list[str], rows: Iterable[Sequence[Any]]) -> None:
    # An object has each key once: a repeated name is numbered rather than lost.
    keys = [
        f"{name}_{columns[:at].count(name) + 1}" if name in columns[:at] else name
        for at, name in enumerate(columns)
    ]
    separator = "["
    for row in rows:
        sys.stdout.write(separator + json.dumps(dict(zip(keys, map(plain, row), strict=True))))
        separator = ",\n "
    print("[]" if separator == "[" else "]")

"""One table as CSV in UTF-8: a line of names, then rows with every digit."""

import csv
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from archive.export.contents import OBSERVATIONS, SEA_STATES, SPECTRA, Contents, iso_time
from archive.store.queries.selection import OBSERVATION_COLUMNS, SEA_STATE_COLUMNS, SPECTRUM_COLUMNS
from archive.text import printable, spreadsheet_safe


def write(contents: Contents, path: Path) -> None:
    columns, rows = _table(contents)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(map(csv_fields, rows))


def _table(contents: Contents) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
    if SEA_STATES in contents.series:
        columns = ("station", "source", *SEA_STATE_COLUMNS)
        return columns, contents.rows(SEA_STATES, columns)
    if OBSERVATIONS in contents.series:
        columns = ("station", "source", *OBSERVATION_COLUMNS)
        rows, variable = contents.rows(OBSERVATIONS, columns), columns.index("variable")
        return (*columns, "datum"), ((*row, contents.datum_of(row[variable])) for row in rows)
    if SPECTRA in contents.series:
        return SPECTRUM_COLUMNS, contents.band_rows()
    (result,) = contents.results
    return result.rows.columns, result.rows.rows


def csv_fields(row: Sequence[Any]) -> list[Any]:
    return [value if value is None or type(value) is float else _field(value) for value in row]


def _field(value: Any) -> Any:
    if isinstance(value, str):
        return spreadsheet_safe(printable(value))
    if isinstance(value, datetime):
        return iso_time(value)
    return str(value).lower() if isinstance(value, bool) else value

"""An xlsx workbook: the sea states first, then the results as engineers print them."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from archive.errors import ArchiveError
from archive.export.contents import (
    OBSERVATIONS,
    SEA_STATES,
    SPECTRA,
    Contents,
    Exported,
    in_words,
    iso_time,
)
from archive.export.laid_out import add_sheet
from archive.export.long_table import FIRST_DATE, MOST_ROWS, LongTable, save
from archive.export.sheet import Sheet
from archive.layout.blocks import Note
from archive.model.series_names import name_with_level
from archive.model.variables import VARIABLES
from archive.store.queries.selection import SEA_STATE_COLUMNS, SPECTRUM_COLUMNS
from archive.text import show_time
from archive.version import __version__

_UNITS = {
    SEA_STATES: "UTC. Heights in m, periods in s, speeds in m/s, directions (from) in degrees.",
    SPECTRA: "UTC. Frequency and bandwidth in Hz, density in m²/Hz.",
    OBSERVATIONS: "UTC. The sheet About has the units. A quality of 4 marks a failed value.",
}


def write(contents: Contents, path: Path) -> None:
    for series, extent in contents.series.items():
        if extent.rows > MOST_ROWS:
            raise ArchiveError(
                f"The {in_words(series)} take {extent.rows:,} rows, and a worksheet holds "
                f"{MOST_ROWS:,}. Export them as .nc or .csv, or in parts with --from and --to."
            )
    book = Workbook(write_only=True)
    selection = contents.selection
    described: dict[str, dict[str, str]] = {}  # by relation: each column's meaning
    long_tables = []

    def add_series(series: str, meanings: dict[str, str], rows: Iterable[Sequence[Any]]) -> None:
        long_tables.append(_add_series(book, contents, series, list(meanings), rows))
        described[series] = meanings

    def meanings_of(relation: str, columns: Sequence[str]) -> dict[str, str]:
        meanings = selection.meanings(relation)
        return {column: meanings[column] for column in columns}

    if SEA_STATES in contents.series:
        columns = selection.filled(SEA_STATES, SEA_STATE_COLUMNS)
        add_series(SEA_STATES, meanings_of(SEA_STATES, columns), contents.rows(SEA_STATES, columns))
    # Design values come first: they are what the reader looks for.
    for result in sorted(contents.results, key=_place):
        _add_result(book, contents, result)
        if result.export.sheet:
            relation = result.export.relation
            described[relation] = meanings_of(relation, result.rows.columns)
    if OBSERVATIONS in contents.series:
        rows: Iterable[Sequence[Any]] = chain.from_iterable(contents.side_by_side())
        named = _observed_columns(contents)
        if datum := next(
            filter(None, (contents.datum_of(k.variable) for k in contents.observed)), None
        ):
            named["datum"] = "What the water level and the tide count from."
            rows = ((*row, datum) for row in rows)
        add_series(OBSERVATIONS, named, rows)
    if SPECTRA in contents.series:
        add_series(SPECTRA, meanings_of(SPECTRA, SPECTRUM_COLUMNS), contents.band_rows())
    _add_about(book, contents, described)
    save(book, long_tables, path)


def _place(result: Exported) -> tuple[bool, int]:
    return result.product.reads_other_sources, -result.product.order


def _observed_columns(contents: Contents) -> dict[str, str]:
    shared = contents.selection.meanings(OBSERVATIONS)
    meanings = {"time": shared["time"]}
    for series in contents.observed:
        name = contents.column_name(series) if series.level is None else name_with_level(series)
        variable = VARIABLES[series.variable]
        meanings[name] = f"{contents.meaning(series)}, in {variable.unit}."
        meanings[f"{name}_quality"] = shared["quality"]
    return meanings


def _add_series(
    book: Workbook,
    contents: Contents,
    series: str,
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
) -> LongTable:
    extent = contents.series[series]
    as_dates = extent.whole_seconds and extent.first >= FIRST_DATE
    if not as_dates:  # a date cell would change these times
        rows = ((iso_time(time), *values) for time, *values in rows)
    widths = [23 if as_dates else 32, *map(_width, columns[1:])]
    sheet = Sheet(book, in_words(series).capitalize(), widths)
    sheet.start_table(columns, _UNITS[series])
    return LongTable(sheet, len(columns), rows)


def _add_result(book: Workbook, contents: Contents, result: Exported) -> None:
    """Its product's layouts, with the warnings under them, and then its rows as they stand."""
    sheets = result.product.part("tables", "sheets")
    laid_out = sheets(contents.selection.results, result.export.relation) if sheets else {}
    warnings = [Note(f"Warning: {text}") for text in contents.warnings if result.export.sheet]
    for name, blocks in laid_out.items():
        add_sheet(book, name, contents.title, [*blocks, *warnings])
    if result.export.sheet:
        columns = result.rows.columns
        sheet = Sheet(book, result.export.sheet, [_width(name) for name in columns])
        sheet.start_table(columns, "UTC. The sheet About has the units.")
        for row in result.rows.rows:
            sheet.row(*(iso_time(value) if isinstance(value, datetime) else value for value in row))


def _width(column: str) -> int:
    return 50 if column == "reason" else max(17, len(column) + 2)


def _add_about(book: Workbook, contents: Contents, described: dict[str, dict[str, str]]) -> None:
    station, sheet = contents.station, Sheet(book, "About", [20, 130])
    sheet.title(contents.title)
    for label, value, unit in (
        ("Latitude", station.latitude, "degrees north"),
        ("Longitude", station.longitude, "degrees east"),
        ("Depth", station.depth, "m"),
    ):
        if value is not None:
            sheet.row(f"{label}:", f"{value:g} {unit}".replace("-", "−"))
    if contents.datum:
        sheet.row("Datum:", contents.datum)
    now = show_time(datetime.now(UTC).replace(second=0, microsecond=0))
    sheet.row("Exported:", f"{now} UTC by metocean-archive {__version__}")
    for series, extent in contents.series.items():
        period = f"{extent.times:,} from {show_time(extent.first)} to {show_time(extent.last)} UTC"
        sheet.row(f"{in_words(series).capitalize()}:", period)
    for result in contents.results:
        runs = ", ".join(map(str, sorted({row["run_id"] for row in result.rows.records()})))
        sheet.row(f"{in_words(result.export.relation).capitalize()}:", f"run {runs}")
    for warning in contents.warnings:
        sheet.row("Warning:", warning)
    for note in contents.notes:
        sheet.row(f"Note {note.id}:", str(note))
    for relation, meanings in described.items():
        sheet.row()
        sheet.title(f"Columns of the {in_words(relation)}")
        for column, meaning in meanings.items():
            sheet.row(column, meaning)

"""What Sofar's API gives for a Spotter: a list of records for each sensor, and one of spectra."""

from dataclasses import replace

from archive.model.records import Content
from archive.readers.columns.providers import SPOTTER
from archive.readers.decoded import points
from archive.readers.formats.json_records.shapes import Records, cell
from archive.readers.options import ReadOptions

# Its wind is inferred from the tail of the spectrum, for a height of 10 m.
PROVIDER = replace(SPOTTER, wind_height=10)
# The lists that are read, with names for the keys that say too little outside their list.
_LISTS: dict[str, dict[str, str]] = {
    "waves": {},
    "frequencyData": {},
    "wind": {"speed": "wind.speed", "direction": "wind.direction"},
    "surfaceTemp": {"degrees": "surfaceTemperature"},
    "barometerData": {"value": "barometer", "units": "barometer.units"},
}
_SOURCE = "processing_source"  # "embedded", or "hdr" for what Sofar has processed again ashore


def is_sofar(table: Records) -> bool:
    return "spotterId" in table.context and table.key not in ("", "data")


def is_read(table: Records) -> bool:
    return table.key in _LISTS


def with_full_names(table: Records) -> Records:
    return table.renamed(_LISTS.get(table.key, {}))


def of_one_source(
    tables: list[Records], options: ReadOptions, content: Content
) -> tuple[list[Records], ReadOptions]:
    """Two processings of one record are two series. A sensor that has only one serves with both."""
    sources = sorted({cell(row.get(_SOURCE)) for table in tables for row in table.rows} - {""})
    if not sources:
        return tables, options
    found = list(map(points.Point, sources))
    place, options = points.choose(found, _SOURCE, options, None, content)

    def is_wanted(row: dict[str, object]) -> bool:
        return row.get(_SOURCE) == sources[place]

    have_it = {table.key for table in tables if any(map(is_wanted, table.rows))}
    have_it |= {"waves"}
    return [
        replace(table, rows=list(filter(is_wanted, table.rows))) if table.key in have_it else table
        for table in tables
    ], options

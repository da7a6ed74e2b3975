"""What Sofar's API gives for a Spotter: a list of records for each sensor, and one of spectra."""

from archive.model.records import Content
from archive.readers.decoded import points
from archive.readers.formats.json_records.shapes import Record, Records, cell
from archive.readers.options import ReadOptions

# The lists that are read, with our names for the keys that say too little outside their list.
_LISTS: dict[str, dict[str, str]] = {
    "waves": {},
    "frequencyData": {},
    "wind": {"speed": "wind.speed", "direction": "wind.direction"},
    "surfaceTemp": {"degrees": "surfaceTemperature"},
    "barometerData": {"value": "barometer", "units": "barometer.units"},
}
_SHARED = ("timestamp", "latitude", "longitude")
_SOURCE = "processing_source"  # "embedded", or "hdr" for what Sofar has processed again ashore
WIND_HEIGHT = 10.0  # m: the wind is inferred from the spectrum's tail


def is_sofar(table: Records) -> bool:
    return "spotterId" in table.context and _list_of(table) in _LISTS


def joined(
    tables: list[Records], options: ReadOptions, content: Content
) -> tuple[Records, ReadOptions]:
    """One buoy's lists as a table with a row for each time."""
    sources = sorted({cell(row.get(_SOURCE)) for table in tables for row in table.rows} - {""})
    wanted = ""
    if sources:
        found = list(map(points.Point, sources))
        place, options = points.choose(found, _SOURCE, options, None, content)
        wanted = sources[place]
    by_time: dict[str, Record] = {}
    for table in tables:
        name = _list_of(table)
        # A sensor that has only the one source serves with either.
        has_wanted = any(row.get(_SOURCE) == wanted for row in table.rows)
        for row in table.rows:
            if not has_wanted or row.get(_SOURCE) == wanted:
                renamed = {_renamed(name, key): v for key, v in row.items() if key != _SOURCE}
                by_time.setdefault(cell(row.get("timestamp")), {}).update(renamed)
    rows = [by_time[time] for time in sorted(by_time)]
    context = {name: value for name, value in tables[0].context.items() if name == "spotterId"}
    return Records(", ".join(dict.fromkeys(t.path for t in tables)), rows, context), options


def _list_of(table: Records) -> str:
    return table.path.rpartition(".")[2]


def _renamed(name: str, key: str) -> str:
    if key in _SHARED or not _LISTS[name]:
        return key
    return _LISTS[name].get(key, f"{name}.{key}")

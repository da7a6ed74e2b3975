"""Which tables of a JSON document make one series together, and which series is wanted."""

from dataclasses import replace

from archive.model.records import Content, Position
from archive.readers import places
from archive.readers.columns import kinds, mapping, names, providers, system_names, time_names
from archive.readers.columns.labels import Label, key
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.json_records import labelling, shapes, sofar
from archive.readers.formats.json_records.shapes import Records, cell
from archive.readers.options import ReadOptions

Series = list[Records]

_IDENTIFYING = frozenset({*places.STATION_NAMES, "id", "name", "code", "member", "model"})
_COORDINATES = frozenset({"latitude", "longitude", "lat", "lon", "lng"})
_OPEN_METEO = {
    **{"waveheight": "hm0", "wavedirection": "mean_dir", "temperature2m": "air_temperature"},
    **{"pressuremsl": "air_pressure", "sealevelheightmsl": "water_level"},
    **{"oceancurrentvelocity": "current_speed", "oceancurrentdirection": "current_towards"},
    **dict.fromkeys(("swellwaveperiod", "windwaveperiod"), ""),  # which are means
}


def is_open_meteo(table: Records) -> bool:
    return "utc_offset_seconds" in table.context


def provider(table: Records) -> Provider:
    if sofar.is_sofar(table):
        return sofar.PROVIDER
    if is_open_meteo(table):
        return Provider("open-meteo", names=columns.catalogued(_OPEN_METEO))
    return providers.recognise(Label(name).key for name in table.names)


def with_full_names(table: Records) -> Records:
    """Under "wind", a "direction" is the wind's, and under "hs" a "value" is the height."""
    if sofar.is_sofar(table):
        return sofar.with_full_names(table)
    if "value" in table.names and table.key:
        units = {name: f"{table.key}.{name}" for name in ("unit", "units")}
        return table.renamed({"value": table.key, **units})
    subject = key(table.key).removesuffix("s")
    is_other = subject in ("wind", "current") or system_names.is_partition(table.key)
    if not is_other or is_open_meteo(table):
        return table
    own = (name for name in table.names if not _is_shared(name) and subject not in key(name))
    return table.renamed({name: f"{subject}.{name}" for name in own})


def is_readable(table: Records, options: ReadOptions) -> bool:
    if sofar.is_sofar(table):
        return sofar.is_read(table)
    if is_open_meteo(table) and table.key == "daily":  # its wave_height_max is no single wave
        return False
    labels = list(map(Label, table.names))
    given = (name for name in options.columns.values() if name)
    if any(mapping.find_label(labels, name) is not None for name in given):
        return True
    is_dated = time_names.has_time(labels) or any(map(shapes.is_date, table.rows[0].values()))
    return is_dated and bool(_measured([table]))


def group(tables: list[Records]) -> list[Series]:
    """Pages of one list, and lists of one place that have no variable in common, go together."""
    pages: dict[tuple[object, ...], Series] = {}
    starts: dict[tuple[str, ...], int] = {}
    for table in tables:
        identity = tuple(_identity(table).items())
        # With nothing to name them, lists that begin at the same time are different series.
        start = (table.path, *(cell(v) for k, v in table.rows[0].items() if shapes.is_time(k)))
        starts[start] = starts.get(start, 0) + (not identity and len(table.rows) > 1)
        pages.setdefault((identity, table.path, max(starts[start], 1)), []).append(table)
    of_place: dict[tuple[object, ...], list[Series]] = {}
    for (named, _, _), one in pages.items():
        of_place.setdefault((named, one[0].path.rpartition(".")[0]), []).append(one)
    found: list[Series] = []
    for lists in of_place.values():
        measured = [name for one in lists for name in _measured(one)]
        clocks = {tuple(filter(_is_of_time, one[0].names)) for one in lists}
        is_one = len(set(measured)) == len(measured) and len(clocks) == 1
        if is_one or sofar.is_sofar(lists[0][0]):
            lists = [[table for one in lists for table in one]]
        found += lists
    return found


def choose(
    series: list[Series], options: ReadOptions, near: Position | None, content: Content
) -> tuple[Series, ReadOptions]:
    """Asks which, unless the others are only the latest record of the same place."""
    keys = {key(name) for one in series for table in one for name in table.names}
    of_rows = {name: value for name, value in options.select.items() if key(name) in keys}
    own = {name: value for name, value in options.select.items() if name not in of_rows}
    longer = [one for one in series if sum(len(table.rows) for table in one) > 1]
    is_latest = all(one[0].key in ("current", "latest") for one in series if one not in longer)
    if longer and is_latest and not own:
        series = longer
    found = [_as_point(one, series) for one in series]
    place, options = points.choose(found, "series", replace(options, select=own), near, content)
    return series[place], replace(options, select=options.select | of_rows)


def as_one_table(series: Series) -> Records:
    """End to end. The flags and other extras of a list without waves keep that list's name."""
    paths = dict.fromkeys(table.path for table in series)
    if len(paths) > 1:
        series = [_with_own_extras(table) for table in series]
    units: dict[str, str] = {}
    for table in series:
        is_alike = all(units.setdefault(name, unit) == unit for name, unit in table.units.items())
        if not is_alike or labelling.zone(table.context) != labelling.zone(series[0].context):
            cause = f"Its tables under {quoted(table.path)} differ in their units or time zones."
            raise Unreadable(cause, "Save each as a file of its own.")
    rows = [row for table in series for row in table.rows]
    beside = [name for table in series for name in table.beside]
    return replace(series[0], path=", ".join(paths), rows=rows, units=units, beside=beside)


def _with_own_extras(table: Records) -> Records:
    found = _quantities(table)
    if not set(found.values()).isdisjoint((*kinds.HEIGHTS, "density")):
        return table
    extras = (n for n in table.names if n not in found and not _is_shared(n) and "." not in n)
    return table.renamed({name: f"{table.key}.{name}" for name in extras})


def _quantities(table: Records) -> dict[str, str]:
    """Ours, by the table's names."""
    own = provider(table)
    matches = {name: names.identify(Label(name), own) for name in table.names}
    return {name: match.name for name, match in matches.items() if match}


def _measured(series: Series) -> set[str]:
    held = {name for table in series for name in _quantities(table).values()}
    return held & {*kinds.series_columns(), "density"}


def _is_of_time(name: str) -> bool:
    return time_names.role(Label(name)) is not None


def _is_shared(name: str) -> bool:
    """Whether a key says when or where, and not what."""
    return _is_of_time(name) or key(name) in _IDENTIFYING or key(name) in _COORDINATES


def _identity(table: Records) -> dict[str, str]:
    """What the values around a table say of its place. Names come before coordinates."""
    if sofar.is_sofar(table):
        return {"spotterId": cell(table.context["spotterId"])}
    return {
        name: cell(value)
        for words in (_IDENTIFYING, _COORDINATES)
        for name, value in table.context.items()
        if key(name.rpartition(".")[2]) in words and name not in table.names
    }


def _as_point(own: Series, series: list[Series]) -> points.Point:
    marks, path = _identity(own[0]), own[0].path
    name = next((v for k, v in marks.items() if key(k.rpartition(".")[2]) in _IDENTIFYING), "")
    if not sofar.is_sofar(own[0]) and any(one[0].path != path for one in series):
        has_namesakes = sum(one[0].path == path for one in series) > 1
        name = f"{name}.{path}" if has_namesakes and name else path
    return points.Point(name, marks)

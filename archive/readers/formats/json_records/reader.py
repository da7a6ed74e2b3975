"""A JSON file, read: which of its tables are the series, and whose they are."""

from dataclasses import replace

import numpy as np

from archive.model.records import Content, SeaStates
from archive.readers import places
from archive.readers.columns import kinds, mapping, names, providers, time_names
from archive.readers.columns.labels import Label, key
from archive.readers.columns.providers import SPOTTER, Provider
from archive.readers.decoded import columns, points
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.formats.json_records import document, labelling, shapes, sofar
from archive.readers.formats.json_records.shapes import Records, cell
from archive.readers.options import ReadOptions, typed
from archive.readers.source import Source

_IDENTIFYING = frozenset({*places.STATION_NAMES, "id", "name", "code", "member", "model"})
_COORDINATES = frozenset({"latitude", "longitude", "lat", "lon", "lng"})
_OPEN_METEO = {
    **{"waveheight": "hm0", "wavedirection": "mean_dir", "temperature2m": "air_temperature"},
    **{"pressuremsl": "air_pressure", "sealevelheightmsl": "water_level"},
    **{"oceancurrentvelocity": "current_speed", "oceancurrentdirection": "current_towards"},
}


def read(source: Source) -> Content:
    content = Content("json", "table")
    try:
        documents = document.parse(source.unpacked, content)
        tables = [table for table in _tables(documents) if table.rows]
    except RecursionError as error:
        raise Unreadable("It is nested too deeply.", "Save it as plain records.") from error
    series = _series([table for table in tables if _is_series(table, source.options)])
    if not series:
        raise _nothing_to_read(documents, tables)
    chosen, options = _choose(series, source, content)
    if sofar.is_sofar(chosen[0]):
        table, options = sofar.joined(chosen, options, content)
        provider = replace(SPOTTER, wind_height=sofar.WIND_HEIGHT)
    else:
        table = _end_to_end(chosen)
        provider = _provider(table)
    content.provider = provider.name or content.provider
    found, unused = labelling.as_columns(table, options)
    if table.lines is None:
        under = f" under {quoted(table.path)}" * bool(table.path)
        content.understood.append(f"records: {len(table.rows):,}{under}, which count as its lines")
    columns.read(found, provider, source, options, content)
    _drop_rows_of_spectra_alone(content)
    read_paths = {one.path for one in chosen}
    others = [one.path for one in tables if one.path not in read_paths]
    content.left_out = dict.fromkeys(unused + others) | content.left_out
    return content


def _tables(documents: document.Numbered) -> list[Records]:
    if len(documents) == 1:
        return list(shapes.find(documents[0][1]))
    tables = list(shapes.find([value for _, value in documents]))
    if len(tables) == 1 and not tables[0].path:  # a record on each line, perhaps after a header
        header = len(documents) - len(tables[0].rows)
        if header == isinstance(documents[0][1], list):
            tables[0].lines = [line for line, _ in documents[header:]]
    return tables


def _quantities(table: Records) -> set[str]:
    matches = (names.identify(Label(name), _provider(table)) for name in table.names())
    return {match.name for match in matches if match}


def _is_series(table: Records, options: ReadOptions) -> bool:
    """Whether it has something to read, and is no summary of days."""
    if "spotterId" in table.context and table.path:
        return sofar.is_sofar(table) or table.path == "data"
    if "utc_offset_seconds" in table.context and table.path.endswith("daily"):
        return False
    labels = list(map(Label, table.names()))
    if any(mapping.find_label(labels, name) is not None for name in options.columns.values()):
        return True
    is_dated = time_names.has_time(labels) or any(map(shapes.is_date, table.rows[0].values()))
    return is_dated and not _quantities(table).isdisjoint((*kinds.series_columns(), "density"))


def _series(tables: list[Records]) -> list[list[Records]]:
    """The tables that are pieces of one series together: pages, days, or one buoy's sensors."""
    groups: dict[tuple[object, ...], list[Records]] = {}
    starts: dict[tuple[object, ...], int] = {}
    for table in tables:
        identity = tuple(_identity(table).items())
        if sofar.is_sofar(table):
            groups.setdefault((table.context["spotterId"],), []).append(table)
            continue
        # With nothing to name them, tables that begin at the same time are different series.
        times = [cell(value) for name, value in table.rows[0].items() if shapes.is_time(name)]
        start = (table.path, *times)
        starts[start] = starts.get(start, 0) + (not identity and len(table.rows) > 1)
        groups.setdefault((table.path, identity, starts[start]), []).append(table)
    return list(groups.values())


def _identity(table: Records) -> dict[str, str]:
    """What the values around a table say of its place. Names come before coordinates."""
    return {
        name: cell(value)
        for words in (_IDENTIFYING, _COORDINATES)
        for name, value in table.context.items()
        if key(name.rpartition(".")[2]) in words and name not in table.rows[0]
    }


def _choose(
    series: list[list[Records]], source: Source, content: Content
) -> tuple[list[Records], ReadOptions]:
    found = [_as_point(one, series) for one in series]
    options, identities = source.options, {tuple(_identity(one[0]).items()) for one in series}
    with_waves = [
        place
        for place, one in enumerate(series)
        if not _quantities(one[0]).isdisjoint(kinds.HEIGHTS) and len(one[0].rows) > 1
    ]
    is_selected = any(key(column) == "series" for column in options.select)
    if len(series) > 1 and len(with_waves) == len(identities) == 1 and not is_selected:
        # One place, whose other tables hold other things: there is nothing to ask.
        for place, point in enumerate(found):
            if place != with_waves[0]:
                content.left_out[point.name] = typed("select", point.name, "series")
        series, found = [series[with_waves[0]]], [found[with_waves[0]]]
    place, options = points.choose(found, "series", options, source.near, content)
    return series[place], options


def _as_point(own: list[Records], series: list[list[Records]]) -> points.Point:
    marks = _identity(own[0])
    name = next((v for k, v in marks.items() if key(k.rpartition(".")[2]) in _IDENTIFYING), "")
    if not sofar.is_sofar(own[0]) and any(one[0].path != own[0].path for one in series):
        has_namesakes = sum(one[0].path == own[0].path for one in series) > 1
        name = f"{name}.{own[0].path}" if has_namesakes and name else own[0].path
    return points.Point(name, marks)


def _end_to_end(tables: list[Records]) -> Records:
    first = tables[0]
    for table in tables[1:]:
        is_alike = all(first.units.get(name, unit) == unit for name, unit in table.units.items())
        if not is_alike or labelling.zone(table.context) != labelling.zone(first.context):
            cause = f"Its tables under {quoted(first.path)} differ in their units or time zones."
            raise Unreadable(cause, "Save each as a file of its own.")
    return replace(first, rows=[row for table in tables for row in table.rows])


def _provider(table: Records) -> Provider:
    if "utc_offset_seconds" in table.context:
        return Provider("open-meteo", names=columns.catalogued(_OPEN_METEO))
    return providers.recognise(Label(name).key for name in table.rows[0])


def _drop_rows_of_spectra_alone(content: Content) -> None:
    """Spectra may be stamped at the start of their records, and sea states at the end."""
    rows = content.sea_states
    if rows is None or not content.spectra or rows.further_levels:
        return
    kept = ~np.isnan(list(rows.values.values())).all(axis=0)
    content.sea_states = SeaStates(
        rows.time[kept],
        {name: values[kept] for name, values in rows.values.items()},
        {name: flags[kept] for name, flags in rows.flags.items()},
    )
    content.rows_read = max(int(kept.sum()), sum(len(one.time) for one in content.spectra))


def _nothing_to_read(documents: document.Numbered, tables: list[Records]) -> Unreadable:
    top = documents[0][1] if documents and isinstance(documents[0][1], dict) else {}
    said = next((cell(top[word]) for word in ("reason", "message", "error") if word in top), "")
    if not tables and (top.get("error") or (said and len(top) <= 3)):
        cause = f"It is a server's message in place of data: {quoted(said)}."
        return Unreadable(cause, "Download the data again.")
    if not tables:
        return NoData("It is JSON without records of times.", "Check that it is the file you meant.")
    largest = max(tables, key=lambda table: len(table.rows))
    if "utc_offset_seconds" in largest.context and largest.path.endswith("daily"):
        cause = "It holds summaries of days, which are no sea states."
        return Unreadable(cause, "Download the hourly variables.")
    cause = f"It has no times with a known variable, among {listed(largest.names(), 20)}."
    return NoData(cause, "If it holds waves, give --column hm0=NAME and --column time=NAME.")

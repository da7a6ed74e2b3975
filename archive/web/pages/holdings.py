"""What a station's plots can show, as its scripts are told."""

from datetime import datetime
from typing import Any

from archive.layout.wording import series_name, unit_of
from archive.model.variables import VARIABLES, SeriesKey
from archive.products.datum_note import datum_note
from archive.store.flags import ManualFlag, flags_of
from archive.store.notes import notes_of
from archive.store.queries.results import Results
from archive.store.queries.session import Queries
from archive.store.queries.spans import extents
from archive.store.stations import Station, sources_of
from archive.text import printable
from archive.web.paths import station_path

Json = dict[str, Any]


def sources(queries: Queries, station: Station) -> list[Results]:
    """The default one first."""
    held = sources_of(queries.conn, station.code)
    held.sort(key=lambda source: source.name != station.default_source)
    return [Results(queries, source) for source in held]


def series_id(series: SeriesKey) -> str:
    """Its name in a page's address."""
    return series.variable + ("" if series.level is None else f"@{series.level:g}")


def described_source(results: Results, label: str | None = None) -> Json:
    """Its series, each with its extent and with the flags and notes that bear on it."""
    conn, source = results.queries.conn, results.source
    flags, spans = flags_of(conn, source.id), extents(results)
    notes = {name: notes_of(conn, source, name) for name in {key.variable for key in spans}}
    series = {}
    for key in filter(spans.__contains__, results.held()):
        leader = SeriesKey(VARIABLES[key.variable].fails_with or key.variable, key.level)
        series[series_id(key)] = {
            "first": _stamp(spans[key][0]),
            "last": _stamp(spans[key][1]),
            "datum": printable(datum_note(results.of(key)).strip()),
            "flags": [
                _span(each.start, each.end, each.reason) | {"verdict": each.verdict}
                for flagged in dict.fromkeys([key, leader])
                for each in _in_force([flag for flag in flags if flag.covers(flagged)])
            ],
            "notes": [_span(each.start, each.end, each.text) for each in notes[key.variable]],
        }
    return {
        "path": station_path(source.station),
        "name": source.name,
        "label": printable(label or source.name),
        "series": series,
    }


def described_series(everyone: list[Results]) -> dict[str, Json]:
    """What any of the sources holds, in the catalogue's order and from the top level down."""
    held = {key for results in everyone for key in results.held()}
    order = list(VARIABLES)
    return {
        series_id(key): {
            "variable": key.variable,
            "level": key.level,
            "label": series_name(key),
            "unit": unit_of(key.variable),
            "digits": VARIABLES[key.variable].digits,
            "is_circular": VARIABLES[key.variable].circular,
            "is_from_zero": VARIABLES[key.variable].low == 0,
        }
        for key in sorted(held, key=lambda key: (order.index(key.variable), -(key.level or 0)))
    }


def _in_force(flags: list[ManualFlag]) -> list[ManualFlag]:
    """What is left of each flag under the later ones. One of `auto` only withdraws."""
    left: list[ManualFlag] = []
    for later in flags:
        before = (flag._replace(end=min(flag.end, later.start)) for flag in left)
        after = (flag._replace(start=max(flag.start, later.end)) for flag in left)
        left = [flag for flag in (*before, *after) if flag.start < flag.end]
        left += [later] * (later.verdict != "auto")
    return left


def _span(start: datetime, end: datetime | None, text: str) -> Json:
    return {"start": _stamp(start), "end": end and _stamp(end), "text": printable(text)}


def _stamp(time: datetime) -> str:
    return time.replace(tzinfo=None).isoformat(timespec="seconds")

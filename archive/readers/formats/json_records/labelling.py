"""A table of a JSON document as labelled columns, with what stands around it."""

import re

from archive.readers import places
from archive.readers.columns import names, units
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.labels import Label, key
from archive.readers.columns.providers import GENERIC
from archive.readers.decoded.columns import Columns
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.formats.json_records.shapes import Record, Records, cell
from archive.readers.io import limits
from archive.readers.options import ReadOptions
from archive.readers.table.spectra import LONG

_PROSE = re.compile("comments?|notes?|remarks?|description|summary|title")
_METRIC = ("", "metric", "si", "mks")


def as_columns(table: Records, options: ReadOptions) -> tuple[Columns, list[str]]:
    """The columns, and the names of the arrays that make none."""
    every = table.names
    arrays = [name for name in every if any(isinstance(row.get(name), list) for row in table.rows)]
    plain = [name for name in every if name not in arrays]
    stated = _stated_units(table, plain, options)
    plain = [name for name in plain if name not in stated.values()]
    spectral = [name for name in arrays if _quantity(name) in (*LONG, "mean_dir")]
    if not {"frequency", "density"} <= set(map(_quantity, spectral)):
        spectral = []
    count = max((len(_array(row, name)) for row in table.rows for name in spectral), default=0)
    place = _place(table.context, plain)
    width = len(plain) + count * len(spectral)
    if width > limits.COLUMNS or width * len(table.rows) > limits.NETCDF_VALUES:
        cause = f"Its {len(table.rows):,} records with {width:,} keys in all are beyond the limits."
        raise Unreadable(cause, "Split it, or save it as a table with a row for each time.")

    labels = [Label(name, table.units.get(name, "")) for name in (*plain, *place)]
    labels += [Label(f"{name}_{band}") for name in spectral for band in range(count)]
    rows = [[*(cell(row.get(name)) for name in plain), *place.values()] for row in table.rows]
    for name in spectral:
        for cells, row in zip(rows, table.rows, strict=True):
            values = _array(row, name)
            cells += [*map(cell, values), *[""] * (count - len(values))]
    unused = [name for name in arrays if name not in spectral] + table.beside
    return Columns(labels, rows, table.lines, zone(table.context) + _prose(table.context)), unused


def _quantity(name: str) -> str | None:
    match = names.identify(Label(name), GENERIC)
    return match.name if match else None


def _array(row: Record, name: str) -> list[object]:
    value = row.get(name)
    return value if isinstance(value, list) else []


def _place(context: Record, columns: list[str]) -> dict[str, str]:
    """Position and depth from around the table, if it has none of its own."""
    own = set(map(_quantity, columns))
    found = {_quantity(name.rpartition(".")[2]): cell(value) for name, value in context.items()}
    return {name: found[name] for name in places.PLACE if name in found and name not in own}


def zone(context: Record) -> list[str]:
    """Open-Meteo's offset holds for the whole answer, and outranks the name of the zone."""
    by_key = {key(name.rpartition(".")[2]): cell(value) for name, value in context.items()}
    if (offset := by_key.get("utcoffsetseconds", "")).removeprefix("-").isdecimal():
        hours, minutes = divmod(abs(int(offset)) // 60, 60)
        return [f"time zone: UTC{'-' if offset[0] == '-' else '+'}{hours:02}:{minutes:02}"]
    zone = by_key.get("timezone") or by_key.get("tz")
    return [f"time zone: {zone}"] if zone else []


def _prose(context: Record) -> list[str]:
    return [cell(text) for name, text in context.items() if _PROSE.fullmatch(key(name))]


def _stated_units(table: Records, columns: list[str], options: ReadOptions) -> dict[str, str]:
    """Complete `table.units` from keys such as "hs_unit" and "units". Gives each column's key."""
    by_key = {key(name): name for name in (*table.context, *columns)}

    def said(name: str) -> set[str]:
        values = (row.get(name) for row in table.rows) if name in columns else [table.context[name]]
        return set(filter(None, map(cell, values)))

    used = {}
    for name in columns:
        for holder in filter(None, (by_key.get(key(name) + end) for end in ("unit", "units"))):
            table.units[name], used[name] = " or ".join(sorted(said(holder))), holder
    general = {text for word in ("unit", "units") if word in by_key for text in said(by_key[word])}
    general = {text for text in general if text.lower() not in _METRIC}
    for name in columns if general else ():
        match = names.identify(Label(name, table.units.get(name, "")), GENERIC)
        if match is None or match.unit or match.name in options.units:
            continue
        unit = min(general)
        if match.name in (*HEIGHTS, "hmax", "wind_speed", "wind_gust"):
            if len(general) == 1 and match.in_unit(unit).factor is not None:
                table.units[name] = unit
            elif not all(map(units.is_unit, general)) or len(general) > 1:
                cause = (
                    f"Its units are {listed(sorted(general))}, which leaves {quoted(name)} open."
                )
                example = "kn" if match.name.startswith("wind") else "ft"
                raise Unreadable(cause, f"Give --unit {match.name}={example}, or what else it is.")
    return used

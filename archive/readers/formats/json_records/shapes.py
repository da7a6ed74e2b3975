"""The tables within a JSON document, in whichever shape and however deep they lie."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from archive.readers.columns import time_names
from archive.readers.columns.labels import Label, key
from archive.readers.time import dates

Record = dict[str, Any]

_NAMES_OF_ROWS = (("columnNames", "rows"), ("columns", "data"), ("columns", "rows"))
_UNITS = ("units", "unit", "uom", "unitCode")
# Keys that only group others. Any other stays in the name: "swell.height" is no wave height.
_CONTAINERS = frozenset(
    {
        *("data", "properties", "attributes", "values", "fields", "payload", "parameters"),
        *("measurements", "observations", "observation", "readings", "details", "instant"),
        *("position", "location", "coordinates", "geometry", "gps", "meta", "metadata", "result"),
    }
)
_NOT_IN_A_CELL = re.compile(r'[\t\n\r"]')


@dataclass
class Records:
    """One table of a document."""

    path: str  # the keys that lead to it, with points between
    rows: list[Record]  # flat, but for arrays
    context: Record  # the single values around it
    units: dict[str, str] = field(default_factory=dict)
    lines: list[int] | None = None  # if each row has a line of its own
    beside: list[str] = field(default_factory=list)  # arrays next to its columns, of other lengths

    @property
    def key(self) -> str:
        return self.path.rpartition(".")[2]

    @cached_property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.rows for name in row))

    def renamed(self, names: dict[str, str]) -> "Records":
        rows = [{names.get(name, name): value for name, value in row.items()} for row in self.rows]
        units = {names.get(name, name): unit for name, unit in self.units.items()}
        return replace(self, rows=rows, units=units)


def find(node: Any, path: str = "", context: Record | None = None) -> Iterator[Records]:
    context = context or {}
    if isinstance(node, list):
        yield from _in_array(node, path, context)
    elif isinstance(node, dict):
        yield from _in_object(node, path, context)


def cell(value: Any) -> str:
    if isinstance(value, str):
        return _NOT_IN_A_CELL.sub(" ", value)
    return "" if value is None or isinstance(value, list | dict) else str(value).lower()


@lru_cache(maxsize=4096)
def is_time(name: str) -> bool:
    return time_names.role(Label(name)) == "time"


def flat(record: Record, units: dict[str, str], prefix: str = "") -> Record:
    """A record's values by dotted names. The units that stand beside values go into `units`."""
    found: Record = {}
    for name, value in record.items():
        whole = prefix + name
        if not isinstance(value, dict):
            is_geojson = whole == "coordinates" and record.get("type") == "Point"
            if is_geojson and isinstance(value, list):
                found |= dict(zip(("longitude", "latitude"), value, strict=False))
            else:
                found[whole] = value
        elif "value" in value and not isinstance(value["value"], dict):
            unit = next((cell(value[word]) for word in _UNITS if word in value), "")
            unit = re.sub(r"^\w*[uU]nit:", "", unit)  # a vocabulary, as in "wmoUnit:km_h-1"
            if units.setdefault(whole, unit) != unit and value["value"] is not None:
                units[whole] = f"{units[whole]} or {unit}"[:40]  # which no one can convert
            found[whole] = value["value"]
            found |= {f"{whole}.{k}": v for k, v in value.items() if k not in ("value", *_UNITS)}
        else:
            inner = flat(value, units, prefix if key(name) in _CONTAINERS else f"{whole}.")
            found |= {f"{whole}.{k}" if k in record or k in found else k: inner[k] for k in inner}
    return found


def _in_array(items: list[Any], path: str, context: Record) -> Iterator[Records]:
    objects = [item for item in items if isinstance(item, dict)]
    if objects and not any(map(_holds_tables, objects[:50])):
        units: dict[str, str] = {}
        yield Records(path, [flat(item, units) for item in objects], context, units)
    elif len(items) > 1 and all(_is_column(item) for item in items) and _are_names(items[0]):
        yield _from_rows(items[0], items[1:], path, context)
    else:
        for item in items:
            yield from find(item, path, context)


def _in_object(node: Record, path: str, context: Record) -> Iterator[Records]:
    context = context | _single_values(node)
    own = _own_table(node, path, context)
    if own is not None:
        yield own
        return
    found = False
    for name, value in node.items():
        for table in find(value, f"{path}.{name}" if path else name, context):
            table.units = _units_beside(node, name) | table.units
            found = True
            yield table
    if not found and any(map(is_time, flat(node, {}))) and not path.endswith("units"):
        units: dict[str, str] = {}
        yield Records(path, [flat(node, units)], context, units)


def _own_table(node: Record, path: str, context: Record) -> Records | None:
    """The table that an object is, if it is one."""
    for names, body in _NAMES_OF_ROWS:  # ERDDAP's, and pandas' "split"
        if _is_column(node.get(names)) and isinstance(node.get(body), list):
            table = _from_rows(node[names], node[body], path, context)
            units = node.get("columnUnits")
            if isinstance(units, list):
                table.units = dict(zip(map(cell, node[names]), map(cell, units), strict=False))
            if _is_column(node.get("index")) and not any(map(is_time, table.names)):
                pairs = zip(node["index"], table.rows, strict=False)
                return replace(table, rows=[{"time": time} | row for time, row in pairs])
            return table
    units = {}
    arrays = {name: value for name, value in flat(node, units).items() if _is_column(value)}
    time = next((name for name in arrays if is_time(name) and name in node), None)
    if time is not None:
        columns = {name: v for name, v in arrays.items() if len(v) == len(arrays[time])}
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        units = _units_beside(node, "") | {name: unit for name, unit in units.items() if unit}
        beside = [name for name, v in node.items() if isinstance(v, list) and name not in columns]
        return Records(path, rows, context, units, beside=beside)
    return _by_keys(node, path, context)


def _by_keys(node: Record, path: str, context: Record) -> Records | None:
    """Rows under their times, or columns whose cells are under their times or numbers."""
    if not node or not all(isinstance(value, dict) and value for value in node.values()):
        return None
    units: dict[str, str] = {}
    if _are_times(node) and not any(map(_holds_tables, islice(node.values(), 50))):
        rows = [{"time": time} | flat(row, units) for time, row in node.items()]
        return Records(path, rows, context, units)
    first = next(iter(node.values()))
    is_timed = _are_times(first)
    if not _is_column(list(first.values())) or not (is_timed or "".join(first).isdecimal()):
        return None
    keys = dict.fromkeys(index for column in node.values() for index in column)
    rows = [
        ({"time": index} if is_timed else {})
        | {name: column.get(index) for name, column in node.items()}
        for index in keys
    ]
    return Records(path, rows, context)


def _from_rows(names: Sequence[Any], rows: Sequence[Any], path: str, context: Record) -> Records:
    """A row of another length than the header has no time, so that it is skipped and named."""
    names = [cell(name) for name in names]
    names = [
        name if names.index(name) == i else f"{name} ({i + 1})" for i, name in enumerate(names)
    ]
    damaged = dict.fromkeys(names, "?")
    found = [
        dict(zip(names, row, strict=True))
        if isinstance(row, list) and len(row) == len(names)
        else damaged
        for row in rows
    ]
    return Records(path, found, context)


def _holds_tables(node: Record) -> bool:
    """Whether an object has times further in, so that it is no record itself."""
    for name, value in node.items():
        if isinstance(value, dict) and (_holds_tables(value) or (value and _are_times(value))):
            return True
        if isinstance(value, list) and value:
            inner = value[0]
            if is_time(name) or name == "columnNames":
                return True
            if isinstance(inner, dict) and (
                any(map(is_time, flat(inner, {}))) or _holds_tables(inner)
            ):
                return True
    return False


def _single_values(node: Record) -> Record:
    """With those of small objects such as "station" or "geometry", which hold no table."""
    plain = {
        name: value
        for name, value in islice(node.items(), 200)
        if not isinstance(value, list)
        and not (isinstance(value, dict) and (len(value) > 30 or _holds_tables(value)))
        and not (isinstance(value, dict) and name.endswith("units"))
    }
    return {name: v for name, v in flat(plain, {}).items() if not isinstance(v, list)}


def _units_beside(node: Record, name: str) -> dict[str, str]:
    """From "units", which may stand one object further in, or from "hourly_units" for "hourly"."""
    holders = [
        node,
        *(
            value
            for word, value in islice(node.items(), 200)
            if isinstance(value, dict) and (word.startswith("meta") or not _holds_tables(value))
        ),
    ]
    return {
        column: cell(unit)
        for holder in holders
        for word in (*_UNITS, f"{name}_units")
        if isinstance(holder.get(word), dict)
        for column, unit in holder[word].items()
    }


def _is_column(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(v, list | dict) for v in value[:50])


def _are_names(row: list[Any]) -> bool:
    return any(isinstance(name, str) and (is_time(name) or key(name) == "year") for name in row)


def _are_times(node: Record) -> bool:
    """Whether its keys are dates, or epochs in seconds or milliseconds."""
    return all(
        name[:1].isdecimal()
        and ((name.isdecimal() and 9 <= len(name) <= 13) or dates.is_date(name))
        for name in islice(node, 3)
    )


def is_date(value: Any) -> bool:
    return isinstance(value, str) and not value.isdecimal() and dates.is_date(value)

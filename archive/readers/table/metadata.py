"""What the lines around a header say: units, groups, descriptions, the place and the time zone."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from archive.model.records import Position
from archive.readers.columns import kinds, left_out, names, system_names, time_names, units
from archive.readers.columns.labels import Label, key
from archive.readers.columns.providers import GENERIC
from archive.readers.places import STATION_NAMES
from archive.readers.table import statements
from archive.readers.table.prose import Remark
from archive.readers.time import zones
from archive.readers.values import numbers

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_IS = r"""\W*?[\s:=,;"]+"""
_MISSING = re.compile(
    rf"(?:missing|null|nulo|no[ _]?data|fill|undef|manquante|fehlwert)[^\d\n]{{0,30}}?({_NUMBER})"
    r"(?![\d.]| ?(?:%|°|(?:hours|days|rows|records|values|m|cm|s|deg\w*)\b))",
    re.IGNORECASE,
)
_COORDINATE = r"\b(?:{}){}({})(?:\s*(?:°|deg\w*)?\s*([NSEW])\b|\s*°?\s*(?:$|[,;|\"]|[a-z]))"
_LATITUDE = re.compile(
    _COORDINATE.format("latitude?(?:_decimal_degrees)?|lat", _IS, _NUMBER), re.IGNORECASE
)
_LONGITUDE = re.compile(
    _COORDINATE.format("longitude?(?:_decimal_degrees)?|long?", _IS, _NUMBER), re.IGNORECASE
)
_DEPTH = re.compile(rf"(?:water[ _]depth|^\W*depth)(?: \(m\))?{_IS}({_NUMBER}) ?m?\W*$", re.I)
_STATION = re.compile(
    r"^\W*(?:station|stn)[ _]?(?:id|code|number|no\.?)?\s*[:=,;\t]+\s*([\w-]*\d[\w-]*)\W*$", re.I
)
_PLACE_NAME = re.compile(r"\W*([a-zA-Z_ ]{3,20})[:=]\W*(\w[^,;\t\"]*)[\s,;\"]*")
_ABOUT_FLAGS = re.compile(r"flag|\bqc\b|quality", re.IGNORECASE)
_OVER_TIMES = re.compile(
    r"[\W_]*|units?|\w+ since .*|iso.*|(?=.*(?:yy|dd|hh))[\W_ymdhstz]+|string|n/?a|ts",
    re.IGNORECASE,
)
_WORDS_IN_A_CELL = 4


def is_unit_row(cells: Sequence[str]) -> bool:
    stripped = [cell.strip(" ()[]") for cell in cells[:200]]
    numeric = sum(cell != "1" and numbers.number(cell) is not None for cell in stripped)
    known = sum(map(units.is_unit, (cell for cell in stripped if cell != "MM")))
    return not numeric and known > 0 and 3 * known >= sum(map(bool, stripped)) - 3


def is_by_column(labels: Sequence[Label], cells: Sequence[str], is_free: bool) -> bool:
    """Whether each cell of a line by the header is about its column, rather than part of prose.

    A line `is_free` if it is a comment or stands above the header, where anything may be written.
    """
    cells = [cell.strip() for cell in cells]
    if (is_free and any(cells[len(labels) :])) or any(
        cell[-1:] in (",", ":") for cell in cells[1:]
    ):
        return False
    # "Hs in m" has no inches, as a row that begins with a time's unit may.
    has_in = any(cell.lower() == "in" and units.is_unit(after) for cell, after in pairwise(cells))
    if has_in and (is_free or not _OVER_TIMES.fullmatch(zones.without_mention(cells[0]).strip())):
        return False
    for label, cell in zip(labels, cells, strict=False):
        text = cell.strip("()[] ")
        if time_names.role(label):
            is_of_time = _OVER_TIMES.fullmatch(zones.without_mention(text).strip())
            is_of_other = statements.FOREIGN.search(text) or left_out.resembles(Label(text))
            if (is_free or is_of_other) and not (is_of_time or time_names.role(Label(text))):
                return False
        elif is_free and len(text.split()) > _WORDS_IN_A_CELL and names.identify(label, GENERIC):
            return False
    return True


def with_row(labels: list[Label], cells: Sequence[str]) -> list[Label]:
    """The labels with a row of units, or of other remarks, from beside the header."""
    are_units = is_unit_row(cells)
    labelled = list(labels)
    for index, (label, cell) in enumerate(zip(labels, cells, strict=False)):
        cell = cell.strip("[]() ")
        if are_units and not label.unit and key(cell) not in ("unit", "units"):
            labelled[index] = replace(label, unit=cell)
        elif sum(map(bool, cells)) > 1 or index:  # a lone first cell is a title
            labelled[index] = replace(label, convention=f"{label.convention} {cell}".strip())
    return labelled


def with_groups(labels: list[Label], cells: Sequence[str]) -> list[Label]:
    """The labels under a row of groups, where "Direction" under "Wind" is the wind's."""
    if not any(cells[1:]):
        return labels
    labelled, group = list(labels), ""
    for index, label in enumerate(labels):
        group = (cells[index] if index < len(cells) else "") or group
        match = names.identify(label, GENERIC)
        is_weather = match and (kinds.is_wind(match.name) or kinds.is_auxiliary(match.name))
        if match and not is_weather and match.name not in ("latitude", "longitude", "depth"):
            is_other = key(group) in ("wind", "current", "currents") and match.name == "mean_dir"
            if is_other or (system_names.is_partition(group) and len(group) < 20):
                labelled[index] = replace(label, name=f"{group} {label.name}")
        elif key(group) in ("wind", "current", "currents") and label.key == "speed":
            labelled[index] = replace(label, name=f"{group} {label.name}")
    return labelled


def with_repeats(labels: list[Label], systems: Sequence[str]) -> list[Label]:
    """The labels of a layout in which the height comes again for each system, and leads it."""
    starts = [index for index, label in enumerate(labels) if label.key == "hs"][1:]
    if not systems or len(starts) != len(systems):
        return labels
    labelled = list(labels)
    for start, system in zip(starts, systems, strict=True):
        for index in range(start, len(labels)):
            labelled[index] = replace(labels[index], name=f"{system} {labels[index].name}")
    return labelled


def with_descriptions(labels: list[Label], remarks: Iterable[Remark]) -> list[Label]:
    """The labels with the CF names and forms of dates in lines such as "#hs;standard name;m"."""
    places = {label.key: index for index, label in reversed(list(enumerate(labels)))}
    labelled = list(labels)
    for remark in remarks:
        name, standard, said = statements.description_parts(remark)
        index = places.get(name or " ")
        if index is None:
            continue
        label = labelled[index]
        if standard:
            labelled[index] = replace(label, standard_name=standard[0])
        elif time_names.role(label) and len(said) <= 2:
            form = next((part for part in said if time_names.stated_order(Label(part))), "")
            form = form if _OVER_TIMES.fullmatch(form) else ""
            labelled[index] = replace(label, convention=f"{label.convention} {form}".strip())
    return labelled


def missing_codes(lines: Iterable[str]) -> list[float]:
    """The codes that lines such as "Missing value: -777" declare. A count of gaps is no code."""
    about_values = (line for line in lines if not _ABOUT_FLAGS.search(line))
    found = (numbers.number(match[1]) for line in about_values for match in _MISSING.finditer(line))
    return [
        code
        for code in found
        if code is not None
        and code != 9
        and (code < 0 or set(f"{code:g}") <= set("9.") or code > 360)
    ]


def station(lines: Iterable[str]) -> str | None:
    return next((found[1] for found in map(_STATION.search, lines) if found), None)


def place_name(lines: Iterable[str], kind: str | None = None) -> tuple[str, str] | None:
    """The key and the name in the first line such as "Site: North", or of that key."""
    for found in filter(None, (_PLACE_NAME.fullmatch(line[:200]) for line in lines)):
        if key(found[1]) in STATION_NAMES - {"source"} and kind in (None, key(found[1])):
            return key(found[1]), " ".join(found[2].split())
    return None


def position(lines: Sequence[str]) -> Position | None:
    latitude, longitude = _coordinate(_LATITUDE, lines), _coordinate(_LONGITUDE, lines)
    return None if latitude is None or longitude is None else (latitude, longitude)


def depth(lines: Iterable[str]) -> float | None:
    return next((numbers.number(found[1]) for found in map(_DEPTH.search, lines) if found), None)


def _coordinate(pattern: re.Pattern[str], lines: Iterable[str]) -> float | None:
    for found in filter(None, map(pattern.search, lines)):
        value = float(found[1].replace(",", "."))
        return -abs(value) if (found[2] or "").upper() in ("S", "W") else value
    return None

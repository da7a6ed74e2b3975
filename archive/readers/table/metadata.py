"""What the lines around a header say: units, groups, descriptions, the place and the time zone."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from archive.model.records import Position
from archive.readers.columns import kinds, names, units
from archive.readers.columns.labels import Label, key, split_brackets
from archive.readers.columns.providers import GENERIC
from archive.readers.table import fields
from archive.readers.time import zones
from archive.readers.values import numbers

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_IS = r"""\W*?[\s:=,;"]+"""
_MISSING = re.compile(
    rf"(?:missing|null|nulo|no[ _]?data|fill|undef|manquante|fehlwert)[^\d\n]{{0,30}}?({_NUMBER})"
    r"(?![\d.]| ?(?:%|hours|days|rows|records|values))",
    re.IGNORECASE,
)
_COORDINATE = r"\b(?:{}){}({})(?:\s*(?:°|deg\w*)?\s*([NSEW])\b|\s*°?\s*(?:$|[,;|\"]|[a-z]))"
_LATITUDE = re.compile(_COORDINATE.format("latitude?|lat", _IS, _NUMBER), re.IGNORECASE)
_LONGITUDE = re.compile(_COORDINATE.format("longitude?|long?", _IS, _NUMBER), re.IGNORECASE)
_DEPTH = re.compile(rf"(?:water[ _]depth|^\W*depth)(?: \(m\))?{_IS}({_NUMBER}) ?m?\W*$", re.I)
_ABOUT_ZONE = re.compile(r"time[ _]?zone|\btimes?\b.{0,12}(\b(are|is|in)\b|:)|^\W*tz\b", re.I)
_HEIGHT_UNIT = re.compile(
    r"(?:\b(?:heights?|hs|hm0|elevations?|units?)\b[^.]{0,30}?)\b(cm|mm|ft|feet|centimet\w+)\b",
    re.I,
)
_ALL_TOWARDS = re.compile(r"directions?\b.{0,40}\b(towards?|going to|oceanographic)", re.I)


def is_unit_row(cells: Sequence[str]) -> bool:
    stripped = [cell.strip(" ()[]") for cell in cells[:200]]
    numeric = sum(cell != "1" and numbers.number(cell) is not None for cell in stripped)
    known = sum(map(units.is_unit, (cell for cell in stripped if cell != "MM")))
    return not numeric and known > 0 and 3 * known >= sum(map(bool, stripped)) - 3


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
            if is_other or (names.is_partition(group) and len(group) < 20):
                labelled[index] = replace(label, name=f"{group} {label.name}")
        elif (key(group), label.key) == ("wind", "speed"):
            labelled[index] = replace(label, name=f"{group} {label.name}")
    return labelled


def with_descriptions(labels: list[Label], lines: Iterable[str]) -> list[Label]:
    """The labels with what lines such as "#hs;standard name;long name;m" say of them."""
    places = {label.key: index for index, label in reversed(list(enumerate(labels)))}
    labelled = list(labels)
    for line in lines:
        line = fields.uncommented(line)
        name, *said = (part.strip(' "') for part in re.split(r"[;,\t:=]| - | {2,}", line.strip()))
        index = places.get(Label(name).key or " ")
        if index is not None and any(said):
            labelled[index] = _described(labelled[index], [part for part in said if part])
        _note_general(labelled, line)
    return labelled


def _described(label: Label, said: list[str]) -> Label:
    standard = [part for part in said if re.fullmatch(r"[a-z]+(_[a-z0-9]+){2,}", part)]
    brackets = [text for part in said for text in split_brackets(part)[1]]
    unit = next(filter(units.is_unit, [*said, *brackets]), "")
    return replace(
        label,
        unit=label.unit or unit,
        standard_name=standard[0] if standard else label.standard_name,
        convention=" ".join([label.convention, *said]),
    )


def _note_general(labels: list[Label], line: str) -> None:
    """Apply a remark such as "All heights in feet" to the labels that do not say otherwise."""
    unit, towards = _HEIGHT_UNIT.search(line), _ALL_TOWARDS.search(line)
    for index, label in enumerate(labels) if unit or towards else ():
        match = names.identify(label, GENERIC)
        if unit and match and match.name in ("hm0", "h13", "hmax", "elevation") and not match.unit:
            if not re.search(r"sensor|anemometer|depth|above", line, re.IGNORECASE):
                labels[index] = replace(label, unit=unit[1])
        elif towards and match and kinds.is_direction(match.name):
            about = re.findall(r"wind|current|wave", line.lower()) or ["wave"]
            if set(about) == {_subject(match.name)}:
                labels[index] = replace(label, convention=f"{label.convention} {line}")


def _subject(direction: str) -> str:
    if kinds.is_wind(direction):
        return "wind"
    return "wave" if kinds.is_wave(direction) or not kinds.is_auxiliary(direction) else direction


def missing_codes(lines: Iterable[str]) -> list[float]:
    """The codes that lines such as "Missing value: -777" declare. A count of gaps is no code."""
    found = (numbers.number(match[1]) for line in lines for match in _MISSING.finditer(line))
    return [
        code
        for code in found
        if code is not None and (code < 0 or set(f"{code:g}") <= set("9.") or code > 360)
    ]


def zone(lines: Sequence[str]) -> str | None:
    """The zone of the rows. One beside a year is of some other time, such as the download's."""
    about = (line for line in lines if _ABOUT_ZONE.search(line) and not re.search(r"\d{4}", line))
    named = (
        name for name in map(zones.mentioned, lines) if name and "/" in name and zones.find(name)
    )
    return next(filter(None, map(zones.mentioned, about)), None) or next(named, None)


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

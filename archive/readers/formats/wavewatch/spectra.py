"""The transfer file of WAVEWATCH III's ww3_outp: directional spectra, with wind, current and depth.

Directions of the spectrum are in radians, towards and clockwise from north, and densities are per
radian. Wind and current are both written as where they come from.
"""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.columns import Columns
from archive.readers.decoded.cursor import Cursor, CutShort
from archive.readers.decoded.spectra import INCOMPLETE, DirectionAxis, Gathered, Parts
from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits
from archive.readers.source import Source

_PROVIDER = Provider("ww3", utc=True, wind_height=10)
_HEADER = re.compile(r"\W*WAVEWATCH III SPECTRA\W+(\d{1,9})\W+(\d{1,9})\W+(\d{1,9})")
_TIME = re.compile(r"\W*(\d{4})(\d\d)(\d\d)[\s,;]+(\d\d)(\d\d)(\d\d)\W*$")
_POINT = re.compile(r"\W*?'(.*)'(.*)")
# Fields of fixed width run together, as in "21.67-158.12". One that overflows is asterisks.
_NUMBER = re.compile(r"-?\d*\.\d{1,6}?(?:E3|(?![\d]))|\*+")
_LABELS = (
    *(Label("latitude"), Label("longitude"), Label("depth", "m")),
    *(Label("wind_speed", "m/s"), Label("wind_dir", "deg")),
    *(Label("current_speed", "m/s"), Label("current_towards", "deg")),
)


@dataclass
class _Header:
    frequency: Floats
    radians: Floats
    points: int
    line: int


@dataclass
class _Point:
    name: str
    cells: list[str]  # under `_LABELS`
    parts: Parts


def read(source: Source) -> Content:
    content, cursor = Content("ww3-spectra", _PROVIDER.name), Cursor(source.text)
    header = _read_header(cursor)
    axis = DirectionAxis(np.degrees(header.radians) + 180, header.line)
    stamp, line = _stamp(cursor), cursor.at
    first = [_read_point(cursor, header, axis) for _ in range(header.points)]
    found = [_as_choice(point) for point in first]
    place, options = points.choose(found, "point", source.options, source.near, content)
    points.ignore_selection(options, "point", content)
    name = content.station_id = first[place].name

    gathered, rows = Gathered(), [[stamp, *first[place].cells]]
    gathered.add(stamp, line, header.frequency, first[place].parts)
    try:
        while cursor.peek():
            if _HEADER.match(cursor.peek()):  # files joined end to end
                header = _read_header(cursor)
                axis = DirectionAxis(np.degrees(header.radians) + 180, header.line)
                continue
            stamp, line = _stamp(cursor), cursor.at
            for index in range(header.points):
                point = _read_point(cursor, header, axis if index == place else None)
                if index == place and point.name == name:
                    gathered.add(stamp, line, header.frequency, point.parts)
                    rows.append([stamp, *point.cells])
            if gathered.lines[-1] != line:
                cause = f"This time has other points than the first, which had {quoted(name)}."
                raise Unreadable(cause, "Save each point as a file of its own.", line)
    except CutShort:
        content.skipped.append((cursor.at, INCOMPLETE))

    content.understood.append('density: per radian, turned from "towards" to "from"')
    utc = replace(source, options=replace(options, timezone=None))
    gathered.store(columns.utc_times(gathered.time_column(), _PROVIDER, utc, content), content)
    beside = _without_absent_forcing(Columns([Label("time"), *_LABELS], rows, gathered.lines))
    columns.read(beside, _PROVIDER, source, replace(utc.options, select={}), content)
    return content


def _read_header(cursor: Cursor) -> _Header:
    found = _HEADER.match(cursor.line())
    if found is None:
        cause = 'It does not begin with "WAVEWATCH III SPECTRA" and three counts.'
        raise Unreadable(cause, "Leave out --format.", cursor.at)
    bands = cursor.checked_count(int(found[1]), "frequencies", limits.COLUMNS)
    directions = cursor.checked_count(int(found[2]), "directions", limits.COLUMNS)
    cursor.checked_count(bands * directions, "bins in a spectrum", limits.SPECTRUM_BINS)
    count = cursor.checked_count(int(found[3]), "points", limits.NETCDF_VALUES // bands)
    return _Header(cursor.numbers(bands), cursor.numbers(directions), count, cursor.at)


def _stamp(cursor: Cursor) -> str:
    line = cursor.line()
    found = _TIME.match(line)
    if found is None:
        raise cursor.unexpected(line, "a date and time")
    return "{}-{}-{}T{}:{}:{}".format(*found.groups())


def _read_point(cursor: Cursor, header: _Header, axis: DirectionAxis | None) -> _Point:
    """Without an `axis`, its spectrum is passed over."""
    line = cursor.line()
    found = _POINT.match(line)
    cells = _NUMBER.findall(re.sub(r"(?<!\.\d)(?<=\d),(?=\d)", ".", found[2])) if found else []
    if found is None or len(cells) != len(_LABELS):
        raise cursor.unexpected(line, "a point's name, position, depth, wind and current")
    if "E3" in cells[0]:  # metres on a Cartesian grid
        cells[:2] = "", ""
    if "*" not in cells[-1]:
        cells[-1] = f"{(float(cells[-1]) + 180) % 360:.1f}"
    bins, parts = len(header.frequency) * len(header.radians), {}
    if axis is None:
        cursor.skip(bins)
    else:
        per_radian = cursor.numbers(bins).reshape(axis.count, -1).T
        parts = axis.integrate(np.where(per_radian < 0, np.nan, per_radian) * math.pi / 180)
    return _Point(found[1].strip(), cells, parts)


def _as_choice(point: _Point) -> points.Point:
    try:
        position = float(point.cells[0]), float(point.cells[1])
    except ValueError:
        return points.Point(point.name)
    marks = {"latitude": point.cells[0], "longitude": point.cells[1]}
    return points.Point(point.name, marks, position)


def _without_absent_forcing(beside: Columns) -> Columns:
    """A run without wind or current writes a speed of 0 throughout, which is no calm."""
    kept = list(range(len(beside.labels)))
    for speed in (index for index, label in enumerate(beside.labels) if label.unit == "m/s"):
        if not any(row[speed].strip("0.") for row in beside.rows):
            kept = [index for index in kept if index not in (speed, speed + 1)]
    rows = [[row[index] for index in kept] for row in beside.rows]
    return Columns([beside.labels[index] for index in kept], rows, beside.lines)

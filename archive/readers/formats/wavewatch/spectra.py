"""The transfer file of WAVEWATCH III's ww3_outp: directional spectra, with wind, current and depth.

Directions of the spectrum are in radians, towards and clockwise from north, and densities are per
radian. Wind and current are both written as where they come from.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers.decoded.cursor import Cursor, CutShort
from archive.readers.decoded.spectra import INCOMPLETE, DirectionAxis
from archive.readers.errors import Unreadable, quoted
from archive.readers.formats.wavewatch import TITLE
from archive.readers.formats.wavewatch.records import (
    LABELS,
    PROVIDER,
    Record,
    choose,
    numbers_in,
    store,
)
from archive.readers.io import limits
from archive.readers.source import Source

_TIME = re.compile(r"\W*(\d{4})(\d\d)(\d\d)[\s,;]+(\d\d)(\d\d)(\d\d)\W*$")
_POINT = re.compile(r"\W*?'(.*)'(.*)")


@dataclass
class _Header:
    frequency: Floats
    radians: Floats
    points: int
    line: int


def read(source: Source) -> Content:
    content, cursor = Content("ww3-spectra", PROVIDER.name), Cursor(source.text)
    header = _read_header(cursor)
    axis = DirectionAxis(np.degrees(header.radians) + 180, header.line)
    stamp, line = _stamp(cursor), cursor.at
    first = [_read_point(cursor, header, axis, stamp, line) for _ in range(header.points)]
    place = choose(first, source, content)
    records = [first[place]]
    try:
        while cursor.peek():
            if TITLE.match(cursor.peek()):  # files joined end to end
                header = _read_header(cursor)
                axis = DirectionAxis(np.degrees(header.radians) + 180, header.line)
                continue
            stamp, line = _stamp(cursor), cursor.at
            for index in range(header.points):
                record = _read_point(cursor, header, axis if index == place else None, stamp, line)
                if index == place and record.name == records[0].name:
                    records.append(record)
            if records[-1].line != line:
                name = quoted(records[0].name)
                cause = f"This time has other points than the first, which had {name}."
                raise Unreadable(cause, "Save each point as a file of its own.", line)
    except CutShort:
        content.skipped.append((cursor.at, INCOMPLETE))
    content.understood.append('density: per radian, turned from "towards" to "from"')
    store(records, source, content)
    return content


def _read_header(cursor: Cursor) -> _Header:
    found = cursor.find(TITLE, '"WAVEWATCH III SPECTRA" and three counts')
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


def _read_point(
    cursor: Cursor, header: _Header, axis: DirectionAxis | None, stamp: str, at: int
) -> Record:
    """Without an `axis`, its spectrum is passed over."""
    line = cursor.line()
    found = _POINT.match(line)
    cells = numbers_in(found[2]) if found else []
    if found is None or len(cells) != len(LABELS):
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
        parts = axis.integrate(per_radian * math.pi / 180)
    return Record(stamp, at, found[1].strip(), cells, header.frequency, parts)

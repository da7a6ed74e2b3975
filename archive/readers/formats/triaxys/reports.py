"""NONDIRSPEC and DIRSPEC: a title, lines of "NAME = value", and one spectrum.

Directions are where the waves come from, by the buoy's magnetic compass.
"""

import re
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content, Position
from archive.readers import places
from archive.readers.columns import units
from archive.readers.columns.labels import key, split_brackets
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.cursor import Cursor, CutShort, fields, number
from archive.readers.decoded.spectra import INCOMPLETE, DirectionAxis, Gathered, Parts
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.io import limits
from archive.readers.source import Source
from archive.readers.values import bands
from archive.readers.values.declination import apply_declination

_TITLE = re.compile(r"\W*TRIAXYS BUOY (?:DATA )?REPORT\W*(\w*)")
_POSITION = re.compile(r"(\d\d)(\d\d[.,]\d+) ?([NS])\W*(\d{2,3})(\d\d[.,]\d+) ?([EW])")
_ZONE = re.compile(r"\((.*)\)")


@dataclass
class _Report:
    buoy: str
    position: Position | None
    line: int  # of its title
    said: dict[str, str]  # by the key of each name, without its unit

    def value(self, name: str) -> float:
        found = number("".join(fields(self.said.get(key(name), ""))[:1]))
        if found is None:
            raise Unreadable(f"Its header lacks the {name}.", "Copy the file again.", self.line)
        return found


def read(source: Source) -> Content:
    content, cursor = Content("triaxys", "triaxys"), Cursor(source.text)
    spectra: list[tuple[_Report, Floats, Parts]] = []
    try:
        while cursor.peek() or not spectra:  # reports may be joined end to end
            report = _read_header(cursor)
            spectra.append((report, *_read_spectrum(cursor, report)))
    except CutShort:
        if not spectra:
            raise
        content.skipped.append((cursor.at, INCOMPLETE))
    buoys = list(dict.fromkeys(report.buoy for report, _, _ in spectra))
    found = list(map(points.Point, buoys))
    place, rest = points.choose(found, "buoy", source.options, source.near, content)
    points.ignore_selection(rest, "buoy", content)
    spectra = [one for one in spectra if one[0].buoy == buoys[place]]

    gathered, zones = Gathered(), set()
    for report, frequency, parts in spectra:
        date = report.said.get("date", "").replace("\t", " ")
        zones.update(_ZONE.findall(date))
        gathered.add(_ZONE.sub("", date).strip(' ,;"') or "?", report.line, frequency, parts)
    if len(zones) > 1:
        raise Unreadable(
            "Its reports are in several time zones.", "Save each as a file of its own."
        )
    has_directions = any("a1" in parts for _, _, parts in spectra)
    provider = Provider("triaxys", magnetic=has_directions)
    times = gathered.time_column(f"time ({zones.pop()})" if zones else "time")
    gathered.store(columns.utc_times(times, provider, source, content), content)
    if fixes := [report.position for report, _, _ in spectra if report.position]:
        places.locate(dict(zip(places.PLACE, np.array(fixes).T, strict=False)), content)
    bands.describe(content)
    if has_directions:
        apply_declination(content, provider, {}, source.options)
    elif source.options.declination:
        content.ignored_options[source.options.as_typed("declination")] = "It has no directions."
    return content


def _read_header(cursor: Cursor) -> _Report:
    line = cursor.line()
    title = _TITLE.match(line)
    if title is None:
        raise cursor.unexpected(line, 'its end, or the title "TRIAXYS BUOY DATA REPORT"')
    report = _Report(title[1], _position(line), cursor.at, {})
    while "=" in cursor.peek():
        name, _, value = cursor.line().partition("=")
        report.said[key(split_brackets(name)[0])] = value.strip(' \t,;"')
    if not cursor.peek() and "SPECTRUM" in report.said.get("type", "SPECTRUM"):
        raise cursor.cut_short()
    return report


def _position(title: str) -> Position | None:
    """From degrees and minutes, as in 4857.6668S16631.6837W."""
    found = _POSITION.search(title)
    if found is None:
        return None
    north, east = (
        (int(degrees) + float(minutes.replace(",", ".")) / 60) * (-1 if side in "SW" else 1)
        for degrees, minutes, side in (found.group(1, 2, 3), found.group(4, 5, 6))
    )
    return round(north, 6), round(east, 6)


def _read_spectrum(cursor: Cursor, report: _Report) -> tuple[Floats, Parts]:
    kind = key(report.said.get("type", ""))
    if kind not in ("nondirectionalspectrum", "directionalspectrum"):
        raise _other_report(report)
    count = cursor.checked_count(
        report.value("number of frequencies"), "frequencies", limits.COLUMNS
    )
    first, step = report.value("initial frequency"), report.value("frequency spacing")
    if kind == "nondirectionalspectrum":
        frequency, density = cursor.numbers(2 * count).reshape(count, 2).T
        scale = units.factor(report.said.get("column2", "").rpartition("(")[2], "m²/Hz") or 1.0
        return frequency, {"density": np.where(density < 0, np.nan, density) * scale}
    width = cursor.checked_count(report.value("number of directions"), "directions", limits.COLUMNS)
    cursor.checked_count(count * width, "bins in a spectrum", limits.SPECTRUM_BINS)
    density = cursor.numbers(count * width).reshape(count, width)
    start = report.value("columns") if "columns" in report.said else 0
    degrees = report.value("direction spacing") * np.arange(width)
    density = np.where(density < 0, np.nan, density)
    # The column of 360° repeats that of 0°, so it must not pull the directions north. But the buoy
    # shares out a band's energy over all columns: only with it do they add up to its NONDIRSPEC.
    once = degrees < 359.9
    axis = DirectionAxis(start + degrees[once], report.line)
    parts = axis.integrate(density[:, once]) | {"density": density.sum(axis=1) * axis.step}
    return np.round(first + step * np.arange(count, dtype=np.float64), 6), parts


def _other_report(report: _Report) -> NoData:
    kind = report.said.get("type", "")
    cause = f"It is a TRIAXYS report of the type {quoted(kind)}, which is not read as such."
    if key(kind) == "hne":
        cure = "For its samples give --channels time,elevation,north,east and its DATE as --start."
        return NoData(cause, cure)
    return NoData(cause, "Ingest the DIRSPEC and NONDIRSPEC files.")

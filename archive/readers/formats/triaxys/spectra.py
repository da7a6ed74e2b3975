"""NONDIRSPEC and DIRSPEC: one spectrum, by where the waves come from."""

import numpy as np

from archive.arrays import Floats
from archive.model.records import Content
from archive.readers import places
from archive.readers.columns import units
from archive.readers.columns.labels import key
from archive.readers.decoded import columns, points
from archive.readers.decoded.cursor import Cursor, CutShort
from archive.readers.decoded.spectra import INCOMPLETE, DirectionAxis, GatheredSpectra, Parts
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.formats.triaxys.header import PROVIDER, Report, read_header
from archive.readers.io import limits
from archive.readers.source import Source
from archive.readers.values import bands
from archive.readers.values.declination import apply_declination


def read(source: Source) -> Content:
    content, cursor = Content("triaxys", "triaxys"), Cursor(source.text)
    spectra: list[tuple[Report, Floats, Parts]] = []
    try:
        while cursor.peek() or not spectra:  # reports may be joined end to end
            report = read_header(cursor)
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
    content.station_id = buoys[place] or None

    gathered, zones = GatheredSpectra(), set()
    for report, frequency, parts in spectra:
        date, zone = report.date()
        zones.add(zone)
        gathered.add(date, report.line, frequency, parts)
    if len(zones) > 1:
        raise Unreadable(
            "Its reports are in several time zones.", "Save each as a file of its own."
        )
    times = gathered.time_column(f"time ({zone})" if zone else "time")
    gathered.store(columns.utc_times(times, PROVIDER, source, content), content)
    if fixes := [report.position for report, _, _ in spectra if report.position]:
        places.locate(dict(zip(places.PLACE, np.array(fixes).T, strict=False)), content)
    bands.describe(content)
    apply_declination(content, PROVIDER, {}, source.options)
    return content


def _read_spectrum(cursor: Cursor, report: Report) -> tuple[Floats, Parts]:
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


def _other_report(report: Report) -> NoData:
    kind = quoted(report.said.get("type", ""))
    cause = f"It is a TRIAXYS report of the type {kind}, which is not read."
    return NoData(cause, "Ingest the DIRSPEC, NONDIRSPEC or HNE files.")

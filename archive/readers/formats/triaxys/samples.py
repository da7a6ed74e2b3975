"""HNE: a burst of heave and of displacements north and east, timed in seconds from its DATE."""

from dataclasses import replace

from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.decoded import columns
from archive.readers.decoded.columns import Columns
from archive.readers.decoded.cursor import Cursor
from archive.readers.errors import Unreadable
from archive.readers.formats.triaxys.header import PROVIDER, read_header
from archive.readers.source import Source
from archive.readers.table import layout, reader
from archive.readers.table.header import Header
from archive.readers.table.rows import Table

_LABELS = [Label("elapsed", "s"), *(Label(name, "m") for name in ("heave", "north", "east"))]


def read(source: Source) -> Content:
    content, cursor = Content("triaxys-hne", PROVIDER.name), Cursor(source.text)
    report = read_header(cursor)
    content.position, content.station_id = report.position, report.buoy or None
    date, zone = report.date()
    stamp = Columns([Label(f"time ({zone})" if zone else "time")], [[date]], [report.line])
    (start,) = columns.utc_times(stamp, PROVIDER, source, content)
    found = layout.headerless([""] * cursor.at + source.text.head[cursor.at :])
    if found is None or len(found.labels) != len(_LABELS) or content.skipped:
        cause = "It lacks a start, or the columns of time, heave, north and east."
        raise Unreadable(cause, "Copy the file again.", cursor.at + 1)
    if any("TRIAXYS" in line for b in source.text.blocks(found.first_row) for line in b.lines):
        raise Unreadable("It holds several reports.", "Save each as a file of its own.")
    found = replace(found, labels=_LABELS, provider=PROVIDER, has_header=True, above=[])
    header = Header(source.text, found, replace(source.options, start=f"{start}Z", timezone=None))
    return reader.read_samples(header, Table(source.text, found, content))

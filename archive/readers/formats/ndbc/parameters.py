"""NDBC's standard meteorological and .spec files: tables with a standing of their own."""

from archive.model.records import Content
from archive.readers.columns.providers import NDBC
from archive.readers.errors import Unreadable
from archive.readers.file_names import ndbc_station
from archive.readers.source import Source
from archive.readers.table import reader
from archive.readers.table.layout import Layout
from archive.readers.table.rows import Table


def is_own_layout(layout: Layout) -> bool:
    """Whether the times are written as in NDBC's own files, rather than by another's program."""
    keys = [label.key for label in layout.labels]
    return not {"yy", "yyyy"}.isdisjoint(keys) and {"mm", "dd", "hh"} <= set(keys)


def detect(source: Source) -> bool:
    header = source.header
    is_ndbc = header.layout.provider is NDBC and is_own_layout(header.layout)
    return is_ndbc and header.wide.frequency is None and not header.has_samples


def read(source: Source) -> Content:
    if not detect(source):
        raise Unreadable(f"Its format is not {source.options.format}.", "Leave out --format.")
    table = source.header.open("ndbc-stdmet")
    _name_product(table)
    table.content.station_id = ndbc_station(source.name)
    return reader.read_series(source.header, table, source.near)


def _name_product(table: Table) -> None:
    """Give a standard meteorological or .spec file its format and standing."""
    keys = {label.key for label in table.layout.labels}
    # Only realtime files have the tendency of the pressure, the swell, or MM for missing.
    cells = (
        cell for column in range(len(table.layout.labels)) for cell in table.sample.cells(column)
    )
    has_mm = "MM" in "".join(table.sample.block.lines) and "MM" in map(str.strip, cells)
    is_realtime = has_mm or not keys.isdisjoint(("ptdy", "swh"))
    table.content.format = "ndbc-spec" if "swh" in keys else "ndbc-stdmet"
    table.content.standing = "realtime" if is_realtime else "checked"

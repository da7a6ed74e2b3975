"""The tide gauges of the University of Hawaii Sea Level Center, as CSV without a header."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

# Hourly files are h755.csv when delivered fast, and h755a.csv once checked for research.
_NAME = re.compile(r"(?:^|[/\\])h(\d{3})([a-z]?)(?![a-z\d])[^/\\]*$", re.IGNORECASE)
_ROW = re.compile(
    r'[ "]*(?:1[89]|20)\d\d(?:[ "]*[,;\t][ "]*\d\d?){3}[ "]*[,;\t][ "]*(-?\d+)[\s",;]*'
)
_MISSING = "-32767"


def _detect(source: Source) -> bool:
    """Five whole numbers could be anything, so the name or the code for "missing" must agree."""
    if source.options.named_columns():
        return False
    rows = [_ROW.fullmatch(line) for line in source.text.head[:100] if line.strip(" ,;\t")]
    levels = [row[1] for row in rows if row]
    if not levels or len(levels) < len(rows) - 1 or not rows[0]:
        return False
    return bool(_NAME.search(source.name)) or _MISSING in levels


def _read(source: Source) -> Content:
    from archive.readers.columns.labels import Label
    from archive.readers.columns.providers import UHSLC
    from archive.readers.table import reader

    labels = [*map(Label, ("year", "month", "day", "hour")), Label("sea level", "mm")]
    header = reader.fixed_header(source, "uhslc", UHSLC, labels, exact=True)
    table = header.open("uhslc")
    named = _NAME.search(source.name)
    table.content.station_id = named[1] if named else None
    content = reader.read_series(header, table, source.near)
    if named and named[2].lower() > "a":  # a later letter is a series on a zero of its own
        content.datum = f"{content.datum} {named[2].lower()}"
    return content


READERS = (
    Reader(
        formats=("uhslc",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES),
        precedence=Precedence.FIRST_LINES,
        detect=_detect,
        read=_read,
        honours=("columns", "units", "timezone"),
    ),
)

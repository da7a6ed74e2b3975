"""The reports of a TRIAXYS buoy that hold spectra."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _detect(source: Source) -> bool:
    options, head = source.options, source.text.head
    is_report = re.match(r"\W*TRIAXYS BUOY (DATA )?REPORT", next(filter(str.strip, head), ""))
    # Its other reports are tables, once the user has named their columns.
    is_for_tables = (options.channels or options.columns or options.format) and not any(
        re.match(r"\W*TYPE\W+(NON.?)?DIRECTIONAL SPECTRUM", line) for line in head[:10]
    )
    return bool(is_report) and not is_for_tables


def _read(source: Source) -> Content:
    from archive.readers.formats.triaxys import reports

    return reports.read(source)


READERS = (
    Reader(
        formats=("triaxys",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SPECTRA),
        suffixes=(".dirspec", ".nondirspec"),
        precedence=Precedence.FIRST_LINES,
        detect=_detect,
        read=_read,
        honours=("select", "timezone", "declination"),
    ),
)

"""The text output of the wave model SWAN: spectra, and tables with a header."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.decoded import TITLE_LINES
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

# By the line of the run, or else by SWAN's name for the height above a line of units.
_TABLE = re.compile(r'^[ "]*%.*(Table:.*SWAN\W+version|\bHsig\b.*\s+%\W*\[)', re.MULTILINE)
TITLE = re.compile(r'[\s"]*SWAN[\s,;]+1(\s|[,;"]|$)')


def _is_spectra(source: Source) -> bool:
    return any(map(TITLE.match, source.text.head[:TITLE_LINES]))


def _read_spectra(source: Source) -> Content:
    from archive.readers.formats.swan import spectra

    return spectra.read(source)


def _is_table(source: Source) -> bool:
    opening = "\n".join(line[:2000] for line in source.text.head[: 2 * TITLE_LINES])
    return bool(_TABLE.search(opening))


def _read_table(source: Source) -> Content:
    from archive.readers.formats.swan import table

    return table.read(source)


READERS = (
    Reader(
        formats=("swan-spectra",),
        version=2,
        uses=(SharedCode.TABLES, SharedCode.SPECTRA),
        suffixes=(".sp1", ".sp2", ".s1d", ".s2d"),
        precedence=Precedence.FIRST_LINES,
        detect=_is_spectra,
        read=_read_spectra,
        honours=("select", "timezone", "start"),
    ),
    Reader(
        formats=("swan-table",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.CATALOGUE),
        suffixes=(".tab", ".tbl"),
        precedence=Precedence.FIRST_LINES,
        detect=_is_table,
        read=_read_table,
        honours=("columns", "units", "select", "timezone", "start", "declination"),
    ),
)

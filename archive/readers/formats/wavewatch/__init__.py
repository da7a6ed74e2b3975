"""The text output of the wave model WAVEWATCH III at points."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.decoded import TITLE_LINES
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

TITLE = re.compile(r"\W*WAVEWATCH III SPECTRA\W+(\d{1,9})\W+(\d{1,9})\W+(\d{1,9})")


def _detect(source: Source) -> bool:
    return any(map(TITLE.match, source.text.head[:TITLE_LINES]))


def _read(source: Source) -> Content:
    from archive.readers.formats.wavewatch import spectra

    return spectra.read(source)


def _is_tables(source: Source) -> bool:
    head = list(filter(str.strip, source.text.head[:30]))
    is_timed = bool(head) and head[0].split(":")[0].strip() == "Time"
    return is_timed and any(
        re.match(r"\s*f\s+f/fp\s+F\(f\)\s+theta\s+spr\s+alpha", line) for line in head
    )


def _read_tables(source: Source) -> Content:
    from archive.readers.formats.wavewatch import tables

    return tables.read(source)


_USES = (SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.SPECTRA, SharedCode.CATALOGUE)

READERS = (
    Reader(
        formats=("ww3-1d",),
        version=1,
        uses=_USES,
        precedence=Precedence.FIRST_LINES,
        detect=_is_tables,
        read=_read_tables,
        honours=("select", "columns"),
    ),
    Reader(
        formats=("ww3-spectra",),
        version=1,
        uses=_USES,
        precedence=Precedence.FIRST_LINES,
        detect=_detect,
        read=_read,
        honours=("select", "columns"),
    ),
)

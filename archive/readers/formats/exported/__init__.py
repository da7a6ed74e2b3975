"""The observations that `metocean export` writes as CSV, or as a worksheet."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

FORMAT = "observations"


def _detect(source: Source) -> bool:
    from archive.readers.formats.exported import observations

    return observations.detect(source)


def _read(source: Source) -> Content:
    from archive.readers.formats.exported import observations

    return observations.read(source)


READERS = (
    Reader(
        formats=(FORMAT,),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.CATALOGUE),
        precedence=Precedence.FIRST_LINES,
        detect=_detect,
        read=_read,
        honours=(),
    ),
)

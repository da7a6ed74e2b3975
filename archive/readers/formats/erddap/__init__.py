"""The CSV answers of ERDDAP's tabledap, read with what the server's metadata said of them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

FORMAT = "erddap"


def _read(source: Source) -> Content:
    from archive.readers.formats.erddap import answer

    return answer.read(source)


READERS = (
    Reader(
        formats=(FORMAT,),
        version=1,
        uses=(SharedCode.SEA_STATES, SharedCode.CATALOGUE),
        precedence=Precedence.FIRST_LINES,
        detect=lambda source: False,  # without its metadata, an answer is a table like any other
        read=_read,
        honours=SERIES_OPTIONS,
    ),
)

"""The displacements on a Sofar Spotter's memory card."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _detect(source: Source) -> bool:
    from archive.readers.columns.providers import SPOTTER_CARD

    return source.layout.provider is SPOTTER_CARD and source.header.has_samples


def _read(source: Source) -> Content:
    from archive.readers.errors import Unreadable
    from archive.readers.places import is_value
    from archive.readers.table import reader

    if not _detect(source):
        raise Unreadable("Its format is not spotter-flt.", "Leave out --format.")
    table = source.header.open("spotter-flt")
    # A Spotter writes I in its last column while its filter settles.
    last = len(table.layout.labels) - 1
    table.textual.add(last)
    table.marking.add(last)
    return reader.read_samples(source.header, table, lambda rows: is_value(rows.cells(last), "I"))


READERS = (
    Reader(
        formats=("spotter-flt",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.RAW_RECORDS,
        ),
        precedence=Precedence.TABLE_HEADER,
        detect=_detect,
        read=_read,
    ),
)

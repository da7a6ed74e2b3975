"""Excel workbooks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _read(source: Source) -> Content:
    from archive.readers.formats.xlsx import workbook

    return workbook.read(source)


READERS = (
    Reader(
        formats=("xlsx",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.SEA_STATES,
            SharedCode.SPECTRA,
            SharedCode.CATALOGUE,
        ),
        suffixes=(".xlsx",),
        precedence=Precedence.SIGNATURE,
        detect=lambda source: source.start.startswith(b"PK\x03\x04"),
        read=_read,
        honours=SERIES_OPTIONS,
        general=True,
    ),
)

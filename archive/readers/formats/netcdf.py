"""NetCDF, classic or 4."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")


def _read(source: Source) -> Content:
    from archive.readers.netcdf import reader

    return reader.read(source.unpacked, source.options, source.near)


READERS = (
    Reader(
        formats=("netcdf",),
        version=1,
        uses=(
            SharedCode.SEA_STATES,
            SharedCode.SPECTRA,
            SharedCode.RAW_RECORDS,
            SharedCode.CATALOGUE,
        ),
        suffixes=(".nc", ".nc4"),
        precedence=Precedence.SIGNATURE,
        detect=lambda source: source.start.startswith(_SIGNATURES),
        read=_read,
    ),
)
